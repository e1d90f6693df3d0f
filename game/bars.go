package game

import (
	"fmt"
	"slices"

	"gridrover/engine"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
	"gridrover/robot/pilot"
)

// This file has the bars at the top and the bottom of the window: the toolbars and the status line.

// Sizes, in points.
const (
	// wideWindow is the width from which buttons have both icons and labels.
	wideWindow = 1340
	toolbarGap = 4
)

func isWide(u *ui.UI) bool { return u.Window().Max.X >= wideWindow }

func (a *app) showToolbar(r geom.Rect) {
	u := &a.ui
	r = beginToolbar(u, r)
	next := func(width float64) geom.Rect {
		slot := paint.CutLeft(&r, width)
		r.Min.X += toolbarGap
		return slot
	}
	step, reset := ui.Face{Icon: ui.StepIcon}, ui.Face{Icon: ui.ResetIcon}
	menuWidth := 124.0
	if isWide(u) {
		step.Label, reset.Label = "Step", "Reset"
		menuWidth = 150
	}
	a.scenarios.show(next(menuWidth), a.opener.openListed)

	pause := ui.Face{Label: "Pause", Icon: ui.PauseIcon}
	slot := next(pause.Width())
	if a.isPaused() {
		pause = ui.Face{Label: "Play", Icon: ui.PlayIcon, On: true}
		if a.isReal() {
			pause.Label = "Start"
		}
	}
	button(u, slot, pauseKey, pause, a.togglePause)
	if !a.isReal() {
		button(u, next(step.Width()), stepKey, step, a.stepOn)
		showSpeedMenu(a.env, next(ui.MenuWidth(speedName(engine.FlatOut))))
	}
	button(u, next(reset.Width()), resetKey, reset, a.restart)
	rule(u, paint.Inset(next(13), 6, 5))
	a.tools.showButtons(&r)

	rightButton(u, &r, helpKey, ui.Face{Icon: ui.HelpIcon, Flat: true}, a.help.toggle)
	rightButton(u, &r, panelKey, ui.Face{Icon: ui.PanelIcon, Flat: true}, a.panel.toggle)
	if isWide(u) {
		rightButton(u, &r, themeKey, ui.Face{Icon: ui.ThemeIcon, Flat: true}, a.toggleTheme)
		rightButton(u, &r, editKey, ui.Face{Label: "Editor", Flat: true}, a.editor.open)
	}
	showFileMenu(u, &r, []command{
		{shortcut{editKey.key, "Edit this scenario"}, a.editor.open},
		{newRoomItem, a.editor.chooseRoom},
		{openItem, a.opener.chooseFile},
		{saveMapKey, func() { saveMap(a.env) }},
		{shortcut{exportKey.key, "Export a PNG or a GIF…"}, a.export},
		{shortcut{presentKey.key, "Present"}, a.togglePresenting},
		{themeKey, a.toggleTheme},
	})
	a.connection.showBackendMenu(&r)
}

func (a *app) showEditorToolbar(r geom.Rect) {
	u := &a.ui
	r = beginToolbar(u, r)
	a.editor.showButtons(&r)
	rightButton(u, &r, helpKey, ui.Face{Icon: ui.HelpIcon, Flat: true}, a.help.toggle)
	r.Max.X -= toolbarGap
	rightButton(u, &r, leaveEditorKey, ui.Face{Label: "Leave the editor"}, a.editor.leave)
	r.Max.X -= toolbarGap
	showFileMenu(u, &r, []command{
		{newRoomItem, a.editor.chooseRoom},
		{openItem, a.opener.chooseFile},
		{shortcut{help: "Save as…"}, func() { a.editor.saveAs(func() {}) }},
		{themeKey, a.toggleTheme},
	})
	a.editor.showName(paint.Inset(r, 10, 0))
}

// The items that both File menus have.
var newRoomItem, openItem = shortcut{help: "New blank room…"}, shortcut{openKey.key, "Open…"}

// showFileMenu takes the right end of a toolbar.
func showFileMenu(u *ui.UI, r *geom.Rect, commands []command) {
	items := make([]string, len(commands))
	for i, c := range commands {
		items[i] = c.help
		if c.key != "" {
			items[i] += "  (" + string(c.key) + ")"
		}
	}
	face := ui.Face{Label: "File", Tip: "Edit, open, save, export or present"}
	u.Menu("file", paint.CutRight(r, ui.MenuWidth(face.Label)), face, items, -1, func(i int) { commands[i].do() })
	r.Max.X -= toolbarGap
}

var speeds = []float64{0.25, 0.5, 1, 2, 4, 8, 16, 32, engine.FlatOut}

func speedName(speed float64) string {
	if speed == engine.FlatOut {
		return "Flat out"
	}
	return fmt.Sprintf("%.3g×", speed)
}

// changeSpeed goes to the next of the speeds up (1) or down (-1), if there is one.
func changeSpeed(e *env, direction int) {
	i, listed := slices.BinarySearch(speeds, e.runner.Pace().Speed)
	if listed || direction < 0 {
		i += direction
	}
	if 0 <= i && i < len(speeds) {
		e.setSpeed(speeds[i])
	}
}

func showSpeedMenu(e *env, r geom.Rect) {
	names := make([]string, len(speeds))
	for i, speed := range speeds {
		names[i] = speedName(speed)
	}
	now := e.runner.Pace().Speed
	face := ui.Face{Label: speedName(now), Tip: "Speed, against real time", Key: slowerKey.key + " " + fasterKey.key}
	e.ui.Menu("speed", r, face, names, slices.Index(speeds, now), func(i int) { e.setSpeed(speeds[i]) })
}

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
