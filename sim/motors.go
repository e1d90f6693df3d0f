package sim

import (
	"math"

	"gridrover/robot"
)

// motors turn commands into the motion of the wheels: through a delay, the robot's limits
// and a first-order lag, in that order.
type motors struct {
	// sent holds the latest commands, newest first.
	sent [maxDelayTicks + 1]robot.Command
	// setpoint is the motion that the motors aim for, and velocity the one that they have reached.
	setpoint, velocity robot.Command
}

// follow takes in a tick's command, and sets the velocity for that tick.
func (m *motors) follow(command robot.Command, spec robot.Spec, effects Effects) {
	copy(m.sent[1:], m.sent[:])
	m.sent[0] = command
	m.setpoint = spec.Limit(m.setpoint, m.sent[effects.delayTicks()])
	m.velocity.Speed = lag(m.velocity.Speed, m.setpoint.Speed, effects.MotorLag)
	m.velocity.Turn = lag(m.velocity.Turn, m.setpoint.Turn, effects.MotorLag)
}

// lag returns the output of a first-order lag one tick later, by the backward Euler
// method. On a ramp, that output is exactly one time constant late.
func lag(output, input, timeConstant float64) float64 {
	const settled = 1e-4 // m/s or rad/s; without this, a wheel would never quite stop
	gap := (output - input) * timeConstant / (timeConstant + robot.Tick)
	if math.Abs(gap) < settled {
		return input
	}
	return input + gap
}

// stall stops the forward motion at once.
func (m *motors) stall() { m.setpoint.Speed, m.velocity.Speed = 0, 0 }
