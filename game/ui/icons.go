package ui

import (
	"math"

	"gridrover/geom"
	"gridrover/render/paint"
)

// Icon draws a picture 16 points square about a centre.
type Icon func(pen *paint.Pen, at geom.Vec, c paint.Colour)

const iconStroke = 1.8

// points returns the points that pairs of x and y place from a centre.
func points(at geom.Vec, xy ...float64) []geom.Vec {
	result := make([]geom.Vec, len(xy)/2)
	for i := range result {
		result[i] = at.Add(geom.V(xy[2*i], xy[2*i+1]))
	}
	return result
}

// strokes returns an icon of lines, each through pairs of x and y.
func strokes(lines ...[]float64) Icon {
	return func(pen *paint.Pen, at geom.Vec, c paint.Colour) {
		for _, xy := range lines {
			pen.Stroke(points(at, xy...), iconStroke, c)
		}
	}
}

var (
	chevronDown  = strokes([]float64{-4, -2, 0, 2, 4, -2})
	chevronRight = strokes([]float64{-2, -4, 2, 0, -2, 4})
	tick         = strokes([]float64{-5, 0, -1.5, 4, 5, -4})
)

// The icons that are all lines.
var (
	SelectIcon = strokes([]float64{-4, -7, -4, 5, -1, 2, 1.5, 7.5}, []float64{-4, -7, 5, 1, -1, 2})
	BoxIcon    = strokes([]float64{6, 6, -6, 6, -6, -6, 6, -6, 6, 6, -6, -6}, []float64{-6, 6, 6, -6})
	WallIcon   = strokes([]float64{-7, -5, 7, -5, 7, 5, -7, 5, -7, -5}, []float64{-7, 0, 7, 0}, []float64{-2, -5, -2, 0}, []float64{2, 0, 2, 5})
	EraseIcon  = strokes([]float64{7, 6, -3, 6, -7, 2, 1, -6, 7, 0, 1, 6}, []float64{-3.5, -1.5, 2.5, 4.5})
	SaveIcon   = strokes([]float64{0, -7, 0, 2}, []float64{-4, -2, 0, 2, 4, -2}, []float64{-7, 3, -7, 7, 7, 7, 7, 3})
	FitIcon    = strokes([]float64{-7, -2, -7, -6, -3, -6}, []float64{7, -2, 7, -6, 3, -6}, []float64{-7, 2, -7, 6, -3, 6}, []float64{7, 2, 7, 6, 3, 6})
	PanelIcon  = strokes([]float64{-7, -6, 7, -6, 7, 6, -7, 6, -7, -6}, []float64{2, -6, 2, 6})
	PatrolIcon = strokes([]float64{-7, 6, -3, -6, 7, -2, 3, 6, -7, 6})
	// OverlayIcon is two sheets, one on the other.
	OverlayIcon = strokes([]float64{0, -6, 7, -2, 0, 2, -7, -2, 0, -6}, []float64{-7, 2.5, 0, 6.5, 7, 2.5})
)

// PlayIcon is a triangle.
func PlayIcon(pen *paint.Pen, at geom.Vec, c paint.Colour) {
	pen.Polygon(points(at, -5, -7, 7, 0, -5, 7), c)
}

// PauseIcon is two bars.
func PauseIcon(pen *paint.Pen, at geom.Vec, c paint.Colour) {
	pen.Rect(paint.Box(at.X-5, at.Y-6, 4, 12), 1, c)
	pen.Rect(paint.Box(at.X+1, at.Y-6, 4, 12), 1, c)
}

// StepIcon is a triangle against a bar.
func StepIcon(pen *paint.Pen, at geom.Vec, c paint.Colour) {
	pen.Polygon(points(at, -6, -6, 3, 0, -6, 6), c)
	pen.Rect(paint.Box(at.X+3, at.Y-6, 3, 12), 1, c)
}

// ResetIcon is an arrow that turns back.
func ResetIcon(pen *paint.Pen, at geom.Vec, c paint.Colour) {
	pen.Arc(at, 6, -0.8*math.Pi, 0.85*math.Pi, iconStroke, c)
	pen.Polygon(points(at, -7.5, -7.5, -1.5, -1.5, -7.5, -1.5), c)
}

// CustomerIcon is a badge with a plus.
func CustomerIcon(pen *paint.Pen, at geom.Vec, c paint.Colour) {
	pen.Frame(geom.RectAround(at, geom.V(14, 14)), 4, iconStroke, c)
	strokes([]float64{-3, 0, 3, 0}, []float64{0, -3, 0, 3})(pen, at, c)
}

// PersonIcon is a head and shoulders.
func PersonIcon(pen *paint.Pen, at geom.Vec, c paint.Colour) {
	pen.Ring(at.Add(geom.V(0, -4)), 3, iconStroke, c)
	pen.Arc(at.Add(geom.V(0, 8)), 6, -0.95*math.Pi, -0.05*math.Pi, iconStroke, c)
}

// FollowIcon is a cross-hair.
func FollowIcon(pen *paint.Pen, at geom.Vec, c paint.Colour) {
	pen.Ring(at, 5, iconStroke, c)
	pen.Disc(at, 1.8, c)
	strokes([]float64{-8, 0, -5, 0}, []float64{8, 0, 5, 0}, []float64{0, -8, 0, -5}, []float64{0, 8, 0, 5})(pen, at, c)
}

// ThemeIcon is a disc that is half dark.
func ThemeIcon(pen *paint.Pen, at geom.Vec, c paint.Colour) {
	var half []geom.Vec
	for i := range 9 {
		half = append(half, at.Add(geom.Polar(7, math.Pi*(float64(i)/8-0.5))))
	}
	pen.Polygon(half, c)
	pen.Ring(at, 7, iconStroke, c)
}

// HelpIcon is a question mark.
func HelpIcon(pen *paint.Pen, at geom.Vec, c paint.Colour) {
	pen.Write("?", at, paint.Centre, paint.Font{Size: 19, Bold: true}, c)
}

// RobotIcon is a ring with a heading.
func RobotIcon(pen *paint.Pen, at geom.Vec, c paint.Colour) {
	pen.Ring(at, 7, iconStroke, c)
	pen.Polygon(points(at, -3, -3.5, 5, 0, -3, 3.5), c)
}

// StepBackIcon is StepIcon in a mirror.
func StepBackIcon(pen *paint.Pen, at geom.Vec, c paint.Colour) {
	pen.Polygon(points(at, 6, 6, -3, 0, 6, -6), c)
	pen.Rect(paint.Box(at.X-6, at.Y-6, 3, 12), 1, c)
}
