// Package reactive steers by what the robot senses close by, with no map and no path:
// obstacle avoidance, wall following, and a random walk that is built from the two.
// Lengths follow the robot's radius, so the same rules suit any robot.
package reactive

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/robot"
)

const (
	// nearRadii is the distance, in radii, beyond which an obstacle does not matter.
	nearRadii = 3
	// infraredMemory is how long a point from an infrared sensor is kept, in seconds.
	infraredMemory = 4.0
	// trustedShare is the share of a sensor's range beyond which noise alone can make a reading.
	trustedShare = 0.8
)

// ObstacleMemory holds the points that the robot has sensed close by in the last few seconds,
// which fills the gaps between a few beams. It moves them by odometry alone, so it keeps the
// robot off the walls however wrong the pose is. A copy is independent.
type ObstacleMemory struct {
	// points are in the robot's frame. The slice is replaced, never changed in place.
	points []point
	// ranges are those of the latest two scans, the older first, and motion was between them.
	ranges [2][]float64
	motion geom.Pose
}

type point struct {
	at  geom.Vec
	age float64
}

// Update takes in a tick's motion by odometry, and the observation made after it.
// Virtual walls are points of the robot's frame that count as obstacles for this tick.
func (m *ObstacleMemory) Update(motion geom.Pose, o robot.Observation, virtualWalls []geom.Vec, spec robot.Spec) {
	near, trusted := nearRadii*spec.Radius, trustedShare*o.Scan.MaxRange
	var points []point
	for i, length := range o.Scan.Ranges {
		if length <= trusted && o.Scan.Point(i).Len() < near {
			points = append(points, point{at: o.Scan.Point(i)})
		}
	}
	maxAge := 0.0 // A lidar leaves no gaps to fill.
	if spec.Sensor == robot.InfraredSensor {
		maxAge = infraredMemory
		points = append(points, m.hiddenCorners(m.motion.Compose(motion), o.Scan, trusted, spec.Radius)...)
	}
	if o.Bump {
		points = append(points, point{at: geom.V(spec.Radius, 0)})
	}
	const samePointsPerRadius = 10
	fresh, frame := points, motion.Frame()
	for _, old := range m.points {
		old = point{frame.Local(old.at), old.age + robot.Tick}
		seenAgain := slices.ContainsFunc(fresh, func(p point) bool { return p.at.Dist(old.at) < spec.Radius/samePointsPerRadius })
		if old.age < maxAge && old.at.Len() < near && !seenAgain {
			points = append(points, old)
		}
	}
	for _, at := range virtualWalls {
		if at.Len() < near {
			points = append(points, point{at, maxAge})
		}
	}
	*m = ObstacleMemory{points, [2][]float64{m.ranges[1], o.Scan.Ranges}, motion}
}

// From returns the points as seen from a pose, which is given in the robot's frame. It is for steering by, not for updating.
func (m *ObstacleMemory) From(pose geom.Pose) *ObstacleMemory {
	frame, points := pose.Frame(), make([]point, len(m.points))
	for i, p := range m.points {
		points[i] = point{frame.Local(p.at), p.age}
	}
	return &ObstacleMemory{points: points}
}

// hiddenCorners returns where a corner may lie between the front and the diagonal beams.
// If a diagonal beam shortens about as fast as the robot drives, it is on a surface across
// the robot's path, which may reach further in than the beam shows. The motion is that of
// two ticks, since over one tick the noise can be as large.
func (m *ObstacleMemory) hiddenCorners(motion geom.Pose, scan robot.Scan, trusted, radius float64) (corners []point) {
	const (
		minClosingShare = 0.8 // of the distance driven
		cornerOffset    = 0.6 // radii from the robot's axis
	)
	straightAhead := motion.X >= radius/4 && 2*math.Abs(motion.Theta)*radius <= motion.X
	if len(m.ranges[0]) != len(scan.Ranges) || !straightAhead {
		return nil
	}
	for i, length := range scan.Ranges {
		diagonal := math.Abs(math.Abs(scan.Beam(i).Theta)-math.Pi/4) < math.Pi/8
		if diagonal && length <= trusted && m.ranges[0][i]-length > minClosingShare*motion.X {
			at := scan.Point(i)
			corners = append(corners, point{at: geom.V(at.X, math.Copysign(cornerOffset*radius, at.Y))})
		}
	}
	return corners
}

// nearest returns the nearest point that passes a test.
func (m *ObstacleMemory) nearest(test func(geom.Vec) bool) (at geom.Vec, ok bool) {
	for _, p := range m.points {
		if test(p.at) && (!ok || p.at.Len() < at.Len()) {
			at, ok = p.at, true
		}
	}
	return at, ok
}

// isClear reports whether the robot can go a distance on a bearing while its centre keeps
// a clearance from every point. It must move away from the points that are nearer already.
func (m *ObstacleMemory) isClear(bearing, distance, clearance float64) bool {
	// The deeper a point is inside the clearance, the more directly the robot must leave it.
	const retreatGain = 1.5
	direction := geom.Polar(1, bearing)
	line := geom.Segment{B: direction.Scale(distance)}
	return !slices.ContainsFunc(m.points, func(p point) bool {
		if length := p.at.Len(); length < clearance {
			return direction.Dot(p.at) > -retreatGain*length*(clearance-length)/clearance
		}
		return line.Nearest(p.at).Dist(p.at) < clearance
	})
}
