package editor

import (
	"errors"
	"slices"

	"gridrover/engine/edit"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/sim"
)

// Kind is a kind of item, named as a sentence would.
type Kind string

// The kinds of item.
const (
	Box      Kind = "a box"
	Corner   Kind = "a box’s corner"
	Nest     Kind = "the nest"
	Food     Kind = "food"
	Crowd    Kind = "a crowd"
	Waypoint Kind = "a patrol’s point"
	Person   Kind = "a person"
	Customer Kind = "a customer"
	Start    Kind = "the robot"
)

// Item is something that can be picked up. It belongs to the version that it came from.
type Item struct {
	Kind Kind
	At   geom.Vec
	// Size is that of a box, and Radius that of a round thing.
	Size   geom.Vec
	Radius float64
	// Index is its place in the scenario's list of boxes, food, movers, events or
	// customers, and Part its place in a route.
	Index, Part int

	of *scenario.Scenario
}

// Items returns all that can be picked up, from the bottom up.
func (d *Document) Items() (items []Item) {
	s := d.Scenario()
	add := func(item ...Item) { items = append(items, item...) }
	for i, b := range s.Boxes {
		add(Item{Kind: Box, At: b.At, Size: b.Size, Index: i})
		r := b.Rect()
		for _, corner := range [...]geom.Vec{r.Min, r.Max, {X: r.Min.X, Y: r.Max.Y}, {X: r.Max.X, Y: r.Min.Y}} {
			add(Item{Kind: Corner, At: corner, Index: i})
		}
	}
	add(forageItems(s)...)
	for i, m := range s.Movers {
		if m.Kind == sim.Crowd {
			add(Item{Kind: Crowd, At: m.Circle.Centre, Radius: m.Radius, Index: i})
		}
		for j, at := range m.Route {
			add(Item{Kind: Waypoint, At: at, Radius: m.Radius, Index: i, Part: j})
		}
	}
	for i, event := range s.Events {
		if person, ok := event.Edit.(edit.AddWalker); ok && event.Time == 0 {
			add(Item{Kind: Person, At: person.At, Radius: person.Radius, Index: i})
		}
	}
	for i, c := range s.Customers {
		add(Item{Kind: Customer, At: c.At, Index: i})
	}
	add(Item{Kind: Start, At: s.Start.Pos(), Radius: s.Spec.Radius})
	for i := range items {
		items[i].of = s
	}
	return items
}

// Shape returns the box that a box or a corner would make, if it were moved to a point.
func (item Item) Shape(to geom.Vec) geom.Rect {
	if item.Kind != Corner {
		return geom.RectAround(to, item.Size)
	}
	opposite := item.At.Lerp(item.of.Boxes[item.Index].At, 2)
	return geom.Rect{Min: opposite, Max: opposite}.Include(to)
}

var errStale = errors.New("the scenario has changed since that was picked up")

// Move puts an item down elsewhere. Moving a corner resizes its box.
func (d *Document) Move(item Item, to geom.Vec) error {
	if item.of != d.Scenario() {
		return errStale
	}
	return d.change("move "+string(item.Kind), func(s *scenario.Scenario) error {
		to, i := roundPoint(to), item.Index
		switch item.Kind {
		case Box, Corner:
			return shapeBox(s, i, item.Shape(to))
		case Customer:
			s.Customers[i].At = to
			return onMap(s, to)
		case Nest:
			s.Forage.Nest = &to
		case Food:
			s.Food[i] = to
		case Crowd:
			s.Movers[i].Circle.Centre = to
		case Waypoint:
			s.Movers[i].Route = slices.Clone(s.Movers[i].Route)
			s.Movers[i].Route[item.Part] = to
		case Person:
			person := s.Events[i].Edit.(edit.AddWalker)
			person.At = to
			s.Events[i].Edit = person
		case Start:
			s.MoveStart(geom.P(to.X, to.Y, s.Start.Theta))
		}
		return roomFor(s, string(item.Kind), to, item.Radius)
	})
}

// Remove takes an item away, with any events that are about it. A patrol goes when
// it would have only one point left.
func (d *Document) Remove(item Item) error {
	if item.of != d.Scenario() {
		return errStale
	}
	if item.Kind == Corner {
		item.Kind = Box
	}
	return d.change("remove "+string(item.Kind), func(s *scenario.Scenario) error {
		i := item.Index
		renumber(s, item.Kind, func(id int) int {
			switch {
			case id == i+1:
				return 0
			case id > i+1:
				return id - 1
			}
			return id
		})
		switch item.Kind {
		case Box, Corner:
			s.Boxes = slices.Delete(s.Boxes, i, i+1)
		case Customer:
			s.Customers = slices.Delete(s.Customers, i, i+1)
		case Nest:
			s.Forage.Nest = nil
		case Food:
			s.Food = slices.Delete(s.Food, i, i+1)
		case Person:
			s.Events = slices.Delete(s.Events, i, i+1)
		case Crowd, Waypoint:
			if route := s.Movers[i].Route; len(route) > 2 {
				s.Movers[i].Route = slices.Delete(slices.Clone(route), item.Part, item.Part+1)
			} else {
				s.Movers = slices.Delete(s.Movers, i, i+1)
			}
		case Start:
			return errors.New("the robot can be moved, but not removed")
		}
		return nil
	})
}

// renumber gives new IDs to the boxes or the food in a scenario's events, and drops
// the events whose new ID is 0.
func renumber(s *scenario.Scenario, kind Kind, newID func(int) int) {
	kept := s.Events[:0]
	for _, event := range s.Events {
		keep := true
		update := func(of Kind, id int) int {
			if of == kind {
				id = newID(id)
			}
			keep = id != 0
			return id
		}
		switch c := event.Edit.(type) {
		case edit.MoveBox:
			event.Edit = edit.MoveBox{ID: update(Box, c.ID), To: c.To}
		case edit.RemoveBox:
			event.Edit = edit.RemoveBox{ID: update(Box, c.ID)}
		case edit.MoveFood:
			event.Edit = edit.MoveFood{ID: update(Food, c.ID), To: c.To}
		case edit.RemoveFood:
			event.Edit = edit.RemoveFood{ID: update(Food, c.ID)}
		}
		if keep {
			kept = append(kept, event)
		}
	}
	s.Events = kept
}
