package navigation

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/planning"
)

// costCache is the costmap of a grid as it last was, with the inflation that it was made by.
type costCache struct {
	costs     *planning.Costmap
	grid      *mapping.Grid
	inflation inflation
	// narrow lists, block by block, the cells whose cost depends on the shape of a gap.
	narrow map[geom.Bounds][]geom.Cell
}

// costmap returns the present cost of every cell. It works out only the parts of
// the grid that have changed since it was last asked.
func (n *Navigator) costmap() *planning.Costmap {
	cache, grid, inflation := &n.scratch.costs, n.tick.Belief.Grid, n.inflation()
	bounds := roundOut(grid.Bounds())
	if cache.costs == nil || cache.costs.Bounds() != bounds || cache.inflation != inflation {
		*cache = costCache{costs: planning.NewCostmap(grid.Lattice(), bounds), inflation: inflation, narrow: map[geom.Bounds][]geom.Cell{}}
	}
	// The far side of a gap may lie in another block, up to gapCells away.
	const spareCells = 6
	gapCells := int(grid.Reach()/grid.Resolution()) + spareCells
	maxCost := inflation.costAt(inflation.inscribed)
	var affected geom.Bounds
	for block := range grid.Changed(cache.grid) {
		narrow := cache.narrow[block][:0]
		for c := range block.Intersect(bounds).Cells() {
			if grid.At(c) != mapping.Free {
				cache.costs.Set(c, planning.Blocked)
				continue
			}
			cost := n.withKeepOut(c, inflation.cost(grid, c))
			cache.costs.Set(c, cost)
			if cost >= maxCost && grid.Clearance(c) < inflation.inscribed {
				narrow = append(narrow, c)
			}
		}
		cache.narrow[block] = narrow
		affected = affected.Union(block.Min.Around(gapCells)).Union(block.Max.Around(gapCells))
	}
	// Without this, the costs would depend on when they were last asked for, and a clone's would differ.
	for block, narrow := range cache.narrow {
		if cache.grid != nil && !block.Intersect(affected).Empty() {
			for _, c := range narrow {
				cache.costs.Set(c, n.withKeepOut(c, inflation.cost(grid, c)))
			}
		}
	}
	cache.grid = grid.Clone()
	return cache.costs
}

// roundOut widens a block to multiples of 64 cells, so that it seldom changes as the map grows.
func roundOut(b geom.Bounds) geom.Bounds {
	const mask = 63
	return geom.Bounds{Min: geom.C(b.Min.X&^mask, b.Min.Y&^mask), Max: geom.C(b.Max.X|mask+1, b.Max.Y|mask+1)}
}

// avoid raises the costs where the robot got stuck, and round people who are standing.
// It returns a function that puts them back, since the costmap is kept for later ticks.
func (n *Navigator) avoid(costs *planning.Costmap) (restore func()) {
	const standingGaps = 1.5 // times the gap that the collision monitor keeps from people
	lattice, robotRadius := costs.Lattice(), n.config.Spec.Radius
	before := map[geom.Cell]planning.Cost{}
	raise := func(centre geom.Vec, radius float64) {
		for c := range lattice.Around(centre, radius).Cells() {
			if cost := costs.At(c); cost < avoidCost && lattice.Centre(c).Dist(centre) <= radius {
				before[c] = cost
				costs.Set(c, avoidCost)
			}
		}
	}
	for _, place := range n.task.stuckAt {
		raise(place, robotRadius)
	}
	for _, person := range n.tick.people {
		if person.Standing {
			raise(person.At, person.Radius+robotRadius+standingGaps*n.config.Settings.Control.PeopleGap)
		}
	}
	return func() {
		for c, cost := range before {
			costs.Set(c, cost)
		}
	}
}

// lineCostmap returns the costs with the straight walls inflated in place of the grid's
// cells. The grid still says what is unknown, and gives the cost near anything that is no
// line, such as a post. The cells around the ends of the path stay as they are.
func (n *Navigator) lineCostmap(gridCosts *planning.Costmap, ends ...geom.Vec) *planning.Costmap {
	grid, inflation := n.tick.Belief.Grid, n.inflation()
	lattice, bounds := gridCosts.Lattice(), gridCosts.Bounds()
	clearances := slices.Repeat([]float32{math.MaxFloat32}, bounds.Width()*bounds.Height())
	for _, wall := range n.tick.Belief.Walls {
		around := lattice.Around(wall.A, inflation.radius).Union(lattice.Around(wall.B, inflation.radius))
		for c := range around.Intersect(bounds).Cells() {
			at, i := lattice.Centre(c), bounds.Index(c)
			clearances[i] = min(clearances[i], float32(wall.Nearest(at).Dist(at)))
		}
	}
	costs := gridCosts.Clone()
	for c := range bounds.Cells() {
		at, clearance := lattice.Centre(c), float64(clearances[bounds.Index(c)])
		switch {
		case clearance >= inflation.radius || grid.At(c) != mapping.Free || !inflation.inArea(at):
		case clearance > grid.Clearance(c)+n.config.Settings.LineTolerance: // Something else is nearer.
		case slices.ContainsFunc(ends, func(end geom.Vec) bool { return end.Dist(at) < inflation.inscribed }):
		case clearance < inflation.inscribed:
			costs.Set(c, planning.Blocked)
		case gridCosts.At(c) != avoidCost:
			costs.Set(c, n.withKeepOut(c, inflation.costAt(clearance)))
		}
	}
	return costs
}
