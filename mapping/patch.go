package mapping

import "gridrover/geom"

// Patch is what there is to see of one cell: enough to draw a grid and measure
// clearance on it, but not the evidence behind it.
type Patch struct {
	Cell      geom.Cell
	Occupancy Occupancy
	// X and Y place an occupied cell's surface from its centre, in 32nds of a cell.
	X, Y int8
}

func (g *Grid) patch(c geom.Cell) Patch {
	p := Patch{Cell: c, Occupancy: g.At(c)}
	if own := g.field.cells.at(c); own.hasSite {
		p.X, p.Y = own.siteX, own.siteY
	}
	return p
}

// Patches returns those that make old, which is as for Changed, look like g.
func (g *Grid) Patches(old *Grid) []Patch {
	var patches []Patch
	changed := g.Changed(old)
	if old == nil {
		old = NewGrid(g.Resolution(), 0)
	}
	for block := range changed {
		for c := range block.Cells() {
			if now := g.At(c); now != old.At(c) || now == Occupied && g.patch(c) != old.patch(c) {
				patches = append(patches, g.patch(c))
			}
		}
	}
	return patches
}

// Apply makes a cell look as a patch says.
func (g *Grid) Apply(p Patch) {
	at := g.cells.edit(p.Cell)
	switch p.Occupancy {
	case Free:
		*at = cell{logOdds: minLogOdds}
	case Occupied:
		const scale = siteUnit / surfaceUnit
		*at = cell{logOdds: maxLogOdds, weight: 1, x: int16(p.X) * scale, y: int16(p.Y) * scale}
		g.field.place(p.Cell, at.offset())
		return
	default:
		*at = cell{}
	}
	g.field.remove(p.Cell)
}

// SetBounds sets what Bounds returns, for a grid that is made by Apply.
func (g *Grid) SetBounds(b geom.Bounds) { g.bounds = b }
