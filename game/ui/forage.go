package ui

import (
	"gridrover/geom"
	"gridrover/render/paint"
)

// NestIcon is a house.
var NestIcon = strokes([]float64{-7, 0, 0, -7, 7, 0}, []float64{-5, -1, -5, 6, 5, 6, 5, -1})

// FoodIcon is a berry.
func FoodIcon(pen *paint.Pen, at geom.Vec, c paint.Colour) {
	pen.Disc(at.Add(geom.V(0, 2)), 5.5, c)
	pen.Line(at, at.Add(geom.V(3, -7)), iconStroke, c)
}
