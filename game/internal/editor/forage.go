package editor

import (
	"fmt"

	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/sim"
)

// AddFood sets down a source of food.
func (d *Document) AddFood(at geom.Vec) error {
	return d.change("add food", func(s *scenario.Scenario) error {
		if len(s.Food) >= sim.MaxFood {
			return fmt.Errorf("a scenario holds at most %d sources of food", sim.MaxFood)
		}
		// Food that events add is numbered after this.
		renumber(s, Food, func(id int) int {
			if id > len(s.Food) {
				id++
			}
			return id
		})
		s.Food = append(s.Food, roundPoint(at))
		return roomFor(s, "food", roundPoint(at), 0)
	})
}

// SetNest places the nest.
func (d *Document) SetNest(at geom.Vec) error {
	return d.change("place the nest", func(s *scenario.Scenario) error {
		s.Forage.Nest = new(roundPoint(at))
		return roomFor(s, "the nest", roundPoint(at), s.Spec.Radius)
	})
}

// forageItems returns a scenario's nest and food.
func forageItems(s *scenario.Scenario) (items []Item) {
	if nest := s.Forage.Nest; nest != nil {
		items = append(items, Item{Kind: Nest, At: *nest, Radius: s.Spec.Radius})
	}
	for i, at := range s.Food {
		items = append(items, Item{Kind: Food, At: at, Index: i})
	}
	return items
}
