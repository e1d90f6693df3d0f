package mapping

import "gridrover/geom"

// Piece is an unbroken piece of wall.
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
		var piece Piece
		taken[seed] = true
		for queue := []geom.Cell{seed}; len(queue) > 0; queue = queue[1:] {
			piece.Cells, piece.Bounds = append(piece.Cells, queue[0]), piece.Bounds.Union(queue[0].Around(0))
			for c := range queue[0].Around(gap + 1).Cells() {
				if g.At(c) == Occupied && !taken[c] {
					taken[c], queue = true, append(queue, c)
				}
			}
		}
		pieces = append(pieces, piece)
	}
	return pieces
}

// ClearTransients makes unknown again each piece of wall that is no wider than a size,
// and was seen too briefly to be trusted. It may well have been someone walking by.
func (g *Grid) ClearTransients(size float64) {
	const gap = 4 // A wall that was seen from afar is a dashed line.
	for _, piece := range g.Pieces(gap) {
		glimpse := float64(max(piece.Bounds.Width(), piece.Bounds.Height()))*g.Resolution() <= size
		for _, c := range piece.Cells {
			glimpse = glimpse && g.cells.at(c).hits < firmHits
		}
		for i := 0; glimpse && i < len(piece.Cells); i++ {
			at := g.cells.edit(piece.Cells[i])
			*at = cell{traversed: at.traversed}
			g.publish(piece.Cells[i])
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
