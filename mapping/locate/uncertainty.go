package locate

import (
	"math"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/robot"
)

// uncertainty is the covariance half of an extended Kalman filter whose state is the pose and
// the systematic errors of odometry (Martinelli, Tomatis and Siegwart, "Simultaneous localization
// and odometry self calibration for mobile robot", 2007). It learns those errors while walls are in
// view, so the pose drifts slowly when none is, and the covariance grows as fast as it does drift.
//
// The zero value is a pose that is known exactly, with odometry that is not calibrated.
type uncertainty struct {
	// errors are the share by which the robot drives further than odometry says, the radians that
	// it turns for each metre driven, and the share by which it turns further.
	errors [3]float64
	// The covariance is in blocks: of the pose, of the errors, and between the pose and the errors.
	pose, calibration, cross geom.Mat3
}

// Odometry is taken to be no better than this, whatever is declared. Both are shares.
const minSlip, minWheelError = 0.01, 0.003

// predict returns a motion with the systematic errors taken out, and adds its noise to the covariance.
func (u *uncertainty) predict(from geom.Pose, odometry geom.Pose, spec robot.Spec) geom.Pose {
	// The errors change a little as the robot drives: by their first uncertainty over this distance.
	const changeDistance = 500 // m
	prior := calibrationPrior(spec)
	if u.calibration == (geom.Mat3{}) {
		u.calibration = prior
	}
	scale, drift, turnScale := 1+u.errors[0], u.errors[1], 1+u.errors[2]
	motion := geom.P(scale*odometry.X, scale*odometry.Y, turnScale*odometry.Theta+drift*odometry.X)

	// f and g are the Jacobians of the new pose, by the old pose and by the errors.
	move := from.Frame().Rotate(motion.Pos())
	f := geom.Lever(move)
	g := geom.Mat3{{move.X, 0, 0}, {move.Y, 0, 0}, {0, odometry.X, odometry.Theta}}
	mixed := f.Mul(u.cross).Mul(g.Transpose())
	noise := slipCovariance(odometry, spec).Through(geom.Rotation(from.Theta))
	u.pose = u.pose.Through(f).Add(mixed).Add(mixed.Transpose()).Add(u.calibration.Through(g)).Add(noise)
	u.cross = f.Mul(u.cross).Add(g.Mul(u.calibration))
	u.calibration = u.calibration.Add(prior.Scale(move.Len() / changeDistance))
	return motion
}

// correct takes in a scan match: its difference from the predicted pose, and its information.
func (u *uncertainty) correct(innovation [3]float64, information geom.Mat3) {
	// With this, the covariance of a pose that is known exactly has an inverse too.
	const tiny = 1e-10
	before := u.pose.Add(geom.Diagonal(tiny, tiny, tiny))
	after := before.Inverse().Add(information).Inverse()
	// regression says how the errors go with the pose.
	regression := u.cross.Transpose().Mul(before.Inverse())
	change := regression.Apply(after.Apply(information.Apply(innovation)))
	for i := range u.errors {
		u.errors[i] += change[i]
	}
	u.calibration = u.calibration.Add(after.Add(before.Scale(-1)).Through(regression))
	u.pose, u.cross = after, after.Mul(regression.Transpose())
}

// reset is for a pose that was found by other means than odometry. It keeps the calibration.
func (u *uncertainty) reset(pose geom.Mat3) { u.pose, u.cross = pose, geom.Mat3{} }

// calibrationPrior returns the covariance of the systematic errors before any are learnt.
func calibrationPrior(spec robot.Spec) geom.Mat3 {
	const (
		margin         = 1.5  // A declared error is itself a guess.
		wheelBaseError = 0.02 // share
	)
	wheel := margin * max(spec.WheelError, minWheelError)
	drift := math.Sqrt2 * wheel / spec.WheelBase
	return geom.Diagonal(wheel*wheel, drift*drift, wheel*wheel+wheelBaseError*wheelBaseError)
}

// slipCovariance returns that of one tick's motion, in the robot's frame, if each wheel slips by itself.
func slipCovariance(motion geom.Pose, spec robot.Spec) geom.Mat3 {
	slip, swing := max(spec.Slip, minSlip), motion.Theta*spec.WheelBase/2
	left, right := slip*(motion.X-swing), slip*(motion.X+swing)
	wheels := left*left + right*right
	return geom.Diagonal(wheels/4, wheels/4, wheels/(spec.WheelBase*spec.WheelBase))
}

// mahalanobis returns how many standard deviations a difference of poses is.
func mahalanobis(difference [3]float64, information geom.Mat3) float64 {
	weighted := information.Apply(difference)
	return math.Sqrt(difference[0]*weighted[0] + difference[1]*weighted[1] + difference[2]*weighted[2])
}

// withoutWeakDirection takes out of a scan's information the direction of which it says
// almost nothing, if there is one. That little is noise, which would add up from scan to scan.
func withoutWeakDirection(information geom.Mat3) geom.Mat3 {
	const minRatio = 0.03 // of the information in the best direction
	major, minor, axis := information.Ellipse()
	if minor >= minRatio*major {
		return information
	}
	return information.Through(geom.Mat3{{axis.X * axis.X, axis.X * axis.Y, 0}, {axis.X * axis.Y, axis.Y * axis.Y, 0}, {0, 0, 1}})
}

// isUncertain reports whether a position may be off by more than the grid's cells can hide.
func isUncertain(covariance geom.Mat3, g *mapping.Grid) bool {
	variance, _, _ := covariance.Ellipse()
	return math.Sqrt(variance) > g.Resolution()/2
}

// plausiblePoses returns a pose, and others along the major axis of its covariance, the nearest first.
// Each has the change of heading that goes with that, and a scan match can reach from one to the next.
func plausiblePoses(pose geom.Pose, covariance geom.Mat3, g *mapping.Grid) []geom.Pose {
	const maxSigmas, spacingCells, maxSteps = 3.5, 4, 20
	variance, _, axis := covariance.Ellipse()
	reach := maxSigmas * math.Sqrt(variance)
	spacing := max(spacingCells*g.Resolution(), reach/maxSteps)
	// This is the change of pose that goes with a metre along the axis.
	direction := covariance.Scale(1 / variance).Apply([3]float64{axis.X, axis.Y, 0})
	poses := []geom.Pose{pose}
	for distance := spacing; distance <= reach; distance += spacing {
		for _, k := range [...]float64{distance, -distance} {
			poses = append(poses, pose.Plus([3]float64{k * direction[0], k * direction[1], k * direction[2]}))
		}
	}
	return poses
}
