package planning

import (
	"bytes"

	"gridrover/geom"
	"gridrover/internal/rng"
)

// This file has what the two sampling planners share.

// shortestReach is the least limit on an edge, in cells. It spans any move of the grid.
const shortestReach = 1.5

// openArea returns the area of the cells that are not Blocked.
func (m *Costmap) openArea() float64 {
	return float64(len(m.costs)-bytes.Count(m.costs, []byte{byte(Blocked)})) * float64(m.lattice*m.lattice)
}

// mutuallyVisible is Visible for an edge, which may be travelled either way.
func (m *Costmap) mutuallyVisible(a, b geom.Vec) bool { return m.Visible(a, b) && m.Visible(b, a) }

func (m *Costmap) isOpen(p geom.Vec) bool { return m.Contains(p) && m.At(m.lattice.Cell(p)) != Blocked }

// anywhereIn returns a uniformly random point of a rectangle.
func anywhereIn(r geom.Rect, random *rng.Source) geom.Vec {
	return geom.V(random.Between(r.Min.X, r.Max.X), random.Between(r.Min.Y, r.Max.Y))
}

// network is a roadmap or a tree that is growing from the start.
type network interface {
	// reaches reports whether one edge could join p to a node that the start leads to.
	reaches(p geom.Vec) bool
	// join makes p a node, with what edges it can have.
	join(p geom.Vec)
}

// guide makes a sampling planner complete. Chance alone may take for ever to find
// a narrow door, and can never show that there is none. A wave over the grid
// does both in a moment.
type guide struct{ wave wavefront }

// way returns the centres of the cells along a shortest path, or the reason why there is none.
func (g *guide) way(m *Costmap, from, to geom.Vec) (Path, error) {
	return g.wave.Plan(m, m.lattice.Centre(m.lattice.Cell(from)), m.lattice.Centre(m.lattice.Cell(to)))
}

// lead grows a network until it reaches the goal. Wherever a way there passes out
// of its reach, it gets a few samples from nearby, and if those miss, the way's own points.
func lead(n network, m *Costmap, way Path, goal geom.Vec, reach float64, random *rng.Source) {
	const tries = 6
	for i, p := range way {
		for try := 0; try < tries && !n.reaches(p); try++ {
			if sample := anywhereIn(geom.RectAround(p, geom.V(reach, reach)), random); m.isOpen(sample) && n.reaches(sample) {
				n.join(sample)
			}
		}
		if !n.reaches(p) {
			n.join(way[i-1]) // The start reaches way[0], the centre of its own cell.
		}
		if n.reaches(goal) {
			return
		}
	}
	n.join(way[len(way)-1])
}
