package game

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render/paint"
	"gridrover/robot/pilot"
)

func (a *app) showEditor() {
	u, b := &a.ui, a.studio.bench
	rest := u.Window()
	toolbar, status, panel := paint.CutTop(&rest, toolbarHeight), paint.CutBottom(&rest, statusHeight), paint.CutRight(&rest, panelWidth)
	a.showBench(b, rest)

	a.backdrop(panel)
	a.rule(paint.CutLeft(&panel, 1))
	u.Scroll("bench", panel, func(column *geom.Rect) {
		inner := paint.Inset(*column, 14, 0)
		a.showBenchTools(b, &inner)
		a.showOrders(b, &inner)
		column.Min.Y = inner.Min.Y + 10
	})

	a.backdrop(status)
	a.rule(paint.CutTop(&status, 1))
	status = paint.Inset(status, 14, 0)
	if paint.Inside(u.In.Pointer, b.view.Area) {
		at := b.view.World(u.In.Pointer)
		u.Label(fmt.Sprintf("%.2f, %.2f m", at.X, at.Y), paint.CutRight(&status, 150), paint.Right, ui.Body, u.Theme.Faint)
	}
	u.Label(b.tool.hint, status, paint.Left, ui.Large, u.Theme.Ink)

	// These come last, since they may end the editing.
	a.showEditorToolbar(b, toolbar)
	a.obeyEditorKeys()
}

func (a *app) showEditorToolbar(b *bench, r geom.Rect) {
	u := &a.ui
	a.backdrop(r)
	a.rule(paint.CutBottom(&r, 1))
	r = paint.Box(r.Min.X+10, r.Min.Y+8, r.Size().X-20, 34)
	next := func(c command, tip string, face ui.Face) {
		face.Tip, face.Key = tip, c.key
		if u.Button("bench "+c.help, paint.CutLeft(&r, face.Width()+8), face) {
			c.do(a)
		}
		r.Min.X += 4
	}
	next(runSceneCommand, runSceneCommand.help, ui.Face{Label: "Run", Icon: ui.PlayIcon, On: true})
	next(saveSceneCommand, saveSceneCommand.help, ui.Face{Label: "Save", Icon: ui.SaveIcon})
	a.rule(paint.Inset(paint.CutLeft(&r, 13), 6, 5))
	r.Min.X += 4
	next(undoCommand, "Undo: "+cmp.Or(b.Last(), "nothing"), ui.Face{Label: "Undo", Flat: b.Last() == ""})
	next(redoCommand, "Redo: "+cmp.Or(b.Next(), "nothing"), ui.Face{Label: "Redo", Flat: b.Next() == ""})
	next(fitSceneCommand, fitSceneCommand.help, ui.Face{Label: "Fit", Icon: ui.FitIcon, Flat: true})

	last := func(c command, face ui.Face) {
		a.button(paint.CutRight(&r, face.Width()), c, face)
		r.Max.X -= 4
	}
	last(helpCommand, ui.Face{Icon: ui.HelpIcon, Flat: true})
	last(leaveCommand, ui.Face{Label: "Leave the editor"})
	a.showFileMenu(&r)
	name := b.name()
	if b.Unsaved() {
		name += ", unsaved"
	}
	u.Label(name, paint.Inset(r, 10, 0), paint.Centre, ui.Strong, u.Theme.Ink)
}

func (a *app) showBenchTools(b *bench, column *geom.Rect) {
	u := &a.ui
	u.Label("Tools", paint.CutTop(column, 36), paint.Left, ui.Strong, u.Theme.Ink)
	var row geom.Rect
	for i := range benchTools {
		if i%2 == 0 {
			row = paint.CutTop(column, 38)
		}
		t, slot := &benchTools[i], paint.Inset(paint.CutLeft(&row, column.Size().X/2), 2, 2)
		if u.Button("bench tool "+t.name, slot, ui.Face{Label: t.name, Icon: t.icon, Tip: t.hint, Key: benchKey(i), On: t == b.tool}) {
			a.takeTool(t)
		}
	}
}

// showOrders shows the parts of a scenario that have no place on its map.
func (a *app) showOrders(b *bench, column *geom.Rect) {
	const labelWidth = 76
	u, s := &a.ui, b.Scenario()
	column.Min.Y += 6
	u.Label("Scenario", paint.CutTop(column, 36), paint.Left, ui.Strong, u.Theme.Ink)
	if typed, changed := u.Field("title", a.formRow(column, "Title", labelWidth), s.Title); changed {
		b.SetTitle(strings.TrimSpace(typed))
	}
	missions := pilot.Missions()
	names := make([]string, len(missions))
	for i, m := range missions {
		names[i] = string(m)
	}
	u.Menu("mission", a.formRow(column, "Mission", labelWidth), ui.Face{Label: string(s.Mission)}, names, slices.Index(missions, s.Mission),
		func(i int) { b.SetMission(missions[i]) })
	whole := func(label, tip string, x uint64, set func(uint64)) {
		r := a.formRow(column, label, labelWidth)
		u.Tip(r, tip, "")
		if typed, changed := u.Field(label, r, strconv.FormatUint(x, 10)); changed {
			if x, err := strconv.ParseUint(strings.TrimSpace(typed), 10, 64); err == nil {
				set(x)
			} else {
				a.warn(fmt.Sprintf("%s must be a whole number, not %q.", label, typed))
			}
		}
	}
	whole("Walkers", "More people, who start at random places and so are not shown here", uint64(b.Walkers()),
		func(n uint64) { a.allowed(b.SetWalkers(int(min(n, 1<<30)))) })
	whole("Seed", "Another seed gives other noise, and people who turn other ways", s.Seed, b.SetSeed)
	if known := s.KnownMap != nil; u.Switch("known map", paint.CutTop(column, 32), 0, "The robot knows the map", known) {
		b.SetKnownMap(!known)
	}
	if s.Mission != pilot.Forage && (len(s.Food) > 0 || s.Forage.Nest != nil) {
		u.Paragraph(column, "Only the forage mission heeds food and the nest.")
	}
	if s.Mission != pilot.Deliver && len(s.Customers) > 0 {
		u.Paragraph(column, "Customers are for the deliver mission.")
	}
}
