package navigation

import "gridrover/planning/reactive"

// Wander drives with no goal for this tick: along walls, and now and then across the
// floor. It returns what the robot is doing, in plain words.
func (n *Navigator) Wander() (doing string) {
	t, b, spec := &n.tick, &n.tick.Belief, n.config.Spec
	if !n.hasInfrared() {
		// One lidar scan shows all that is near, so this is needed only now.
		n.nearby.Update(b.Motion, b.Observation, n.virtualWalls(), spec)
	}
	t.command, doing = n.wanderer.Steer(reactive.Situation{
		Spec: spec, Settings: n.config.Settings.Wandering, Pose: n.steeringPose(), Turned: b.Motion.Theta, Grid: b.Grid,
		Obstacles: n.nearby.From(n.steeringFrame()), Mapping: n.mapsByInfrared(),
	})
	if !n.hasInfrared() {
		t.command, _ = n.monitor(t.command)
	}
	return doing
}

// SeekWall has the next calls of Wander spiral outwards to the nearest wall, and follow that.
func (n *Navigator) SeekWall() { n.wanderer.SeekWall(n.config.Spec) }

// LeaveWall has Wander forget any wall that it was following.
func (n *Navigator) LeaveWall() { n.wanderer.Restart() }
