// Package robot is the contract between a robot's hardware and the software that drives it.
//
// Every Tick, a Backend gives one Observation and takes one Command. That is
// all the software ever learns of the world, so the same software drives a simulated
// robot, a real one or a log.
package robot

import (
	"errors"

	"gridrover/geom"
)

// ErrEnded is what Observe returns when a backend, such as a log, has no more to give.
var ErrEnded = errors.New("the log has ended")

// Tick is the robot time, in seconds, from one observation to the next.
const Tick = 0.1

// Command is the velocity that is asked of the wheels. It holds until the next one.
type Command struct {
	// Speed is in m/s, positive forward.
	Speed float64
	// Turn is in rad/s, positive anticlockwise.
	Turn float64
}

// Observation is all that the robot senses at one moment.
type Observation struct {
	// Time is in seconds since the start.
	Time float64
	// Odometry is the pose by dead reckoning, in a frame of the backend's own.
	// Only the motion from one observation to another has meaning.
	Odometry geom.Pose
	Scan     Scan
	// Bump is set when the robot ran into something since the last observation.
	Bump bool
	// Food is set when the robot has just driven over a unit of food, and so taken it.
	Food bool
}

// Backend is a robot's body. Calls alternate: Observe, Drive, Observe, and so on.
type Backend interface {
	// Spec describes the body.
	Spec() Spec
	// Observe returns what the robot senses now. The caller may keep it.
	Observe() (Observation, error)
	// Drive follows the command, within the body's limits, for one Tick.
	Drive(Command) error
	// Close stops the robot and releases it.
	Close() error
}
