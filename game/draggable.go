package game

import (
	"slices"

	"gridrover/engine/edit"
	"gridrover/geom"
	"gridrover/render"
)

// draggable is something in a view that can be picked up.
type draggable struct {
	at     geom.Vec
	move   func(to geom.Vec)
	remove func()
	// draw shows it as it would be at a point of the world.
	draw func(v *render.View, at geom.Vec)
}

// pick returns the uppermost thing of the run at a point of a view, or nil.
func (t *runTools) pick(v *render.View, point geom.Vec) *draggable {
	const slack = 3 // points
	within := func(at geom.Vec, radius float64) bool { return v.Point(at).Dist(point) <= radius+slack }
	s, u, apply := &t.scene, &t.ui, t.runner.Apply
	box := func(id int, at, size geom.Vec, mark func(geom.Rect)) *draggable {
		return &draggable{
			at:     at,
			move:   func(to geom.Vec) { apply(edit.MoveBox{ID: id, To: to}) },
			remove: func() { apply(edit.RemoveBox{ID: id}) },
			draw:   func(v *render.View, at geom.Vec) { mark(v.Rect(geom.RectAround(at, size))) },
		}
	}

	// A customer comes first: the robot stands right on one that it has just served.
	for _, c := range slices.Backward(s.Belief.Customers) {
		if within(c.At, render.CustomerRadius) {
			return &draggable{
				at:     c.At,
				move:   func(to geom.Vec) { apply(edit.MoveCustomer{ID: c.ID, To: to}) },
				remove: func() { apply(edit.RemoveCustomer{ID: c.ID}) },
				draw: func(v *render.View, at geom.Vec) {
					render.CustomerMark(&u.Pen, v.Point(at), render.CustomerRadius, c, u.Theme)
				},
			}
		}
	}
	for _, z := range slices.Backward(s.Belief.Zones) {
		// In a simulation, the edits for boxes go to the true boxes, and so the zones stay as they are.
		if s.Truth == nil && v.Rect(z.Rect).Dist(point) <= slack {
			return box(z.ID, z.Centre(), z.Size(), func(r geom.Rect) { render.ZoneMark(&u.Pen, r, u.Theme) })
		}
	}
	if !v.Subject.Shows(render.Truth) {
		return nil
	}
	if pose, radius := s.RobotPose(render.Truth), s.Spec.Radius; within(pose.Pos(), v.Radius(radius)) {
		return &draggable{
			at:     pose.Pos(),
			move:   func(to geom.Vec) { apply(edit.Kidnap{To: geom.P(to.X, to.Y, pose.Theta)}) },
			remove: func() {}, // The robot cannot be removed.
			draw: func(v *render.View, at geom.Vec) {
				render.RobotMark(&u.Pen, v.Point(at), v.Radius(radius), pose.Theta, u.Theme)
			},
		}
	}
	for _, m := range slices.Backward(s.Truth.Movers) {
		if within(m.At, v.Radius(m.Radius)+slack) { // A moving target gets more slack.
			return &draggable{
				at:     m.At,
				move:   func(to geom.Vec) { apply(edit.MoveMover{ID: m.ID, To: to}) },
				remove: func() { apply(edit.RemoveMover{ID: m.ID}) },
				draw:   func(v *render.View, at geom.Vec) { render.PersonMark(&u.Pen, v.Point(at), v.Radius(m.Radius), u.Theme) },
			}
		}
	}
	for _, b := range slices.Backward(s.Truth.Boxes) {
		if v.Rect(b.Rect()).Dist(point) <= slack {
			return box(b.ID, b.At, b.Size, func(r geom.Rect) { render.BoxMark(&u.Pen, r, u.Theme) })
		}
	}
	return nil
}
