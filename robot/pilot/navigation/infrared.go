package navigation

import (
	"math"
	"slices"

	"gridrover/mapping"
	"gridrover/planning"
	"gridrover/planning/control"
	"gridrover/planning/reactive"
	"gridrover/robot"
)

// senseByInfrared is senseByLidar for infrared sensors, which show no people.
func (n *Navigator) senseByInfrared() {
	t, b := &n.tick, &n.tick.Belief
	n.nearby.Update(b.Motion, b.Observation, n.virtualWalls(), n.config.Spec)
	// The collision monitor needs these when someone else is driving.
	frame := n.steeringFrame().Frame()
	for i, length := range b.Scan.Ranges {
		if length <= b.Scan.Vouched {
			t.obstacles = append(t.obstacles, control.Obstacle{At: frame.Local(b.Scan.Point(i))})
		}
	}
}

func (n *Navigator) mapsByInfrared() bool { return n.hasInfrared() && !n.config.KnownMap }

// advanceAlongWalls is one step of the state machine for a robot with infrared sensors. It returns
// the new state. If the robot gets no nearer, its pose or its map is wrong. So its recovery is to
// follow a wall for a while, which corrects both.
func (n *Navigator) advanceAlongWalls() State {
	// These are times, in units of the time to drive one radius.
	const maxStall, recovery = 20, 15
	const searchRadii, lookaheadRadii = 3, 1.5
	t, spec := &n.task, n.config.Spec
	radiusTime := spec.Radius / spec.MaxSpeed
	if n.now() < t.recoverUntil {
		n.Wander()
		t.Note = " (blocked, following the wall)"
		return Recovering
	}
	if len(t.path) == 0 || n.now() >= t.replanTime {
		t.path, t.replanTime = n.planAlongWalls(), n.now()+replanPeriod
	}
	if len(t.path) == 0 {
		return n.startWallRecovery(recovery * radiusTime)
	}
	t.path = control.Remaining(t.path, n.position(), searchRadii*spec.Radius)
	remaining := t.path.Length() + t.path[0].Dist(n.position())
	t.stallTime += robot.Tick
	// The goal may be too near a wall to stand on.
	if remaining <= t.tolerance || remaining < spec.Radius && t.stallTime > maxStall*radiusTime/2 {
		return Arrived
	}
	if t.minRemaining == 0 || remaining < t.minRemaining-spec.Radius {
		t.minRemaining, t.stallTime = remaining, 0
	}
	if t.stallTime >= maxStall*radiusTime+math.Pi/spec.MaxTurn {
		return n.startWallRecovery(recovery * radiusTime)
	}
	target := control.Along(t.path, lookaheadRadii*spec.Radius)
	n.tick.command = n.nearby.From(n.steeringFrame()).Towards(n.steeringPose().Frame().Local(target), spec)
	return Following
}

// startWallRecovery returns Recovering, or Failed if there have been too many recoveries.
func (n *Navigator) startWallRecovery(seconds float64) State {
	t := &n.task
	if len(t.stuckAt) == maxRecoveries {
		return t.fail(Stuck)
	}
	n.log("Getting no nearer: following the wall for a while, to find a way round")
	t.stuckAt = append(slices.Clip(t.stuckAt), n.position())
	t.recoverUntil = n.now() + seconds
	t.path, t.minRemaining, t.stallTime = nil, 0, 0
	n.wanderer.Restart()
	return Recovering
}

// planAlongWalls returns a path to as near the goal as the robot fits, or nil.
func (n *Navigator) planAlongWalls() planning.Path {
	costs := n.coastalCostmap()
	from, fromOK := n.nearestUnblocked(costs, n.position())
	to, toOK := n.nearestUnblocked(costs, n.task.goal)
	if !fromOK || !toOK {
		return nil
	}
	path, _ := n.scratch.shortestPath(costs, from, to)
	return path
}

// coastalCostmap makes paths run along walls, where the robot can tell where it is. They
// cross open floor only where that saves much, and unknown ground costs more still (Roy,
// Burgard, Fox and Thrun, "Coastal navigation", 1999).
func (n *Navigator) coastalCostmap() *planning.Costmap {
	const (
		openCost, unknownCost, narrowCost = 32, 80, 200
		// costPerRadius is how fast the cost grows as the gap to a wall differs from the best one.
		costPerRadius = 1.5 * openCost
		marginCells   = 8
	)
	grid, inflation := n.tick.Belief.Grid, n.inflation()
	bounds := grid.Bounds()
	bounds = bounds.Union(bounds.Min.Around(marginCells)).Union(bounds.Max.Around(marginCells))
	costs := planning.NewCostmap(grid.Lattice(), bounds)
	for c := range bounds.Cells() {
		gapRadii, occupancy := grid.Clearance(c)/n.config.Spec.Radius-1, grid.At(c)
		cost := planning.Blocked
		switch {
		case gapRadii < 0 || occupancy == mapping.Occupied || !inflation.inArea(grid.Lattice().Centre(c)):
		case gapRadii < reactive.WallGap/2:
			cost = narrowCost
		case occupancy == mapping.Unknown && n.config.KnownMap: // On a known map, that is off the floor.
		case occupancy == mapping.Unknown:
			cost = unknownCost
		default:
			cost = planning.Cost(min(costPerRadius*math.Abs(gapRadii-reactive.WallGap), openCost))
		}
		costs.Set(c, n.withKeepOut(c, cost))
	}
	return costs
}
