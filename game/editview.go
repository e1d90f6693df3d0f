package game

import (
	"gridrover/game/internal/editor"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
	"gridrover/robot/pilot"
	"gridrover/sim"
)

// pick returns the uppermost item at a point of the canvas, or nil.
func (b *bench) pick(point geom.Vec) (found *editor.Item) {
	for _, item := range b.Items() {
		reach, distance := max(b.view.Radius(item.Radius), render.CustomerRadius), b.view.Point(item.At).Dist(point)
		switch item.Kind {
		case editor.Box:
			reach, distance = 3, b.view.Rect(item.Shape(item.At)).Dist(point)
		case editor.Corner: // The middle of a small box is left for moving it.
			reach = min(8, b.view.Scale*item.At.Dist(b.Scenario().Boxes[item.Index].At)*0.6)
		default:
		}
		if distance <= reach {
			found = &item
		}
	}
	return found
}

// pointAtBench acts on the mouse in the editor's view.
func (a *app) pointAtBench(b *bench, over bool) {
	in, at := a.ui.In, b.view.World(a.ui.In.Pointer)
	if a.cursor = arrowCursor; over {
		under := b.pick(in.Pointer)
		if in.Wheel != 0 {
			b.zoom(geom.Clamp(in.Wheel, -4, 4), at)
		}
		if in.Left.Pressed || in.Right.Pressed {
			b.stroke = &stroke{from: at, to: at, last: in.Pointer, right: !in.Left.Pressed, item: under}
		}
		if b.tool != &benchTools[0] {
			a.cursor = aimCursor
		} else if under != nil {
			a.cursor = moveCursor
		}
	}
	s := b.stroke
	if s == nil {
		return
	}
	pans := s.right || b.tool.outline == nil && s.item == nil
	if s.dragged = s.dragged || in.Pointer.Dist(s.last) > dragDistance; s.dragged {
		if pans {
			b.camera.pan(in.Pointer.Sub(s.last))
		}
		s.to, s.last = at, in.Pointer
	}
	if s.right && in.Right.Down || !s.right && in.Left.Down {
		return
	}
	switch b.stroke = nil; {
	case !over, s.dragged && pans:
	case s.right && b.route != nil:
		a.finishRoute()
	case s.right && s.item != nil:
		a.allowed(b.Remove(*s.item))
	case s.right:
	case b.carries(s):
		a.allowed(b.Move(*s.item, s.drop()))
	default:
		a.allowed(b.tool.use(b, s))
	}
}

func (b *bench) carries(s *stroke) bool {
	return s.dragged && !s.right && b.tool.outline == nil && s.item != nil
}

// showBench shows the world being built.
func (a *app) showBench(b *bench, r geom.Rect) {
	u, v := &a.ui, &b.view
	a.backdrop(r)
	heading := paint.Inset(paint.CutTop(&r, headingHeight), 12, 0)
	aim := func() {
		b.camera.aim(r.Size(), geom.Vec{})
		*v = render.View{Camera: b.camera.Camera, Subject: render.Truth, Area: r}
	}
	over := u.Sense("bench view", r).Hover
	aim()
	a.pointAtBench(b, over)
	aim()
	u.Label("Editor: the world as a run begins", heading, paint.Left, paint.Font{Size: 17, Bold: true}, u.Theme.Ink)
	u.ScaleBar(geom.V(heading.Max.X, heading.Centre().Y), 160, v.Scale, ui.Small, u.Theme.Faint)

	b.painter.DrawFloor(u.Canvas, *v, b.Scenario().Map, u.Theme)
	for _, m := range b.Scenario().Movers {
		if len(m.Route) > 0 {
			b.drawRoute(u, m.Route, m.Route[0])
		}
	}
	for _, item := range b.Items() {
		b.drawItem(u, item, item.At)
	}
	at := v.World(u.In.Pointer)
	if len(b.route) > 0 {
		b.drawRoute(u, b.route, at)
	}
	switch s := b.stroke; {
	case !over:
	case s != nil && b.carries(s):
		u.Dashes([]geom.Vec{v.Point(s.item.At), v.Point(s.drop())}, 4, 9, 2, r, u.Theme.Faint)
		if s.item.Kind == editor.Corner {
			render.BoxMark(&u.Pen, v.Rect(s.item.Shape(s.drop())), u.Theme)
		}
		b.drawItem(u, *s.item, s.drop())
	case b.tool.outline != nil && s == nil:
		b.tool.outline(b, u, &stroke{from: at, to: at})
	case b.tool.outline != nil && !s.right:
		b.tool.outline(b, u, s)
	}
	a.toastArea = r
}

// drawRoute draws the way through some points, and on to one more.
func (b *bench) drawRoute(u *ui.UI, route []geom.Vec, end geom.Vec) {
	var points []geom.Vec
	for _, p := range route {
		points = append(points, b.view.Point(p))
	}
	u.Dots(points, 6, u.Theme.Hues[render.Orange])
	u.Dashes(append(points, b.view.Point(end)), 6, 11, 2, b.view.Area, u.Theme.Hues[render.Orange])
}

// drawItem shows an item as it would be at a point of the world.
func (b *bench) drawItem(u *ui.UI, item editor.Item, world geom.Vec) {
	v, t, pen, s := &b.view, u.Theme, &u.Pen, b.Scenario()
	at := v.Point(world)
	switch item.Kind {
	case editor.Box:
		render.BoxMark(pen, v.Rect(item.Shape(world)), t)
	case editor.Corner:
		if b.tool == &benchTools[0] {
			pen.Rect(geom.RectAround(at, geom.V(7, 7)), 1, t.Ink)
			pen.Rect(geom.RectAround(at, geom.V(4, 4)), 0, t.Paper)
		}
	case editor.Nest:
		radius := b.robotRadius() + 7
		pen.Disc(at, radius, paint.Fade(t.Hues[render.Tan], 0.3))
		pen.Ring(at, radius, 2, t.Hues[render.Tan])
		pen.Write("Nest", at.Sub(geom.V(0, radius+11)), paint.Centre, ui.Small, t.Ink)
	case editor.Food:
		render.FoodMark(pen, at, 8, false, t)
	case editor.Crowd:
		if item.Index < len(s.Movers) && s.Movers[item.Index].Kind == sim.Crowd {
			pen.Ring(at, s.Movers[item.Index].Circle.Radius*v.Scale, 1.5, t.Hues[render.Orange])
		}
		render.PersonMark(pen, at, v.Radius(item.Radius), t)
		pen.Write("Crowd", at.Add(geom.V(0, v.Radius(item.Radius)+12)), paint.Centre, ui.Small, t.Ink)
	case editor.Waypoint, editor.Person:
		if item.Part == 0 {
			render.PersonMark(pen, at, v.Radius(item.Radius), t)
		} else {
			pen.Disc(at, 6, t.Hues[render.Orange])
		}
	case editor.Customer:
		render.CustomerMark(pen, at, render.CustomerRadius, pilot.Customer{ID: item.Index + 1}, t)
	case editor.Start:
		render.RobotMark(pen, at, b.robotRadius(), s.Start.Theta, t)
	}
}
