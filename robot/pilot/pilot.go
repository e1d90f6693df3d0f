// Package pilot decides what the robot does. It is given observations and orders, and
// never the truth, so it drives a simulated robot and a real one alike.
//
// It has three parts. Data goes down through them, and only a status comes back:
//
//	Observation --> perception --Belief--> mission --goal--> navigator --> Command
//
// Packages perception and navigation hold the first and the last. Each mission is a
// [Behaviour] in a file of this package, or of another module, and is listed in [MissionTypes].
package pilot

import (
	"slices"
	"time"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/locate"
	"gridrover/planning/control"
	"gridrover/planning/explore"
	"gridrover/robot"
	"gridrover/robot/pilot/forage"
	"gridrover/robot/pilot/navigation"
	"gridrover/robot/pilot/perception"
)

// Config is what a pilot is told before it starts.
type Config struct {
	Spec     robot.Spec
	Settings Settings
	// Mission is Observe, or a name in MissionTypes. With none, the robot explores if it has no map, and waits.
	Mission Mission
	// Start is the robot's pose in the world. The map is made in the world's frame.
	Start geom.Pose
	// KnownMap, if not nil, spares the robot from exploring before it delivers.
	KnownMap *mapping.Map
	// Area, unless it is the zero value, is the rectangle that the robot keeps within.
	Area geom.Rect
	Seed uint64
	// Forage matters only to that mission.
	Forage forage.Orders
}

// Pilot wires the three parts together. Slices in it are replaced, never changed
// in place, unless Clone copies them.
type Pilot struct {
	spec     robot.Spec
	settings Settings
	seed     uint64

	perception perception.Pipeline
	mission    Behaviour
	navigator  *navigation.Stack
	blackboard blackboard
	zones      zones
	// These take over from the mission. Each is nil unless it is doing so.
	relocalisation *relocalisation
	teleoperation  *teleoperation

	activity Activity
	// commands gives the robot's motion, as it follows from the commands so far.
	commands control.Predictor
	timing   Timing
	// filterWatcher is nil unless someone is stepping through the particle filter.
	filterWatcher locate.Watcher
}

// New returns a pilot. It fails if the mission or an algorithm is unknown, or does not suit the robot.
func New(c Config) (*Pilot, error) {
	kind, err := c.Mission.typeFor(c.Spec)
	if err != nil {
		return nil, err
	}
	p := &Pilot{seed: c.Seed, mission: kind.New(c), activity: Activity{Exploring, "Starting"}}
	p.blackboard.home.place = c.Start.Pos()
	if c.KnownMap != nil && !kind.ExploresKnownMap {
		p.blackboard.exploration.stop(0)
	}
	p.perception, err = perception.New(perception.Config{
		Spec: c.Spec, Settings: c.Settings.perception(), Start: c.Start, Seed: c.Seed, KnownMap: c.KnownMap, FromLog: p.onlyObserves(),
	})
	if err != nil {
		return nil, err
	}
	p.navigator, err = navigation.New(navigation.Config{
		Spec: c.Spec, Settings: c.Settings.navigation(c.Spec), Seed: c.Seed, Area: c.Area, KnownMap: c.KnownMap != nil,
	}, p.perception.Belief())
	if err != nil {
		return nil, err
	}
	return p, p.Configure(c.Spec, c.Settings)
}

// Configure changes the robot's specification and the settings from the next step on.
// If it fails, nothing changes.
func (p *Pilot) Configure(spec robot.Spec, s Settings) error {
	if _, err := locate.Estimators.Find("estimator", s.Locate.Estimator); err != nil {
		return err
	}
	if _, err := explore.Explorers.Find("explorer", s.Explore.Explorer); err != nil {
		return err
	}
	if err := p.navigator.Configure(spec, s.navigation(spec)); err != nil {
		return err
	}
	p.spec, p.settings = spec, s
	return p.perception.Configure(spec, s.perception())
}

// Clone returns a pilot that goes on exactly as p would, independently of it.
func (p *Pilot) Clone() *Pilot {
	clone := *p
	clone.perception = p.perception.Clone()
	clone.mission = p.mission.Clone()
	clone.navigator = p.navigator.Clone(clone.perception.Belief())
	clone.blackboard = p.blackboard.clone()
	if p.relocalisation != nil {
		clone.relocalisation = p.relocalisation.clone(clone.perception.Local().Belief())
	}
	return &clone
}

// Step takes in one observation and returns the command for the next tick.
func (p *Pilot) Step(o robot.Observation) robot.Command {
	p.blackboard.decisions, p.blackboard.orders.settled = nil, nil
	p.perceive(o)
	began := time.Now()
	activity, command := p.act(p.context())
	p.timing.Deciding = time.Since(began)
	p.activity = p.activity.followedBy(activity)
	p.commands.Add(p.spec, command)
	return command
}

// perceive brings the belief up to date, and tells the other parts what has changed.
func (p *Pilot) perceive(o robot.Observation) {
	input := perception.Input{Observation: o, Map: p.blackboard.exploration.stage(), Watcher: p.filterWatcher}
	if p.relocalisation != nil {
		input.Local = p.relocalisation.stage(o.Time)
	}
	report := p.perception.Update(input)
	p.timing = Timing{Tracking: report.Tracking, Locating: report.Locating, Mapping: report.Mapping}
	if o.Bump && p.spec.Sensor != robot.InfraredSensor {
		p.commands.Halt()
	}
	switch report.Event {
	case perception.BecameLost:
		p.blackboard.log(Relocalisation, "%s", report.Text)
	case perception.Relocalised:
		p.blackboard.log(Relocalisation, "%s", report.Text)
		p.notify(Relocalised)
	case perception.LoopClosed:
		p.blackboard.log(Closure, "%s", report.Text)
	case perception.NoEvent:
	}
	if report.Redrawn {
		p.navigator.MapRedrawn()
		p.notify(MapRedrawn)
	}
	p.updateRelocalisation()
	p.notify(Observed)
}

// act lets one behaviour use the navigator for this tick.
func (p *Pilot) act(c *Context) (activity Activity, command robot.Command) {
	c.begin(p.navigator, p.commands)
	switch {
	case p.onlyObserves():
		activity = p.mission.Step(c)
	case p.relocalisation != nil:
		return p.relocalisation.act(c, p.perception.Local(), p.commands, p.teleoperation)
	case p.teleoperation != nil:
		activity = p.teleoperation.step(p.navigator)
	case c.Belief.State == perception.Lost && p.mission.Outcome(c).Result == Unfinished:
		activity = relocaliseAlongWalls(c)
	default:
		activity = p.mission.Step(c)
	}
	return activity, p.navigator.Finish()
}

// context returns what the mission works with.
func (p *Pilot) context() *Context {
	return &Context{
		Spec: p.spec, Settings: p.settings, Belief: p.perception.Belief(), Navigator: &p.navigator.Navigator,
		blackboard: &p.blackboard, lastPhase: p.activity.Phase,
		explored: func() {
			p.perception.ClearTransients()
			p.notify(ConditionsChanged)
		},
	}
}

// notify tells the mission of an event, if it wants to know.
func (p *Pilot) notify(event Event) {
	if handler, ok := p.mission.(EventHandler); ok {
		handler.Handle(p.context(), event)
	}
}

// Outcome returns how the mission stands. Unless it is provisional, the result is
// Unfinished for as long as the robot has anything left to do.
func (p *Pilot) Outcome() Outcome {
	outcome := p.mission.Outcome(p.context())
	if p.activity.Phase != Waiting && !outcome.Provisional {
		return Outcome{}
	}
	return outcome
}

// Pose returns where the robot believes that it is.
func (p *Pilot) Pose() geom.Pose { return p.perception.Belief().Pose }

// Grid returns a copy of the robot's map.
func (p *Pilot) Grid() *mapping.Grid { return p.perception.Belief().Grid.Clone() }

// DebugState returns what the estimator has to show.
func (p *Pilot) DebugState() locate.DebugState { return new(p.perception.Belief()).DebugState() }

// Phase returns the part of its mission that the robot is in.
func (p *Pilot) Phase() Phase { return p.activity.Phase }

// ExploreTime returns when exploration first ended, or the present time if it has not.
func (p *Pilot) ExploreTime() float64 {
	now := p.perception.Belief().Time
	if m, ok := p.mission.(interface{ exploreTime() float64 }); ok {
		return min(m.exploreTime(), now) // This mission explores in a way of its own.
	}
	if e := &p.blackboard.exploration; e.finished || e.resumed {
		return e.endTime
	}
	return now
}

// blackboard is the state that any mission may use, through its Context.
type blackboard struct {
	orders      orders
	exploration exploration
	home        homing
	// decisions are those of the latest step.
	decisions []Decision
}

func (b blackboard) clone() blackboard {
	b.orders.customers = slices.Clone(b.orders.customers)
	b.exploration.failures = slices.Clone(b.exploration.failures)
	return b
}
