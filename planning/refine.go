package planning

import (
	"math"

	"gridrover/geom"
)

// Refine makes a rough path fit to drive, leaving p itself as it was. It treats the
// path as an elastic band, which pulls itself straight and is pushed off costly cells
// (Quinlan and Khatib, "Elastic bands: connecting path planning and control", 1993),
// and then gives it to Smooth. The result enters no blocked cell if p does not.
func Refine(m *Costmap, p Path) Path {
	const rounds, passes = 3, 8
	p = Smooth(m, p)
	for range rounds {
		p = subdivide(m, p)
		for range passes {
			if !deform(m, p) {
				break
			}
		}
		p = Smooth(m, p)
	}
	return p
}

// subdivide returns a copy of p with a point every few cells.
func subdivide(m *Costmap, p Path) Path {
	const spacing = 4 // cells
	var fine Path
	for i, end := range p {
		if i > 0 {
			pieces := math.Ceil(p[i-1].Dist(end) / (spacing * float64(m.lattice)))
			for k := 1.0; k < pieces; k++ {
				// Rounding may put a point of a line that grazes a wall inside it.
				if at := p[i-1].Lerp(end, k/pieces); m.Visible(fine[len(fine)-1], at) && m.Visible(at, end) {
					fine = append(fine, at)
				}
			}
		}
		fine = append(fine, end)
	}
	return fine
}

// deform moves each inner point to where its two legs cost less: between its
// neighbours, or a cell to one side. It reports whether any moved.
func deform(m *Costmap, p Path) (moved bool) {
	const maxRatio = 0.999 // A point moves only if its cost falls below this share.
	for i := 1; i < len(p)-1; i++ {
		cost := func(at geom.Vec) float64 {
			if in, out := m.traverse(p[i-1], at), m.traverse(at, p[i+1]); max(in.maxCost, out.maxCost) != Blocked {
				return in.cost + out.cost
			}
			return math.Inf(1)
		}
		aside := p[i+1].Sub(p[i-1]).Unit().Perp().Scale(float64(m.lattice))
		minCost := cost(p[i])
		for _, at := range [...]geom.Vec{p[i-1].Lerp(p[i+1], 0.5), p[i].Add(aside), p[i].Sub(aside)} {
			if c := cost(at); c < maxRatio*minCost {
				p[i], minCost = at, c
				moved = true
			}
		}
	}
	return moved
}
