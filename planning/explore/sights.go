package explore

import (
	"gridrover/geom"
	"gridrover/mapping"
)

// These lengths are shares of the lidar's range.
const (
	// sightSpacing holds near the robot.
	sightSpacing = 0.09
	// deepest is how far behind the frontiers the unknown is looked into.
	deepest = 0.4
	// shortestWall is how much of a wall must have been seen for it to be carried on.
	shortestWall = 0.15
)

// sight is a piece of unknown ground that may turn out to be floor.
type sight struct {
	// at is a point in the middle of it.
	at   geom.Vec
	area float64
	// option is the index of the option that it lies behind, and depth how far behind.
	option int
	depth  float64
	// open is set if the unknown behind its frontier goes on, further than is looked into.
	open bool
	// gate is set if it may be the way into a whole new part of the building.
	gate bool
}

// wave spreads from the frontiers over the unknown ground that the robot would fit on.
type wave struct {
	*prospect
	bounds geom.Bounds
	// walled marks the cells that a likely wall runs through.
	visited, walled []bool
	drops           []drop
}

// drop is a cell that a wave has covered.
type drop struct {
	sight
	cell geom.Cell
	// source is the index of the drop that the wave started from to get here.
	source int
}

// findSights returns the unknown ground behind the options, as far as the walls that are likely there.
func (p *prospect) findSights(likely []geom.Segment) []sight {
	lattice, reach := p.floor.Lattice(), p.Spec.Lidar.Range
	margin := int(deepest*reach/float64(lattice)) + 8
	w := wave{prospect: p, bounds: p.floor.Bounds().Min.Around(margin).Union(p.floor.Bounds().Max.Around(margin))}
	w.visited, w.walled = make([]bool, w.bounds.Width()*w.bounds.Height()), make([]bool, w.bounds.Width()*w.bounds.Height())
	for _, wall := range likely {
		for cell := range geom.Line(lattice.Cell(wall.A), lattice.Cell(wall.B)) {
			if w.bounds.Contains(cell) {
				w.walled[w.bounds.Index(cell)] = true
			}
		}
	}
	for i, o := range p.Options {
		for cell := range lattice.Around(o.Target, Patch(p.Spec, p.Grid)).Cells() {
			if p.Grid.Sees(o.Target, lattice.Centre(cell)) && !w.crossesWall(lattice.Cell(o.Viewpoint), cell) {
				w.visit(cell, i, 0, len(w.drops))
			}
		}
	}
	for i := 0; i < len(w.drops) && !w.drops[i].open; i++ {
		if !w.isWalled(w.drops[i].cell) {
			w.spread(w.drops[i])
		}
	}
	w.markGates()
	return w.gather()
}

func (w *wave) isWalled(c geom.Cell) bool { return w.bounds.Contains(c) && w.walled[w.bounds.Index(c)] }

// crossesWall reports whether a likely wall lies between two cells.
func (w *wave) crossesWall(from, to geom.Cell) bool {
	last := from
	for c := range geom.Line(from, to) {
		if w.isWalled(c) && c != to || !w.isWalled(c) && w.isWalled(geom.C(last.X, c.Y)) && w.isWalled(geom.C(c.X, last.Y)) {
			return true
		}
		last = c
	}
	return false
}

func (w *wave) spread(d drop) {
	for _, side := range d.cell.Sides() {
		w.visit(side, d.option, d.depth+float64(w.floor.Lattice()), d.source)
	}
}

// visit adds a cell to the wave if it is new, and has unknown ground that the robot would fit on.
func (w *wave) visit(cell geom.Cell, option int, depth float64, source int) {
	if !w.bounds.Contains(cell) || w.visited[w.bounds.Index(cell)] {
		return
	}
	w.visited[w.bounds.Index(cell)] = true
	g, s := w.Grid, sight{option: option, depth: depth, open: depth >= deepest*w.Spec.Lidar.Range}
	for fine := range w.within(cell).Cells() {
		if g.At(fine) != mapping.Unknown {
			continue
		}
		if g.Struck(fine) {
			return // A wall is taking shape here.
		}
		if g.Clearance(fine) >= w.Spec.Radius {
			s.area, s.at = s.area+g.Resolution()*g.Resolution(), g.Lattice().Centre(fine)
		}
	}
	if s.area > 0 {
		w.drops = append(w.drops, drop{s, cell, source})
	}
}

// markGates marks where the wave started on its way to its full depth, and all that is behind
// those frontiers as open. A likely wall may have a door in it, so where only that encloses a
// pocket, it is a gate too.
func (w *wave) markGates() {
	covered, leads := len(w.drops), make([]bool, len(w.Frontiers))
	mark := func(d drop) { leads[w.Options[d.option].Frontier], w.drops[d.source].gate = true, true }
	for _, d := range w.drops {
		if d.open {
			mark(d)
		}
	}
	for i, d := range w.drops {
		w.drops[i].open = leads[w.Options[d.option].Frontier]
	}
	for i := 0; i < len(w.drops); i++ { //nolint:intrange // The wave grows meanwhile.
		switch d := w.drops[i]; {
		case leads[w.Options[d.option].Frontier]:
		case d.open:
			mark(d)
		case i >= covered:
			w.spread(d)
		case w.isWalled(d.cell):
			d.source, d.depth = i, 0
			w.spread(d)
		}
	}
	w.drops = w.drops[:covered]
}

// gather makes one sight of the drops that share a block and a frontier.
func (w *wave) gather() []sight {
	type key struct {
		block
		frontier int
	}
	var sights []sight
	var moments []geom.Vec
	index, owner := map[key]int{}, make([]int, len(w.drops))
	for i, d := range w.drops {
		k := key{w.blockAt(d.at, sightSpacing), w.Options[d.option].Frontier}
		j, ok := index[k]
		if !ok {
			j, index[k] = len(sights), len(sights)
			sights, moments = append(sights, sight{at: d.at, option: d.option, depth: d.depth}), append(moments, geom.Vec{})
		}
		s := &sights[j]
		s.area, s.open, s.gate = s.area+d.area, s.open || d.open, s.gate || d.gate
		owner[i], moments[j] = j, moments[j].Add(d.at.Scale(d.area))
	}
	for i, d := range w.drops {
		s := &sights[owner[i]]
		if middle := moments[owner[i]].Scale(1 / s.area); d.at.Dist(middle) < s.at.Dist(middle) {
			s.at, s.option, s.depth = d.at, d.option, d.depth
		}
	}
	return sights
}
