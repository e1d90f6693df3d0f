package game

import (
	"math"

	"gridrover/engine/edit"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
)

// newTools returns the editor's tools.
func (d *draft) newTools() []tool {
	u := &d.ui
	wall, erase := wallTools(u, "Drag to build a wall. One that is nearly level or upright is made exactly so.",
		func(g *gesture, solid bool) edit.Paint {
			s := d.doc.Scenario()
			return wallEdit(snapToAxis(g.line()), solid, s.Spec.Radius, s.Map)
		},
		func(p edit.Paint) { d.succeeded(d.doc.Paint(p.Line, p.Thickness, p.Solid)) })
	box := func(g *gesture) geom.Rect { return boxOf(g, d.doc.Scenario().Spec.Radius) }
	return append([]tool{
		{name: "Select", icon: ui.SelectIcon, use: func(*gesture) {}, hint: "Drag a thing to move it, or a box’s corner to resize it. Right-click removes."},
		{name: "Customer", icon: ui.CustomerIcon, use: d.onClick(d.doc.AddCustomer), hint: "Click to add a customer."},
		{
			name: "Box", icon: ui.BoxIcon, hint: boxHint,
			use:     func(g *gesture) { d.succeeded(d.doc.AddBox(box(g))) },
			outline: func(v *render.View, g *gesture) { u.Rect(v.Rect(box(g)), 0, paint.Fade(u.Theme.Hues[render.Tan], 0.5)) },
		},
		{name: "Person", icon: ui.PersonIcon, use: d.onClick(d.doc.AddPerson), hint: personHint},
		wall,
		erase,
		{name: "Patrol", icon: ui.PatrolIcon, use: d.extendRoute, hint: "Click each point of a round. To finish, click its first or last point, or press Enter."},
		{
			name: "Robot", icon: ui.RobotIcon, hint: "Click where the robot starts, or drag from there the way that it should face.",
			use: func(g *gesture) { d.succeeded(d.doc.SetStart(d.startOf(g))) },
			outline: func(v *render.View, g *gesture) {
				u.Line(v.Point(g.from), v.Point(g.to), 2, u.Accent())
				if g.dragged {
					render.RobotMark(&u.Pen, v.Point(g.from), d.robotMarkRadius(), d.startOf(g).Theta, u.Theme)
				}
			},
		},
	}, d.forageTools()...)
}

// onClick returns a tool's use that changes the document at the point that was clicked.
func (d *draft) onClick(change func(geom.Vec) error) func(*gesture) {
	return func(g *gesture) { d.succeeded(change(g.from)) }
}

// chooseTool finishes any route, and cancels any drag.
func (d *draft) chooseTool(i int) {
	d.finishRoute()
	d.tools.choose(i)
	if d.tools.isDragging() {
		d.tools.cancel()
	}
}

// snapToAxis returns a line, made level or upright if it nearly is.
func snapToAxis(line geom.Segment) geom.Segment {
	const maxSlope = 0.07
	d := line.B.Sub(line.A)
	if math.Abs(d.Y) < maxSlope*math.Abs(d.X) {
		line.B.Y = line.A.Y
	} else if math.Abs(d.X) < maxSlope*math.Abs(d.Y) {
		line.B.X = line.A.X
	}
	return line
}

// startOf returns the pose that a gesture gives the robot.
func (d *draft) startOf(g *gesture) geom.Pose {
	pose := geom.P(g.from.X, g.from.Y, d.doc.Scenario().Start.Theta)
	if g.dragged {
		pose.Theta = snapToAxis(g.line()).B.Sub(g.from).Angle()
	}
	return pose
}

// extendRoute adds a point to the patrol being laid out, or finishes that at its first or last point.
func (d *draft) extendRoute(g *gesture) {
	const reach = 10 // points
	if n := len(d.route); n > 0 && min(d.route[0].Dist(g.from), d.route[n-1].Dist(g.from))*d.view.Scale <= reach {
		d.finishRoute()
	} else if d.succeeded(d.doc.CheckWaypoint(g.from)) {
		d.route = append(d.route, g.from)
	}
}

func (d *draft) finishRoute() {
	if len(d.route) > 0 {
		d.succeeded(d.doc.AddPatrol(d.route))
	}
	d.route = nil
}

func (d *draft) undo() {
	d.tools.cancel()
	if len(d.route) > 0 {
		d.route = d.route[:len(d.route)-1]
	} else {
		d.doc.Undo()
	}
}
