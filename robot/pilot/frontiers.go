package pilot

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping/frontier"
	"gridrover/planning/explore"
	"gridrover/robot/pilot/navigation"
	"gridrover/robot/pilot/perception"
)

// everywhere is a horizon, in cells, that is beyond any map.
const everywhere = math.MaxInt32 / 2

// survey is what one search for frontiers has found.
type survey struct {
	horizon int
	reach   navigation.Reach
	// options are all the ways to look at a frontier, and offered those that went to the explorer.
	options, offered []explore.Option
	// retryTime is the first time at which an option that failed lately can be tried again, or +Inf.
	retryTime float64
}

// chooseGoal sets out for the best frontier or for a subgoal, or waits. If there is nothing
// to wait for, the exploration is finished.
func (e *exploration) chooseGoal(c *Context) Activity {
	var s survey
	for _, horizon := range e.horizons(c) {
		s = e.survey(c, horizon)
		e.plan = e.askExplorer(c, &s)
		if len(e.plan) > 0 {
			break
		}
	}
	// A small enclosed region comes before a loop, or the robot would have to come back for it.
	if (len(e.plan) == 0 || !e.plan[0].Pocket) && e.setOutToCloseLoop(c, s.reach) {
		e.giveVerdicts(s.options, "Put off: the robot goes to close a loop first.")
		return Activity{Phase: Exploring}
	}
	e.explainChoice(c, s)
	switch {
	case len(e.plan) > 0:
		e.goal = frontierGoal{Option: e.plan[0], time: c.now(), from: c.Belief.Pose.Pos()}
		c.Navigator.SetGoal(e.goal.Viewpoint, max(c.Spec.Radius/2, c.Belief.Grid.Resolution()))
	case !math.IsInf(s.retryTime, 1):
		e.idleUntil = s.retryTime
		return Activity{Exploring, "Exploring: waiting to try a frontier again"}
	case c.Belief.State == perception.Redrawing:
		return Activity{Exploring, "Exploring: redrawing the map"}
	case e.setOutToWatchBlockage(c, s):
	default:
		e.finished, e.frontiers, e.verdicts = true, nil, nil
		if !e.resumed {
			e.endTime = c.now()
		}
		c.explored()
	}
	return Activity{Phase: Exploring}
}

// horizons returns how far to look for frontiers, in cells along the path, try by try.
// On a large map the robot looks nearby first, so that choosing costs no more than on a small one.
func (e *exploration) horizons(c *Context) []int {
	const (
		nearRanges   = 1.5 // lidar ranges
		minNearCells = 200
		largeMap     = 8 // times the square of the nearest horizon
	)
	near := max(int(nearRanges*c.Spec.Lidar.Range/c.Belief.Grid.Resolution()), minNearCells)
	if known := c.Belief.Grid.Bounds(); known.Width()*known.Height() < largeMap*near*near || e.target != nil {
		return []int{everywhere}
	}
	return []int{near, 2 * near, everywhere}
}

// survey finds the frontiers within a horizon, and the places from which they can be seen.
func (e *exploration) survey(c *Context, horizon int) survey {
	grid := c.Belief.Grid
	// The paths go further, so that a frontier at the horizon has its best viewpoint measured.
	reach, ok := c.Navigator.ReachWithin(horizon + horizon/2)
	s := survey{horizon: horizon, reach: reach, retryTime: math.Inf(1)}
	if !ok {
		e.frontiers = nil
		return s
	}
	e.frontiers = frontier.FindWithin(grid, reach.Start, c.minFrontierCells(), horizon)
	s.options = slices.DeleteFunc(explore.Survey(grid, reach.Flood, c.Spec, e.frontiers), func(o explore.Option) bool {
		return !c.Navigator.InArea(o.Target) || !explore.Open(grid, o.Target, c.patchRadius()) || o.Distance > float64(horizon)*grid.Resolution()
	})
	return s
}

// minFrontierCells returns how many cells a frontier must have to count.
func (c *Context) minFrontierCells() int {
	const minCells = 3
	return max(int(c.Settings.Explore.MinFrontier/c.Belief.Grid.Resolution()), minCells)
}

// askExplorer returns the explorer's plan. It is offered the options that have failed
// before only if it wants none of the others.
func (e *exploration) askExplorer(c *Context, s *survey) (plan []explore.Option) {
	// After this many looks from far away, the robot goes right up to a frontier.
	const maxMisses = 2
	choice := explore.Choice{
		Pose: c.Belief.Pose, Spec: c.Spec, Settings: c.Settings.Explore, Grid: c.Belief.Grid, Costs: s.reach.Costs, Flood: s.reach.Flood,
		Frontiers: e.frontiers, Previous: e.plan,
		Missed: func(target geom.Vec) bool { return countNear(e.missed, target, 2*c.patchRadius()) >= maxMisses },
	}
	if s.horizon == everywhere {
		choice.Wanted = c.customersOutOfReach(s.reach)
	} else {
		choice.Area = c.Belief.Grid.Lattice().Cell(c.Belief.Pose.Pos()).Around(s.horizon)
	}
	explorer, _ := explore.Explorers.Find("explorer", c.Settings.Explore.Explorer) // Configure has checked the name.
	for _, options := range e.groupByFailures(c, s) {
		if len(options) > 0 && len(plan) == 0 {
			choice.Options = options
			plan = explorer(&choice)
			s.offered = append(s.offered, choice.Options...)
		}
	}
	return plan
}

// groupByFailures returns the options that never failed, then those that failed once, and so on. It
// leaves out those that failed too often, and those that failed lately, for which it sets the retry time.
func (e *exploration) groupByFailures(c *Context, s *survey) [][]explore.Option {
	const (
		retryDelay = 10.0 // s
		// For a lost robot, each metre from its target counts as this many metres of path.
		targetWeight = 3
	)
	groups := make([][]explore.Option, c.Settings.Explore.Retries+1)
	for _, o := range s.options {
		if e.target != nil {
			o.Distance += targetWeight * o.Target.Dist(*e.target)
		}
		count, latest := e.failuresNear(o.Target, c.patchRadius())
		switch {
		case count >= len(groups):
		case count > 0 && c.now() < latest+retryDelay:
			s.retryTime = min(s.retryTime, latest+retryDelay)
		default:
			groups[count] = append(groups[count], o)
		}
	}
	return groups
}

func (e *exploration) failuresNear(point geom.Vec, radius float64) (count int, latest float64) {
	for _, f := range e.failures {
		if f.at.Dist(point) <= radius {
			count, latest = count+1, f.time
		}
	}
	return count, latest
}

// customersOutOfReach returns where the customers are that no path comes near,
// unless they are known to be in a wall.
func (c *Context) customersOutOfReach(reach navigation.Reach) (places []geom.Vec) {
	grid := c.Belief.Grid
	for _, customer := range c.orders.customers {
		if customer.Status == Delivered || grid.StaticWall(grid.Lattice().Cell(customer.At)) {
			continue
		}
		if _, ok := reach.Nearest(customer.At, serviceDistance); !ok {
			places = append(places, customer.At)
		}
	}
	return places
}

func countNear(places []geom.Vec, at geom.Vec, radius float64) (count int) {
	for _, place := range places {
		if place.Dist(at) < radius {
			count++
		}
	}
	return count
}
