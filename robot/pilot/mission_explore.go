package pilot

// mapMaking is the mission Explore. Its state is all on the blackboard.
type mapMaking struct{}

func newMapMaking(Config) Behaviour { return mapMaking{} }

func (mapMaking) Step(c *Context) Activity {
	if activity, busy := c.Explore(); busy {
		return activity
	}
	if activity, busy := c.ReturnHomeIfAsked(); busy {
		return activity
	}
	return c.Wait("Everything within reach is mapped")
}

func (mapMaking) Outcome(c *Context) Outcome {
	switch {
	case c.Stranded():
		return noWayHome
	case c.exploration.finished:
		return Outcome{Result: Succeeded, Reason: "everything within reach is mapped"}
	default:
		return Outcome{}
	}
}

func (m mapMaking) Clone() Behaviour { return m }

// observing is the mission Observe.
type observing struct{}

func (observing) Step(*Context) Activity { return Activity{Exploring, "Mapping from the log"} }

func (observing) Outcome(*Context) Outcome { return Outcome{} }

func (m observing) Clone() Behaviour { return m }

// onlyObserves reports whether the robot is not the pilot's to drive.
func (p *Pilot) onlyObserves() bool { return p.mission == observing{} }
