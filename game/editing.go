package game

import (
	"cmp"
	"errors"
	"path/filepath"

	"gridrover/engine"
	"gridrover/engine/scenario"
	"gridrover/game/internal/editor"
	"gridrover/geom"
	"gridrover/render"
)

// bench is the editor: a document, and the tools that are at work on it.
type bench struct {
	*editor.Document
	// path is where it was last saved, or is empty.
	path string
	// run is the scenario that it was opened from, or was last run as.
	run *scenario.Scenario

	camera  camera
	view    render.View
	painter render.Painter
	tool    *benchTool
	stroke  *stroke
	// route is the patrol being laid out.
	route []geom.Vec
}

func (b *bench) name() string { return filepath.Base(cmp.Or(b.path, b.Scenario().Name)) }

// title returns the text of the title bar.
func (b *bench) title() string {
	if b.Unsaved() {
		return b.name() + " (editing, unsaved) - gridrover"
	}
	return b.name() + " (editing) - gridrover"
}

// edit goes back to the scenario being built or, if there is none, opens the running one.
func (a *app) edit() {
	if b := a.studio.bench; b != nil && (b.Unsaved() || b.run == a.scene.Scenario) {
		a.enter(b)
	} else if a.scene.History.Film {
		a.warn("A recording cannot be edited.")
	} else {
		a.editScenario(a.scene.Scenario)
	}
}

func (a *app) editScenario(s *scenario.Scenario) {
	if d, err := editor.Open(s); a.allowed(err) {
		a.enter(newBench(d, s))
	}
}

func newBench(d *editor.Document, run *scenario.Scenario) *bench {
	m := d.Scenario().Map
	return &bench{Document: d, run: run, tool: &benchTools[0], camera: camera{world: m.Extent(m.Known())}}
}

func (a *app) enter(b *bench) {
	a.pause()
	a.studio.bench, a.studio.editing, a.studio.presenting, a.gesture, b.stroke = b, true, false, nil, nil
}

// allowed reports whether err is nil, and otherwise shows it.
func (a *app) allowed(err error) bool {
	if err != nil {
		a.warn(capital(err.Error()) + ".")
	}
	return err == nil
}

func (a *app) chooseRoom() {
	size := geom.V(12, 8)
	var sheet func()
	sheet = func() {
		body, foot := a.sheetCard("A blank room", geom.V(300, 72))
		a.numberField(&body, "Width, in metres", &size.X)
		a.numberField(&body, "Height, in metres", &size.Y)
		a.showChoices(foot, choice{"Begin", func() {
			if d, err := editor.Blank(size.X, size.Y); a.allowed(err) {
				a.leaveWork(func() { a.enter(newBench(d, a.scene.Scenario)) })
			} else {
				a.ask(sheet)
			}
		}})
	}
	a.ask(sheet)
}

// canStart returns why a scenario cannot start, if it cannot.
func canStart(s *scenario.Scenario) error {
	e, err := engine.New(s)
	if err != nil {
		return cmp.Or(errors.Unwrap(err), err)
	}
	return e.Close()
}

// runScene leaves the editor, and runs what has been built.
func (a *app) runScene() {
	b := a.studio.bench
	a.finishRoute()
	s := *b.Scenario()
	if s.Name = cmp.Or(b.path, s.Name); a.allowed(canStart(&s)) {
		b.run, a.studio.editing = &s, false
		a.load(&s)
		a.tell("Press E to go back to the editor.")
	}
}

func (a *app) undo() {
	b := a.studio.bench
	if b.stroke = nil; len(b.route) > 0 {
		b.route = b.route[:len(b.route)-1]
	} else {
		b.Undo()
	}
}

func (b *bench) zoom(notches float64, about geom.Vec) {
	b.camera.zoom(notches, about, b.Scenario().Spec)
}

func (a *app) takeTool(t *benchTool) {
	a.finishRoute()
	b := a.studio.bench
	if b.tool = t; b.stroke != nil && b.stroke.dragged {
		b.stroke = nil
	}
}
