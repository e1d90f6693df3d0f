package pilot

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/planning/explore"
	"gridrover/robot"
	"gridrover/robot/pilot/navigation"
	"gridrover/robot/pilot/perception"
)

// subgoal is a goal of exploration that is not a frontier. The zero value is none.
type subgoal struct {
	kind subgoalKind
	// On arriving, the robot waits for up to waitTime seconds for a blockage to go.
	blockage geom.Vec
	waitTime float64
}

// subgoalKind is written as the status that the user sees.
type subgoalKind string

const (
	noSubgoal        subgoalKind = ""
	closingLoop      subgoalKind = "Exploring: going on to a known place, to close the loop"
	watchingBlockage subgoalKind = "Exploring: waiting for a blocked way to open"
)

// step carries the subgoal on for one tick, and reports whether it goes on. The note is the navigator's.
func (s *subgoal) step(c *Context) (note string, busy bool) {
	if progress := c.Navigator.Advance(); progress.Underway() {
		return progress.Note, true
	}
	c.Navigator.Cancel()
	s.waitTime -= robot.Tick
	grid := c.Belief.Grid
	if s.waitTime <= 0 || grid.Clearance(grid.Lattice().Cell(s.blockage)) > c.Navigator.InscribedRadius() {
		return "", false
	}
	c.Navigator.LookAt(s.blockage)
	return "", true
}

// setOutToCloseLoop sets out for a place where the robot has been before, if that is close
// by while the way that it came from there is long. Exploring alone would turn away as soon
// as the old ground came into sight, and leave the loop open.
func (e *exploration) setOutToCloseLoop(c *Context, reach navigation.Reach) bool {
	const (
		// The path there is at most maxPathRanges lidar ranges and maxPathRadii robot radii long.
		maxPathRanges, maxPathRadii = 2, 120
		// The way that the robot came is at least minLoopRatio times as long as that path.
		minLoopRatio = 6
		// Places closer together than samePlaceRadii count as one.
		samePlaceRadii = 7.5
		// The robot makes at most maxTries such trips within regionRadii of each other.
		maxTries, regionRadii = 5, 60
		toleranceRadii        = 3
	)
	if c.Belief.State == perception.Redrawing {
		return false
	}
	grid, radius := c.Belief.Grid, c.Spec.Radius
	samePlace, region := samePlaceRadii*radius, regionRadii*radius
	var best geom.Vec
	found := false
	minLength := min(maxPathRanges*c.Spec.Lidar.Range, maxPathRadii*radius)
	for _, candidate := range c.Belief.LoopCandidates() {
		length := reach.Length(grid.Lattice().Cell(candidate.At))
		if length >= min(minLength, candidate.PathLength/minLoopRatio) || candidate.At.Dist(c.Belief.Pose.Pos()) <= samePlace {
			continue
		}
		if countNear(e.revisited, candidate.At, samePlace) == 0 && countNear(e.revisited, candidate.At, region) < maxTries {
			best, minLength, found = candidate.At, length, true
		}
	}
	if !found {
		return false
	}
	e.revisited = append(slices.Clip(e.revisited), best)
	e.subgoal = subgoal{kind: closingLoop}
	c.Log(NewGoal, "Going on %.1f m to a known place, to close a loop", minLength)
	c.Navigator.SetGoal(best, toleranceRadii*radius)
	return true
}

// setOutToWatchBlockage sets out to wait at something that may leave, if that is all that
// keeps the robot from a frontier. It waits at each such place once.
func (e *exploration) setOutToWatchBlockage(c *Context, s survey) bool {
	const minFrontierRadii, samePlaceRadii = 6, 6
	if c.Settings.Patience == 0 || e.skipsBlockages || e.optional {
		return false
	}
	grid, radius := c.Belief.Grid, c.Spec.Radius
	var optimistic *navigation.OptimisticMap // It is made only if it is needed.
	for i, f := range e.frontiers {
		inReach := slices.ContainsFunc(s.offered, func(o explore.Option) bool { return o.Frontier == i })
		if inReach || float64(len(f.Cells))*grid.Resolution() < minFrontierRadii*radius {
			continue
		}
		if optimistic == nil {
			optimistic = new(c.Navigator.OptimisticMap(func(cell geom.Cell) bool { return mayLeave(grid, cell) }))
		}
		blockage, ok := s.reach.Blockage(*optimistic, grid.Lattice().Centre(f.Cells[len(f.Cells)/2]), serviceDistance)
		if !ok || countNear(e.watched, blockage.At, samePlaceRadii*radius) > 0 || !mayLeaveNear(grid, blockage.At, c.Navigator.InscribedRadius()) {
			continue
		}
		e.watched = append(slices.Clip(e.watched), blockage.At)
		e.subgoal = subgoal{watchingBlockage, blockage.At, c.Settings.Patience}
		c.Log(NewGoal, "Going to wait at something that blocks the way to a frontier, in case it leaves")
		c.Navigator.SetGoal(blockage.Viewpoint, radius)
		return true
	}
	return false
}

// mayLeave reports whether an occupied cell is of something that could go away: it came
// on to empty ground, or it stands free and is about as wide as a person.
func mayLeave(grid *mapping.Grid, c geom.Cell) bool {
	const (
		emptyMisses        = 100       // beams that have passed through the cell
		minWidth, maxWidth = 0.25, 0.8 // m
	)
	if grid.Evidence(c).Misses > emptyMisses {
		return true
	}
	span, cells := c.Around(0), []geom.Cell{c}
	width := func() float64 { return float64(max(span.Width(), span.Height())) * grid.Resolution() }
	for i := 0; i < len(cells) && width() <= maxWidth; i++ {
		for next := range cells[i].Around(1).Cells() {
			if grid.At(next) == mapping.Occupied && !slices.Contains(cells, next) {
				cells = append(cells, next)
				span = span.Union(next.Around(0))
			}
		}
	}
	return minWidth <= width() && width() <= maxWidth
}

// mayLeaveNear reports whether something that may leave is within a distance of a point. One cell is added to the distance.
func mayLeaveNear(grid *mapping.Grid, at geom.Vec, distance float64) bool {
	for c := range grid.Lattice().Around(at, math.Ceil(distance/grid.Resolution()+1)*grid.Resolution()).Cells() {
		if grid.At(c) == mapping.Occupied && mayLeave(grid, c) {
			return true
		}
	}
	return false
}
