package slam

import (
	"math"

	"gridrover/geom"
)

// calibration learns the systematic errors of odometry, from the stretches where the scans
// show them: wheels that are not quite their stated size, or not quite alike. That keeps
// the pose accurate along bare corridors and across empty halls.
type calibration struct {
	// Over scaleDistance metres, the robot went distanceError metres further than odometry says.
	scaleDistance, distanceError float64
	// Over driftDistance metres, it turned headingError radians further.
	driftDistance, headingError float64
}

// learn compares a motion by odometry with the same as it was matched.
func (c *calibration) learn(odometry, matched geom.Pose, m Match, resolution float64) {
	// The match must hold the information of minReturns returns in the direction in question. For
	// the heading, those are armCells away, and the robot must have turned by under maxRadians.
	const minReturns, armCells, maxRadians = 5, 20, 0.05
	minInformation := minReturns / square(returnSigmaCells*resolution)
	sign := math.Copysign(1, odometry.X)
	if m.Information.Through(geom.Rotation(-m.Pose.Theta))[0][0] > minInformation {
		c.scaleDistance += sign * odometry.X
		c.distanceError += sign * (matched.X - odometry.X)
	}
	if m.Information[2][2] > minInformation*square(armCells*resolution) && math.Abs(odometry.Theta) < maxRadians {
		c.driftDistance += sign * odometry.X
		c.headingError += sign * geom.Wrap(matched.Theta-odometry.Theta)
	}
}

// correct returns a motion with the learnt errors taken out.
func (c *calibration) correct(motion geom.Pose, resolution float64) geom.Pose {
	const priorCells, maxScaleError = 20, 0.1 // It starts as if the robot had driven priorCells with no error.
	prior := priorCells * resolution
	scale := 1 + geom.Clamp(c.distanceError/(c.scaleDistance+prior), -maxScaleError, maxScaleError)
	return geom.P(scale*motion.X, scale*motion.Y, motion.Theta+motion.X*c.headingError/(c.driftDistance+prior))
}

// driftFree reports whether odometry has gone a long distance with almost no drift in heading.
func (c *calibration) driftFree(resolution float64) bool {
	const minCells, maxRadiansPerCell = 200, 1e-4
	return c.driftDistance > minCells*resolution && math.Abs(c.headingError) < maxRadiansPerCell*c.driftDistance/resolution
}
