package game

import (
	"cmp"
	"fmt"
	"io/fs"
	"math"
	"path/filepath"
	"slices"

	"gridrover/engine/recording"
	"gridrover/engine/scenario"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/mapping/mapio"
)

// opener opens scenarios, maps, logs and recordings, after asking about any unsaved work in the editor.
type opener struct {
	*env
	modal      *modal
	editor     *scenarioEditor
	connection *connection
	scenarios  *scenarioMenu
}

func canOpen(name string) bool {
	return isYAML(name) || hasExtension(name, ".png", ".pgm", ".jpg", ".jpeg", ".bmp", ".csv", ".map", ".log", ".clf", ".gz", recording.Extension)
}

func (o *opener) failed(err error) { o.warn(fmt.Sprint("Cannot open ", err)) }

// openListed starts a scenario of the toolbar's menu.
func (o *opener) openListed(name string) {
	s, err := o.options.Open(name)
	if err != nil {
		o.failed(err)
		return
	}
	o.editor.discard(func() { o.connection.load(s) })
}

func (o *opener) chooseFile() {
	p := &picker{env: o.env, modal: o.modal, title: "Open a scenario, map, log or recording", verb: "Open", lists: canOpen, pick: o.openFile}
	p.open(o.folder)
}

// openFile reads a file in the background, and then runs it or plays it.
func (o *opener) openFile(path string) {
	o.jobs.start(func() func() {
		if !recording.Is(path) {
			s, err := o.options.Open(path)
			return func() { o.start(s, err, true) }
		}
		playback, err := recording.Open(path, o.warn)
		if err != nil {
			return func() { o.failed(err) }
		}
		return func() { o.editor.discard(func() { o.runner.Play(playback) }) }
	})
}

// start runs a scenario that has been read, unless that failed. One that has a path
// is added to the menu. If the editor is open, it goes on with that scenario.
func (o *opener) start(s *scenario.Scenario, err error, hasPath bool) {
	if err != nil {
		o.failed(err)
		return
	}
	editing := o.editor.isOpen()
	o.editor.discard(func() {
		o.connection.load(s)
		if hasPath {
			o.scenarios.add(s.Name, s.Title)
		}
		if editing && s.Connect == nil {
			o.editor.openScenario(s)
		}
	})
}

// drop opens one of the files that were dropped on the window. path says where an entry
// is, or gives "" in a browser, where only a map can be read without knowing that.
func (o *opener) drop(files fs.FS, path func(fs.DirEntry) string) {
	entries, err := fs.ReadDir(files, ".")
	if err != nil || len(entries) == 0 {
		o.warn("What was dropped cannot be read.")
		return
	}
	// A scenario comes with its map, and a map with its image, so the YAML file with the shortest name is the one to open.
	rank := func(e fs.DirEntry) int {
		if isYAML(e.Name()) {
			return len(e.Name())
		}
		return math.MaxInt
	}
	first := slices.MinFunc(entries, func(a, b fs.DirEntry) int { return cmp.Compare(rank(a), rank(b)) })
	switch {
	case path(first) == "":
		o.openMap(files, first.Name())
	case first.IsDir():
		o.folder = path(first)
		o.chooseFile()
	default:
		o.openFile(path(first))
	}
}

// openMap runs a map that was dropped on a browser's page. It has no path, so it is not listed.
func (o *opener) openMap(files fs.FS, name string) {
	o.jobs.start(func() func() {
		m, err := mapio.LoadFS(files, name, mapio.Options{Warn: o.warn})
		if err != nil {
			return func() {
				o.failed(fmt.Errorf("%w. In a browser, only a map can be dropped, together with its image", err))
			}
		}
		s, err := scenario.OnMap(name, m, scenario.Options{})
		return func() { o.start(s, err, false) }
	})
}

// scenarioMenu is the toolbar's list of the built-in scenarios, and of the files that were opened or saved.
type scenarioMenu struct {
	*env
	// names are what Options.Open takes, and labels what the menu shows for each.
	names, labels []string
}

func newScenarioMenu(e *env) *scenarioMenu {
	m := &scenarioMenu{env: e}
	for _, builtin := range scenario.Builtins() {
		m.add(builtin.Name, builtin.Title)
	}
	if first := e.runner.Snapshot().Scenario; !slices.Contains(m.names, first.Name) {
		m.add(first.Name, first.Title)
	}
	return m
}

// add lists a scenario last, in place of any of the same name.
func (m *scenarioMenu) add(name, title string) {
	if i := slices.Index(m.names, name); i >= 0 {
		m.names, m.labels = slices.Delete(m.names, i, i+1), slices.Delete(m.labels, i, i+1)
	}
	label := filepath.Base(name)
	if title != "" && title != label {
		label += ": " + title
	}
	m.names, m.labels = append(m.names, name), append(m.labels, label)
}

func (m *scenarioMenu) show(r geom.Rect, open func(name string)) {
	running := m.scene.Scenario.Name
	face := ui.Face{Label: filepath.Base(running), Tip: "Choose a scenario"}
	m.ui.Menu("scenario", r, face, m.labels, slices.Index(m.names, running), func(i int) { open(m.names[i]) })
}
