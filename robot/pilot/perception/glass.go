package perception

import (
	"math"

	"gridrover/geom"
	"gridrover/mapping"
)

// glassDetector finds a pane of glass by its specular reflection: the few beams that meet it at a right angle.
//
// That reflection looks like a thin post, but it slides along the pane as the robot moves, and
// always lies in the same direction. Left to the tracker it would be a person who blocks every way past.
type glassDetector struct {
	// start is where the reflection that is being followed was first seen. It faces away from the lidar.
	start     geom.Pose
	following bool
}

// update takes in a sweep made from a pose. It reports a reflection that has slid far
// enough to be of glass. The pose of that is on the pane, and faces into it.
func (g *glassDetector) update(sweep *mapping.Sweep, pose geom.Pose) (pane geom.Pose, found bool) {
	const (
		maxTurn   = 5    // degrees by which the direction to a reflection may change
		maxOffset = 0.04 // m by which it may leave the line of the pane
		minSlide  = 0.12 // m
	)
	now, seen := nearestReflection(sweep)
	if !seen {
		g.following = false
		return pane, false
	}
	now = pose.Compose(now)
	moved := g.start.Between(now)
	onPane := g.following && math.Abs(geom.Wrap(moved.Theta)) < geom.Radians(maxTurn) && math.Abs(moved.X) < maxOffset
	found = onPane && math.Abs(moved.Y) >= minSlide
	if found || !onPane {
		g.start, g.following = now, true
	}
	return now, found
}

// nearestReflection returns the middle of the nearest thing that stands free and is thinner
// than a leg. The pose is in the robot's frame, and faces away from the lidar.
func nearestReflection(sweep *mapping.Sweep) (reflection geom.Pose, seen bool) {
	const (
		maxWidth = 0.09 // m
		maxRange = 0.6  // m; further off, the beams are too far apart to measure that
	)
	lidar := sweep.Scan.Mount.Pos()
	thin := func(r mapping.Return) bool { return r.Width > 0 && r.Width < maxWidth }
	var nearest geom.Vec
	nearestRange := maxRange
	for _, r := range sweep.Returns {
		if length := sweep.Scan.Ranges[r.Beam]; thin(r) && length < nearestRange {
			nearest, nearestRange, seen = r.Point, length, true
		}
	}
	if !seen {
		return reflection, false
	}
	var sum geom.Vec
	count := 0.0
	for _, r := range sweep.Returns {
		if thin(r) && r.Point.Dist(nearest) < maxWidth {
			sum = sum.Add(r.Point)
			count++
		}
	}
	middle := sum.Scale(1 / count)
	return geom.P(middle.X, middle.Y, middle.Sub(lidar).Angle()), true
}
