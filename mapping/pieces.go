package mapping

import (
	"math"
	"slices"

	"gridrover/geom"
)

// Piece is a connected component of the occupied cells.
type Piece struct {
	Cells  []geom.Cell
	Bounds geom.Bounds
}

// Pieces returns the pieces that the occupied cells make up, where a gap of up to so many cells is no break.
func (g *Grid) Pieces(gap int) []Piece {
	var pieces []Piece
	taken := map[geom.Cell]bool{}
	for seed := range g.bounds.Cells() {
		if g.At(seed) != Occupied || taken[seed] {
			continue
		}
		piece := Piece{Cells: []geom.Cell{seed}}
		taken[seed] = true
		for i := 0; i < len(piece.Cells); i++ {
			piece.Bounds = piece.Bounds.Union(piece.Cells[i].Around(0))
			for c := range piece.Cells[i].Around(gap + 1).Cells() {
				if g.At(c) == Occupied && !taken[c] {
					taken[c] = true
					piece.Cells = append(piece.Cells, c)
				}
			}
		}
		pieces = append(pieces, piece)
	}
	return pieces
}

// ClearTransients makes unknown again each piece of wall that is no wider than a size,
// and was seen too briefly to be trusted. It may well have been someone walking by. A post was not, so it stays.
func (g *Grid) ClearTransients(size float64) {
	const maxGap = 0.2 // m; a wall that was seen from far away has gaps between the beams.
	trusted := func(c geom.Cell) bool { return g.cells.at(c).hits >= staticHits || g.cells.at(c).isPost() }
	for _, piece := range g.Pieces(int(math.Round(maxGap / g.Resolution()))) {
		width := float64(max(piece.Bounds.Width(), piece.Bounds.Height())) * g.Resolution()
		if width <= size && !slices.ContainsFunc(piece.Cells, trusted) {
			for _, c := range piece.Cells {
				*g.cells.edit(c) = cell{traversed: g.Traversed(c)}
				g.updateField(c)
			}
		}
	}
}

// Walls returns a point on the surface of every occupied cell that has one.
func (g *Grid) Walls() []geom.Vec {
	var points []geom.Vec
	for c := range g.bounds.Cells() {
		if g.field.cells.at(c).hasSite {
			points = append(points, g.surface(c).Point)
		}
	}
	return points
}
