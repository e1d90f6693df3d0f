package slam

import (
	"math"

	"gridrover/geom"
)

// Pyramid is a map prepared for Search. Its lowest level says, for each cell, how
// well a return there fits a wall. Level k holds the best fit of the 2ᵏ × 2ᵏ
// cells that begin at each cell, which bounds the fit of a whole block of shifts.
//
// Levels are added as searches need them, so it is not safe for concurrent use.
type Pyramid struct {
	lattice geom.Lattice
	levels  []level
}

// level holds a fit, from 0 to bestFit, for each cell of its bounds. All others have 0.
type level struct {
	bounds geom.Bounds
	fits   []uint8
}

const bestFit = math.MaxUint8

// NewPyramid prepares points on walls for a search in steps of the given side.
func NewPyramid(walls []geom.Vec, side float64) *Pyramid {
	const spread = 2 // cells from a wall, over which the fit falls to nothing
	lattice := geom.Lattice(side)
	var base level
	for _, p := range walls {
		base.bounds = base.bounds.Union(lattice.Cell(p).Around(spread))
	}
	base.fits = make([]uint8, base.bounds.Width()*base.bounds.Height())
	for _, p := range walls {
		for c := range lattice.Cell(p).Around(spread).Cells() {
			offset := lattice.Centre(c).Sub(p).Scale(1 / (side * (spread + 0.5)))
			if near := 1 - offset.Dot(offset); near > 0 {
				fit := &base.fits[base.bounds.Index(c)]
				*fit = max(*fit, uint8(bestFit*near*near))
			}
		}
	}
	return &Pyramid{lattice, []level{base}}
}

// level returns level k, making it if need be.
func (p *Pyramid) level(k int) *level {
	for len(p.levels) <= k {
		below, half := &p.levels[len(p.levels)-1], 1<<(len(p.levels)-1)
		next := level{bounds: geom.Bounds{Min: below.bounds.Min.Add(geom.C(-half, -half)), Max: below.bounds.Max}}
		width, narrower := next.bounds.Width(), below.bounds.Width()
		next.fits = make([]uint8, width*next.bounds.Height())
		for y := range below.bounds.Height() {
			row := below.fits[y*narrower:][:narrower]
			for _, start := range [...]int{0, half, half * width, half*width + half} {
				above := next.fits[y*width+start:][:narrower]
				for x, fit := range row {
					above[x] = max(above[x], fit)
				}
			}
		}
		p.levels = append(p.levels, next)
	}
	return &p.levels[k]
}

// overlapping returns a block that holds every shift that moves one of the cells into the level.
func (l *level) overlapping(cells []geom.Cell) geom.Bounds {
	low, high := cells[0], cells[0]
	for _, c := range cells {
		low, high = geom.C(min(low.X, c.X), min(low.Y, c.Y)), geom.C(max(high.X, c.X), max(high.Y, c.Y))
	}
	return geom.Bounds{Min: l.bounds.Min.Add(geom.C(-high.X, -high.Y)), Max: l.bounds.Max.Add(geom.C(-low.X, -low.Y))}
}

// sum adds up the fits of the cells, each moved by shift. It gives up, returning
// 0, once the sum can no longer reach needed.
func (l *level) sum(cells []geom.Cell, shift geom.Cell, needed int) int {
	width, height := l.bounds.Width(), l.bounds.Height()
	dx, dy := shift.X-l.bounds.Min.X, shift.Y-l.bounds.Min.Y
	possible := bestFit * len(cells)
	for _, c := range cells {
		if x, y := c.X+dx, c.Y+dy; uint(x) < uint(width) && uint(y) < uint(height) {
			possible += int(l.fits[y*width+x])
		}
		possible -= bestFit
		if possible < needed {
			return 0
		}
	}
	return possible
}
