package game

import (
	"path/filepath"
	"slices"

	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
)

// Sizes of the parts of the window, in points.
const (
	toolbarHeight  = 50
	statusHeight   = 44
	timelineHeight = 56
	hintHeight     = 38
	panelWidth     = 292
)

// app wires the parts of the window together, and lays them out. Each part owns its
// state, shares only the env, and is reached only through its methods.
type app struct {
	*env
	views      *views
	tools      *runTools
	driver     *manualDriver
	inspector  *inspector
	panel      *panel
	timeline   *timeline
	recorder   *recordButton
	stepping   *stepping
	lesson     *lesson
	connection *connection
	controls   *robotControls
	scenarios  *scenarioMenu
	editor     *scenarioEditor
	opener     *opener
	exporter   *exporter
	modal      *modal
	help       *help

	theme      *render.Theme
	presenting bool
	// quit and toggleFullScreen are requests to the window system.
	quit, toggleFullScreen bool
}

func newApp(r runner, o Options) *app {
	e := &env{runner: r, options: o, folder: "."}
	e.scene.Flipped = map[string]bool{}
	a := &app{env: e, theme: render.Light}
	camera := new(camera) // The views aim it, and the tools pan and zoom it.
	a.views = &views{env: e, camera: camera}
	a.tools = newRunTools(e, camera)
	a.driver = &manualDriver{env: e}
	a.inspector = &inspector{env: e}
	a.recorder = &recordButton{env: e}
	a.timeline = &timeline{env: e, record: a.recorder}
	a.stepping = &stepping{env: e}
	a.lesson = &lesson{env: e, views: a.views}
	a.connection = &connection{env: e}
	a.controls = &robotControls{env: e, connection: a.connection}
	a.scenarios = newScenarioMenu(e)
	a.help = &help{env: e}
	a.modal = &modal{env: e, onOpen: func() {
		a.help.close()
		a.tools.cancel()
	}}
	a.editor = &scenarioEditor{env: e, modal: a.modal, connection: a.connection, scenarios: a.scenarios, onOpen: func() {
		a.presenting = false
		a.tools.cancel()
	}}
	a.opener = &opener{env: e, modal: a.modal, editor: a.editor, connection: a.connection, scenarios: a.scenarios}
	a.exporter = &exporter{env: e, modal: a.modal}
	a.panel = &panel{env: e, tabs: a.newTabs()}
	return a
}

func (a *app) newTabs() []tab {
	mission := &missionSection{env: a.env}
	layers, params := layerSwitches{a.env}, paramControls{a.env}
	pauses := &pauseSwitches{env: a.env}
	log := &decisionLog{env: a.env, timeline: a.timeline}
	return []tab{
		{"Run", "The mission, and the layers with their legend", []section{
			{title: "Links", when: a.isReal, note: a.controls.linksNote, show: a.controls.showLinks},
			{title: "Mission", note: mission.note, show: mission.show},
			{title: "Layers", show: layers.show},
		}},
		{"Tune", "The algorithms and their parameters", []section{
			{title: "Algorithms", show: params.showChoices},
			{title: "Parameters", show: params.showNumbers},
		}},
		{logTab, "What the robot decided and why, and when to pause", []section{
			{title: "Pause on", show: pauses.show},
			{title: "Decisions", show: log.show},
		}},
		{"Charts", "Coverage, pose error, particles, speed and time per stage", []section{{show: chartList{a.env, a.timeline}.show}}},
		{"Steps", "Step through an algorithm", []section{{show: a.stepping.showAlgorithms}}},
	}
}

// frame acts on the input, and draws a window of a size in points.
func (a *app) frame(c paint.Canvas, size geom.Vec, in ui.Input) {
	u := &a.ui
	a.body = a.runner.Body()
	a.controls.update(in)
	u.Begin(c, size, a.theme, in)
	a.update()
	a.modal.takeKeys(in)

	var toastArea geom.Rect
	switch {
	case a.editor.isOpen():
		toastArea = a.showEditor()
	case a.presenting:
		toastArea = a.showPresentation()
	default:
		toastArea = a.showRun()
	}
	a.exporter.showProgress(toastArea)
	a.modal.show()
	a.toasts.show(u, toastArea)
	if a.help.isOpen() {
		u.Float(u.Window(), func() { a.help.show(a.helpPage()) })
	}
	u.End()
}

// update lets the parts catch up with the run, and with the work done in the background.
func (a *app) update() {
	last := a.scene.Snapshot
	a.takeSnapshot()
	if last == nil || a.scene.Scenario != last.Scenario {
		a.views.reset()
		a.inspector.unpin()
		a.tools.cancel()
	}
	if a.scene.Snapshot != last {
		a.views.update()
	}
	a.recorder.update()
	a.stepping.update()
	a.jobs.finish()
	a.lesson.update()
	if a.connection.isDialogOpen() {
		a.presenting = false
	}
}

// showRun lays out the usual window. Like the other layouts, it returns the area for toasts (brief messages).
func (a *app) showRun() (toastArea geom.Rect) {
	a.handleRunKeys()
	rest := a.ui.Window()
	toolbar := paint.CutTop(&rest, toolbarHeight)
	status := paint.CutBottom(&rest, statusHeight)
	timeline := paint.CutBottom(&rest, timelineHeight)
	if a.panel.isHidden() {
		toastArea = a.showViews(rest)
	} else {
		panel := paint.CutRight(&rest, panelWidth)
		toastArea = a.showViews(rest)
		a.showPanel(panel)
	}
	a.showToolbar(toolbar)
	a.timeline.show(timeline)
	showStatus(a.env, status)
	if a.connection.isDialogOpen() {
		a.ui.Float(a.ui.Window(), a.connection.showDialog)
	}
	return toastArea
}

// showPresentation shows only the views and the status line. The keys and the mouse work as usual.
func (a *app) showPresentation() (toastArea geom.Rect) {
	if slices.Contains(a.ui.In.Pressed, ui.Escape) && !a.help.isOpen() && !a.tools.inGesture() && a.tools.isSelecting() {
		a.presenting = false
	}
	a.handleRunKeys()
	rest := a.ui.Window()
	status := paint.CutBottom(&rest, statusHeight)
	toastArea = a.showViews(rest)
	showStatus(a.env, status)
	return toastArea
}

func (a *app) showEditor() (toastArea geom.Rect) {
	rest := a.ui.Window()
	toolbar := paint.CutTop(&rest, toolbarHeight)
	status := paint.CutBottom(&rest, statusHeight)
	panel := paint.CutRight(&rest, panelWidth)
	toastArea = a.editor.show(rest, panel, status)
	// These come last, since they may close the editor.
	a.showEditorToolbar(toolbar)
	a.handleEditorKeys()
	return toastArea
}

// showViews fills an area with the views and the strips around them, or with an algorithm's steps.
func (a *app) showViews(whole geom.Rect) (toastArea geom.Rect) {
	r := whole
	a.controls.show(&r)
	if a.stepping.isShown() {
		a.views.hide()
		a.tools.cancel()
		return a.stepping.show(r)
	}
	hints := paint.Inset(paint.CutBottom(&r, hintHeight), 8, 5)
	a.controls.showTraffic(&r)
	a.lesson.showCaption(&r)
	a.views.arrange(r)
	a.handleMouse(a.views.underPointer())
	a.views.aim() // The mouse may have moved the camera.
	a.views.showHeadings(whole)
	a.views.showButtons(&hints)
	a.ui.Label(a.hint(), paint.Inset(hints, 4, 0), paint.Left, ui.Small, a.ui.Theme.Faint)
	a.views.draw(func(v *render.View) {
		a.inspector.drawPin(v)
		a.tools.preview(v, a.views.underPointer())
	})
	a.timeline.framePast(r)
	r.Min.Y += headingHeight
	a.driver.showCard(&r)
	return r
}

// handleMouse gives the mouse to the tools, except for a click that pins something in the
// inspector. v is the view that the pointer is in, or nil.
func (a *app) handleMouse(v *render.View) {
	g := a.tools.trackMouse(v)
	if g == nil {
		return
	}
	if a.inspector.pin(g, v, a.tools.isSelecting()) {
		a.panel.reveal()
	} else {
		a.tools.apply(g)
	}
}

// hint says what the mouse does or, when presenting, how to leave.
func (a *app) hint() string {
	if a.presenting && a.tools.isSelecting() {
		return "Space pauses, R starts again, F11 fills the screen, and Esc leaves."
	}
	return a.tools.hint()
}

func (a *app) showPanel(r geom.Rect) {
	r = beginPanel(&a.ui, r)
	// The inspector stays in sight, since the pointer is elsewhere while it is in use.
	if !a.stepping.isShown() {
		a.inspector.show(&r, a.views.underPointer())
		rule(&a.ui, paint.CutBottom(&r, 1))
	}
	a.panel.show(r)
}

// title returns what the title bar says before the program's name.
func (a *app) title() string {
	name := filepath.Base(a.scene.Scenario.Name)
	switch {
	case a.modal.heading() != "":
		return a.modal.heading()
	case a.editor.isOpen():
		return a.editor.title()
	case a.isPaused():
		return name + " at " + moment(a.scene.Tick) + " (paused)"
	}
	return name
}

// enlargement returns how much larger than usual everything is drawn.
func (a *app) enlargement() float64 {
	const whenPresenting = 1.35
	if a.presenting && !a.help.isOpen() { // The help needs the whole window.
		return whenPresenting
	}
	return 1
}

// close is called when the user asks to close the window.
func (a *app) close() {
	a.exporter.confirmClose(func() {
		a.editor.discard(func() { a.quit = true })
	})
}
