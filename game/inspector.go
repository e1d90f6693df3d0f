package game

import (
	"cmp"
	"fmt"
	"math"

	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/render"
	"gridrover/render/paint"
)

const inspectorRow = 21

// fact is a line of the inspector.
type fact struct{ name, value string }

// inspector says what the robot knows of what is pinned, or else of what is under the pointer.
type inspector struct {
	*env
	pinned *selection
}

func (in *inspector) unpin() { in.pinned = nil }

// pin reports whether a gesture that ended in a view pins something, and if so pins it.
// A right-click on the floor does, and so does the Select tool's click on anything but a cell.
func (in *inspector) pin(g *gesture, v *render.View, selecting bool) bool {
	if g.dragged {
		return false
	}
	s := selectionAt(&in.scene, v, in.ui.In.Pointer)
	if g.right && g.target != nil || !g.right && (!selecting || s.kind == aCell) {
		return false
	}
	in.pinned = &s
	return true
}

// inspect returns what there is to report, if anything. pointed is the view that the pointer is in, or nil.
func (in *inspector) inspect(pointed *render.View) (r report, ok bool) {
	switch {
	case in.pinned != nil:
		return in.pinned.report(&in.scene), true
	case pointed != nil:
		return selectionAt(&in.scene, pointed, in.ui.In.Pointer).report(&in.scene), true
	default:
		return r, false
	}
}

// show takes as much off the bottom of the panel as it needs.
func (in *inspector) show(panel *geom.Rect, pointed *render.View) {
	const headingRow, whyRow, minRows = 32, 20, 3
	u := &in.ui
	found, ok := in.inspect(pointed)
	height := float64(len(found.facts)) * inspectorRow
	if found.why != "" {
		height += whyRow * float64(len(ui.Small.Wrap(found.why, panel.Size().X-2*panelMargin)))
	}
	r := paint.Inset(paint.CutBottom(panel, headingRow+max(height, minRows*inspectorRow)+6), panelMargin, 0)
	heading := paint.CutTop(&r, headingRow)
	note := position(found.at)
	switch {
	case !ok:
		u.Paragraph(&r, "Point at a cell, frontier, particle, track or customer. Click to pin it here; for a cell, right-click.")
	case in.pinned != nil:
		if face := (ui.Face{Label: "Unpin"}); u.Button("unpin", paint.Inset(paint.CutRight(&heading, face.Width()), 0, 4), face) {
			in.unpin()
		}
		found.title = cmp.Or(found.title, note)
	default:
		u.Label(note, paint.CutRight(&heading, ui.Small.Width(note)+4), paint.Right, ui.Small, u.Theme.Faint)
	}
	u.Label(cmp.Or(found.title, "Inspector"), heading, paint.Left, ui.Strong, u.Theme.Ink)
	for _, f := range found.facts {
		u.Pair(paint.CutTop(&r, inspectorRow), f.name, f.value)
	}
	if found.why != "" {
		u.Paragraph(&r, found.why)
	}
}

// drawPin draws a ring around what is pinned.
func (in *inspector) drawPin(v *render.View) {
	if u, sel := &in.ui, in.pinned; sel != nil {
		at := v.Point(sel.report(&in.scene).at)
		u.Ring(at, 17, 4, u.Theme.Floor)
		u.Ring(at, 17, 1.8, u.Theme.Ink)
		if sel.kind != aCustomer {
			u.Disc(at, 1.8, u.Theme.Ink)
		}
	}
}

var occupancyNames = map[mapping.Occupancy]string{mapping.Free: "free", mapping.Occupied: "occupied", mapping.Unknown: "unknown"}

// cellFacts returns what a grid knows of the cell at a point.
func cellFacts(g *mapping.Grid, at geom.Vec) []fact {
	const saturated = 0.999 // The share of the grid's reach from which a clearance is only a lower bound.
	cell := g.Lattice().Cell(at)
	evidence := g.Evidence(cell)
	clearance := fmt.Sprintf("%.2f m", g.Clearance(cell))
	if g.At(cell) == mapping.Unknown {
		clearance = "unknown"
	} else if g.Clearance(cell) >= saturated*g.Reach() {
		clearance = "over " + clearance
	}
	count := func(n int) string {
		if n == math.MaxUint8 { // The grid counts no further.
			return "255+"
		}
		return fmt.Sprint(n)
	}
	return []fact{
		{"Cell", fmt.Sprintf("%s, %s solid", occupancyNames[g.At(cell)], render.Percent(evidence.Probability))},
		{"Beams", fmt.Sprintf("%s hit, %s passed", count(evidence.Hits), count(evidence.Misses))},
		{"Clearance", clearance},
	}
}
