package render

import (
	"math"

	"gridrover/geom"
	"gridrover/render/paint"
)

func drawGraph(f *frame) {
	g, faint := f.Belief.Graph, paint.Fade(f.colour, 0.5)
	for _, e := range g.Edges {
		if a, b := f.Point(g.Poses[e.From].Pos()), f.Point(g.Poses[e.To].Pos()); !e.Closure && f.Area.Dist(b) < a.Dist(b) {
			f.Line(a, b, 1, faint)
		}
	}
	f.Dots(f.project(len(g.Poses), func(i int) geom.Vec { return g.Poses[i].Pos() }), 1.8, f.colour)
}

func drawClosures(f *frame) {
	g := f.Belief.Graph
	for _, e := range g.Edges {
		if e.Closure {
			f.Line(f.Point(g.Poses[e.From].Pos()), f.Point(g.Poses[e.To].Pos()), 1.5, paint.Fade(f.colour, 0.7))
		}
	}
}

// drawUncertainty draws the ellipse of two standard deviations, grown by the robot's radius so that it shows.
func drawUncertainty(f *frame) {
	const corners = 48
	major, minor, axis := f.Belief.Covariance.Ellipse()
	if major <= 0 {
		return
	}
	centre := f.RobotPose(Belief).Pos()
	long, short := axis.Scale(2*math.Sqrt(major)+f.Spec.Radius), axis.Perp().Scale(2*math.Sqrt(max(minor, 0))+f.Spec.Radius)
	f.Stroke(f.project(corners+1, func(i int) geom.Vec {
		at := geom.Polar(1, 2*math.Pi*float64(i)/corners)
		return centre.Add(long.Scale(at.X)).Add(short.Scale(at.Y))
	}), 1.5, f.colour)
}

func graphSample(pen *paint.Pen, at geom.Vec, c paint.Colour, _ *Theme) {
	points := offsets(at, -10, 4, -3, -4, 4, 3, 10, -4)
	pen.Stroke(points, 1, c)
	pen.Dots(points, 2, c)
}

func closureSample(pen *paint.Pen, at geom.Vec, c paint.Colour, _ *Theme) {
	for _, x := range [...]float64{-7, 0, 7} {
		pen.Stroke(offsets(at, x-2, 6, x+2, -6), 1.5, c)
	}
}

func ringSample(pen *paint.Pen, at geom.Vec, c paint.Colour, _ *Theme) { pen.Ring(at, 7, 1.5, c) }
