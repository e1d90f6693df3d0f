package pilot

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping/locate"
	"gridrover/robot"
	"gridrover/robot/pilot/forage"
	"gridrover/robot/pilot/navigation"
	"gridrover/robot/pilot/perception"
)

// Haul is what a forager brought home from one round.
type Haul struct {
	// Time is when it reached the nest.
	Time  float64
	Units int
}

// Foraging is how a foraging mission stands. Rounds is 0 on any other mission.
type Foraging struct {
	Nest   geom.Vec
	Rounds int
	// Hauls has an entry for each round that is over.
	Hauls []Haul
	// Carrying is the number of units taken in the present round.
	Carrying int
	Sources  []forage.Source
}

// Brought returns the number of units that have been carried to the nest.
func (f Foraging) Brought() (units int) {
	for _, h := range f.Hauls {
		units += h.Units
	}
	return units
}

// Foraging returns how the foraging stands.
func (p *Pilot) Foraging() Foraging {
	if f, ok := p.mission.(*forager); ok {
		return f.progress()
	}
	return Foraging{}
}

// forager is the mission Forage. In each round it looks for food, collects from the
// sources that it knows, and goes back to the nest.
type forager struct {
	nest   geom.Vec
	rounds int
	hauls  []Haul
	food   forage.FoodMemory
	round  forageRound
	// searchTime is how long it has looked for food, in all its rounds.
	searchTime float64
	// source is the ID of the source that it is going to, or 0, and tries the number
	// of places around it that it has been to.
	source, tries int
}

// forageRound is what starts afresh with each round.
type forageRound struct {
	carrying   int
	searchTime float64
	searchOver bool
	// checks counts the times that the robot has left the nest to make sure of its pose,
	// as it is doing until checkUntil.
	checks     int
	checkUntil float64
}

func newForager(c Config) Behaviour {
	return &forager{
		nest:   *cmp.Or(c.Forage.Nest, new(c.Start.Pos())),
		rounds: cmp.Or(c.Forage.Rounds, forage.DefaultRounds),
		food:   forage.FoodMemory{Reach: c.Spec.FoodReach()},
	}
}

func (f *forager) Step(c *Context) Activity {
	// With no food known there is nothing else to do, so it looks for this many times as long.
	const emptyFactor = 3
	if len(f.hauls) == f.rounds {
		return Activity{Waiting, fmt.Sprintf("At the nest: all %d rounds are done, and %s brought home", f.rounds, units(f.progress().Brought()))}
	}
	if c.Stranded() {
		return Activity{Waiting, "Stopped: there is no way back to the nest"}
	}
	allowed := c.Settings.Forage.ExploreTime
	if len(f.food.Sources()) == 0 {
		allowed *= emptyFactor
	}
	f.round.searchOver = f.round.searchOver || f.round.searchTime >= allowed
	if !f.round.searchOver {
		f.round.searchTime += robot.Tick
		f.searchTime += robot.Tick
		return f.activity(Exploring, "looking for food, "+c.Navigator.Wander())
	}
	if source, ok := f.nextSource(c); ok {
		return f.collect(c, source)
	}
	return f.carryHome(c)
}

func (f *forager) activity(phase Phase, doing string) Activity {
	return Activity{phase, fmt.Sprintf("Round %d of %d: %s; carrying %s", len(f.hauls)+1, f.rounds, doing, units(f.round.carrying))}
}

func units(n int) string {
	if n == 1 {
		return "1 unit"
	}
	return fmt.Sprintf("%d units", n)
}

// driveTo drives on towards a goal for this tick. The goal may move, when the map is redrawn.
func (*forager) driveTo(c *Context, goal geom.Vec) navigation.Progress {
	const maxTolerance = 0.05 // m
	if !c.hasGoal() {
		c.Navigator.SetGoal(goal, min(c.goalTolerance(), maxTolerance))
	}
	c.Navigator.MoveGoal(goal)
	progress := c.Navigator.Advance()
	if !progress.Underway() {
		c.Navigator.Cancel()
		progress.Remaining = 0
	}
	return progress
}

// nextSource returns the source that the robot is going to, or if it has none, the
// nearest by path of those still to be collected.
func (f *forager) nextSource(c *Context) (next forage.Source, ok bool) {
	var due []forage.Source
	var places []geom.Vec
	for _, source := range f.food.Sources() {
		if source.Taken || source.Missed {
			continue
		}
		if source.ID == f.source {
			return source, true
		}
		due, places = append(due, source), append(places, source.At)
	}
	if f.source != 0 || len(due) > 0 {
		f.source, f.tries = 0, 0
		c.Navigator.Cancel()
	}
	if len(due) == 0 {
		return next, false
	}
	lengths := c.Navigator.PathLengths(places)
	next = due[slices.Index(lengths, slices.Min(lengths))]
	f.source = next.ID
	c.Log(NewGoal, "Going to source %d, the nearest of the %d still to collect", next.ID, len(due))
	return next, true
}

// collect drives to a source. If the food is not quite there, it tries a ring of places around it.
func (f *forager) collect(c *Context, source forage.Source) Activity {
	const ringPlaces, ringReaches = 6, 1.2
	progress := navigation.Progress{State: navigation.Idle} // A place that is in or behind a wall is skipped.
	var doing string
	if f.tries == 0 {
		progress = f.driveTo(c, source.At)
		doing = fmt.Sprintf("going to source %d, %.2f m away%s", source.ID, progress.Remaining, progress.Note)
	} else {
		grid := c.Belief.Grid
		place := source.At.Add(geom.Polar(ringReaches*c.Spec.FoodReach(), 2*math.Pi*float64(f.tries)/ringPlaces))
		if grid.Sees(source.At, place) && grid.Clearance(grid.Lattice().Cell(place)) > c.Spec.Radius {
			progress = f.driveTo(c, place)
		}
		doing = fmt.Sprintf("searching around source %d, which is not quite where it thought", source.ID)
	}
	if !progress.Underway() {
		f.tries++
		if f.tries > ringPlaces || f.tries == 1 && progress.State == navigation.Failed {
			f.food.Miss(source.ID)
			c.Log(Delivery, "Gave up on source %d for this round: it is gone, or out of reach", source.ID)
		}
	}
	return f.activity(Collecting, doing)
}

// carryHome drives to the nest, and there ends the round.
func (f *forager) carryHome(c *Context) Activity {
	const (
		maxSigma  = 0.025 // m; four of these keep the robot within 10 cm of the nest
		maxChecks = 3
		// A check lasts for at most this many times the usual time along a wall.
		checkFactor = 2
	)
	if c.now() < c.home.retryTime {
		return f.activity(Returning, "no way to the nest yet, "+c.Navigator.Wander())
	}
	if c.now() < f.round.checkUntil && needsWall(c, maxSigma/2) {
		return f.activity(Returning, "making sure of where the nest is, "+c.Navigator.Wander())
	}
	f.round.checkUntil = 0
	progress := f.driveTo(c, f.nest)
	activity := f.activity(Returning, fmt.Sprintf("going back to the nest, %.2f m away%s", progress.Remaining, progress.Note))
	switch {
	case progress.Underway():
	case progress.State == navigation.Failed:
		c.home.fail(c)
	case f.round.checks < maxChecks && needsWall(c, maxSigma):
		c.Log(NewGoal, "Not sure that this is the nest: going to the nearest wall, to check")
		f.round.checks++
		f.round.checkUntil = c.now() + checkFactor*c.Settings.Forage.Boredom
		c.Navigator.SeekWall()
	default:
		f.endRound(c)
	}
	return activity
}

func (f *forager) endRound(c *Context) {
	f.hauls = append(slices.Clip(f.hauls), Haul{c.now(), f.round.carrying})
	c.Log(Delivery, "Back at the nest with %s: round %d of %d is over", units(f.round.carrying), len(f.hauls), f.rounds)
	f.round = forageRound{}
	c.home.succeed()
	c.Navigator.LeaveWall()
	if len(f.hauls) < f.rounds {
		f.food.NewRound()
	}
}

// needsWall reports whether the position's standard deviation is above a limit, and following a wall could lower it.
func needsWall(c *Context, maxSigma float64) bool {
	if c.Spec.Sensor != robot.InfraredSensor || c.Settings.Locate.Estimator == locate.DeadReckoning {
		return false
	}
	variance, _, _ := c.Belief.Covariance().Ellipse()
	return variance > maxSigma*maxSigma
}

// Handle takes any food that the robot drives over, whoever is driving.
func (f *forager) Handle(c *Context, event Event) {
	if event == MapRedrawn {
		f.food.Revise(c.Belief.PastPose)
	}
	if event != Observed || !c.Belief.Food || len(f.hauls) == f.rounds {
		return
	}
	f.round.carrying++
	if c.Belief.State == perception.Lost {
		c.Log(Delivery, "Took food, but is too lost to remember where")
	} else if id, isNew := f.food.Take(forage.Find{Pose: c.Belief.Pose, Moment: c.Belief.Moment}); isNew {
		c.Log(Delivery, "Found new food: source %d", id)
	} else {
		c.Log(Delivery, "Took the food at source %d", id)
	}
}

func (f *forager) Outcome(c *Context) Outcome {
	switch {
	case c.Stranded():
		return Outcome{Result: Failed, Reason: "there is no way back to the nest"}
	case len(f.hauls) < f.rounds:
		return Outcome{}
	case f.progress().Brought() == 0:
		return Outcome{Result: Failed, Reason: "no food was found"}
	default:
		return Outcome{Result: Succeeded, Reason: "every round is done, and the food is at the nest"}
	}
}

func (f *forager) progress() Foraging {
	return Foraging{Nest: f.nest, Rounds: f.rounds, Hauls: f.hauls, Carrying: f.round.carrying, Sources: f.food.Sources()}
}

func (f *forager) exploreTime() float64 { return f.searchTime }

func (f *forager) Show(v *View) { v.Foraging = f.progress() }

func (f *forager) Clone() Behaviour { return new(*f) }
