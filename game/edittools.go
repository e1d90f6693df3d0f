package game

import (
	"math"

	"gridrover/game/internal/editor"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
)

// stroke is one press of a mouse button in the editor. It makes at most one change, at its end.
type stroke struct {
	// from and to are in the world, and last is on the canvas, as in a gesture.
	from, to, last geom.Vec
	right, dragged bool
	// item is what it began on, or nil.
	item *editor.Item
}

func (s *stroke) drop() geom.Vec { return s.item.At.Add(s.to.Sub(s.from)) }

// benchTool is a meaning for the left button in the editor. use and outline are as for a tool.
type benchTool struct {
	name, hint string
	icon       ui.Icon
	use        func(*bench, *stroke) error
	outline    func(*bench, *ui.UI, *stroke)
}

var benchTools = []benchTool{
	{
		name: "Select", icon: ui.SelectIcon, hint: "Drag a thing to move it, or a box’s corner to resize it. Right-click removes.",
		use: func(*bench, *stroke) error { return nil },
	},
	{
		name: "Customer", icon: ui.CustomerIcon, hint: "Click to add a customer.",
		use: func(b *bench, s *stroke) error { return b.AddCustomer(s.from) },
	},
	{
		name: "Box", icon: ui.BoxIcon, hint: "Click to put down a box, or drag out one of any size.",
		use: func(b *bench, s *stroke) error { return b.AddBox(b.boxOf(s)) },
		outline: func(b *bench, u *ui.UI, s *stroke) {
			u.Rect(b.view.Rect(b.boxOf(s)), 0, paint.Fade(u.Theme.Hues[render.Tan], 0.5))
		},
	},
	{
		name: "Person", icon: ui.PersonIcon, hint: "Click to set down someone who walks at random.",
		use: func(b *bench, s *stroke) error { return b.AddPerson(s.from) },
	},
	{
		name: "Wall", icon: ui.WallIcon, hint: "Drag to build a wall. One that is nearly level or upright is made exactly so.",
		use: func(b *bench, s *stroke) error { return b.Paint(s.squared(), b.wallThickness(), true) },
		outline: func(b *bench, u *ui.UI, s *stroke) {
			b.band(u, s.squared(), b.wallThickness(), paint.Fade(u.Theme.Wall, 0.7))
		},
	},
	{
		name: "Erase", icon: ui.EraseIcon, hint: "Drag across walls to knock them down, or click a thing to remove it.",
		use: func(b *bench, s *stroke) error {
			if !s.dragged && s.item != nil {
				return b.Remove(*s.item)
			}
			return b.Paint(s.squared(), b.eraserThickness(), false)
		},
		outline: func(b *bench, u *ui.UI, s *stroke) {
			b.band(u, s.squared(), b.eraserThickness(), paint.Fade(u.Theme.Hues[render.Vermilion], 0.4))
		},
	},
	{name: "Patrol", icon: ui.PatrolIcon, hint: "Click each point of a round. To finish, click its first or last point, or press Enter.", use: extendRoute},
	{
		name: "Robot", icon: ui.RobotIcon, hint: "Click where the robot starts, or drag from there the way that it should face.",
		use: func(b *bench, s *stroke) error { return b.SetStart(b.startOf(s)) },
		outline: func(b *bench, u *ui.UI, s *stroke) {
			u.Line(b.view.Point(s.from), b.view.Point(s.to), 2, u.Accent())
			if s.dragged {
				render.RobotMark(&u.Pen, b.view.Point(s.from), b.robotRadius(), b.startOf(s).Theta, u.Theme)
			}
		},
	},
	{
		name: "Food", icon: ui.FoodIcon, hint: "Click to set down food, for the forage mission.",
		use: func(b *bench, s *stroke) error { return b.AddFood(s.from) },
	},
	{
		name: "Nest", icon: ui.NestIcon, hint: "Click to place the nest. With none, a forager carries food to its start.",
		use: func(b *bench, s *stroke) error { return b.SetNest(s.from) },
	},
}

// squared returns the stroke's line, made level or upright if it nearly is.
func (s *stroke) squared() geom.Segment {
	const slope = 0.07
	line, d := geom.Segment{A: s.from, B: s.to}, s.to.Sub(s.from)
	if math.Abs(d.Y) < slope*math.Abs(d.X) {
		line.B.Y = line.A.Y
	} else if math.Abs(d.X) < slope*math.Abs(d.Y) {
		line.B.X = line.A.X
	}
	return line
}

func (b *bench) wallThickness() float64 {
	return max(b.Scenario().Spec.Radius, 2*b.Scenario().Map.Resolution)
}

func (b *bench) eraserThickness() float64 { return max(5*b.Scenario().Spec.Radius, b.wallThickness()) }

func (b *bench) robotRadius() float64 { return max(b.view.Radius(b.Scenario().Spec.Radius), 10) }

func (b *bench) band(u *ui.UI, line geom.Segment, thickness float64, c paint.Colour) {
	u.Line(b.view.Point(line.A), b.view.Point(line.B), max(thickness*b.view.Scale, 2), c)
}

func (b *bench) boxOf(s *stroke) geom.Rect {
	if side := 4 * b.Scenario().Spec.Radius; !s.dragged {
		return geom.RectAround(s.from, geom.V(side, side))
	}
	return geom.Rect{Min: s.from, Max: s.from}.Include(s.to)
}

func (b *bench) startOf(s *stroke) geom.Pose {
	pose := geom.P(s.from.X, s.from.Y, b.Scenario().Start.Theta)
	if d := s.squared().B.Sub(s.from); s.dragged {
		pose.Theta = math.Atan2(d.Y, d.X)
	}
	return pose
}

func extendRoute(b *bench, s *stroke) error {
	const reach = 10 // points
	if n := len(b.route); n > 0 && min(b.route[0].Dist(s.from), b.route[n-1].Dist(s.from))*b.view.Scale <= reach {
		return b.endRoute()
	}
	err := b.CheckWaypoint(s.from)
	if err == nil {
		b.route = append(b.route, s.from)
	}
	return err
}

func (b *bench) endRoute() error {
	route := b.route
	if b.route = nil; len(route) == 0 {
		return nil
	}
	return b.AddPatrol(route)
}

func (a *app) finishRoute() { a.allowed(a.studio.bench.endRoute()) }
