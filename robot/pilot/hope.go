package pilot

import (
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/planning"
)

// hopefulMap is the robot's map with some walls left out. Its frame starts at origin.
type hopefulMap struct {
	costs  *planning.Costmap
	origin geom.Vec
}

// hopefulMap returns the map with only its firm walls.
func (p *Pilot) hopefulMap() hopefulMap {
	return p.mapWithout(func(c geom.Cell) bool { return !p.grid.Firm(c) })
}

// mapWithout returns the map with the unknown taken as free, and also the walls that pass a test.
func (p *Pilot) mapWithout(gone func(geom.Cell) bool) hopefulMap {
	m := p.grid.Map()
	for c := range m.Bounds().Cells() {
		if at := p.grid.Lattice().Cell(m.Centre(c)); m.At(c) != mapping.Occupied || gone(at) {
			m.Set(c, mapping.Free)
		}
	}
	return hopefulMap{planning.Inflate(m, p.spec.Radius), m.Origin.Pos()}
}

// near returns a point, in the map's own frame, from which a customer could be served.
func (h hopefulMap) near(customer geom.Vec) (geom.Vec, bool) {
	lattice, at := h.costs.Lattice(), customer.Sub(h.origin)
	for c := range lattice.Around(at, serviceReach).Cells() {
		if h.costs.At(c) != planning.Blocked && lattice.Centre(c).Dist(at) <= serviceReach {
			return lattice.Centre(c), true
		}
	}
	return at, false
}

// blockage follows the path that would lead to a point on a hopeful map. It returns
// the place where the robot would be stopped, and one shortly before.
func (p *Pilot) blockage(hope hopefulMap, flood *planning.Flood, to geom.Vec) (lookout, obstacle geom.Vec, ok bool) {
	from, _ := p.foothold(p.router.costs)
	goal, ok := hope.near(to)
	if !ok {
		return lookout, obstacle, false
	}
	path, err := p.router.planner.Plan(hope.costs, p.grid.Lattice().Centre(from).Sub(hope.origin), goal)
	if err != nil {
		return lookout, obstacle, false
	}
	stop := slices.IndexFunc(path, func(at geom.Vec) bool { return !reached(flood)(p.grid.Lattice().Cell(at.Add(hope.origin))) })
	if stop <= 0 {
		return lookout, obstacle, false
	}
	return path[max(stop-1-int(4*p.spec.Radius/p.grid.Resolution()), 0)].Add(hope.origin), path[stop].Add(hope.origin), true
}
