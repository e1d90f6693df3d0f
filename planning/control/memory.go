package control

import (
	"math"

	"gridrover/geom"
	"gridrover/robot"
)

// ObstacleBuffer holds the obstacles of the latest scan, and those of earlier scans that still
// matter. It moves them by odometry alone, so it is right however wrong the pose is.
// The zero value is empty, and a copy is independent.
//
// An obstacle that has left the field of view is kept until the lidar looks that way again. A wall
// close by is kept for a few scans even in view. With only the newest scan the robot would
// creep into it, a little on each tick that noise or lost beams made the gap look wide enough.
type ObstacleBuffer struct {
	// entries is replaced, never changed in place.
	entries []bufferEntry
}

type bufferEntry struct {
	Obstacle
	// scans counts those made since it was seen, and travel is how far the wheels have gone since, in metres.
	scans  int
	travel float64
}

// Update takes in a tick's motion by odometry, the scan that came after it, and the obstacles in that scan.
// It forgets what is further from the robot than reach.
func (b *ObstacleBuffer) Update(motion geom.Pose, scan robot.Scan, seen []Obstacle, spec robot.Spec, reach float64) {
	entries := make([]bufferEntry, 0, len(seen)+len(b.entries))
	for _, o := range seen {
		entries = append(entries, bufferEntry{Obstacle: o})
	}
	frame := motion.Frame()
	travel := motion.Pos().Len() + math.Abs(motion.Theta)*spec.WheelBase/2
	view := viewOf(scan)
	for _, e := range b.entries {
		e.At = frame.Local(e.At)
		e.scans++
		e.travel += travel
		if e.At.Len() <= reach && e.persists(view.holds(e.At), &spec) {
			entries = append(entries, e)
		}
	}
	b.entries = entries
}

// persists reports whether an obstacle of an earlier scan is still worth keeping.
func (e *bufferEntry) persists(inView bool, spec *robot.Spec) bool {
	const (
		closeRadii, closeScans = 1.5, 2 // A wall within so many radii of the centre is kept for so many more scans.
		moverTime              = 1.0    // s after which something that is not on the map may be anywhere
		maxTravelRadii         = 12     // Beyond this, odometry has drifted too far.
	)
	distance := e.At.Len()
	switch {
	case distance < spec.Radius-spec.Lidar.Noise: // The robot is there now, so the obstacle is not.
		return false
	case e.Unmapped:
		return !inView && float64(e.scans)*robot.Tick <= moverTime
	case inView:
		return e.scans <= closeScans && distance < closeRadii*spec.Radius
	default:
		return e.travel < maxTravelRadii*spec.Radius
	}
}

// From returns the obstacles as seen from a pose, which is given in the robot's frame.
func (b *ObstacleBuffer) From(pose geom.Pose) []Obstacle {
	frame, obstacles := pose.Frame(), make([]Obstacle, len(b.entries))
	for i, e := range b.entries {
		obstacles[i] = e.Obstacle
		obstacles[i].At = frame.Local(e.At)
	}
	return obstacles
}
