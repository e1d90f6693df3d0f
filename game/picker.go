package game

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render/paint"
)

// picker is a dialog in which a file is chosen, to be opened or written.
type picker struct {
	*env
	modal       *modal
	title, verb string
	// lists says which files are shown.
	lists func(name string) bool
	pick  func(path string)

	folder, name string
	entries      []entry
	problem      string
	focused      bool
}

type entry struct {
	name   string
	folder bool
}

// visit lists a folder, its own folders first.
func (p *picker) visit(folder string) {
	if full, err := filepath.Abs(folder); err == nil {
		folder = full
	}
	found, err := os.ReadDir(folder)
	p.folder = folder
	p.entries, p.problem = nil, ""
	if err != nil {
		p.problem = capital(err.Error())
	}
	var files []entry
	for _, e := range found {
		leadsToFolder := e.IsDir() || e.Type() == fs.ModeSymlink && isFolder(filepath.Join(folder, e.Name()))
		switch {
		case strings.HasPrefix(e.Name(), "."):
		case leadsToFolder:
			p.entries = append(p.entries, entry{e.Name(), true})
		case p.lists(e.Name()):
			files = append(files, entry{e.Name(), false})
		}
	}
	p.entries = append(p.entries, files...)
}

// open shows the dialog, at a folder.
func (p *picker) open(folder string) {
	if p.requireFiles() {
		p.visit(folder)
		p.modal.open(p.show)
	}
}

func (p *picker) show() {
	const row = 28
	u := &p.ui
	body, foot := p.modal.card(p.title, geom.V(600, 380))
	top := paint.CutTop(&body, 32)
	if u.Button("parent", paint.CutLeft(&top, 56), ui.Face{Label: "Up", Tip: "Go to the folder that holds this one"}) {
		p.visit(filepath.Dir(p.folder))
	}
	top.Min.X += 10
	u.Label(ui.Body.Tail(p.folder, top.Size().X), top, paint.Left, ui.Body, u.Theme.Faint) // The end of a path says the most.

	bottom := paint.CutBottom(&body, 36)
	list := paint.Inset(body, 0, 8)
	u.Frame(list, 6, 1, u.Theme.Rule)
	if len(p.entries) == 0 {
		u.Label(cmp.Or(p.problem, "There is nothing of the kind in this folder."), paint.Inset(list, 10, 0), paint.Centre, ui.Body, u.Theme.Faint)
	}
	u.Scroll("files in "+p.folder, paint.Inset(list, 3, 3), func(column *geom.Rect) {
		for _, e := range p.entries {
			r := paint.CutTop(column, row)
			if !paint.Overlap(r, list) {
				continue
			}
			label := e.name
			if e.folder {
				label += string(filepath.Separator)
			}
			switch clicked := u.Entry("file "+e.name, r, label, e.name == p.name); {
			case clicked && e.folder:
				p.visit(filepath.Join(p.folder, e.name))
			case clicked && e.name == p.name: // The second of two clicks.
				p.modal.setEntered(true)
			case clicked:
				p.name = e.name
			}
		}
	})
	if !p.focused {
		p.focused = true
		u.Focus("file name", p.name)
	}
	if typed, changed := u.Field("file name", formRow(u, &bottom, "Name or path", 110), p.name); changed {
		p.name = strings.TrimSpace(typed)
	}
	p.modal.showChoices(foot, choice{p.verb, func() {
		path := p.name
		if !filepath.IsAbs(path) {
			path = filepath.Join(p.folder, path)
		}
		if isFolder(path) {
			p.name, p.focused = "", false
			p.open(path)
		} else {
			p.pick(path)
		}
	}})
}
