package game

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render/paint"
	"gridrover/robot/pilot"
)

func (d *draft) showPanel(r geom.Rect) {
	d.ui.Scroll("editor", beginPanel(&d.ui, r), func(column *geom.Rect) {
		inner := paint.Inset(*column, 14, 0)
		d.showTools(&inner)
		d.showSettings(&inner)
		column.Min.Y = inner.Min.Y + 10
	})
}

func (d *draft) showStatus(r geom.Rect) {
	u := &d.ui
	r = beginStatus(u, r)
	if paint.Inside(u.In.Pointer, d.view.Area) {
		u.Label(position(d.view.World(u.In.Pointer)), paint.CutRight(&r, 150), paint.Right, ui.Body, u.Theme.Faint)
	}
	u.Label(d.tools.tool().hint, r, paint.Left, ui.Large, u.Theme.Ink)
}

// showTools has a button for each tool, two to a row.
func (d *draft) showTools(column *geom.Rect) {
	u := &d.ui
	u.Label("Tools", paint.CutTop(column, 36), paint.Left, ui.Strong, u.Theme.Ink)
	var row geom.Rect
	for i, t := range d.tools.all() {
		if i%2 == 0 {
			row = paint.CutTop(column, 38)
		}
		slot := paint.Inset(paint.CutLeft(&row, column.Size().X/2), 2, 2)
		if u.Button("editor tool "+t.name, slot, ui.Face{Label: t.name, Icon: t.icon, Tip: t.hint, Key: toolKey(i), On: t.name == d.tools.tool().name}) {
			d.chooseTool(i)
		}
	}
}

// showSettings shows the parts of a scenario that have no place on its map.
func (d *draft) showSettings(column *geom.Rect) {
	const labelWidth = 76
	u, s := &d.ui, d.doc.Scenario()
	column.Min.Y += 6
	u.Label("Scenario", paint.CutTop(column, 36), paint.Left, ui.Strong, u.Theme.Ink)
	if typed, changed := u.Field("title", formRow(u, column, "Title", labelWidth), s.Title); changed {
		d.doc.SetTitle(strings.TrimSpace(typed))
	}
	missions := pilot.Missions()
	names := make([]string, len(missions))
	for i, m := range missions {
		names[i] = string(m)
	}
	u.Menu("mission", formRow(u, column, "Mission", labelWidth), ui.Face{Label: string(s.Mission)}, names, slices.Index(missions, s.Mission),
		func(i int) { d.doc.SetMission(missions[i]) })
	whole := func(label, tip string, x uint64, set func(uint64)) {
		r := formRow(u, column, label, labelWidth)
		u.Tip(r, tip, "")
		if typed, changed := u.Field(label, r, strconv.FormatUint(x, 10)); changed {
			if x, err := strconv.ParseUint(strings.TrimSpace(typed), 10, 64); err == nil {
				set(x)
			} else {
				d.warn(fmt.Sprintf("%s must be a whole number, not %q.", label, typed))
			}
		}
	}
	whole("Walkers", "More people, who start at random places and so are not shown here", uint64(d.doc.Walkers()),
		func(n uint64) { d.succeeded(d.doc.SetWalkers(int(min(n, math.MaxInt32)))) })
	whole("Seed", "Another seed gives other noise, and people who turn other ways", s.Seed, d.doc.SetSeed)
	if known := s.KnownMap != nil; u.Switch("known map", paint.CutTop(column, 32), 0, "The robot knows the map", known) {
		d.doc.SetKnownMap(!known)
	}
	noteUnusedFood(u, column, s)
	if !s.Mission.VisitsCustomers() && len(s.Customers) > 0 {
		u.Paragraph(column, "This mission does not visit customers.")
	}
}
