package mapping

import (
	"fmt"
	"math"

	"gridrover/geom"
)

// Adopt fills an empty grid from a finished map, of any resolution and rotation.
// Every edge of the map's free space becomes a wall. Where only unknown cells
// lie beyond, it is only just occupied, so the first beam through it removes it.
// It fails if the grid would have over 100 million cells.
func (g *Grid) Adopt(m *Map) error {
	const maxCells = 100e6
	known := m.Known()
	if known.Empty() {
		return nil
	}
	extent, frame := m.Extent(known), m.Origin.Frame()
	if size := extent.Size(); size.X*size.Y > maxCells*g.Resolution()*g.Resolution() {
		return fmt.Errorf("a known map of %.0f × %.0f m is over the limit of 100 million cells of %g m", size.X, size.Y, g.Resolution())
	}
	g.bounds = g.lattice.Around(extent.Min, 0).Union(g.lattice.Around(extent.Max, 0))
	for c := range g.bounds.Cells() {
		switch o := m.At(m.Lattice().Cell(frame.Local(g.lattice.Centre(c)))); {
		case o == Free:
			*g.cells.edit(c) = cell{logOdds: minLogOdds, misses: math.MaxUint8}
		case o != Unknown:
			*g.cells.edit(c) = cell{logOdds: maxLogOdds, hits: staticHits}
		}
	}

	var walls []geom.Cell
	samples := int(math.Ceil(m.Resolution/g.Resolution() - 1e-9))
	for free := range known.Cells() {
		for _, beyond := range free.Sides() {
			if m.At(free) != Free || m.At(beyond) == Free {
				continue
			}
			logOdds, width := int16(occupiedLogOdds), 0.0
			if m.At(beyond) != Unknown {
				logOdds, width = maxLogOdds, m.widthAt(beyond)
			}
			inside, outside := m.Centre(free), m.Centre(beyond)
			middle, across := inside.Lerp(outside, 0.5), inside.Sub(outside)
			for i := range samples {
				s := Surface{middle.Add(across.Perp().Scale((float64(i)+0.5)/float64(samples) - 0.5)), across.Unit()}
				c := g.surfaceCell(s.Point, s.Facing)
				at := g.cells.edit(c)
				at.logOdds = max(at.logOdds, logOdds)
				at.hits, at.misses = staticHits, 0
				g.hit(c, s, 0)
				g.narrowTo(c, width)
				walls = append(walls, c)
			}
		}
	}
	for _, c := range walls {
		g.cells.edit(c).weight = maxWeight
	}
	return nil
}
