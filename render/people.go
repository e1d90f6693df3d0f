package render

import (
	"gridrover/geom"
	"gridrover/render/paint"
)

// drawTracks draws each person with an arrow of one second's walk, and the forecast
// dashed beyond it, ending in a ring of its uncertainty.
func drawTracks(f *frame) {
	for _, p := range f.Belief.People {
		if !p.Moving && !p.Standing {
			continue
		}
		colour, last := f.colour, len(p.Points)-1
		if p.Hidden > 0 {
			colour = paint.Fade(colour, 0.5)
		}
		at, tip := f.Point(p.At), f.Point(p.At.Add(p.Velocity))
		f.Dashes(f.trace(p.Points), 3, 7, 1.5, f.Area, colour)
		f.Ring(f.Point(p.Points[last]), f.Point(p.At.Add(geom.V(p.Radius+p.Doubts[last], 0))).Dist(at), 1, paint.Fade(f.colour, 0.35))
		f.Ring(at, f.Radius(p.Radius)-1, 2, colour)
		if back := at.Sub(tip).Unit().Scale(5); at.Dist(tip) > 5 {
			f.Line(at, tip, 2, colour)
			f.Stroke([]geom.Vec{tip.Add(back).Add(back.Perp().Scale(0.7)), tip, tip.Add(back).Sub(back.Perp().Scale(0.7))}, 2, colour)
		}
	}
}

func drawTrajectories(f *frame) {
	if len(f.Belief.Rollouts) == 0 {
		return
	}
	for _, trajectory := range f.Belief.Rollouts[1:] {
		f.Stroke(f.trace(trajectory), 1, paint.Fade(f.colour, 0.25))
	}
	f.Stroke(f.trace(f.Belief.Rollouts[0]), 3.5, f.colour)
}

func trackSample(pen *paint.Pen, at geom.Vec, c paint.Colour, _ *Theme) {
	pen.Ring(at.Add(geom.V(-5, 0)), 5, 2, c)
	pen.Stroke(offsets(at, -5, 0, 10, 0), 2, c)
	pen.Stroke(offsets(at, 6, -3, 10, 0, 6, 3), 2, c)
}

func trajectorySample(pen *paint.Pen, at geom.Vec, c paint.Colour, _ *Theme) {
	pen.Stroke(offsets(at, -10, 0, 0, -2, 8, -7), 1, c)
	pen.Stroke(offsets(at, -10, 0, 0, 2, 8, 7), 1, c)
	pen.Stroke(offsets(at, -10, 0, 11, 0), 3, c)
}
