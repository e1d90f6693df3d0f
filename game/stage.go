package game

import (
	"math"

	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
	"gridrover/robot/pilot"
)

// The stage is the views, with a heading above each and a strip of hints below.
const (
	headingHeight = 34
	hintHeight    = 38
)

// arrange returns the views that fill an area. Two go side by side, unless one
// above the other shows the world clearly larger.
func (a *app) arrange(area geom.Rect) []render.View {
	view := func(subject render.Subject, r geom.Rect) render.View {
		r.Min.Y += headingHeight
		return render.View{Subject: subject, Area: r}
	}
	if a.scene.Truth == nil {
		return []render.View{view(render.Belief, area)}
	}
	if a.overlay {
		return []render.View{view(render.Overlay, area)}
	}
	const divider = 2
	size := area.Size()
	pair := func(each, shift geom.Vec) []render.View {
		first := geom.Rect{Min: area.Min, Max: area.Min.Add(each)}
		return []render.View{view(render.Truth, first), view(render.Belief, paint.Shift(first, shift))}
	}
	width, height := math.Floor((size.X-divider)/2), math.Floor(size.Y/2)
	beside, stacked := pair(geom.V(width, size.Y), geom.V(size.X-width, 0)), pair(geom.V(size.X, height), geom.V(0, size.Y-height))
	scale := func(views []render.View) float64 { return render.Fit(a.camera.world, views[0].Area.Size()).Scale }
	if scale(stacked) > 1.15*scale(beside) {
		return stacked
	}
	return beside
}

func (a *app) showStage(r geom.Rect) {
	if s := a.walk(); s != nil {
		a.showWalk(s, r)
		return
	}
	u, whole := &a.ui, r
	hints := paint.CutBottom(&r, hintHeight)
	a.showRobotControls(&r)
	a.showTraffic(&r)
	a.showCaption(&r)
	a.views = a.arrange(r)
	// The pointer is read through the camera, and may then move it.
	a.aimViews()
	a.point()
	a.aimViews()

	a.backdrop(whole)
	for i := range a.views {
		v := &a.views[i]
		v.Heading(&u.Pen, paint.Box(v.Area.Min.X, v.Area.Min.Y-headingHeight, v.Area.Size().X, headingHeight), u.Theme)
	}
	if first, last := a.views[0].Area, a.views[len(a.views)-1].Area; first.Max.X < last.Min.X {
		a.rule(geom.Rect{Min: geom.V(first.Max.X, whole.Min.Y), Max: geom.V(last.Min.X, last.Max.Y)})
	}
	a.showHints(hints)
	for i := range a.views {
		a.painter.Draw(u.Canvas, a.views[i], a.scene)
		a.drawZones(&a.views[i])
		a.drawPin(&a.views[i])
		a.preview(&a.views[i])
	}
	a.framePast(r)

	r.Min.Y += headingHeight
	if a.scene.Belief.Phase == pilot.Manual {
		a.showDriving(paint.CutTop(&r, 64))
	}
	a.toastArea = r
}

// aimViews gives every view the camera.
func (a *app) aimViews() {
	a.camera.aim(a.views[0].Area.Size(), a.scene.RobotPose(a.views[0].Subject).Pos())
	for i := range a.views {
		a.views[i].Camera = a.camera.Camera
	}
}

// showHints says what the tool does, beside the camera's buttons.
func (a *app) showHints(r geom.Rect) {
	r = paint.Inset(r, 8, 5)
	place := func(c command, face ui.Face) {
		if face.Flat = true; a.ui.Window().Max.X < roomyWidth {
			face.Icon = nil
		}
		a.button(paint.CutRight(&r, face.Width()), c, face)
		r.Max.X -= 2
	}
	if a.scene.Truth != nil {
		place(overlayCommand, ui.Face{Label: "Overlay", Icon: ui.OverlayIcon, On: a.overlay})
	}
	place(followCommand, ui.Face{Label: "Follow", Icon: ui.FollowIcon, On: a.camera.mode == following})
	place(fitCommand, ui.Face{Label: "Fit", Icon: ui.FitIcon})
	a.ui.Label(a.hint(), paint.Inset(r, 4, 0), paint.Left, ui.Small, a.ui.Theme.Faint)
}

// showDriving floats the way back from driving by hand in the middle of r.
func (a *app) showDriving(r geom.Rect) {
	const text = "You are driving, with the arrow keys."
	u, face := &a.ui, ui.Face{Label: "Give the wheel back (Enter)", On: true}
	card := geom.RectAround(r.Centre(), geom.V(ui.Body.Width(text)+face.Width()+36, 44))
	u.Float(card, func() {
		u.Card(card)
		row := paint.Inset(card, 6, 6)
		a.button(paint.CutRight(&row, face.Width()), releaseCommand, face)
		u.Label(text, row, paint.Centre, ui.Body, u.Theme.Ink)
	})
}

// hint says what the mouse does or, when presenting, the way out.
func (a *app) hint() string {
	switch {
	case a.studio.presenting && a.tool == &tools[0]:
		return "Space pauses, R starts again, F11 fills the screen, and Esc leaves."
	case a.scene.History.Film:
		return "Drag the timeline to move through the recording. Point at things to inspect them."
	case a.scene.Scenario.Mission != pilot.Deliver && a.tool == &tools[0]:
		return "Drag things to move them; right-click removes."
	}
	return a.faceOf(a.tool).Tip
}
