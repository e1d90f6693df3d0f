package locate

import (
	"gridrover/geom"
	"gridrover/mapping"
)

// odometry is dead reckoning: it adds up the wheels' motion and never looks at
// the scan, so its error grows without bound.
type odometry struct {
	pose       geom.Pose
	covariance geom.Mat3
}

func newOdometry(s Start) Estimator { return &odometry{pose: s.Pose} }

func (o *odometry) Update(step Step) (geom.Pose, *mapping.Grid) {
	next := o.pose.Compose(step.Motion)
	const varianceScale = 1.0 / 4 // The filters' noise is set higher than the wheels' own.
	position, heading := step.Settings.Noise.Sigmas(step.Motion)
	added := geom.Diagonal(position*position, position*position, heading*heading).Scale(varianceScale)
	o.covariance = o.covariance.Through(geom.Lever(next.Pos().Sub(o.pose.Pos()))).Add(added)
	o.pose = next
	return o.pose, nil
}

func (o *odometry) Resume(pose geom.Pose, _ Step) { *o = odometry{pose: pose} }

func (o *odometry) Show() DebugState { return DebugState{Covariance: o.covariance} }

func (o *odometry) Clone() Estimator { return new(*o) }
