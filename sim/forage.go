package sim

import (
	"fmt"
	"slices"

	"gridrover/geom"
)

// MaxFood is the most sources of food that a world holds.
const MaxFood = 1000

// Food is a source of food: a spot on the floor that no range sensor sees.
type Food struct {
	// ID is given by the world, from 1, in the order added.
	ID int
	At geom.Vec
	// Taken is set from when the robot drives over it until Restock.
	Taken bool
}

// foodSources holds the sources. Its slice is replaced, never changed in place, so clones share it.
type foodSources struct {
	sources []Food
	lastID  int
}

// AddFood sets down a full source. It fails in a wall.
func (w *World) AddFood(at geom.Vec) error {
	if len(w.foodSources.sources) >= MaxFood {
		return fmt.Errorf("a world holds at most %d sources of food", MaxFood)
	}
	if err := w.checkFood(at); err != nil {
		return err
	}
	w.foodSources.lastID++
	w.foodSources.sources = append(slices.Clip(w.foodSources.sources), Food{ID: w.foodSources.lastID, At: at})
	return nil
}

// MoveFood sets a source down elsewhere, as full or as empty as it was.
func (w *World) MoveFood(id int, to geom.Vec) error {
	i, err := w.findFood(id)
	if err != nil {
		return err
	}
	if err := w.checkFood(to); err != nil {
		return err
	}
	w.foodSources.sources = slices.Clone(w.foodSources.sources)
	w.foodSources.sources[i].At = to
	return nil
}

// RemoveFood takes a source away.
func (w *World) RemoveFood(id int) error {
	i, err := w.findFood(id)
	if err == nil {
		w.foodSources.sources = slices.Delete(slices.Clone(w.foodSources.sources), i, i+1)
	}
	return err
}

// Restock puts a unit back in every source, for a new round.
func (w *World) Restock() {
	w.foodSources.sources = slices.Clone(w.foodSources.sources)
	for i := range w.foodSources.sources {
		w.foodSources.sources[i].Taken = false
	}
}

func (w *World) findFood(id int) (int, error) {
	return find(w.foodSources.sources, "food", id, func(f Food) int { return f.ID })
}

func (w *World) checkFood(at geom.Vec) error {
	if w.walls.blocks(at, 0) {
		return fmt.Errorf("food cannot lie at %g,%g: that is in a wall, or off the map", at.X, at.Y)
	}
	return nil
}

// takeFood takes the unit from one full source that the robot is over, and reports whether there was one.
func (w *World) takeFood() bool {
	i := slices.IndexFunc(w.foodSources.sources, func(f Food) bool { return !f.Taken && f.At.Dist(w.body.pose.Pos()) <= w.spec.FoodReach() })
	if i >= 0 {
		w.foodSources.sources = slices.Clone(w.foodSources.sources)
		w.foodSources.sources[i].Taken = true
	}
	return i >= 0
}
