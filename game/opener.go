package game

import (
	"cmp"
	"fmt"
	"io/fs"
	"math"
	"slices"

	"gridrover/engine/recording"
	"gridrover/engine/scenario"
	"gridrover/mapping/mapio"
)

// opener opens scenarios, maps, logs and recordings, once the editor has let go of any unsaved work.
type opener struct {
	*env
	modal  *modal
	editor *scenarioEditor
	// load starts a run. onOpen is called for a file that can be opened again by its path.
	load   func(*scenario.Scenario)
	onOpen func(path, title string)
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
	o.editor.discard(func() { o.load(s) })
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
			return func() { o.start(s, err, o.onOpen) }
		}
		playback, err := recording.Open(path, o.warn)
		if err != nil {
			return func() { o.failed(err) }
		}
		return func() { o.editor.discard(func() { o.runner.Play(playback) }) }
	})
}

// start runs a scenario that has been read, unless that failed, and tells onOpen. If the
// editor is open, it goes on with that scenario.
func (o *opener) start(s *scenario.Scenario, err error, onOpen func(path, title string)) {
	if err != nil {
		o.failed(err)
		return
	}
	editing := o.editor.isOpen()
	o.editor.discard(func() {
		o.load(s)
		onOpen(s.Name, s.Title)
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
		return func() { o.start(s, err, func(string, string) {}) }
	})
}
