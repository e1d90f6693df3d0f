package game

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"gridrover/engine/recording"
	"gridrover/engine/scenario"
	"gridrover/mapping/mapio"
)

func canOpen(name string) bool {
	return isYAML(name) || hasExtension(name, ".png", ".pgm", ".jpg", ".jpeg", ".bmp", ".csv", ".map", ".log", ".clf", ".gz", recording.Extension)
}

func (a *app) chooseFile() {
	a.browse(&picker{title: "Open a scenario, map, log or recording", verb: "Open", lists: canOpen, pick: a.openFile}, a.folder)
}

// openFile reads a file behind the window, and then runs it or plays it.
func (a *app) openFile(path string) {
	a.behind(func() func() {
		if !recording.Is(path) {
			s, err := a.options.Open(path)
			return a.opened(s, err, true)
		}
		film, err := recording.Open(path, a.warn)
		if err != nil {
			return a.opened(nil, err, false)
		}
		return func() { a.leaveWork(func() { a.runner.Play(film) }) }
	})
}

// opened returns what to do with a scenario that has been read, and which can be read again if it is listed.
func (a *app) opened(s *scenario.Scenario, err error, listed bool) func() {
	if err != nil {
		return func() { a.warn(fmt.Sprint("Cannot open ", err)) }
	}
	return func() {
		editing := a.studio.editing
		a.leaveWork(func() {
			if a.load(s); listed {
				a.list(s.Name, s.Title)
			}
			if editing && s.Connect == nil {
				a.editScenario(s)
			}
		})
	}
}

// list puts a file among the scenarios of the toolbar's menu.
func (a *app) list(path, title string) {
	a.worlds = append(slices.DeleteFunc(a.worlds, func(w world) bool { return w.name == path }), world{path, title})
}

// drop opens one of the files that were dropped on the window. path says where an entry
// is, or gives "" in a browser, where only a map can be read without knowing that.
func (a *app) drop(files fs.FS, path func(fs.DirEntry) string) {
	entries, err := fs.ReadDir(files, ".")
	if err != nil || len(entries) == 0 {
		a.warn("What was dropped cannot be read.")
		return
	}
	// A scenario comes with its map, and a map with its image.
	rank := func(e fs.DirEntry) int {
		if isYAML(e.Name()) {
			return len(e.Name()) - 1000
		}
		return 0
	}
	first := slices.MinFunc(entries, func(a, b fs.DirEntry) int { return rank(a) - rank(b) })
	switch name := first.Name(); {
	case path(first) != "" && first.IsDir():
		a.folder = path(first)
		a.chooseFile()
	case path(first) != "":
		a.openFile(path(first))
	default:
		a.behind(func() func() {
			m, err := mapio.LoadFS(files, name, mapio.Options{Warn: a.warn})
			if err != nil {
				return a.opened(nil, fmt.Errorf("%w. In a browser, only a map can be dropped, together with its image", err), false)
			}
			s, err := scenario.OnMap(name, m, scenario.Options{})
			return a.opened(s, err, false)
		})
	}
}

// saveScene saves the scenario being built, and then goes on. Only a file that the editor
// itself has written is replaced without a question.
func (a *app) saveScene(then func()) {
	if b := a.studio.bench; b.path != "" {
		a.writeScene(b, b.path, scenario.Replace, then)
	} else {
		a.saveSceneAs(then)
	}
}

func (a *app) saveSceneAs(then func()) {
	b, folder := a.studio.bench, a.folder
	if source := cmp.Or(b.path, b.Scenario().Name); isYAML(source) && isFolder(filepath.Dir(source)) && filepath.Base(source) != source {
		folder = filepath.Dir(source)
	}
	a.browse(&picker{title: "Save the scenario, with its map beside it", verb: "Save", lists: isYAML, name: stem(b.name()) + ".yaml", pick: func(path string) {
		if !isYAML(path) {
			path += ".yaml"
		}
		a.writeScene(b, path, scenario.Save, then)
	}}, folder)
}

func (a *app) writeScene(b *bench, path string, write func(string, *scenario.Scenario) error, then func()) {
	s := b.Scenario()
	switch err := write(path, s); {
	case errors.Is(err, fs.ErrExist):
		a.confirm("Replace it?", err.Error()+". Replacing it loses all that it holds, comments included.",
			choice{"Another name…", func() { a.saveSceneAs(then) }}, choice{"Replace", func() { a.writeScene(b, path, scenario.Replace, then) }})
	case err != nil:
		a.warn(capital(err.Error()))
	default:
		b.path = path
		b.MarkSaved(s)
		a.list(path, s.Title)
		a.tell("Saved as " + path)
		if err := canStart(s); err != nil {
			a.warn(fmt.Sprint("As it is, it will not run: ", err))
		}
		then()
	}
}
