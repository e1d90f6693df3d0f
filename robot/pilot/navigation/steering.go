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
	t.people = control.Forecasts(b.Tracks, b.Grid, settings)
	t.obstacles = control.Obstacles(b.Sweep, b.Pose, b.Grid, t.people, spec.Lidar.Noise, control.CollisionMonitorRange(spec, settings))
	t.obstacles = append(t.obstacles, n.nearMiss.obstacles(n.now(), b.Pose, spec)...)
}

// situation returns all that a controller is told.
func (n *Navigator) situation() *control.Situation {
	t := &n.tick
	obstacles := slices.Clip(t.obstacles)
	for _, at := range n.keepOutEdges() {
		obstacles = append(obstacles, control.Obstacle{At: at})
	}
	return &control.Situation{
		Spec: n.config.Spec, Settings: n.config.Settings.Control, Pose: t.Belief.Pose, Velocity: t.Velocity,
		Path: n.task.path, Grid: t.Belief.Grid, Obstacles: obstacles, People: t.people, Waited: n.task.waitTime,
	}
}

// steer asks the controller for a command, and passes that through the collision monitor.
func (n *Navigator) steer(s *control.Situation) (robot.Command, control.Verdict) {
	t := &n.tick
	wanted := n.controller.Steer(s)
	t.steered, t.trajectories = true, s.Rollouts
	command, verdict := control.MonitorCollisions(s, wanted)
	if verdict == control.StoppedByWall {
		n.nearMiss.remember(n.now(), t.Belief.Pose, t.obstacles, s.Spec)
	}
	if s.Yielding {
		verdict = control.StoppedByMover
		// A robot that is at rest can always turn.
		if command.Speed == 0 && t.Velocity.Speed == 0 {
			command.Turn = wanted.Turn
		}
	}
	return command, verdict
}

// monitor passes a command through the collision monitor. If that stops the robot, it still turns as wanted.
func (n *Navigator) monitor(wanted robot.Command) (robot.Command, control.Verdict) {
	command, verdict := control.MonitorCollisions(n.situation(), wanted)
	if command.Speed == 0 {
		command.Turn = wanted.Turn
	}
	return command, verdict
}

// Drive follows a person's command for this tick, as far as the collision monitor allows.
// It returns a note, as in Progress.
func (n *Stack) Drive(wanted robot.Command) (note string) {
	command, verdict := n.monitor(wanted)
	n.DriveUnguarded(command)
	return noteOn(verdict)
}

// DriveUnguarded is Drive with no collision monitor.
func (n *Stack) DriveUnguarded(command robot.Command) {
	n.tick.command, n.tick.steered = command, true
}

// LookAt turns on the spot for this tick, unless a point is well within the lidar's
// field of view. It reports whether the point is.
func (n *Navigator) LookAt(point geom.Vec) (inView bool) {
	spec := n.config.Spec
	bearing := geom.Wrap(n.tick.Belief.Pose.Frame().Local(point).Angle() - spec.Lidar.Mount.Theta)
	if control.SeesBehind(spec) || math.Abs(bearing) < spec.Lidar.FieldOfView/4 {
		return true
	}
	n.tick.command = control.Face(spec, bearing)
	return false
}

func noteOn(v control.Verdict) string {
	switch v {
	case control.StoppedByMover:
		return " (giving way)"
	case control.StoppedByWall:
		return " (stopped: too close to a wall)"
	default:
		return ""
	}
}

// nearMiss holds the returns, in the map's frame, that last stopped the robot. With only
// the newest scan it would creep into a wall, a little on each tick that noise made the
// gap look wide enough.
type nearMiss struct {
	points []geom.Vec
	until  float64
}

// remember keeps the mapped obstacles that are close. If it holds some already, it keeps those for longer.
func (m *nearMiss) remember(now float64, pose geom.Pose, obstacles []control.Obstacle, spec robot.Spec) {
	const (
		memory     = 3   // s
		closeRadii = 1.5 // from the robot's centre
	)
	if now >= m.until {
		m.points = nil
		for _, o := range obstacles {
			if !o.Unmapped && o.At.Len() < closeRadii*spec.Radius {
				m.points = append(m.points, pose.Frame().Apply(o.At))
			}
		}
	}
	m.until = now + memory
}

// obstacles returns the points that are still remembered, and are not inside the robot.
func (m *nearMiss) obstacles(now float64, pose geom.Pose, spec robot.Spec) (obstacles []control.Obstacle) {
	if now >= m.until {
		return nil
	}
	frame := pose.Frame()
	for _, point := range m.points {
		if at := frame.Local(point); at.Len() > spec.Radius-spec.Lidar.Noise {
			obstacles = append(obstacles, control.Obstacle{At: at})
		}
	}
	return obstacles
}
