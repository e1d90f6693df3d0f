package render

import (
	"strconv"

	"gridrover/engine"
	"gridrover/engine/record"
	"gridrover/geom"
	"gridrover/render/paint"
)

// hasForaging reports whether a run has a nest or any food.
func hasForaging(s *engine.Snapshot) bool {
	return s.Belief.Foraging.Rounds != 0 || s.Truth != nil && len(s.Truth.Food) > 0
}

// drawForage draws the nest, the true food as discs, and the remembered food as
// diamonds. Either is hollow once it is taken.
func drawForage(f *frame) {
	state := f.Belief.Foraging
	if state.Rounds > 0 {
		at, radius := f.Point(state.Nest), max(f.Radius(record.NestRadius), 16)
		f.Disc(at, radius, paint.Fade(f.Theme.Hues[Tan], 0.3))
		f.Ring(at, radius, 2, f.Theme.Hues[Tan])
		f.Write("Nest: "+strconv.Itoa(state.Brought()), at.Add(geom.V(0, -radius-11)), paint.Centre, paint.Font{Size: 14, Bold: true}, f.Theme.Ink)
	}
	if f.Subject.Shows(Truth) {
		for _, food := range f.Truth.Food {
			FoodMark(f.Pen, f.Point(food.At), max(f.Radius(f.Spec.FoodReach()-f.Spec.Radius), 7), food.Taken, f.Theme)
		}
	}
	if !f.Subject.Shows(Belief) {
		return
	}
	for _, source := range state.Sources {
		at, colour, ink := f.Point(source.At), f.colour, f.Theme.Paper
		if source.Missed {
			colour = f.Theme.Hues[Grey]
		}
		diamond := func(size float64, c paint.Colour) { f.Polygon(offsets(at, size, 0, 0, size, -size, 0, 0, -size), c) }
		diamond(15, colour)
		if source.Taken || source.Missed {
			ink = f.Theme.Ink
			diamond(12, f.Theme.Floor)
		}
		f.Write(strconv.Itoa(source.ID), at, paint.Centre, paint.Font{Size: 14, Bold: true}, ink)
	}
}

// FoodMark draws a true source of food.
func FoodMark(pen *paint.Pen, at geom.Vec, radius float64, taken bool, t *Theme) {
	pen.Disc(at, radius, t.Hues[Green])
	if taken {
		pen.Disc(at, radius-2.5, t.Floor)
	}
}

func foodSample(pen *paint.Pen, at geom.Vec, _ paint.Colour, t *Theme) {
	FoodMark(pen, at, 6, false, t)
}
