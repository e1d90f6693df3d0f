package locate

import (
	"math"

	"gridrover/geom"
	"gridrover/mapping/slam"
)

// lidarYaw calibrates the error in the lidar's heading on the robot.
//
// The first scan fixes the frame of a new map. So a lidar that faces one degree further left
// than declared turns the whole map by one degree, which is 35 cm at 20 m from the start.
// The error shows in scan matching: wheels cannot slide sideways, and yet the robot seems to.
// Over a stretch of its path,
//
//	sideways = -yaw × forward + offset × turn
//
// where offset is how much further forward the lidar sits than declared. Both are found by least squares.
type lidarYaw struct {
	// stretch sums the motions since the last whole stretch.
	stretch struct{ forward, sideways, turn float64 }
	// These are sums of products, over count stretches, of forward, sideways and turn.
	ff, ft, tt, fs, ts, ss float64
	count                  int
	// applied is the yaw that the map has been corrected for, in radians.
	applied float64
}

// learn takes in a motion as scan matching found it.
func (y *lidarYaw) learn(motion geom.Pose, resolution float64) {
	const stretchCells, maxSidewaysCells = 10, 0.5 // A larger step sideways is a push or a false match.
	// The chord of an arc points half way between the headings at its ends.
	chord := geom.P(0, 0, -motion.Theta/2).Frame().Rotate(motion.Pos())
	if math.Abs(chord.Y) > maxSidewaysCells*resolution {
		return
	}
	y.stretch.forward += chord.X
	y.stretch.sideways += chord.Y
	y.stretch.turn += motion.Theta
	f, s, t := y.stretch.forward, y.stretch.sideways, y.stretch.turn
	if math.Abs(f) < stretchCells*resolution {
		return
	}
	y.ff, y.ft, y.tt = y.ff+f*f, y.ft+f*t, y.tt+t*t
	y.fs, y.ts, y.ss = y.fs+f*s, y.ts+t*s, y.ss+s*s
	y.count++
	y.stretch.forward, y.stretch.sideways, y.stretch.turn = 0, 0, 0
}

// estimate returns the yaw and its standard deviation, which is +Inf until there are enough stretches.
func (y *lidarYaw) estimate() (yaw, sigma float64) {
	const minStretches, unknowns = 8, 2
	const ridge = 0.01 // rad²; it keeps the offset at 0 on a path with no turns
	if y.count < minStretches {
		return 0, math.Inf(1)
	}
	tt := y.tt + ridge
	determinant := y.ff*tt - y.ft*y.ft
	slope := (tt*y.fs - y.ft*y.ts) / determinant
	offset := (y.ff*y.ts - y.ft*y.fs) / determinant
	residualVariance := max(y.ss-slope*y.fs-offset*y.ts, 0) / float64(y.count-unknowns)
	return -slope, math.Sqrt(residualVariance * tt / determinant)
}

// correct returns a motion by odometry as the turned lidar will see it.
func (y *lidarYaw) correct(motion geom.Pose) geom.Pose {
	seen := geom.P(0, 0, -y.applied).Frame().Rotate(motion.Pos())
	return geom.P(seen.X, seen.Y, motion.Theta)
}

// align turns the mapper's graph about its start, if the yaw has clearly changed since the
// last time, and by enough to matter where the robot is. It reports whether it did.
func (y *lidarYaw) align(mapper *slam.Mapper, resolution float64) bool {
	const minSigmas, minShiftCells = 3, 1
	yaw, sigma := y.estimate()
	change := yaw - y.applied
	if math.Abs(change) <= minSigmas*sigma {
		return false
	}
	start := mapper.Graph().Poses[0]
	if math.Abs(change)*mapper.Pose().Pos().Dist(start.Pos()) < minShiftCells*resolution {
		return false
	}
	mapper.Transform(start.Compose(geom.P(0, 0, change)).Compose(start.Inverse()))
	y.applied = yaw
	return true
}
