package game

import (
	"path/filepath"
	"sync"

	"gridrover/engine"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/internal/failsafe"
	"gridrover/render/paint"
)

// projector is what opening and exporting ask of an engine.Runner.
type projector interface {
	Play(engine.Film)
	Collect(ticks []int) <-chan []*engine.Snapshot
}

// studio is the state of what surrounds a run: the editor, captions, presenting, and files.
type studio struct {
	// bench is the scenario being built, or nil. It is kept while that is tried out.
	bench               *bench
	editing, presenting bool
	lesson              lesson
	export              *exportJob

	// sheet draws the card that has the window's whole attention, unless it is nil.
	// keys are those that were pressed for it in this frame.
	sheet func()
	keys  []ui.Key
	// asking is the title of the sheet that was last drawn.
	asking string
	// quit is set when the window may close.
	quit bool

	mu sync.Mutex
	// results are what work behind the window has left for the next frame to do.
	results []func()
}

var (
	editCommand    = command{"E", "Edit the scenario", (*app).edit}
	openCommand    = command{"Ctrl+O", "Open a file", (*app).chooseFile}
	exportCommand  = command{"X", "Export a PNG or a GIF", (*app).chooseExport}
	presentCommand = command{"V", "Present: large text, no panel", func(a *app) { a.studio.presenting = !a.studio.presenting }}
)

// showStudio draws the whole frame in the editor and when presenting, and reports
// whether it did. in is the input before any widget took from it.
func (a *app) showStudio(in ui.Input) bool {
	u, s := &a.ui, &a.studio
	s.mu.Lock()
	results := s.results
	s.results = nil
	s.mu.Unlock()
	for _, result := range results {
		result()
	}
	a.followLesson()
	if s.keys = nil; s.sheet != nil {
		s.keys, u.In.Pressed, u.In.Held = in.Pressed, nil, nil
	}
	switch s.presenting = s.presenting && !a.dialog.open; {
	case s.editing:
		a.showEditor()
	case s.presenting:
		a.showPresentation()
	default:
		return false
	}
	a.showSheet()
	a.toasts.show(u, a.toastArea)
	if a.help {
		u.Float(u.Window(), a.showHelp)
	}
	return true
}

// behind does some work behind the window. What that returns is done in a later frame.
func (a *app) behind(work func() (then func())) {
	a.saving.Go(func() {
		defer failsafe.OnPanic()
		then := work()
		a.studio.mu.Lock()
		defer a.studio.mu.Unlock()
		a.studio.results = append(a.studio.results, then)
	})
}

// hasFiles reports whether there is a file system, and says so if there is not.
func (a *app) hasFiles() bool {
	if a.options.Download != nil {
		a.warn("That needs files, which a browser does not give. Use the desktop program.")
	}
	return a.options.Download == nil
}

// studioTitle returns the text of the title bar, or "" if that is the run’s.
func (a *app) studioTitle() string {
	switch s := &a.studio; {
	case s.sheet != nil && s.asking != "":
		return s.asking + " - gridrover"
	case s.editing:
		return s.bench.title()
	default:
		return ""
	}
}

// showFileMenu takes the right end of a toolbar.
func (a *app) showFileMenu(r *geom.Rect) {
	entries := []command{
		{editCommand.key, "Edit this scenario", editCommand.do},
		{"", "New blank room…", (*app).chooseRoom},
		{openCommand.key, "Open…", openCommand.do},
		saveCommand,
		{exportCommand.key, "Export a PNG or a GIF…", exportCommand.do},
		{presentCommand.key, "Present", presentCommand.do},
		themeCommand,
	}
	if a.studio.editing {
		entries = []command{entries[1], entries[2], {"", "Save as…", func(a *app) { a.saveSceneAs(func() {}) }}, themeCommand}
	}
	items := make([]string, len(entries))
	for i, c := range entries {
		if items[i] = c.help; c.key != "" {
			items[i] += "  (" + string(c.key) + ")"
		}
	}
	face := ui.Face{Label: "File", Tip: "Edit, open, save, export or present"}
	a.ui.Menu("file", paint.CutRight(r, ui.MenuWidth(face.Label)), face, items, -1, func(i int) { entries[i].do(a) })
	r.Max.X -= 4
}

// leaveWork drops the scenario being built, and then goes on. If that is unsaved, it asks first.
func (a *app) leaveWork(then func()) {
	b := a.studio.bench
	drop := func() {
		a.studio.bench, a.studio.editing, a.studio.sheet = nil, false, nil
		then()
	}
	if b == nil || !b.Unsaved() {
		drop()
		return
	}
	choices := []choice{{"Save…", func() { a.saveScene(drop) }}, {"Don’t save", drop}}
	if a.options.Download != nil {
		choices = choices[1:]
	}
	a.confirm("Save your changes?", "What you have built in "+b.name()+" will be lost unless it is saved.", choices...)
}

// close is called when the user asks to close the window.
func (a *app) close() {
	leave := func() { a.leaveWork(func() { a.studio.quit = true }) }
	if job := a.studio.export; job != nil {
		a.confirm("An export is not finished", filepath.Base(job.path)+" will not be written if you close the window now.", choice{"Close anyway", leave})
		return
	}
	leave()
}
