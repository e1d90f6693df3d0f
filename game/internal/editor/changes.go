package editor

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gridrover/engine/edit"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/planning/tour"
	"gridrover/robot/pilot"
	"gridrover/sim"
)

// roundPoint rounds a point to the millimetre, so that a saved file can be read.
func roundPoint(p geom.Vec) geom.Vec {
	return geom.V(math.Round(p.X*1000)/1000, math.Round(p.Y*1000)/1000)
}

// onMap refuses a point that is off the map.
func onMap(s *scenario.Scenario, p geom.Vec) error {
	if s.Map.Extent(s.Map.Bounds()).Dist(p) != 0 {
		return errors.New("that is off the map")
	}
	return nil
}

// roomFor refuses a place where a disc would be in a wall, a box or a hazard.
func roomFor(s *scenario.Scenario, what string, p geom.Vec, radius float64) error {
	inBox := slices.ContainsFunc(s.Boxes, func(b sim.Box) bool { return b.Rect().Dist(p) <= radius })
	if onMap(s, p) != nil || inBox || s.Hazards.Touches(p, radius) || s.Map.Touches(p, radius, mapping.Occupancy.Solid) {
		return fmt.Errorf("there is no room for %s there", what)
	}
	return nil
}

// Paint builds a wall along a line or, if solid is false, knocks down what is there.
// A robot that knew the true map knows the new one.
func (d *Document) Paint(line geom.Segment, thickness float64, solid bool) error {
	name, paint := "erase walls", mapping.Free
	if solid {
		name, paint = "draw a wall", mapping.Occupied
	}
	return d.change(name, func(s *scenario.Scenario) error {
		if err := edit.Check(edit.Paint{Line: line, Thickness: thickness}); err != nil {
			return err
		}
		m, knew := *s.Map, s.KnowsMap()
		m.Cells = slices.Clone(m.Cells)
		const halfDiagonal = 0.71 // cells; any less could leave gaps
		reach := max(thickness/2, halfDiagonal*m.Resolution)
		around := func(p geom.Vec) geom.Bounds { return m.Lattice().Around(m.Origin.Frame().Local(p), reach) }
		for c := range around(line.A).Union(around(line.B)).Intersect(m.Bounds()).Cells() {
			if at := m.Centre(c); line.Nearest(at).Dist(at) <= reach {
				m.Set(c, paint)
			}
		}
		if slices.Equal(m.Cells, s.Map.Cells) {
			return errNoChange
		}
		s.Map = &m
		if knew {
			s.Survey()
		}
		return nil
	})
}

// AddBox puts down a box.
func (d *Document) AddBox(r geom.Rect) error {
	return d.change("add a box", func(s *scenario.Scenario) error {
		s.Boxes = append(s.Boxes, sim.Box{})
		return shapeBox(s, len(s.Boxes)-1, r)
	})
}

func shapeBox(s *scenario.Scenario, i int, r geom.Rect) error {
	const minSide = 0.01 // metres
	b := &s.Boxes[i]
	b.At, b.Size = roundPoint(r.Centre()), roundPoint(geom.V(max(r.Size().X, minSide), max(r.Size().Y, minSide)))
	if err := onMap(s, b.At); err != nil {
		return err
	}
	return edit.Check(edit.AddBox{At: b.At, Size: b.Size})
}

// AddCustomer orders a delivery.
func (d *Document) AddCustomer(at geom.Vec) error {
	return d.change("add a customer", func(s *scenario.Scenario) error {
		if len(s.Customers) >= tour.MaxStops {
			return fmt.Errorf("a scenario holds at most %d customers", tour.MaxStops)
		}
		s.Customers = append(s.Customers, edit.AddCustomer{At: roundPoint(at)})
		return onMap(s, at)
	})
}

// ordinaryPerson returns a walker who is at most twice as wide as the robot.
func ordinaryPerson(s *scenario.Scenario) sim.MoverSpec {
	m := sim.Walkers(1)
	size := roundPoint(geom.V(m.Radius, m.Speed).Scale(min(2*s.Spec.Radius/m.Radius, 1)))
	m.Radius, m.Speed = size.X, size.Y
	return m
}

// AddPerson sets down someone who walks at random, by an event at the very start.
func (d *Document) AddPerson(at geom.Vec) error {
	return d.change("add a person", func(s *scenario.Scenario) error {
		m := ordinaryPerson(s)
		s.Events = slices.Insert(s.Events, 0, scenario.Event{Edit: edit.AddWalker{At: roundPoint(at), Radius: m.Radius, Speed: m.Speed}})
		return roomFor(s, "a person", roundPoint(at), m.Radius)
	})
}

// AddPatrol adds someone who goes round a route.
func (d *Document) AddPatrol(route []geom.Vec) error {
	return d.change("add a patrol", func(s *scenario.Scenario) error {
		if len(route) < 2 {
			return errors.New("a patrol needs at least two points")
		}
		m := ordinaryPerson(s)
		for _, p := range route {
			if err := d.CheckWaypoint(p); err != nil {
				return err
			}
			m.Kind, m.Route = sim.Patrol, append(m.Route, roundPoint(p))
		}
		s.Movers = append(s.Movers, m)
		return nil
	})
}

// CheckWaypoint returns why a new patrol cannot pass through a point, if it cannot.
func (d *Document) CheckWaypoint(p geom.Vec) error {
	return roomFor(d.Scenario(), "a person", roundPoint(p), ordinaryPerson(d.Scenario()).Radius)
}

// SetStart places the robot, with its heading rounded to a whole degree.
func (d *Document) SetStart(pose geom.Pose) error {
	return d.change("place the robot", func(s *scenario.Scenario) error {
		at := roundPoint(pose.Pos())
		s.MoveStart(geom.P(at.X, at.Y, geom.Wrap(geom.Radians(math.Round(geom.Degrees(geom.Wrap(pose.Theta)))))))
		return roomFor(s, "the robot", at, s.Spec.Radius)
	})
}

// set changes one value, unless it is that already.
func set[T comparable](d *Document, name string, value T, field func(*scenario.Scenario) *T) {
	_ = d.change(name, func(s *scenario.Scenario) error { // It has no other error.
		if *field(s) == value {
			return errNoChange
		}
		*field(s) = value
		return nil
	})
}

// SetTitle gives the scenario a title.
func (d *Document) SetTitle(title string) {
	set(d, "change the title", title, func(s *scenario.Scenario) *string { return &s.Title })
}

// SetMission gives the robot another job.
func (d *Document) SetMission(m pilot.Mission) {
	set(d, "change the mission", m, func(s *scenario.Scenario) *pilot.Mission { return &s.Mission })
}

// SetSeed changes the noise and the people's paths.
func (d *Document) SetSeed(seed uint64) {
	set(d, "change the seed", seed, func(s *scenario.Scenario) *uint64 { return &s.Seed })
}

// SetKnownMap gives the robot the true map to start with, or none.
func (d *Document) SetKnownMap(known bool) {
	var m *mapping.Map
	if s := *d.Scenario(); known {
		s.Survey()
		m = s.KnownMap
	}
	set(d, "change what the robot knows", m, func(s *scenario.Scenario) **mapping.Map { return &s.KnownMap })
}

func walks(m sim.MoverSpec) bool { return m.Kind == sim.Walk }

// Walkers returns how many people start at random places.
func (d *Document) Walkers() (count int) {
	for _, m := range d.Scenario().Movers {
		if walks(m) {
			count += m.Count
		}
	}
	return count
}

// SetWalkers changes that number. They are then all like the first.
func (d *Document) SetWalkers(count int) error {
	return d.change("change the walkers", func(s *scenario.Scenario) error {
		if count < 0 || count > sim.MaxMovers {
			return fmt.Errorf("there can be from 0 to %d walkers", sim.MaxMovers)
		}
		if count == d.Walkers() {
			return errNoChange
		}
		group := ordinaryPerson(s)
		if i := slices.IndexFunc(s.Movers, walks); i >= 0 {
			group = s.Movers[i]
		}
		group.Count = count
		s.Movers = slices.DeleteFunc(s.Movers, walks)
		if count > 0 {
			s.Movers = append(s.Movers, group)
		}
		return nil
	})
}
