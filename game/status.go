package game

import (
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
	"gridrover/robot/pilot"
)

var phaseHues = map[pilot.Phase]render.Hue{pilot.Exploring: render.Green, pilot.Delivering: render.Vermilion, pilot.Manual: render.Blue}

// showStatus draws the line that says what the robot is doing.
func showStatus(e *env, r geom.Rect) {
	u, s := &e.ui, e.scene
	r = beginStatus(u, r)

	figures := paint.Font{Size: ui.Large.Size, Bold: true}
	time := clock(s.Time)
	u.Label(time, paint.CutRight(&r, figures.Width(time)+20), paint.Right, figures, u.Theme.Ink)
	if s.Truth != nil {
		u.Label(render.Percent(s.Coverage)+" mapped", paint.CutRight(&r, ui.Large.Width("100 % mapped")+12), paint.Right, ui.Large, u.Theme.Faint)
	}
	if e.isPaused() {
		chip := paint.Inset(paint.CutLeft(&r, 76), 0, 9)
		u.Rect(chip, 6, u.Theme.Ink)
		u.Label("Paused", chip, paint.Centre, ui.Strong, u.Theme.Paper)
		r.Min.X += 12
	}
	u.Disc(paint.CutLeft(&r, 12).Centre(), 6, u.Theme.Hues[phaseHues[s.Belief.Phase]])
	r.Min.X += 10
	u.Label(s.Belief.Status, r, paint.Left, ui.Large, u.Theme.Ink)
	if ui.Large.Width(s.Belief.Status) > r.Size().X {
		u.Tip(r, s.Belief.Status, "")
	}
}
