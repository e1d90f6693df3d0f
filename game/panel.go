package game

import (
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
)

// Sizes, in points.
const (
	panelMargin = 16
	rowHeight   = 23
	tabsHeight  = 36
)

// panel is the tabs at the right of the window.
type panel struct {
	*env
	tabs   []tab
	chosen int
	hidden bool
}

type tab struct {
	label, tip string
	sections   []section
}

// section is a part of a tab. One that has a title can be folded.
type section struct {
	title string
	// when, if not nil, reports whether the section is there at all.
	when func() bool
	// note, if not nil, gives a summary that is shown even when it is folded.
	note func() string
	show func(column *geom.Rect)
}

// scrollID returns the id of the column of the tab with a label.
func scrollID(label string) string { return "panel " + label }

func (p *panel) isHidden() bool { return p.hidden }
func (p *panel) toggle()        { p.hidden = !p.hidden }
func (p *panel) reveal()        { p.hidden = false }

func (p *panel) show(r geom.Rect) {
	u := &p.ui
	faces := make([]ui.Face, len(p.tabs))
	for i, t := range p.tabs {
		faces[i] = ui.Face{Label: t.label, Tip: t.tip}
	}
	p.chosen = u.Tabs(paint.Inset(paint.CutTop(&r, tabsHeight), 6, 0), faces, p.chosen)
	rule(u, paint.CutTop(&r, 1))
	t := p.tabs[p.chosen]
	u.Scroll(scrollID(t.label), r, func(column *geom.Rect) {
		*column = paint.Inset(*column, panelMargin, 0)
		top := column.Min.Y
		for _, s := range t.sections {
			if s.when != nil && !s.when() {
				continue
			}
			if column.Min.Y > top {
				rule(u, paint.Inset(paint.CutTop(column, 1), -panelMargin, 0))
			}
			note := ""
			if s.note != nil {
				note = s.note()
			}
			if s.title == "" {
				s.show(column)
			} else if u.Section(column, s.title, note, true) {
				s.show(column)
				column.Min.Y += 8
			}
		}
	})
}

// layerSwitches is the legend: first the things that are always shown, a few to a
// row, and then a switch for each of the other layers.
type layerSwitches struct{ *env }

func (s layerSwitches) show(column *geom.Rect) {
	const indent = 32
	u := &s.ui
	var row geom.Rect
	for i := range render.Layers {
		if l := &render.Layers[i]; l.Always && l.Applies(s.scene.Snapshot) && l.OccursIn(s.scene.Snapshot) {
			if row.Size().X < 26+ui.Small.Width(l.Name) {
				row = paint.CutTop(column, rowHeight+2)
			}
			r := paint.CutLeft(&row, max(column.Size().X/3-4, 34+ui.Small.Width(l.Name)))
			u.Tip(r, l.Help, "")
			l.Sample(&u.Pen, geom.V(r.Min.X+10, r.Centre().Y), u.Theme)
			u.Write(l.Name, geom.V(r.Min.X+26, r.Centre().Y), paint.Left, ui.Small, u.Theme.Faint)
		}
	}
	column.Min.Y += 4
	for i := range render.Layers {
		if l := &render.Layers[i]; !l.Always && l.Applies(s.scene.Snapshot) {
			r := paint.CutTop(column, rowHeight)
			if u.Switch("layer "+l.Name, r, indent, l.Name, s.scene.Shows(l)) {
				s.scene.Flipped[l.Name] = !s.scene.Flipped[l.Name]
			}
			l.Sample(&u.Pen, geom.V(r.Min.X+11, r.Centre().Y), u.Theme)
			u.Tip(r, l.Help, "")
		}
	}
}
