package navigation

import (
	"math"

	"gridrover/geom"
	"gridrover/planning"
	"gridrover/planning/control"
	"gridrover/robot"
)

// Commands are chosen in the steering frame. It is where the robot will be when this tick's
// command takes effect, and it faces the way that the robot drives. So no controller has to
// allow for latency, or for a lidar that looks backwards.

// halfTurn is the pose, in the robot's frame, that faces backwards.
var halfTurn = geom.P(0, 0, math.Pi)

// drivesBackwards reports whether the robot's rear must lead, because its lidar looks only that way.
func (n *Navigator) drivesBackwards() bool {
	return !n.hasInfrared() && !control.SeesAhead(n.config.Spec) && control.SeesBehind(n.config.Spec)
}

// steeringFrame returns the pose of the steering frame in the robot's frame.
func (n *Navigator) steeringFrame() geom.Pose {
	pose := n.tick.Commands.Pose(n.config.Spec)
	if n.drivesBackwards() {
		return pose.Compose(halfTurn)
	}
	return pose
}

// steeringPose returns the pose of the steering frame on the map.
func (n *Navigator) steeringPose() geom.Pose { return n.tick.Belief.Pose.Compose(n.steeringFrame()) }

// steeringPath returns what will be left of the path when the robot is at the steering pose.
func (n *Navigator) steeringPath() planning.Path {
	distance := n.steeringFrame().Pos().Len()
	if len(n.task.path) == 0 || distance == 0 {
		return n.task.path
	}
	return control.Remaining(n.task.path, n.steeringPose().Pos(), distance)
}

// steeringSpec returns the robot's figures, with the lidar placed in the steering frame.
func (n *Navigator) steeringSpec() robot.Spec {
	spec := n.config.Spec
	if n.drivesBackwards() {
		spec.Lidar.Mount = halfTurn.Compose(spec.Lidar.Mount)
	}
	return spec
}

// oriented converts a command from the robot's frame to the steering frame, or back.
func (n *Navigator) oriented(c robot.Command) robot.Command {
	if n.drivesBackwards() && c.Speed != 0 {
		c.Speed = -c.Speed
	}
	return c
}
