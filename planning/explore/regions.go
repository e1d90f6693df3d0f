package explore

import (
	"gridrover/geom"
	"gridrover/mapping"
)

// These lengths are in lidar ranges.
const (
	// regionSpacing is the size of regions near the robot.
	regionSpacing = 0.09
	// maxDepth is how far behind the frontiers the unknown is considered.
	maxDepth = 0.4
	// minWallLength is how much of a wall must have been seen for it to be extended.
	minWallLength = 0.15
)

// region is an unknown region: a piece of unknown ground that may turn out to be floor.
type region struct {
	// at is a point in the middle of it.
	at   geom.Vec
	area float64
	// option is the index of the option that it lies behind, and depth how far behind.
	option int
	depth  float64
	// open is set if the unknown behind its frontier goes on beyond maxDepth. If not, it is enclosed.
	open bool
	// entrance is set if it may lead to a whole new part of the building.
	entrance bool
}

// wave is a breadth-first search from the frontiers, over the unknown ground that the robot would fit on.
type wave struct {
	*coverage
	bounds geom.Bounds
	// walled marks the cells that a predicted wall runs through.
	visited, walled []bool
	// nodes is the queue, which also keeps the nodes that have been expanded.
	nodes []node
}

// node is a coarse cell that the wave has reached.
type node struct {
	region
	cell geom.Cell
	// source is the index of the node that the wave started from to get here.
	source int
}

// findRegions returns the unknown ground behind the options, as far as the predicted walls.
func (p *coverage) findRegions(walls []geom.Segment) []region {
	const padding = 8 // coarse cells
	lattice := p.floor.Lattice()
	margin := int(maxDepth*p.Spec.Lidar.Range/float64(lattice)) + padding
	w := wave{coverage: p, bounds: p.floor.Bounds().Min.Around(margin).Union(p.floor.Bounds().Max.Around(margin))}
	w.visited = make([]bool, w.bounds.Width()*w.bounds.Height())
	w.walled = make([]bool, len(w.visited))
	for _, wall := range walls {
		for cell := range geom.Line(lattice.Cell(wall.A), lattice.Cell(wall.B)) {
			if w.bounds.Contains(cell) {
				w.walled[w.bounds.Index(cell)] = true
			}
		}
	}
	for i, o := range p.Options {
		for cell := range lattice.Around(o.Target, Patch(p.Spec, p.Grid)).Cells() {
			if p.Grid.Sees(o.Target, lattice.Centre(cell)) && !w.crossesWall(lattice.Cell(o.Viewpoint), cell) {
				w.visit(cell, i, 0, len(w.nodes))
			}
		}
	}
	for i := 0; i < len(w.nodes) && !w.nodes[i].open; i++ {
		if !w.isWalled(w.nodes[i].cell) {
			w.spread(w.nodes[i])
		}
	}
	w.markEntrances()
	return w.cluster()
}

func (w *wave) isWalled(c geom.Cell) bool { return w.bounds.Contains(c) && w.walled[w.bounds.Index(c)] }

// crossesWall reports whether a predicted wall lies between two cells.
func (w *wave) crossesWall(from, to geom.Cell) bool {
	last := from
	for c := range geom.Line(from, to) {
		entersWall := w.isWalled(c) && c != to
		crossesDiagonally := !w.isWalled(c) && w.isWalled(geom.C(last.X, c.Y)) && w.isWalled(geom.C(c.X, last.Y))
		if entersWall || crossesDiagonally {
			return true
		}
		last = c
	}
	return false
}

func (w *wave) spread(n node) {
	for _, side := range n.cell.Sides() {
		w.visit(side, n.option, n.depth+float64(w.floor.Lattice()), n.source)
	}
}

// visit adds a cell to the wave if it is new, and has unknown ground that the robot would fit on.
func (w *wave) visit(cell geom.Cell, option int, depth float64, source int) {
	if !w.bounds.Contains(cell) || w.visited[w.bounds.Index(cell)] {
		return
	}
	w.visited[w.bounds.Index(cell)] = true
	g := w.Grid
	r := region{option: option, depth: depth, open: depth >= maxDepth*w.Spec.Lidar.Range}
	for fine := range w.within(cell).Cells() {
		if g.At(fine) != mapping.Unknown {
			continue
		}
		if g.WasHit(fine) {
			return // A beam has ended here, so this may be a wall.
		}
		if g.Clearance(fine) >= w.Spec.Radius {
			r.area += g.Resolution() * g.Resolution()
			r.at = g.Lattice().Centre(fine)
		}
	}
	if r.area > 0 {
		w.nodes = append(w.nodes, node{r, cell, source})
	}
}

// markEntrances marks as entrances the nodes from which the wave reached maxDepth, and as
// open all that is behind their frontiers. A predicted wall may have a door in it. So the
// wave then goes on through such walls, and where it reaches maxDepth there is an entrance too.
func (w *wave) markEntrances() {
	covered := len(w.nodes)
	hasEntrance := make([]bool, len(w.Frontiers))
	mark := func(n node) {
		hasEntrance[w.Options[n.option].Frontier] = true
		w.nodes[n.source].entrance = true
	}
	for _, n := range w.nodes {
		if n.open {
			mark(n)
		}
	}
	for i, n := range w.nodes {
		w.nodes[i].open = hasEntrance[w.Options[n.option].Frontier]
	}
	for i := 0; i < len(w.nodes); i++ { //nolint:intrange // The wave grows meanwhile.
		switch n := w.nodes[i]; {
		case hasEntrance[w.Options[n.option].Frontier]:
		case n.open:
			mark(n)
		case i >= covered:
			w.spread(n)
		case w.isWalled(n.cell):
			n.source, n.depth = i, 0
			w.spread(n)
		}
	}
	w.nodes = w.nodes[:covered]
}

// cluster makes one region of the nodes that share a block and a frontier.
func (w *wave) cluster() []region {
	type key struct {
		block
		frontier int
	}
	var regions []region
	var moments []geom.Vec
	index := map[key]int{}
	owner := make([]int, len(w.nodes))
	for i, n := range w.nodes {
		k := key{w.blockAt(n.at, regionSpacing), w.Options[n.option].Frontier}
		j, ok := index[k]
		if !ok {
			j = len(regions)
			index[k] = j
			regions = append(regions, region{at: n.at, option: n.option, depth: n.depth})
			moments = append(moments, geom.Vec{})
		}
		r := &regions[j]
		r.area += n.area
		r.open = r.open || n.open
		r.entrance = r.entrance || n.entrance
		owner[i] = j
		moments[j] = moments[j].Add(n.at.Scale(n.area))
	}
	for i, n := range w.nodes {
		r := &regions[owner[i]]
		if middle := moments[owner[i]].Scale(1 / r.area); n.at.Dist(middle) < r.at.Dist(middle) {
			r.at, r.option, r.depth = n.at, n.option, n.depth
		}
	}
	return regions
}
