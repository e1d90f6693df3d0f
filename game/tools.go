package game

import (
	"gridrover/engine/edit"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/render"
	"gridrover/render/paint"
	"gridrover/sim"
)

// runTools are the tools that change a running world.
type runTools struct{ toolbox }

// The hints that the editor's tools have too.
const (
	boxHint    = "Click to put down a box, or drag out one of any size."
	personHint = "Click to set down someone who walks at random."
)

func newRunTools(e *env, c *camera) *runTools {
	t := &runTools{toolbox{env: e, camera: c}}
	wall, erase := wallTools(&e.ui, "Drag to build a straight wall.", t.wall, func(p edit.Paint) { t.runner.Apply(p) })
	t.tools = []tool{
		{name: "Select", icon: ui.SelectIcon, use: t.clickFloor, hint: "Click the floor to add a customer. Drag things to move them; right-click removes."},
		{name: "Customer", icon: ui.CustomerIcon, use: t.addCustomer, hint: "Click to add a customer anywhere, even where the robot cannot go."},
		{
			name: "Box", icon: ui.BoxIcon, use: t.addBox, outline: t.outlineBox, hint: boxHint,
			zoneHint: "Drag out a box that the robot must keep out of, such as the head of a stair.",
		},
		{name: "Person", icon: ui.PersonIcon, needsTruth: true, use: t.addPerson, hint: personHint},
		wall,
		erase,
	}
	return t
}

func (t *runTools) canUse(i int) bool {
	return t.scene.Truth != nil || !t.tools[i].needsTruth && (t.tools[i].zoneHint == "" || t.isReal())
}

func (t *runTools) chooseByKey(key ui.Key) {
	for i := range t.tools {
		if key == toolKey(i) && t.canUse(i) {
			t.chosen = i
			t.cancel()
		}
	}
}

// face returns a tool's button, whose tip is its hint.
func (t *runTools) face(i int) ui.Face {
	tool := &t.tools[i]
	face := ui.Face{Label: tool.name, Tip: tool.hint, Key: toolKey(i), On: i == t.chosen, Flat: true}
	if tool.zoneHint != "" && t.isReal() {
		face.Label, face.Tip = "Keep out", tool.zoneHint
	}
	if isWide(&t.ui) {
		face.Icon = tool.icon
	}
	return face
}

// showButtons takes a button for each tool off the left of a row.
func (t *runTools) showButtons(row *geom.Rect) {
	for i, tool := range t.tools {
		if face := t.face(i); t.canUse(i) && t.ui.Button("tool "+tool.name, paint.CutLeft(row, face.Width()), face) {
			t.chosen = i
		}
	}
}

// hint says what the mouse does.
func (t *runTools) hint() string {
	switch {
	case t.scene.History.Playback:
		return "Drag the timeline to move through the recording. Point at things to inspect them."
	case t.isSelecting() && !t.scene.Scenario.Mission.VisitsCustomers():
		return "Drag things to move them; right-click removes."
	}
	return t.face(t.chosen).Tip
}

// trackMouse is track for the views of the run.
func (t *runTools) trackMouse(v *render.View) *gesture {
	if !t.canUse(t.chosen) {
		t.chooseSelect()
	}
	ended := t.track(v, t.pick)
	if t.pans(t.gesture) {
		t.cursor = moveCursor
	}
	return ended
}

// clickFloor adds a customer, unless the view shows something else at the place.
func (t *runTools) clickFloor(g *gesture) {
	grid := t.scene.Belief.Grid
	solid := grid.At(grid.Lattice().Cell(g.from)) == mapping.Occupied
	if truth := t.scene.Truth; truth != nil && g.subject.Shows(render.Truth) {
		solid = truth.Map.At(truth.Map.Cell(g.from)).Solid()
	}
	switch {
	case g.target != nil:
	case solid:
		t.tell("That is not floor. The Customer tool (2) can put a customer there anyway.")
	default:
		t.addCustomer(g)
	}
}

func (t *runTools) addCustomer(g *gesture) { t.runner.Apply(edit.AddCustomer{At: g.from}) }

// box is boxOf, but a box that is dragged out is no thinner than the robot's radius.
func (t *runTools) box(g *gesture) geom.Rect {
	radius := t.scene.Spec.Radius
	r := boxOf(g, radius)
	if !g.dragged {
		return r
	}
	return geom.RectAround(r.Centre(), geom.V(max(r.Size().X, radius), max(r.Size().Y, radius)))
}

// boxOf returns the box that a gesture marks out. A click gives one twice as wide as the robot.
func boxOf(g *gesture, robotRadius float64) geom.Rect {
	if side := 4 * robotRadius; !g.dragged {
		return geom.RectAround(g.from, geom.V(side, side))
	}
	return geom.Rect{Min: g.from, Max: g.from}.Include(g.to)
}

func (t *runTools) addBox(g *gesture) {
	r := t.box(g)
	t.runner.Apply(edit.AddBox{At: r.Centre(), Size: r.Size()})
}

func (t *runTools) outlineBox(v *render.View, g *gesture) {
	r, colour := v.Rect(t.box(g)), t.ui.Theme.Hues[render.Tan]
	t.ui.Rect(r, 0, paint.Fade(colour, 0.4))
	t.ui.Frame(r, 0, 1.5, colour)
}

// addPerson adds someone like those who are there already or, if nobody is, an
// ordinary walker who is at most twice as wide as the robot.
func (t *runTools) addPerson(g *gesture) {
	usual := sim.Walkers(1)
	share := min(2*t.scene.Spec.Radius/usual.Radius, 1)
	person := edit.AddWalker{At: g.from, Radius: share * usual.Radius, Speed: share * usual.Speed}
	for _, m := range t.scene.Truth.Movers {
		if m.Kind == sim.Walk {
			person.Radius, person.Speed = m.Radius, m.Speed
		}
	}
	t.runner.Apply(person)
}

// wall returns the edit by which a gesture builds a wall or, if solid is false, erases walls.
func (t *runTools) wall(g *gesture, solid bool) edit.Paint {
	return wallEdit(g.line(), solid, t.scene.Spec.Radius, t.scene.Truth.Map)
}

// wallEdit sizes a wall by the robot, and the eraser so that the robot can drive through its gap.
func wallEdit(line geom.Segment, solid bool, robotRadius float64, m *mapping.Map) edit.Paint {
	const minCells, eraserRadii = 2, 5
	thickness := max(robotRadius, minCells*m.Resolution)
	if !solid {
		thickness = max(eraserRadii*robotRadius, thickness)
	}
	return edit.Paint{Line: line, Thickness: thickness, Solid: solid}
}

// wallTools returns the Wall and Erase tools, given the edit that a gesture stands for and how to make it.
func wallTools(u *ui.UI, wallHint string, plan func(g *gesture, solid bool) edit.Paint, apply func(edit.Paint)) (wall, erase tool) {
	outline := func(v *render.View, p edit.Paint, c paint.Colour) {
		u.Line(v.Point(p.Line.A), v.Point(p.Line.B), max(p.Thickness*v.Scale, 2), c)
	}
	wall = tool{name: "Wall", icon: ui.WallIcon, needsTruth: true, hint: wallHint}
	wall.use = func(g *gesture) { apply(plan(g, true)) }
	wall.outline = func(v *render.View, g *gesture) { outline(v, plan(g, true), paint.Fade(u.Theme.Wall, 0.7)) }

	erase = tool{name: "Erase", icon: ui.EraseIcon, needsTruth: true, hint: "Drag across walls to knock them down, or click a thing to remove it."}
	erase.use = func(g *gesture) {
		if !g.dragged && g.target != nil {
			g.target.remove()
		} else {
			apply(plan(g, false))
		}
	}
	erase.outline = func(v *render.View, g *gesture) {
		outline(v, plan(g, false), paint.Fade(u.Theme.Hues[render.Vermilion], 0.4))
	}
	return wall, erase
}
