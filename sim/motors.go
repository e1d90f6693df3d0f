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
	m.velocity.Speed = effects.Lag(m.velocity.Speed, m.setpoint.Speed, robot.Tick)
	m.velocity.Turn = effects.Lag(m.velocity.Turn, m.setpoint.Turn, robot.Tick)
}

// Lag returns a motor's speed dt seconds later, as a first-order lag by the backward Euler
// method. On a ramp, that speed is exactly MotorLag late.
func (e Effects) Lag(speed, setpoint, dt float64) float64 {
	const settled = 1e-4 // m/s or rad/s; without this, a wheel would never quite stop
	gap := (speed - setpoint) * e.MotorLag / (e.MotorLag + dt)
	if math.Abs(gap) < settled {
		return setpoint
	}
	return setpoint + gap
}

// stall stops the forward motion at once.
func (m *motors) stall() { m.setpoint.Speed, m.velocity.Speed = 0, 0 }
