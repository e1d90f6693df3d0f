package carmen

import (
	"math"

	"gridrover/geom"
)

// odometry keeps a log's poses in one frame, though the robot's counters were reset on the way.
type odometry struct {
	// pose and time are those of the latest scan, as logged.
	pose geom.Pose
	time float64
	// frame takes poses as logged into the frame of the first scan's. It is zero until a reset.
	frame geom.Pose
}

// splice puts an entry's pose into the first scan's frame. If it is further from the
// one before than a robot could have driven, it takes the robot to have stood
// still, and returns the length of the leap.
func (o *odometry) splice(e *Entry, first bool) (jump float64) {
	// Time stamps are too rough to judge a short step by.
	const shortStep, topSpeed = 10, 10 // m, m/s
	if d := o.pose.Pos().Dist(e.Laser.Pos()); !first && d > max(shortStep, topSpeed*math.Abs(e.Time-o.time)) {
		o.frame, jump = o.frame.Compose(o.pose).Compose(e.Laser.Inverse()), d
	}
	o.pose, o.time = e.Laser, e.Time
	e.Laser = o.frame.Compose(e.Laser)
	return jump
}
