package sim

import (
	"cmp"
	"slices"

	"gridrover/geom"
)

// Box is a solid obstacle that can be moved, with its sides along the axes.
type Box struct {
	// ID is given by the world. The boxes of a Config are numbered from 1, in order.
	ID   int
	Name string
	// At is the centre, and Size the width and height.
	At, Size geom.Vec
}

// Rect returns the area that b covers.
func (b Box) Rect() geom.Rect { return geom.RectAround(b.At, b.Size) }

// AddBox puts a new box down, as MoveBox does.
func (w *World) AddBox(at, size geom.Vec) {
	w.lastBox++
	w.boxes = append(w.boxes, w.besideRobot(Box{ID: w.lastBox, At: at, Size: size}))
}

// MoveBox puts a box down elsewhere. One that would land on the robot slides
// off to stand right beside it.
func (w *World) MoveBox(id int, to geom.Vec) error {
	i, err := w.findBox(id)
	if err == nil {
		w.boxes[i].At = to
		w.boxes[i] = w.besideRobot(w.boxes[i])
	}
	return err
}

// RemoveBox takes a box away.
func (w *World) RemoveBox(id int) error {
	i, err := w.findBox(id)
	if err == nil {
		w.boxes = slices.Delete(w.boxes, i, i+1)
	}
	return err
}

func (w *World) findBox(id int) (int, error) {
	return find(w.boxes, "box", id, func(b Box) int { return b.ID })
}

func (w *World) besideRobot(b Box) Box {
	const gap = 0.01 // m
	centre, radius := w.body.pose.Pos(), w.spec.Radius
	if b.Rect().Dist(centre) > radius {
		return b
	}
	dx, dy := b.Size.X/2+radius+gap, b.Size.Y/2+radius+gap
	places := []geom.Vec{{X: centre.X + dx, Y: b.At.Y}, {X: centre.X - dx, Y: b.At.Y}, {X: b.At.X, Y: centre.Y + dy}, {X: b.At.X, Y: centre.Y - dy}}
	wanted := b.At
	b.At = slices.MinFunc(places, func(p, q geom.Vec) int { return cmp.Compare(p.Dist(wanted), q.Dist(wanted)) })
	return b
}

func (w *World) boxBlocks(p geom.Vec, radius float64) bool {
	return slices.ContainsFunc(w.boxes, func(b Box) bool { return b.Rect().Dist(p) <= radius })
}
