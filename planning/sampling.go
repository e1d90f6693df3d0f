package planning

import (
	"bytes"

	"gridrover/geom"
	"gridrover/internal/rng"
)

// This file has what the two sampling planners share.

// minConnectionRadius is the lowest limit on the length of an edge, in cells. It spans any move of the grid.
const minConnectionRadius = 1.5

// openArea returns the area of the cells that are not Blocked.
func (m *Costmap) openArea() float64 {
	return float64(len(m.costs)-bytes.Count(m.costs, []byte{byte(Blocked)})) * float64(m.lattice*m.lattice)
}

// mutuallyVisible is Visible for an edge, which may be travelled in either direction.
func (m *Costmap) mutuallyVisible(a, b geom.Vec) bool { return m.Visible(a, b) && m.Visible(b, a) }

func (m *Costmap) isOpen(p geom.Vec) bool { return m.Contains(p) && m.At(m.lattice.Cell(p)) != Blocked }

// uniformIn returns a uniformly random point of a rectangle.
func uniformIn(r geom.Rect, random *rng.Source) geom.Vec {
	return geom.V(random.Between(r.Min.X, r.Max.X), random.Between(r.Min.Y, r.Max.Y))
}

// network is a roadmap or a tree that is growing from the start.
type network interface {
	// reaches reports whether one edge could join p to a node that the start leads to.
	reaches(p geom.Vec) bool
	// join makes p a node, with what edges it can have.
	join(p geom.Vec)
}

// guidePath returns the centres of the cells along a shortest path, or the reason why
// there is none. It makes a sampling planner complete: random samples may take for ever
// to find a narrow passage, and can never show that there is no path.
func (w *wavefront) guidePath(m *Costmap, from, to geom.Vec) (Path, error) {
	return w.Plan(m, m.lattice.Centre(m.lattice.Cell(from)), m.lattice.Centre(m.lattice.Cell(to)))
}

// growAlong grows a network until it reaches the goal. Wherever the guide path leaves its
// reach, it gets a few samples from nearby, and if those fail, a point of the path itself.
func growAlong(n network, m *Costmap, guide Path, goal geom.Vec, radius float64, random *rng.Source) {
	const tries = 6
	for i, p := range guide {
		for try := 0; try < tries && !n.reaches(p); try++ {
			sample := uniformIn(geom.RectAround(p, geom.V(radius, radius)), random)
			if m.isOpen(sample) && n.reaches(sample) {
				n.join(sample)
			}
		}
		if !n.reaches(p) {
			n.join(guide[i-1]) // The start reaches guide[0], the centre of its own cell.
		}
		if n.reaches(goal) {
			return
		}
	}
	n.join(guide[len(guide)-1])
}
