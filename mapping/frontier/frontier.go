// Package frontier finds the edges between the known floor and the unknown.
package frontier

import (
	"math"

	"gridrover/geom"
	"gridrover/mapping"
)

// Frontier is a connected stretch of free cells that border on unknown ones.
type Frontier struct {
	// Cells are in the order in which the region grew. They must not be changed.
	Cells    []geom.Cell
	Centroid geom.Vec
}

// Is reports whether c is a frontier cell: free, with an unknown cell at its
// side. Cells right against a wall are not, since the unknown there is the wall.
func Is(g *mapping.Grid, c geom.Cell) bool {
	const minClearanceCells = 1.6
	if g.At(c) != mapping.Free {
		return false
	}
	for _, side := range c.Sides() {
		if g.At(side) == mapping.Unknown {
			return g.Clearance(c) > minClearanceCells*g.Resolution()
		}
	}
	return false
}

// Find returns the frontiers of at least minCells cells that border the free
// space around a cell, nearest first as a wave spreads. It is the wavefront
// frontier detector of Keidar and Kaminka ("Efficient frontier detection for
// robot exploration", 2014): one search spreads over the free cells, and from
// each new frontier cell that it meets a second one grows the whole frontier.
func Find(g *mapping.Grid, from geom.Cell, minCells int) []Frontier {
	return FindWatched(g, from, minCells, Watcher{})
}

// FindWithin is Find with a wave that spreads for only so many steps.
func FindWithin(g *mapping.Grid, from geom.Cell, minCells, steps int) []Frontier {
	return find(g, from, minCells, steps, Watcher{})
}

// Watcher is told of the steps of a search for frontiers. Either function may be nil.
type Watcher struct {
	// Spread is given each new front of the wave, which it must not keep or change.
	Spread func(wave []geom.Cell)
	// Grown is given each frontier, and whether it is long enough to be kept.
	Grown func(f Frontier, kept bool)
}

// FindWatched is Find with a watcher.
func FindWatched(g *mapping.Grid, from geom.Cell, minCells int, w Watcher) []Frontier {
	return find(g, from, minCells, math.MaxInt, w)
}

func find(g *mapping.Grid, from geom.Cell, minCells, steps int, w Watcher) []Frontier {
	if !g.Bounds().Contains(from) {
		return nil
	}
	s := search{grid: g, bounds: g.Bounds().Union(g.Bounds().Min.Around(1)).Union(g.Bounds().Max.Around(1))}
	s.marks = make([]mark, s.bounds.Width()*s.bounds.Height())
	s.visit(from, reached)
	var found []Frontier
	// For speed, the loop works out the index of each mark itself.
	sides, width, origin := (geom.Cell{}).Sides(), s.bounds.Width(), s.bounds.Index(geom.Cell{})
	for wave, next := []geom.Cell{from}, []geom.Cell(nil); len(wave) > 0 && steps >= 0; wave, next = next, wave[:0] {
		steps--
		if w.Spread != nil {
			w.Spread(wave)
		}
		for _, c := range wave {
			borders, here := false, origin+c.X+c.Y*width
			for i := range sides {
				mark := &s.marks[here+sides[i].X+sides[i].Y*width]
				if *mark&reached != 0 {
					continue
				}
				side := c.Add(sides[i])
				o := g.At(side)
				borders = borders || o == mapping.Unknown
				if o == mapping.Free {
					*mark |= reached
					next = append(next, side)
				}
			}
			if borders && Is(g, c) && s.visit(c, grown) {
				f := s.grow(c)
				kept := len(f.Cells) >= minCells
				if kept {
					found = append(found, f)
				}
				if w.Grown != nil {
					w.Grown(f, kept)
				}
			}
		}
	}
	return found
}

type mark uint8

const (
	reached mark = 1 << iota
	grown
)

type search struct {
	grid *mapping.Grid
	// bounds is that of the grid with a border, and marks covers it.
	bounds geom.Bounds
	marks  []mark
}

// visit marks c, and reports whether the mark is new.
func (s *search) visit(c geom.Cell, m mark) bool {
	at := &s.marks[s.bounds.Index(c)]
	fresh := *at&m == 0
	*at |= m
	return fresh
}

// grow collects the frontier cells that connect to seed by sides or corners.
func (s *search) grow(seed geom.Cell) Frontier {
	cells := []geom.Cell{seed}
	var sum geom.Vec
	for i := 0; i < len(cells); i++ {
		sum = sum.Add(s.grid.Lattice().Centre(cells[i]))
		for c := range cells[i].Around(1).Cells() {
			if Is(s.grid, c) && s.visit(c, grown) {
				cells = append(cells, c)
			}
		}
	}
	return Frontier{cells, sum.Scale(1 / float64(len(cells)))}
}
