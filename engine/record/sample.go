// Package record writes what happened in a run to files.
package record

import (
	"gridrover/geom"
	"gridrover/robot/pilot"
	"gridrover/sim"
)

// Sample is the state of a run at one tick. Poses are in the world's frame.
type Sample struct {
	Time float64
	// Truth is nil when the backend is not a simulation.
	Truth *sim.Truth
	// Estimate is the believed pose, and Odometry that by dead reckoning alone.
	Estimate, Odometry geom.Pose
	Phase              pilot.Phase
}
