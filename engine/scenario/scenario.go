// Package scenario describes a run before it starts: the world, the robot, its
// orders and what will happen along the way.
package scenario

import (
	"gridrover/engine/edit"
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/robot"
	"gridrover/robot/pilot"
	"gridrover/robot/pilot/forage"
	"gridrover/sim"
)

// Scenario is a checked description of a run. It is not changed once a run uses it.
type Scenario struct {
	// Name is the name of a built-in scenario, or the path of the file.
	Name string
	// Title is for people to read.
	Title string
	// Connect opens the robot's body. It is nil for a simulated one.
	Connect func() (robot.Backend, error)
	// Rig describes the body if that is a real robot.
	Rig Rig
	// Map gives the true walls. It may be nil if the body is not simulated.
	Map *mapping.Map
	// KnownMap is the map that the robot starts with, or nil if it has none.
	KnownMap *mapping.Map
	Seed     uint64
	Mission  pilot.Mission
	// TimeLimit, in seconds, ends a run that has no window.
	TimeLimit float64
	// Speed is how many times faster than real time the window starts.
	Speed float64
	Spec  robot.Spec
	// Realism says how a simulated robot differs from Spec. Open also declares its latency in Spec.
	Realism sim.Realism
	// Settings are the pilot's parameters.
	Settings pilot.Settings
	// Area, unless it is the zero value, is the rectangle that the robot keeps within.
	Area geom.Rect
	// Start is the robot's pose, or nil for a place in the largest open area.
	Start *geom.Pose
	// BelievedStart is the pose that the robot is told it starts at, or nil for the true one.
	BelievedStart *geom.Pose
	// KeepOut holds the zones that the robot is told to stay out of.
	KeepOut   []geom.Rect
	Hazards   sim.Hazards
	Customers []edit.AddCustomer
	Boxes     []sim.Box
	Movers    []sim.MoverSpec
	// Forage holds the orders for that mission, and Food the true sources, of which the robot is not told.
	Forage forage.Orders
	Food   []geom.Vec
	// Events are in order of time.
	Events []Event
	// Captions make the scenario a lesson. They are in order of time.
	Captions []Caption

	source source
}

// World describes the simulated world at the start.
func (s *Scenario) World() sim.Config {
	return sim.Config{
		Map: s.Map, Spec: s.Spec, Start: s.Start, Seed: s.Seed, Boxes: s.Boxes, Movers: s.Movers,
		Hazards: s.Hazards, Effects: s.Realism.Effects(),
	}
}

// MoveStart changes the true start. A believed start moves with it, and so stays as wrong as it was.
func (s *Scenario) MoveStart(to geom.Pose) {
	if s.Start != nil && s.BelievedStart != nil && to != *s.Start {
		s.BelievedStart = new(s.BelievedStart.Plus(to.Minus(*s.Start)))
	}
	s.Start = &to
}

// Event is an edit that is made at a given time, in seconds.
type Event struct {
	Time float64
	Edit edit.Edit
}
