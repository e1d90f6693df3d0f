package planning

import (
	"cmp"
	"math"
	"slices"

	"gridrover/geom"
)

// spatialIndex finds nearby points quickly. It sorts numbered points into the squares of a coarse grid.
type spatialIndex struct {
	lattice geom.Lattice
	bounds  geom.Bounds
	// used holds every square that has a point.
	used    geom.Bounds
	squares [][]indexedPoint
	found   []nearPoint
}

type indexedPoint struct {
	id int
	at geom.Vec
}

type nearPoint struct {
	indexedPoint
	dist float64
}

// reset empties the index, for points in m. Its squares are at least side wide.
func (ix *spatialIndex) reset(m *Costmap, side float64) {
	const maxSquaresAcross = 128
	area := m.lattice.Rect(m.bounds)
	ix.lattice = geom.Lattice(max(side, area.Size().X/maxSquaresAcross, area.Size().Y/maxSquaresAcross))
	ix.bounds = ix.lattice.Cell(area.Min).Around(0).Union(ix.lattice.Cell(area.Max).Around(0))
	ix.used = geom.Bounds{}
	count := ix.bounds.Width() * ix.bounds.Height()
	ix.squares = slices.Grow(ix.squares[:0], count)[:count]
	for i := range ix.squares {
		ix.squares[i] = ix.squares[i][:0]
	}
}

func (ix *spatialIndex) add(id int, at geom.Vec) {
	c := ix.lattice.Cell(at)
	square := &ix.squares[ix.bounds.Index(c)]
	*square = append(*square, indexedPoint{id, at})
	ix.used = ix.used.Union(c.Around(0))
}

// within returns the points at most radius from p, nearest first. They are valid until the next call.
func (ix *spatialIndex) within(p geom.Vec, radius float64) []nearPoint {
	ix.found = ix.found[:0]
	for c := range ix.lattice.Around(p, radius).Intersect(ix.used).Cells() {
		for _, s := range ix.squares[ix.bounds.Index(c)] {
			if dist := s.at.Dist(p); dist <= radius {
				ix.found = append(ix.found, nearPoint{s, dist})
			}
		}
	}
	slices.SortFunc(ix.found, func(x, y nearPoint) int { return cmp.Or(cmp.Compare(x.dist, y.dist), x.id-y.id) })
	return ix.found
}

// nearest returns the point nearest to p. There must be one.
func (ix *spatialIndex) nearest(p geom.Vec) nearPoint {
	best := nearPoint{dist: math.Inf(1)}
	// Look twice as far each time, until the best point is within the distance covered.
	for radius := ix.lattice.Rect(ix.used).Dist(p) + float64(ix.lattice)/2; ; radius = min(2*radius, best.dist) {
		for c := range ix.lattice.Around(p, radius).Intersect(ix.used).Cells() {
			for _, s := range ix.squares[ix.bounds.Index(c)] {
				if dist := s.at.Dist(p); dist < best.dist {
					best = nearPoint{s, dist}
				}
			}
		}
		if best.dist <= radius {
			return best
		}
	}
}
