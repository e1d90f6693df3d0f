package game

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"gridrover/engine"
	"gridrover/engine/scenario"
	"gridrover/game/internal/editor"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render/paint"
)

// scenarioEditor opens, saves and tries out the scenario that is being built.
type scenarioEditor struct {
	*env
	modal      *modal
	connection *connection
	scenarios  *scenarioMenu
	// onOpen is called when the editor takes over the window.
	onOpen func()

	// draft is the scenario being built, or nil. It is kept while that is tried out.
	draft   *draft
	editing bool
}

// The editor's own shortcuts.
var (
	undoKey        = shortcut{"Ctrl+Z", "Undo"}
	redoKey        = shortcut{"Ctrl+Y", "Redo"}
	saveDraftKey   = shortcut{"Ctrl+S", "Save the scenario"}
	runDraftKey    = shortcut{"R", "Run what you have built"}
	leaveEditorKey = shortcut{"E", "Back to the run; E returns"}
)

// commands lists the editor's keys, with the one that opens a file among them.
func (e *scenarioEditor) commands(openFile command) []command {
	d := e.draft
	return append([]command{
		{undoKey, d.undo}, {redoKey, d.doc.Redo}, {saveDraftKey, e.finishAndSave}, openFile,
		{runDraftKey, e.run}, {leaveEditorKey, e.leave}, {shortcut{ui.Enter, "Finish a patrol"}, d.finishRoute},
	}, d.camera.commands()...)
}

func (e *scenarioEditor) chooseToolByKey(key ui.Key) {
	for i := range e.draft.tools.all() {
		if key == toolKey(i) {
			e.draft.chooseTool(i)
		}
	}
}

// escape cancels a gesture and a route. If there is neither, and the key did not close
// something else, it goes back to the Select tool.
func (e *scenarioEditor) escape(closedOther bool) {
	d := e.draft
	if !closedOther && !d.tools.inGesture() && d.route == nil {
		d.tools.chooseSelect()
	}
	d.tools.cancel()
	d.route = nil
}

func (e *scenarioEditor) isOpen() bool { return e.editing }

func (e *scenarioEditor) title() string {
	if e.draft.doc.Unsaved() {
		return e.draft.name() + " (editing, unsaved)"
	}
	return e.draft.name() + " (editing)"
}

// show draws the world being built, the panel and the status line. It returns the world's area.
func (e *scenarioEditor) show(view, panel, status geom.Rect) geom.Rect {
	area := e.draft.showView(view)
	e.draft.showPanel(panel)
	e.draft.showStatus(status)
	return area
}

// showButtons takes the left end of the toolbar.
func (e *scenarioEditor) showButtons(row *geom.Rect) {
	d := e.draft
	next := func(s shortcut, face ui.Face, do func()) {
		button(&e.ui, paint.CutLeft(row, face.Width()+8), s, face, do)
		row.Min.X += toolbarGap
	}
	next(runDraftKey, ui.Face{Label: "Run", Icon: ui.PlayIcon, On: true}, e.run)
	next(saveDraftKey, ui.Face{Label: "Save", Icon: ui.SaveIcon}, e.finishAndSave)
	rule(&e.ui, paint.Inset(paint.CutLeft(row, 13), 6, 5))
	row.Min.X += toolbarGap
	next(undoKey, ui.Face{Label: "Undo", Tip: "Undo: " + cmp.Or(d.doc.Last(), "nothing"), Flat: d.doc.Last() == ""}, d.undo)
	next(redoKey, ui.Face{Label: "Redo", Tip: "Redo: " + cmp.Or(d.doc.Next(), "nothing"), Flat: d.doc.Next() == ""}, d.doc.Redo)
	next(fitKey, ui.Face{Label: "Fit", Icon: ui.FitIcon, Flat: true}, d.camera.fit)
}

func (e *scenarioEditor) showName(r geom.Rect) {
	name := e.draft.name()
	if e.draft.doc.Unsaved() {
		name += ", unsaved"
	}
	e.ui.Label(name, r, paint.Centre, ui.Strong, e.ui.Theme.Ink)
}

// open goes back to the scenario being built or, if there is none, opens the running one.
func (e *scenarioEditor) open() {
	switch d := e.draft; {
	case d != nil && (d.doc.Unsaved() || d.run == e.scene.Scenario):
		e.enter(d)
	case e.scene.History.Playback:
		e.warn("A recording cannot be edited.")
	default:
		e.openScenario(e.scene.Scenario)
	}
}

func (e *scenarioEditor) openScenario(s *scenario.Scenario) {
	if doc, err := editor.Open(s); e.succeeded(err) {
		e.enter(newDraft(e.env, doc, s))
	}
}

func (e *scenarioEditor) enter(d *draft) {
	e.pause()
	d.tools.cancel()
	e.draft, e.editing = d, true
	e.onOpen()
}

// leave goes back to the run, and keeps the draft.
func (e *scenarioEditor) leave() {
	e.draft.finishRoute()
	e.editing = false
}

// chooseRoom asks for the size of a blank room to begin from.
func (e *scenarioEditor) chooseRoom() {
	size := geom.V(12, 8) // metres
	var form func()
	begin := func() {
		if doc, err := editor.Blank(size.X, size.Y); e.succeeded(err) {
			e.discard(func() { e.enter(newDraft(e.env, doc, e.scene.Scenario)) })
		} else {
			e.modal.open(form)
		}
	}
	form = func() {
		body, foot := e.modal.card("A blank room", geom.V(300, 72))
		e.modal.numberField(&body, "Width, in metres", &size.X)
		e.modal.numberField(&body, "Height, in metres", &size.Y)
		e.modal.showChoices(foot, choice{"Begin", begin})
	}
	e.modal.open(form)
}

// canStart returns why a scenario cannot start, if it cannot.
func canStart(s *scenario.Scenario) error {
	e, err := engine.New(s)
	if err != nil {
		return cmp.Or(errors.Unwrap(err), err)
	}
	return e.Close()
}

// run leaves the editor, and runs what has been built.
func (e *scenarioEditor) run() {
	d := e.draft
	d.finishRoute()
	s := *d.doc.Scenario()
	s.Name = cmp.Or(d.path, s.Name)
	if e.succeeded(canStart(&s)) {
		d.run = &s
		e.editing = false
		e.connection.load(&s)
		e.tell("Press E to go back to the editor.")
	}
}

// discard drops the scenario being built, and then goes on. If that is unsaved, it asks first.
func (e *scenarioEditor) discard(then func()) {
	drop := func() {
		e.draft, e.editing = nil, false
		e.modal.close()
		then()
	}
	if e.draft == nil || !e.draft.doc.Unsaved() {
		drop()
		return
	}
	choices := []choice{{"Save…", func() { e.save(drop) }}, {"Don’t save", drop}}
	if e.options.Download != nil {
		choices = choices[1:]
	}
	e.modal.confirm("Save your changes?", "What you have built in "+e.draft.name()+" will be lost unless it is saved.", choices...)
}

func (e *scenarioEditor) finishAndSave() {
	e.draft.finishRoute()
	e.save(func() {})
}

// save saves the scenario being built, and then goes on. Only a file that the editor
// itself has written is replaced without a question.
func (e *scenarioEditor) save(then func()) {
	if d := e.draft; d.path != "" {
		e.write(d, d.path, scenario.Replace, then)
	} else {
		e.saveAs(then)
	}
}

func (e *scenarioEditor) saveAs(then func()) {
	d, folder := e.draft, e.folder
	if source := d.source(); isYAML(source) && isFolder(filepath.Dir(source)) && filepath.Base(source) != source {
		folder = filepath.Dir(source)
	}
	p := &picker{env: e.env, modal: e.modal, title: "Save the scenario, with its map beside it", verb: "Save", lists: isYAML, name: stem(d.name()) + ".yaml"}
	p.pick = func(path string) {
		if !isYAML(path) {
			path += ".yaml"
		}
		e.write(d, path, scenario.Save, then)
	}
	p.open(folder)
}

func (e *scenarioEditor) write(d *draft, path string, save func(string, *scenario.Scenario) error, then func()) {
	s := d.doc.Scenario()
	switch err := save(path, s); {
	case errors.Is(err, fs.ErrExist):
		e.modal.confirm("Replace it?", err.Error()+". Replacing it loses all that it holds, comments included.",
			choice{"Another name…", func() { e.saveAs(then) }}, choice{"Replace", func() { e.write(d, path, scenario.Replace, then) }})
	case err != nil:
		e.warn(capital(err.Error()))
	default:
		d.path = path
		d.doc.MarkSaved(s)
		e.scenarios.add(path, s.Title)
		e.tell("Saved as " + path)
		if err := canStart(s); err != nil {
			e.warn(fmt.Sprint("As it is, it will not run: ", err))
		}
		then()
	}
}
