package control

import (
	"gridrover/geom"
	"gridrover/robot"
)

// Predictor works out, from the commands given so far, the motion that the robot has still to
// make. A controller that steers from the end of that motion can ignore the latency.
//
// It takes the first tick of Spec.Latency to be dead time, and the rest to be the time constant of
// a first-order lag in the motors. The zero value is a robot at rest.
type Predictor struct {
	// setpoint is the latest command, within the robot's limits, and wheels is the motion that the motors have reached.
	setpoint, wheels robot.Command
}

// Add takes in the command of one tick.
func (p *Predictor) Add(spec robot.Spec, command robot.Command) {
	deadTime, lag := splitLatency(spec)
	setpoint := spec.Limit(p.setpoint, command)
	input := blend(setpoint, p.setpoint, deadTime/robot.Tick)
	p.wheels = blend(input, p.wheels, lag/(lag+robot.Tick))
	p.setpoint = setpoint
}

// Halt says that the robot has run into something, which has taken away its speed.
func (p *Predictor) Halt() { p.setpoint.Speed, p.wheels.Speed = 0, 0 }

// Velocity returns the motion that the next command starts from.
func (p *Predictor) Velocity() robot.Command { return p.setpoint }

// Pose returns the pose that the next command starts from, in the robot's present frame.
func (p *Predictor) Pose(spec robot.Spec) geom.Pose {
	deadTime, lag := splitLatency(spec)
	// A first-order lag is always behind its input by the distance that its output covers in one time constant.
	pose := geom.Pose{}.Arc(p.wheels.Speed*lag, p.wheels.Turn*lag)
	return pose.Arc(p.setpoint.Speed*deadTime, p.setpoint.Turn*deadTime)
}

// splitLatency returns the two parts of the latency, in seconds.
func splitLatency(spec robot.Spec) (deadTime, lag float64) {
	deadTime = min(spec.Latency, robot.Tick)
	return deadTime, spec.Latency - deadTime
}

// blend returns the command that is a share of the way from a to b.
func blend(a, b robot.Command, share float64) robot.Command {
	return robot.Command{Speed: a.Speed + share*(b.Speed-a.Speed), Turn: a.Turn + share*(b.Turn-a.Turn)}
}
