package navigation

import (
	"math"

	"gridrover/geom"
	"gridrover/planning"
)

// planner is the algorithm that the robot drives by, with all that it remembers.
type planner struct {
	planning.Planner
	name     string
	settings planning.Settings
	// optimal is set if its paths cost the least that the grid allows.
	optimal bool
	latest  *planning.Search
}

// use chooses an algorithm. Unless it is the same one with the same settings, it starts afresh.
func (p *planner) use(name string, s planning.Settings, seed uint64) error {
	algorithm, err := planning.Planners.Find("planner", name)
	if err == nil && (name != p.name || s != p.settings) {
		*p = planner{Planner: algorithm.New(s, seed), name: name, settings: s, optimal: algorithm.Cheapest}
	}
	return err
}

// plan returns the path to drive from the robot to the goal.
func (n *Navigator) plan() (planning.Path, error) {
	costs := n.costmap()
	start, ok := n.startCell(costs)
	if !ok {
		return nil, planning.ErrStartBlocked
	}
	from := n.position()
	if start != costs.Lattice().Cell(from) {
		from = costs.Lattice().Centre(start)
	}
	restore := n.avoid(costs)
	defer restore()
	path, err := n.search(costs, from, n.task.goal)
	if err != nil {
		return nil, err
	}
	return n.inflation().centreInGaps(n.tick.Belief.Grid, path), nil
}

// startCell returns the cell that paths start from. It is the robot's own, unless
// the robot is closer to a wall than a path may be.
func (n *Navigator) startCell(costs *planning.Costmap) (geom.Cell, bool) {
	const maxRadii = 3
	unblocked := func(c geom.Cell) bool { return costs.At(c) != planning.Blocked }
	return nearestCell(n.tick.Belief.Grid, n.position(), maxRadii*n.config.Spec.Radius, unblocked)
}

// search returns a smooth path from one unblocked point to another, by the chosen planner.
func (n *Navigator) search(gridCosts *planning.Costmap, from, to geom.Vec) (planning.Path, error) {
	p, costs, onLines := &n.planner, gridCosts, n.config.Settings.OnLines
	if onLines {
		costs = n.lineCostmap(gridCosts, from, to)
	}
	p.latest = planning.NewSearch(p.Planner, costs, from, to, p.latest)
	path, err := p.Plan(costs, from, to)
	if err == nil && p.optimal {
		path = planning.Smooth(costs, path)
	} else if err == nil {
		path = planning.Refine(costs, path)
	}
	if onLines && (err != nil || !n.Passable(path)) {
		return n.scratch.shortestPath(gridCosts, from, to) // The lines are too coarse here, so the grid decides.
	}
	if err != nil || p.optimal {
		return path, err
	}
	// Such a planner may choose another way round each time, so the robot keeps its old path if that is better.
	old := n.task.path
	if len(old) > 1 && old[0].Dist(from) < n.config.Spec.Radius && n.Passable(old) && pathCost(costs, old) < pathCost(costs, path) {
		return old, nil
	}
	return path, nil
}

// pathCost returns about what a path costs, in metres. A blocked cell counts as very costly.
func pathCost(costs *planning.Costmap, path planning.Path) (sum float64) {
	lattice := costs.Lattice()
	for i := 1; i < len(path); i++ {
		length := path[i-1].Dist(path[i])
		samples := math.Ceil(length / float64(lattice))
		for k := 0.5; k < samples; k++ {
			cost := costs.At(lattice.Cell(path[i-1].Lerp(path[i], k/samples)))
			sum += length / samples * (1 + float64(cost)/costUnit)
		}
	}
	return sum
}

// shortestPath returns a smooth path from one unblocked point to another, by A*.
func (s *scratch) shortestPath(costs *planning.Costmap, from, to geom.Vec) (planning.Path, error) {
	path, err := s.astar.Plan(costs, from, to)
	if err != nil {
		return nil, err
	}
	return planning.Smooth(costs, path), nil
}
