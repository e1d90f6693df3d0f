package render

import (
	"gridrover/engine"
	"gridrover/geom"
	"gridrover/render/paint"
)

// Camera says which part of the world is shown. Views of one size that share a
// camera show the same part.
type Camera struct {
	// Centre is the point of the world in the middle of a view.
	Centre geom.Vec
	// Scale is in points to the metre.
	Scale float64
}

// Fit returns the camera that shows all of a rectangle of the world, as large as
// it can with a small margin, in a view of the given size.
func Fit(world geom.Rect, size geom.Vec) Camera {
	const margin, smallest = 10, 1e-3
	along := func(room, metres float64) float64 { return max(room-2*margin, 1) / max(metres, smallest) }
	return Camera{world.Centre(), min(along(size.X, world.Size().X), along(size.Y, world.Size().Y))}
}

// Extent returns the part of the world that is worth showing: the true map or,
// if there is none, the robot's own and the robot. With a true map it takes time
// in proportion to the map's area.
func Extent(s *engine.Snapshot) geom.Rect {
	if s.Truth != nil {
		return s.Truth.Map.Extent(s.Truth.Map.Known())
	}
	extent := geom.RectAround(s.Belief.Pose.Pos(), geom.V(20, 20).Scale(s.Spec.Radius))
	if grid := s.Belief.Grid; !grid.Bounds().Empty() {
		mapped := grid.Lattice().Rect(grid.Bounds())
		extent = extent.Include(mapped.Min).Include(mapped.Max)
	}
	return extent
}

// Subject is what a view is of.
type Subject uint8

// The subjects.
const (
	Truth Subject = 1 << iota
	Belief
	// Overlay is the belief laid over the truth.
	Overlay = Truth | Belief
)

// Shows reports whether a view of s has any of what one of other has.
func (s Subject) Shows(other Subject) bool { return s&other != 0 }

// Title returns the heading for a view of s.
func (s Subject) Title() string {
	switch s {
	case Truth:
		return "True world"
	case Belief:
		return "Robot’s belief"
	default:
		return "Robot’s belief over the true world"
	}
}

// View is a rectangle of a canvas through which the world is seen.
type View struct {
	Camera
	Subject Subject
	Area    geom.Rect
}

// Point returns where a point of the world is on the canvas.
func (v *View) Point(world geom.Vec) geom.Vec {
	return geom.V(
		(v.Area.Min.X+v.Area.Max.X)/2+(world.X-v.Centre.X)*v.Scale,
		(v.Area.Min.Y+v.Area.Max.Y)/2-(world.Y-v.Centre.Y)*v.Scale)
}

// World is the inverse of Point.
func (v *View) World(point geom.Vec) geom.Vec {
	d := point.Sub(v.Area.Centre()).Scale(1 / v.Scale)
	return v.Centre.Add(geom.V(d.X, -d.Y))
}

// Rect returns where a rectangle of the world is on the canvas.
func (v *View) Rect(world geom.Rect) geom.Rect {
	return geom.RectAround(v.Point(world.Centre()), world.Size().Scale(v.Scale))
}

// minMarkRadius is in points.
const minMarkRadius = 8

// Radius returns how large a round thing is drawn: to scale, unless it would
// then be too small to see or to pick up.
func (v *View) Radius(metres float64) float64 { return max(metres*v.Scale, minMarkRadius) }

// Heading draws the strip above a view: its title and its scale bar.
func (v *View) Heading(pen *paint.Pen, strip geom.Rect, t *Theme) {
	strip = paint.Inset(strip, 12, 0)
	pen.Label(v.Subject.Title(), strip, paint.Left, paint.Font{Size: 17, Bold: true}, t.Ink)
	pen.ScaleBar(geom.V(strip.Max.X, strip.Centre().Y), min(strip.Size().X/3, 160), v.Scale, paint.Font{Size: 14}, t.Faint)
}
