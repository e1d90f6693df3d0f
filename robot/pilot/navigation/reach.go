package navigation

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/planning"
)

// Reach answers a mission's questions on where the robot can go, and how far that is.
// It is valid until its navigator is next called.
type Reach struct {
	// Start is the cell that paths start from.
	Start geom.Cell
	// A mission only passes Costs and Flood on to an explorer. The flood is from Start.
	Costs *planning.Costmap
	Flood *planning.Flood

	grid    *mapping.Grid
	scratch *scratch
}

// Reach measures the paths from the robot to everywhere. It reports false if the
// robot is so close to walls on all sides that no path can start.
func (n *Navigator) Reach() (Reach, bool) { return n.ReachWithin(math.MaxInt) }

// ReachWithin is Reach for the paths that are at most some cells long.
func (n *Navigator) ReachWithin(cells int) (r Reach, ok bool) {
	r = Reach{Costs: n.costmap(), Flood: &n.scratch.flood, grid: n.tick.Belief.Grid, scratch: n.scratch}
	r.Start, ok = n.startCell(r.Costs)
	if ok {
		r.Flood.FillWithin(r.Costs, r.Start, cells)
	}
	return r, ok
}

// Length returns the length of the shortest path to a cell, in metres, or +Inf if there is none.
func (r Reach) Length(c geom.Cell) float64 { return r.Flood.Length(c) }

// Contains reports whether a path leads to a cell.
func (r Reach) Contains(c geom.Cell) bool { return !math.IsInf(r.Length(c), 1) }

// Nearest returns the reachable cell that is nearest to a point, within a distance and in sight of it.
func (r Reach) Nearest(to geom.Vec, within float64) (geom.Cell, bool) {
	return nearestCell(r.grid, to, within, r.Contains)
}

// Path returns the shortest path between two reachable points.
func (r Reach) Path(from, to geom.Vec) planning.Path {
	path, _ := r.scratch.shortestPath(r.Costs, from, to) // The flood has shown that there is one.
	return path
}

// Distances returns the length of the shortest path between each two cells. It uses up the flood.
func (r Reach) Distances(cells []geom.Cell) [][]float64 { return r.Flood.Distances(r.Costs, cells) }

// nearestCell returns the cell that passes a test and is nearest to a point, within a distance and in sight of it.
func nearestCell(g *mapping.Grid, to geom.Vec, within float64, test func(geom.Cell) bool) (best geom.Cell, found bool) {
	lattice := g.Lattice()
	if own := lattice.Cell(to); test(own) {
		return own, true
	}
	for c := range lattice.Around(to, within).Cells() {
		if d := lattice.Centre(c).Dist(to); d < within && test(c) && g.Sees(to, lattice.Centre(c)) {
			best, within, found = c, d, true
		}
	}
	return best, found
}

// OptimisticMap is the robot's map with the unknown taken as free, and with some walls left out.
type OptimisticMap struct {
	// costs has a frame of its own, which starts at origin.
	costs  *planning.Costmap
	origin geom.Vec
	radius float64
}

// OptimisticMap returns the map without the wall cells that pass a test.
func (n *Navigator) OptimisticMap(mayBeGone func(geom.Cell) bool) OptimisticMap {
	grid, radius := n.tick.Belief.Grid, n.config.Spec.Radius
	m := grid.Map()
	for c := range m.Bounds().Cells() {
		if m.At(c) != mapping.Occupied || mayBeGone(grid.Lattice().Cell(m.Centre(c))) {
			m.Set(c, mapping.Free)
		}
	}
	return OptimisticMap{planning.Inflate(m, radius), m.Origin.Pos(), radius}
}

// Fits reports whether the robot could stand within a distance of a point.
func (m OptimisticMap) Fits(near geom.Vec, within float64) bool {
	_, ok := m.placeNear(near, within)
	return ok
}

// placeNear returns where the robot could stand within a distance of a point, in the map's own frame.
func (m OptimisticMap) placeNear(point geom.Vec, within float64) (geom.Vec, bool) {
	lattice, at := m.costs.Lattice(), point.Sub(m.origin)
	for c := range lattice.Around(at, within).Cells() {
		if m.costs.At(c) != planning.Blocked && lattice.Centre(c).Dist(at) <= within {
			return lattice.Centre(c), true
		}
	}
	return at, false
}

// Blockage is a place where a path ends, with a viewpoint a little before it.
type Blockage struct{ At, Viewpoint geom.Vec }

// Blockage follows the path that would lead to within a distance of a point on an
// optimistic map, and returns where the robot would really be stopped.
func (r Reach) Blockage(m OptimisticMap, to geom.Vec, within float64) (b Blockage, ok bool) {
	const viewRadii = 4 // from the viewpoint to the blockage
	lattice := r.grid.Lattice()
	goal, ok := m.placeNear(to, within)
	if !ok {
		return b, false
	}
	path, err := r.scratch.astar.Plan(m.costs, lattice.Centre(r.Start).Sub(m.origin), goal)
	if err != nil {
		return b, false
	}
	// The path may cut a corner, and come back within reach. So it is the last reachable point that counts.
	stop := len(path)
	for stop > 0 && !r.Contains(lattice.Cell(path[stop-1].Add(m.origin))) {
		stop--
	}
	if stop == 0 || stop == len(path) {
		return b, false
	}
	view := max(stop-1-int(viewRadii*m.radius/r.grid.Resolution()), 0)
	return Blockage{At: path[stop].Add(m.origin), Viewpoint: path[view].Add(m.origin)}, true
}

// PathLengths returns the length of the shortest path from the robot to each point, or
// to as near it as the robot fits. It is +Inf where there is no path.
func (n *Navigator) PathLengths(points []geom.Vec) []float64 {
	var costs *planning.Costmap
	if n.hasInfrared() {
		costs = n.coastalCostmap()
	} else {
		costs = n.costmap()
	}
	flood, lattice := &n.scratch.flood, costs.Lattice()
	from, _ := n.nearestUnblocked(costs, n.position())
	flood.Fill(costs, lattice.Cell(from))
	lengths := slices.Repeat([]float64{math.Inf(1)}, len(points))
	for i, point := range points {
		if to, ok := n.nearestUnblocked(costs, point); ok {
			lengths[i] = flood.Length(lattice.Cell(to))
		}
	}
	return lengths
}

// nearestUnblocked returns the unblocked place nearest to a point, if there is one close by.
func (n *Navigator) nearestUnblocked(costs *planning.Costmap, at geom.Vec) (place geom.Vec, ok bool) {
	lattice, within := costs.Lattice(), 2*n.config.Spec.Radius
	if costs.At(lattice.Cell(at)) != planning.Blocked {
		return at, true
	}
	for c := range lattice.Around(at, within).Cells() {
		if centre := lattice.Centre(c); costs.At(c) != planning.Blocked && centre.Dist(at) < within {
			place, within, ok = centre, centre.Dist(at), true
		}
	}
	return place, ok
}
