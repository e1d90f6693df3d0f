package planning

import (
	"math"

	"gridrover/geom"
)

// Visible reports whether the segment from a to b touches no blocked cell. It
// touches every cell that holds one of its points and, where it crosses a corner,
// the cells on both sides too: it cannot squeeze between diagonal neighbours.
func (m *Costmap) Visible(a, b geom.Vec) bool { return m.traverse(a, b).maxCost != Blocked }

// traversal is what lies along a line.
type traversal struct {
	// cost is the sum of the lengths in each cell, each times the cell's weight.
	cost float64
	// maxCost is the highest Cost met.
	maxCost Cost
}

// traverse walks the cells from a to b, as far as the first blocked one (Amanatides
// and Woo, "A fast voxel traversal algorithm for ray tracing", 1987).
func (m *Costmap) traverse(a, b geom.Vec) traversal {
	if !m.Contains(a) || !m.Contains(b) {
		return traversal{maxCost: Blocked}
	}
	side := float64(m.lattice)
	x, y := newAxisWalk(a.X/side, b.X/side, 1), newAxisWalk(a.Y/side, b.Y/side, m.stride)
	index := m.index(m.lattice.Cell(a))
	// Grid lines crossed within this share of the segment are taken to be crossed at a corner.
	const cornerTolerance = 1e-9
	sum, maxCost := 0.0, Clear
	for done := 0.0; ; {
		cost := Cost(m.costs[index])
		leave := min(x.next, y.next, 1)
		sum += (leave - done) * float64(cost.weight())
		maxCost = max(maxCost, cost)
		done = leave
		switch {
		case maxCost == Blocked || x.lines+y.lines == 0:
			return traversal{sum * a.Dist(b), maxCost}
		case x.next < y.next-cornerTolerance:
			index += x.advance()
		case y.next < x.next-cornerTolerance:
			index += y.advance()
		case Cost(max(m.costs[index+x.offset], m.costs[index+y.offset])) == Blocked:
			maxCost = Blocked
		default:
			index += x.advance() + y.advance()
		}
	}
}

// axisWalk counts off the grid lines that a segment crosses along one axis.
type axisWalk struct {
	lines  int // still to cross
	offset int // to the cell beyond a line
	// next and gap are the share of the segment up to the next line, and between lines.
	next, gap float64
}

func newAxisWalk(from, to float64, offset int) axisWalk {
	first, last, gap := math.Floor(from), math.Floor(to), 1/math.Abs(to-from)
	switch {
	case last > first:
		return axisWalk{int(last - first), offset, (first + 1 - from) / (to - from), gap}
	case last < first:
		return axisWalk{int(first - last), -offset, (from - first) / (from - to), gap}
	}
	return axisWalk{next: math.Inf(1)}
}

// advance crosses a line, and returns the offset to the cell beyond.
func (w *axisWalk) advance() int {
	w.next += w.gap
	w.lines--
	if w.lines == 0 {
		w.next = math.Inf(1)
	}
	return w.offset
}
