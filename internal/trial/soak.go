package trial

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	"gridrover/engine"
	"gridrover/engine/edit"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/internal/floorplan"
	"gridrover/planning"
	"gridrover/planning/control"
	"gridrover/planning/explore"
	"gridrover/robot"
	"gridrover/sim"
)

const (
	// editingTime is how long the edits of a Meddled mission go on, in seconds.
	editingTime = 70
	// The clearance, in metres, of the places for the robot and boxes, and of those for customers.
	wideClearance, customerClearance = 0.4, 0.25
)

// Meddled returns a delivery on a generated floor, with random edits along the way:
// boxes are dragged, customers come, a door is shut and opened, and algorithms are
// switched. The boxes go in the end, so the mission can always be finished.
func Meddled(seed uint64, settings ...string) (*scenario.Scenario, error) {
	random := rand.New(rand.NewPCG(seed, 2))
	floor := floorplan.Generate(random)
	start := floor.Spot(random, wideClearance)
	s, err := scenario.OnMap(fmt.Sprint("floor ", seed), floor.Map, scenario.Options{
		Seed: &seed, Start: new(geom.P(start.X, start.Y, 6*random.Float64()-3)), Walkers: new(random.IntN(4)), TimeLimit: 1200, Set: settings,
		Customers: []geom.Vec{floor.Spot(random, customerClearance), floor.Spot(random, customerClearance)},
	})
	if err != nil {
		return nil, err
	}
	add := func(time float64, change edit.Edit) {
		s.Events = append(s.Events, scenario.Event{Time: time, Edit: change})
	}
	sometime := func() float64 { return editingTime * random.Float64() }
	pick := func(names []string) string { return names[random.IntN(len(names))] }
	for len(s.Boxes) == 0 {
		if at := floor.Spot(random, wideClearance); at.Dist(start) > 0.8 {
			s.Boxes = []sim.Box{{At: at, Size: geom.V(0.3+0.4*random.Float64(), 0.3+0.4*random.Float64())}}
		}
	}
	for range 3 {
		add(sometime(), edit.MoveBox{ID: 1, To: floor.Spot(random, wideClearance)})
		add(sometime(), edit.AddCustomer{At: floor.Spot(random, customerClearance)})
	}
	add(editingTime, edit.RemoveBox{ID: 1})
	if len(floor.Doors) > 0 {
		door, shut := floor.Doors[random.IntN(len(floor.Doors))], sometime()/2
		add(shut, edit.AddBox{At: door.Centre(), Size: door.Size()})
		add(shut+5+sometime()/2, edit.RemoveBox{ID: 2})
	}
	// Dead reckoning is left out: it is there to be seen to fail.
	add(sometime(), edit.Set{Name: "estimator", Value: pick([]string{"graph", "particles"})})
	add(sometime(), edit.Set{Name: "planner", Value: pick(planning.Planners.Names())})
	add(sometime(), edit.Set{Name: "explorer", Value: pick(explore.Explorers.Names())})
	add(sometime(), edit.Set{Name: "controller", Value: pick(control.Controllers.Names())})
	slices.SortStableFunc(s.Events, func(a, b scenario.Event) int { return cmp.Compare(a.Time, b.Time) })
	return s, nil
}

// Finish runs a Meddled mission as the window would: if the robot gives up, it is
// left to try again until the time limit. A box that would land within the robot's
// braking distance is held back until it would not, since nothing could miss it.
func Finish(s *scenario.Scenario) (*engine.Engine, record.Summary, error) {
	quiet, events := *s, s.Events
	quiet.Events = nil
	e, err := engine.New(&quiet)
	if err != nil {
		return nil, record.Summary{}, err
	}
	for last := e.Start(); e.Time() < s.TimeLimit; e.Step() {
		now := e.Sample().Truth.Robot
		moving := now.Pos() != last.Pos()
		last = now
		for ; len(events) > 0 && events[0].Time <= e.Time() && !unavoidable(e, moving, events[0].Edit); events = events[1:] {
			if err := e.Apply(events[0].Edit); err != nil {
				return nil, record.Summary{}, err
			}
		}
		if outcome, _ := e.Outcome(); outcome == record.Complete && len(events) == 0 {
			break
		}
	}
	summary, _ := e.Result()
	return e, summary, nil
}

func unavoidable(e *engine.Engine, moving bool, change edit.Edit) bool {
	var area geom.Rect
	switch c := change.(type) {
	case edit.AddBox:
		area = geom.RectAround(c.At, c.Size)
	case edit.MoveBox:
		area = geom.RectAround(c.To, e.Sample().Truth.Boxes[0].Size)
	default:
		return false
	}
	spec := e.Snapshot().Spec
	return (moving || e.Reading().Speed != 0) && area.Dist(e.Sample().Truth.Robot.Pos()) < spec.Radius+spec.MaxSpeed*(2*robot.Tick+spec.MaxSpeed/spec.MaxAccel/2)
}

// Endless gives the robot a new customer whenever it has none, for a number of ticks.
func Endless(e *engine.Engine, floor floorplan.Floor, random *rand.Rand, ticks int) error {
	for range ticks {
		e.Step()
		if e.Over() {
			if err := e.Apply(edit.AddCustomer{At: floor.Spot(random, customerClearance)}); err != nil {
				return err
			}
		}
	}
	return nil
}
