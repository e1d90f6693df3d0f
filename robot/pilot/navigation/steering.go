package navigation

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/planning/control"
	"gridrover/robot"
)

// senseByLidar works out what the controller and the collision monitor must keep away from.
func (n *Navigator) senseByLidar() {
	t, b := &n.tick, &n.tick.Belief
	spec, settings := n.config.Spec, n.config.Settings.Control
	reach := control.CollisionMonitorRange(spec, settings)
	t.people = control.ForecastsAfter(spec.Latency, b.Tracks, b.Grid, settings)
	seen := control.Obstacles(b.Sweep, b.Pose, b.Grid, t.people, spec.Lidar.Noise, reach)
	n.changes.Update(b.Sweep, b.Pose, seen, spec.Lidar.Noise)
	n.obstacles.Update(b.Motion, b.Scan, seen, spec, reach)
	t.obstacles = append(n.obstacles.From(n.steeringFrame()), n.hiddenObstacles(reach)...)
}

// scanAge returns the mean age of the latest scan's beams, in seconds.
func (n *Navigator) scanAge() float64 { return n.tick.Belief.Scan.Age + n.tick.Belief.Scan.Duration/2 }

// hiddenObstacles returns the hidden walls within reach, in the steering frame.
func (n *Navigator) hiddenObstacles(reach float64) (obstacles []control.Obstacle) {
	frame := n.steeringPose().Frame()
	for _, s := range n.tick.Belief.HiddenWalls {
		at := frame.Local(s.Point)
		// An error in the pose can put a point inside the robot. It is then taken to be at the rim.
		if distance := max(at.Len(), n.config.Spec.Radius); distance < reach {
			obstacles = append(obstacles, control.Obstacle{At: at.Unit().Scale(distance)})
		}
	}
	return obstacles
}

// situation returns all that a controller is told. It is in the steering frame.
func (n *Navigator) situation() *control.Situation {
	t := &n.tick
	obstacles, frame := slices.Clip(t.obstacles), n.steeringFrame().Frame()
	for _, at := range n.keepOutEdges() {
		obstacles = append(obstacles, control.Obstacle{At: frame.Local(at)})
	}
	return &control.Situation{
		Spec: n.steeringSpec(), Settings: n.config.Settings.Control, Pose: n.steeringPose(), Velocity: n.oriented(t.Commands.Velocity()),
		Path: n.steeringPath(), Grid: t.Belief.Grid, Obstacles: obstacles, People: t.people,
		ScanAge: n.scanAge(), Waited: n.task.waitTime,
	}
}

// steer asks the controller for a command, and passes that through the collision monitor.
func (n *Navigator) steer(s *control.Situation) (robot.Command, control.Verdict) {
	t := &n.tick
	s.Settings.WallGap = control.WallGapOnPath(s)
	wanted := n.controller.Steer(s)
	t.steered, t.trajectories = true, s.Rollouts
	command, verdict := control.MonitorCollisions(s, wanted)
	if s.Yielding {
		verdict = control.StoppedByMover
		// A robot that is at rest can always turn.
		if command.Speed == 0 && s.Velocity.Speed == 0 {
			command.Turn = wanted.Turn
		}
	}
	return command, verdict
}

// monitor passes a command through the collision monitor. If that stops the robot, it still turns as wanted, where that is safe.
func (n *Navigator) monitor(wanted robot.Command) (robot.Command, control.Verdict) {
	s := n.situation()
	command, verdict := control.MonitorCollisions(s, wanted)
	if command.Speed == 0 {
		command, _ = control.MonitorCollisions(s, robot.Command{Turn: wanted.Turn})
	}
	return command, verdict
}

// Drive follows a person's command for this tick, as far as the collision monitor allows.
// It returns a note, as in Progress.
func (n *Stack) Drive(wanted robot.Command) (note string) {
	command, verdict := n.monitor(n.oriented(wanted))
	n.tick.command, n.tick.steered = command, true
	return noteOn(verdict)
}

// DriveUnguarded is Drive with no collision monitor.
func (n *Stack) DriveUnguarded(command robot.Command) {
	n.tick.command, n.tick.steered = n.oriented(command), true
}

// LookAt turns on the spot for this tick, unless a point is well within the lidar's
// field of view. It reports whether the point is.
func (n *Navigator) LookAt(point geom.Vec) (inView bool) {
	spec := n.steeringSpec()
	bearing := geom.Wrap(n.steeringPose().Frame().Local(point).Angle() - spec.Lidar.Mount.Theta)
	if control.SeesAllRound(spec) || math.Abs(bearing) < spec.Lidar.FieldOfView/4 {
		return true
	}
	n.tick.command, _ = n.monitor(control.Face(spec, bearing))
	return false
}

func noteOn(v control.Verdict) string {
	switch v {
	case control.StoppedByMover:
		return " (giving way)"
	case control.StoppedByWall:
		return " (stopped: too close to a wall)"
	case control.StoppedByBlindSpot:
		return " (stopped: the lidar cannot see that way)"
	default:
		return ""
	}
}
