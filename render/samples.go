package render

import (
	"gridrover/geom"
	"gridrover/render/paint"
	"gridrover/robot/pilot"
)

// sample draws a layer's entry in a legend.
type sample func(pen *paint.Pen, at geom.Vec, c paint.Colour, t *Theme)

// offsets returns the points that pairs of x and y place from a centre.
func offsets(centre geom.Vec, xy ...float64) []geom.Vec {
	points := make([]geom.Vec, len(xy)/2)
	for i := range points {
		points[i] = centre.Add(geom.V(xy[2*i], xy[2*i+1]))
	}
	return points
}

func wallSample(pen *paint.Pen, at geom.Vec, _ paint.Colour, t *Theme) {
	pen.Rect(geom.RectAround(at, geom.V(18, 10)), 0, t.Wall)
}

func gridSample(pen *paint.Pen, at geom.Vec, _ paint.Colour, t *Theme) {
	pen.Rect(geom.RectAround(at, geom.V(23, 14)), 0, t.Rule)
	for i, c := range [...]paint.Colour{t.Floor, t.Wall, t.Unknown} {
		pen.Rect(geom.RectAround(at.Add(geom.V(7*float64(i-1), 0)), geom.V(7, 12)), 0, c)
	}
}

func bandSample(pen *paint.Pen, at geom.Vec, c paint.Colour, _ *Theme) {
	pen.Rect(geom.RectAround(at, geom.V(22, 12)), 0, paint.Fade(c, 0.4))
	pen.Rect(paint.Box(at.X-11, at.Y-6, 11, 12), 0, c)
}

func fanSample(pen *paint.Pen, at geom.Vec, c paint.Colour, _ *Theme) {
	rim := offsets(at, 7, -7, 9, -2.5, 9, 2.5, 7, 7)
	pen.Polygon(append(offsets(at, -11, 0), rim...), paint.Fade(c, 0.35))
	pen.Dots(rim, 1.8, c)
}

func lineSample(pen *paint.Pen, at geom.Vec, c paint.Colour, _ *Theme) {
	pen.Stroke(offsets(at, -10, 3, -4, -3, 3, 3, 10, -3), trailWidth, c)
}

func dottedSample(pen *paint.Pen, at geom.Vec, c paint.Colour, _ *Theme) {
	pen.Dots(offsets(at, -9, 0, -3, 0, 3, 0, 9, 0), 1.6, c)
}

func dashedSample(pen *paint.Pen, at geom.Vec, c paint.Colour, _ *Theme) {
	pen.Dashes(offsets(at, -10, 0, 10, 0), 7, 13, tourWidth, geom.Rect{Min: at, Max: at}, c)
}

func boldSample(pen *paint.Pen, at geom.Vec, c paint.Colour, _ *Theme) {
	pen.Stroke(offsets(at, -9, 0, 9, 0), pathWidth, c)
}

func cellsSample(pen *paint.Pen, at geom.Vec, c paint.Colour, _ *Theme) {
	pen.Dots(offsets(at, -9, 4, -6, 1, -3, -1, 0, -2, 3, -2, 6, -1, 9, 1), 2.4, c)
}

func cloudSample(pen *paint.Pen, at geom.Vec, c paint.Colour, _ *Theme) {
	pen.Dots(offsets(at, -8, 2, -4, -4, -3, 4, 0, 0, 3, -5, 4, 4, 8, -1), 1.6, c)
}

func boxSample(pen *paint.Pen, at geom.Vec, _ paint.Colour, t *Theme) {
	BoxMark(pen, geom.RectAround(at, geom.V(15, 15)), t)
}

func customerSample(pen *paint.Pen, at geom.Vec, _ paint.Colour, t *Theme) {
	CustomerMark(pen, at, 10, pilot.Customer{ID: 1, Status: pilot.Pending}, t)
}

func personSample(pen *paint.Pen, at geom.Vec, _ paint.Colour, t *Theme) { PersonMark(pen, at, 9, t) }

func robotSample(pen *paint.Pen, at geom.Vec, _ paint.Colour, t *Theme) { RobotMark(pen, at, 9, 0, t) }
