package render

import (
	"strconv"

	"gridrover/geom"
	"gridrover/render/paint"
	"gridrover/robot/pilot"
)

// CustomerRadius is the size of a customer in a view, in points, whatever the scale.
const CustomerRadius = 12

// halo is the width of the pale edge that sets a mark off from what is under it.
const halo = 1.5

// RobotMark draws the true robot, with a heading as in the world.
func RobotMark(pen *paint.Pen, at geom.Vec, radius, heading float64, t *Theme) {
	pen.Disc(at, radius+halo, t.Floor)
	pen.Disc(at, radius, t.Hues[Blue])
	arrowhead(pen, at, radius, heading, t.Floor)
}

func arrowhead(pen *paint.Pen, at geom.Vec, radius, heading float64, c paint.Colour) {
	corner := func(share, angle float64) geom.Vec { return at.Add(geom.Polar(share*radius, angle-heading)) }
	pen.Polygon([]geom.Vec{corner(0.88, 0), corner(0.68, 2.5), corner(0.68, -2.5)}, c)
}

// PersonMark draws a person: a head and shoulders on a disc.
func PersonMark(pen *paint.Pen, at geom.Vec, radius float64, t *Theme) {
	pen.Disc(at, radius+halo, t.Floor)
	pen.Disc(at, radius, t.Hues[Orange])
	figure := paint.Mix(t.Hues[Orange], rgb(0), 0.7)
	pen.Disc(at.Add(geom.V(0, -0.33*radius)), 0.28*radius, figure)
	pen.Line(at.Add(geom.V(-0.25*radius, 0.35*radius)), at.Add(geom.V(0.25*radius, 0.35*radius)), 0.5*radius, figure)
}

// BoxMark draws a box, as a crate.
func BoxMark(pen *paint.Pen, r geom.Rect, t *Theme) {
	edge := paint.Mix(t.Hues[Tan], rgb(0), 0.35)
	pen.Rect(r, 1, t.Hues[Tan])
	r = paint.Inset(r, 0.5, 0.5)
	pen.Lines([]geom.Segment{{A: r.Min, B: r.Max}, {A: geom.V(r.Min.X, r.Max.Y), B: geom.V(r.Max.X, r.Min.Y)}}, 1, edge)
	pen.Frame(r, 0, 1.5, edge)
}

// CustomerMark draws a customer: its number while it waits, then a tick or a cross.
func CustomerMark(pen *paint.Pen, at geom.Vec, radius float64, c pilot.Customer, t *Theme) {
	k, size := radius/12, geom.V(2*radius-2, 2*radius-2)
	label, font := strconv.Itoa(c.ID), paint.Font{Size: max(14, 16*k), Bold: true}
	badge := func(colour paint.Colour) {
		r := geom.RectAround(at, size)
		pen.Rect(paint.Inset(r, -halo, -halo), 6*k+halo, t.Floor)
		pen.Rect(r, 6*k, colour)
	}
	switch c.Status {
	case pilot.Delivered:
		badge(t.Hues[Green])
		pen.Stroke(offsets(at, -5*k, 0, -1.5*k, 4*k, 5*k, -4*k), 2.6*k, t.Paper)
	case pilot.Unreachable:
		badge(t.Hues[Grey])
		pen.Stroke(offsets(at, -4*k, -4*k, 4*k, 4*k), 2.6*k, t.Paper)
		pen.Stroke(offsets(at, -4*k, 4*k, 4*k, -4*k), 2.6*k, t.Paper)
	default:
		size.X = max(size.X, font.Width(label)+6)
		badge(t.Hues[Vermilion])
		pen.Write(label, at, paint.Centre, font, t.Paper)
	}
}

// WronglyServedMark draws a customer whom the robot reported as served from the wrong place.
func WronglyServedMark(pen *paint.Pen, at geom.Vec, radius float64, t *Theme) {
	k := radius / 12
	pen.Polygon(offsets(at, 0, -15*k-2*halo, 14*k+2*halo, 11*k+halo, -14*k-2*halo, 11*k+halo), t.Floor)
	pen.Polygon(offsets(at, 0, -15*k, 14*k, 11*k, -14*k, 11*k), t.Hues[Vermilion])
	pen.Stroke(offsets(at, 0, -5*k, 0, 2*k), 2.8*k, t.Paper)
	pen.Disc(at.Add(geom.V(0, 7*k)), 1.7*k, t.Paper)
}

func goalMark(pen *paint.Pen, at geom.Vec, c paint.Colour, t *Theme) {
	pen.Disc(at, 9, c)
	pen.Disc(at, 6.5, t.Floor)
	pen.Disc(at, 3.5, c)
}
