package game

import (
	"cmp"
	"path/filepath"

	"gridrover/engine/scenario"
	"gridrover/game/internal/editor"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
	"gridrover/robot/pilot"
	"gridrover/sim"
)

// draft is the editor's document, with its view and the tools that are at work on it.
type draft struct {
	*env
	doc *editor.Document
	// path is where it was last saved, or is empty.
	path string
	// run is the scenario that it was opened from, or was last run as.
	run *scenario.Scenario

	camera  camera
	view    render.View
	painter render.Painter
	tools   toolbox
	// route is the patrol being laid out.
	route []geom.Vec
}

func newDraft(e *env, doc *editor.Document, run *scenario.Scenario) *draft {
	s := doc.Scenario()
	d := &draft{env: e, doc: doc, run: run, camera: camera{world: s.Map.Extent(s.Map.Known()), robotRadius: s.Spec.Radius}}
	d.tools = toolbox{env: e, camera: &d.camera, tools: d.newTools()}
	return d
}

// source returns the file or the built-in scenario that gives the draft its name.
func (d *draft) source() string { return cmp.Or(d.path, d.doc.Scenario().Name) }

func (d *draft) name() string { return filepath.Base(d.source()) }

// pick returns the uppermost item at a point of the view, or nil.
func (d *draft) pick(v *render.View, point geom.Vec) (found *draggable) {
	const boxReach, cornerReach = 3, 8 // points
	// cornerShare of the way to a box's centre resizes it. The middle of a small one is left for moving it.
	const cornerShare = 0.6
	for _, item := range d.doc.Items() {
		reach, distance := max(v.Radius(item.Radius), render.CustomerRadius), v.Point(item.At).Dist(point)
		switch item.Kind {
		case editor.Box:
			reach, distance = boxReach, v.Rect(item.Shape(item.At)).Dist(point)
		case editor.Corner:
			reach = min(cornerReach, v.Scale*item.At.Dist(d.doc.Scenario().Boxes[item.Index].At)*cornerShare)
		default:
		}
		if distance > reach {
			continue
		}
		found = &draggable{
			at:     item.At,
			move:   func(to geom.Vec) { d.succeeded(d.doc.Move(item, to)) },
			remove: func() { d.succeeded(d.doc.Remove(item)) },
			draw: func(v *render.View, at geom.Vec) {
				if item.Kind == editor.Corner {
					render.BoxMark(&d.ui.Pen, v.Rect(item.Shape(at)), d.ui.Theme)
				}
				d.drawItem(item, at)
			},
		}
	}
	return found
}

// showView acts on the mouse, and shows the world being built. It returns the area below its heading.
func (d *draft) showView(r geom.Rect) geom.Rect {
	u, v := &d.ui, &d.view
	backdrop(u, r)
	heading := paint.Inset(paint.CutTop(&r, headingHeight), 12, 0)
	aim := func() {
		d.camera.aim(r.Size(), geom.Vec{})
		*v = render.View{Camera: d.camera.Camera, Subject: render.Truth, Area: r}
	}
	var pointed *render.View
	if u.Sense("editor view", r).Hover {
		pointed = v
	}
	aim()
	switch g := d.tools.track(pointed, d.pick); {
	case g == nil:
	case g.right && d.route != nil:
		d.finishRoute()
	default:
		d.tools.apply(g)
	}
	aim()
	showHeading(u, heading, "Editor: the world as a run begins", maxScaleBar, v.Scale)

	d.painter.DrawFloor(u.Canvas, *v, d.doc.Scenario().Map, u.Theme)
	d.drawFixtures()
	for _, m := range d.doc.Scenario().Movers {
		if len(m.Route) > 0 {
			d.drawRoute(m.Route, m.Route[0])
		}
	}
	for _, item := range d.doc.Items() {
		d.drawItem(item, item.At)
	}
	if len(d.route) > 0 {
		d.drawRoute(d.route, v.World(u.In.Pointer))
	}
	d.tools.preview(v, pointed)
	return r
}

// drawFixtures draws what the editor keeps but has no tool for.
func (d *draft) drawFixtures() {
	v, t, pen, s := &d.view, d.ui.Theme, &d.ui.Pen, d.doc.Scenario()
	for _, zone := range s.KeepOut {
		render.ZoneMark(pen, v.Rect(zone), t)
	}
	for _, low := range s.Hazards.LowObstacles {
		render.LowObstacleMark(pen, v.Rect(low), t)
	}
	for _, pane := range s.Hazards.Glass {
		render.GlassMark(pen, v.Point(pane.A), v.Point(pane.B), t)
	}
	if s.BelievedStart != nil {
		pen.Ring(v.Point(s.BelievedStart.Pos()), d.robotMarkRadius(), 2.5, t.Hues[render.Blue])
	}
}

// drawRoute draws a line through some points, and on to one more.
func (d *draft) drawRoute(route []geom.Vec, end geom.Vec) {
	var points []geom.Vec
	for _, p := range route {
		points = append(points, d.view.Point(p))
	}
	colour := d.ui.Theme.Hues[render.Orange]
	d.ui.Dots(points, 6, colour)
	d.ui.Dashes(append(points, d.view.Point(end)), 6, 11, 2, d.view.Area, colour)
}

func (d *draft) robotMarkRadius() float64 {
	return max(d.view.Radius(d.doc.Scenario().Spec.Radius), 10)
}

// drawItem shows an item as it would be at a point of the world.
func (d *draft) drawItem(item editor.Item, world geom.Vec) {
	v, t, pen, s := &d.view, d.ui.Theme, &d.ui.Pen, d.doc.Scenario()
	at := v.Point(world)
	switch item.Kind {
	case editor.Box:
		render.BoxMark(pen, v.Rect(item.Shape(world)), t)
	case editor.Corner:
		if d.tools.isSelecting() {
			pen.Rect(geom.RectAround(at, geom.V(7, 7)), 1, t.Ink)
			pen.Rect(geom.RectAround(at, geom.V(4, 4)), 0, t.Paper)
		}
	case editor.Nest, editor.Food:
		d.drawForageItem(item.Kind, at)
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
		render.RobotMark(pen, at, d.robotMarkRadius(), s.Start.Theta, t)
	}
}
