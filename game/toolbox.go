package game

import (
	"strconv"

	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
)

// dragDistance is how far, in points, a press must travel to be a drag and not a click.
const dragDistance = 5

// gesture is one press of a mouse button in a view, from when it goes down until
// it comes up. It makes at most one edit, at its end.
type gesture struct {
	// subject is that of the view where it began.
	subject render.Subject
	right   bool
	// from and to are where it began and where it is now, in the world.
	from, to geom.Vec
	// last is where the pointer was on the canvas: at first, and then as of the last
	// frame once it is a drag.
	last    geom.Vec
	dragged bool
	// target is what it began on, or nil.
	target *draggable
}

// drop returns where the target would be put down.
func (g *gesture) drop() geom.Vec { return g.target.at.Add(g.to.Sub(g.from)) }

func (g *gesture) line() geom.Segment { return geom.Segment{A: g.from, B: g.to} }

type cursor int

const (
	arrowCursor cursor = iota
	aimCursor
	moveCursor
)

// tool decides what the left button does in a view.
type tool struct {
	name, hint string
	icon       ui.Icon
	// needsTruth is set for a tool that changes a simulated world.
	needsTruth bool
	// zoneHint is set for a tool that makes a keep-out zone when the robot is real.
	zoneHint string
	// use is called when the button comes up.
	use func(*gesture)
	// outline shows what use would do. A tool that has none is only for clicks: a
	// drag with it moves its target, or else the camera.
	outline func(*render.View, *gesture)
}

// toolKey returns the key of the tool at an index: 1 to 9, and then 0.
func toolKey(i int) ui.Key { return ui.Key(strconv.Itoa((i + 1) % 10)) }

// toolbox turns the mouse into uses of some tools. The run has one, and so has the editor.
type toolbox struct {
	*env
	camera *camera
	// tools begins with Select.
	tools   []tool
	chosen  int
	gesture *gesture
}

func (t *toolbox) all() []tool       { return t.tools }
func (t *toolbox) choose(i int)      { t.chosen = i }
func (t *toolbox) tool() *tool       { return &t.tools[t.chosen] }
func (t *toolbox) isSelecting() bool { return t.chosen == 0 }
func (t *toolbox) chooseSelect()     { t.chosen = 0 }
func (t *toolbox) inGesture() bool   { return t.gesture != nil }
func (t *toolbox) isDragging() bool  { return t.gesture != nil && t.gesture.dragged }
func (t *toolbox) cancel()           { t.gesture = nil }

// moves reports whether a gesture is dragging its target, and pans whether it is dragging the camera.
func (t *toolbox) moves(g *gesture) bool {
	return g != nil && g.dragged && !g.right && t.tool().outline == nil && g.target != nil
}

func (t *toolbox) pans(g *gesture) bool {
	return g != nil && g.dragged && (g.right || t.tool().outline == nil && g.target == nil)
}

// track follows the mouse for one frame. v is the view that the pointer is in, or nil, and
// pick says what is at a point of it. It returns a gesture that has just ended and should be applied.
func (t *toolbox) track(v *render.View, pick func(*render.View, geom.Vec) *draggable) *gesture {
	in := t.ui.In
	t.cursor = arrowCursor
	if v != nil {
		t.hover(v, pick(v, in.Pointer))
	}
	g := t.gesture
	if g == nil {
		return nil
	}
	g.dragged = g.dragged || in.Pointer.Dist(g.last) > dragDistance
	if t.pans(g) {
		t.camera.pan(in.Pointer.Sub(g.last))
	}
	if g.dragged {
		g.last = in.Pointer
		if v != nil {
			g.to = v.World(in.Pointer)
		}
	}
	if g.right && in.Right.Down || !g.right && in.Left.Down {
		return nil
	}
	t.gesture = nil
	if v == nil || t.pans(g) {
		return nil // Letting go outside the views cancels a gesture.
	}
	return g
}

// hover zooms, begins a gesture and shapes the cursor, while the pointer is in a view.
func (t *toolbox) hover(v *render.View, under *draggable) {
	in := t.ui.In
	at := v.World(in.Pointer)
	t.camera.zoomByWheel(in.Wheel, at)
	if in.Left.Pressed || in.Right.Pressed {
		t.gesture = &gesture{subject: v.Subject, right: !in.Left.Pressed, from: at, to: at, last: in.Pointer, target: under}
	}
	if !t.isSelecting() {
		t.cursor = aimCursor
	} else if under != nil {
		t.cursor = moveCursor
	}
}

// apply makes the edit that a gesture stands for.
func (t *toolbox) apply(g *gesture) {
	switch {
	case g.right && g.target != nil:
		g.target.remove()
	case g.right:
	case t.moves(g):
		g.target.move(g.drop())
	default:
		t.tool().use(g)
	}
}

// preview shows in a view what letting go would do, or where the pointer is in another
// view. pointed is the one that the pointer is in, or nil.
func (t *toolbox) preview(v, pointed *render.View) {
	if pointed == nil {
		return
	}
	u, g, outline := &t.ui, t.gesture, t.tool().outline
	world := pointed.World(u.In.Pointer)
	switch {
	case t.moves(g):
		u.Dashes([]geom.Vec{v.Point(g.target.at), v.Point(g.drop())}, 4, 9, 2, v.Area, u.Theme.Faint)
		g.target.draw(v, g.drop())
	case outline != nil && g == nil:
		outline(v, &gesture{from: world, to: world})
	case outline != nil && !g.right:
		outline(v, g)
	case v != pointed:
		at := v.Point(world)
		u.Line(at.Sub(geom.V(6, 0)), at.Add(geom.V(6, 0)), 1.5, paint.Fade(u.Theme.Ink, 0.7))
		u.Line(at.Sub(geom.V(0, 6)), at.Add(geom.V(0, 6)), 1.5, paint.Fade(u.Theme.Ink, 0.7))
	}
}
