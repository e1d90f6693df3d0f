package perception

import (
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/lines"
	"gridrover/mapping/locate"
	"gridrover/mapping/track"
	"gridrover/robot"
)

// State is how far the pose can be trusted.
type State int

// The states of localisation.
const (
	// Localised means that the robot knows where it is on its map.
	Localised State = iota
	// Redrawing means that a loop closure has shown the map to be bent, and a better one is being drawn.
	Redrawing
	// Lost means that the pose is only the best guess. The map is not written to.
	Lost
)

// Belief is what the robot believes after an observation. It is a copy, and what it
// points to must only be read. It is valid until the pipeline's next Update.
type Belief struct {
	// Observation is the latest one, so its Time is the present time. Scans counts the observations.
	robot.Observation
	Scans int
	// Motion is the move since the observation before, by odometry.
	Motion geom.Pose

	Pose  geom.Pose
	State State
	// Hypotheses is the number of places that a lost robot could be in.
	Hypotheses int
	// Moment identifies this tick, for PastPose.
	Moment int

	Grid *mapping.Grid
	// Walls are the straight walls that have been found in the scans.
	Walls []lines.Wall
	// HiddenWalls are the surfaces of the glass and the low obstacles that have been found. They are on the grid too.
	HiddenWalls []mapping.Surface

	// Sweep is the latest lidar scan as points. It is nil with infrared sensors.
	Sweep *mapping.Sweep
	// Tracks are the things that move, or may.
	Tracks []track.Track
	// Moving are the returns of the latest scan that fell on ground known to be empty.
	Moving []geom.Vec

	// The methods below ask the estimator. That is locator with a lidar, and sparse with infrared.
	locator *locate.Locator
	sparse  locate.Sparse
}

// observe takes in the part of an observation that needs no map.
func (b *Belief) observe(o robot.Observation) {
	if b.Scans > 0 {
		b.Motion = b.Odometry.Between(o.Odometry)
	}
	b.Observation = o
	b.Scans++
}

// accept takes the pose from a fix, and the map if it has one.
func (b *Belief) accept(fix locate.Fix) {
	b.Pose, b.Hypotheses = fix.Pose, fix.Hypotheses
	switch {
	case fix.Lost:
		b.State = Lost
	case fix.Redrawing:
		b.State = Redrawing
	default:
		b.State = Localised
	}
	if fix.Grid != nil {
		b.Grid = fix.Grid
	}
}

// DebugState returns the estimator's particles, pose graph and covariance.
func (b *Belief) DebugState() locate.DebugState {
	if b.sparse != nil {
		return b.sparse.Show()
	}
	return b.locator.Show()
}

// Covariance returns the covariance of the pose.
func (b *Belief) Covariance() geom.Mat3 { return b.DebugState().Covariance }

// CovarianceOnMap leaves out the error of the map itself. It is the zero value if that is not known.
func (b *Belief) CovarianceOnMap() geom.Mat3 { return b.DebugState().OnMap }

// PastPose returns where the robot was at an earlier Moment, on the map as it was last
// redrawn. It reports false if the estimator never corrects past poses.
func (b *Belief) PastPose(moment int) (geom.Pose, bool) {
	if b.sparse == nil {
		return geom.Pose{}, false
	}
	return b.sparse.Revised(moment)
}

// Keyframes returns the pose at which each keyframe is on the present map.
func (b *Belief) Keyframes() []geom.Pose {
	if b.locator == nil {
		return nil
	}
	return b.locator.Drawn()
}

// LoopCandidates returns the places at which coming by again would close a loop.
func (b *Belief) LoopCandidates() []locate.LoopCandidate {
	if b.locator == nil {
		return nil
	}
	return b.locator.LoopCandidates()
}

// RelocalisationTarget returns a place, in the frame of a lost robot, that would tell its hypotheses apart.
func (b *Belief) RelocalisationTarget() (point geom.Vec, ok bool) {
	if b.locator == nil {
		return point, false
	}
	return b.locator.RelocalisationTarget()
}
