package render

import (
	"gridrover/geom"
	"gridrover/render/paint"
)

// drawSegments draws each straight wall, inside its outline in configuration space.
func drawSegments(f *frame) {
	for _, wall := range f.Belief.Walls {
		outline := wall.Outline(f.Belief.InscribedRadius)
		f.Stroke(f.project(len(outline), func(i int) geom.Vec { return outline[i] }), 1, paint.Fade(f.colour, 0.6))
		f.Line(f.Point(wall.A), f.Point(wall.B), 2.5, f.colour)
	}
}

func outlineSample(pen *paint.Pen, at geom.Vec, c paint.Colour, _ *Theme) {
	pen.Frame(geom.RectAround(at, geom.V(23, 12)), 6, 1, paint.Fade(c, 0.6))
	pen.Stroke(offsets(at, -6, 0, 6, 0), 2.5, c)
}
