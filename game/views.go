package game

import (
	"math"

	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
)

// Sizes, in points.
const (
	headingHeight = 34
	viewGap       = 2
	maxScaleBar   = 160
)

// views shows the true world and the robot's belief, under one camera.
type views struct {
	*env
	camera  *camera
	painter render.Painter
	overlay bool
	list    []render.View
	// pointed is the view that the pointer is in, or nil.
	pointed *render.View
}

func (vs *views) commands() []command {
	return append(vs.camera.commands(), command{followKey, vs.camera.toggleFollow}, command{overlayKey, vs.toggleOverlay})
}

func (vs *views) setOverlay(on bool) { vs.overlay = on }
func (vs *views) toggleOverlay()     { vs.overlay = !vs.overlay }

// underPointer returns the view that the pointer is in, or nil.
func (vs *views) underPointer() *render.View { return vs.pointed }

// hide is called in place of arrange while the views are not shown.
func (vs *views) hide() { vs.pointed = nil }

func (vs *views) subjects() (subjects []render.Subject) {
	for _, v := range vs.list {
		subjects = append(subjects, v.Subject)
	}
	return subjects
}

// reset points the camera at the whole of a new run.
func (vs *views) reset() {
	vs.camera.world = render.Extent(vs.scene.Snapshot)
	vs.camera.fit()
}

// update takes in a new snapshot. With no truth, the world grows with the robot's map.
func (vs *views) update() {
	vs.camera.robotRadius = vs.scene.Spec.Radius
	if vs.scene.Truth == nil {
		vs.camera.world = render.Extent(vs.scene.Snapshot)
	}
}

// arrange lays the views out in an area, and finds the one that the pointer is in.
func (vs *views) arrange(area geom.Rect) {
	vs.list = vs.layout(area)
	vs.aim()
	vs.pointed = nil
	for i := range vs.list {
		if v := &vs.list[i]; vs.ui.Sense("views", v.Area).Hover {
			vs.pointed = v
		}
	}
}

// layout returns the views that fill an area. Two go side by side, unless one
// above the other shows the world clearly larger.
func (vs *views) layout(area geom.Rect) []render.View {
	const clearlyLarger = 1.15
	view := func(subject render.Subject, r geom.Rect) render.View {
		r.Min.Y += headingHeight
		return render.View{Subject: subject, Area: r}
	}
	if vs.scene.Truth == nil {
		return []render.View{view(render.Belief, area)}
	}
	if vs.overlay {
		return []render.View{view(render.Overlay, area)}
	}
	pair := func(each, shift geom.Vec) []render.View {
		first := geom.Rect{Min: area.Min, Max: area.Min.Add(each)}
		return []render.View{view(render.Truth, first), view(render.Belief, paint.Shift(first, shift))}
	}
	size := area.Size()
	width, height := math.Floor((size.X-viewGap)/2), math.Floor(size.Y/2)
	beside := pair(geom.V(width, size.Y), geom.V(size.X-width, 0))
	stacked := pair(geom.V(size.X, height), geom.V(0, size.Y-height))
	scale := func(pair []render.View) float64 { return render.Fit(vs.camera.world, pair[0].Area.Size()).Scale }
	if scale(stacked) > clearlyLarger*scale(beside) {
		return stacked
	}
	return beside
}

// aim moves the camera as its mode asks, and copies it to every view.
func (vs *views) aim() {
	vs.camera.aim(vs.list[0].Area.Size(), vs.scene.RobotPose(vs.list[0].Subject).Pos())
	for i := range vs.list {
		vs.list[i].Camera = vs.camera.Camera
	}
}

// showHeadings blanks the area that holds the views, and draws what is above and between them.
func (vs *views) showHeadings(whole geom.Rect) {
	u := &vs.ui
	backdrop(u, whole)
	for _, v := range vs.list {
		v.Heading(&u.Pen, paint.Box(v.Area.Min.X, v.Area.Min.Y-headingHeight, v.Area.Size().X, headingHeight), u.Theme)
	}
	if first, last := vs.list[0].Area, vs.list[len(vs.list)-1].Area; first.Max.X < last.Min.X {
		rule(u, geom.Rect{Min: geom.V(first.Max.X, whole.Min.Y), Max: geom.V(last.Min.X, last.Max.Y)})
	}
}

// showButtons takes the right end of a row for the camera's buttons.
func (vs *views) showButtons(row *geom.Rect) {
	place := func(s shortcut, face ui.Face, do func()) {
		face.Flat = true
		if !isWide(&vs.ui) {
			face.Icon = nil
		}
		rightButton(&vs.ui, row, s, face, do)
		row.Max.X -= 2
	}
	if vs.scene.Truth != nil {
		place(overlayKey, ui.Face{Label: "Overlay", Icon: ui.OverlayIcon, On: vs.overlay}, vs.toggleOverlay)
	}
	place(followKey, ui.Face{Label: "Follow", Icon: ui.FollowIcon, On: vs.camera.mode == following}, vs.camera.toggleFollow)
	place(fitKey, ui.Face{Label: "Fit", Icon: ui.FitIcon}, vs.camera.fit)
}

// draw draws the scene in each view, and then calls annotate to draw over it.
func (vs *views) draw(annotate func(*render.View)) {
	for i := range vs.list {
		v := &vs.list[i]
		vs.painter.Draw(vs.ui.Canvas, *v, vs.scene)
		annotate(v)
	}
}

// showHeading is the heading of a view that has a title of its own.
func showHeading(u *ui.UI, r geom.Rect, title string, longestBar, scale float64) {
	u.Label(title, r, paint.Left, paint.Font{Size: ui.Large.Size, Bold: true}, u.Theme.Ink)
	u.ScaleBar(geom.V(r.Max.X, r.Centre().Y), longestBar, scale, ui.Small, u.Theme.Faint)
}
