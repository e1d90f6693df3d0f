package engine

import (
	"gridrover/engine/record"
	"gridrover/engine/score"
	"gridrover/geom"
	"gridrover/internal/deskew"
	"gridrover/robot"
	"gridrover/robot/pilot"
	"gridrover/sim"
)

// agent is all that belongs to one robot: its body, its pilot, its score and its trails.
type agent struct {
	spec     robot.Spec
	settings pilot.Settings
	// start is where the robot began, and believedStart where it was told that it did.
	start, believedStart geom.Pose

	backend robot.Backend
	// fault is the backend's latest error.
	fault error
	pilot *pilot.Pilot
	// keeper scores the run against the truth. It is nil unless the run is simulated.
	keeper *score.Keeper

	observation    robot.Observation
	recentOdometry deskew.History
	command        robot.Command
	sample         record.Sample
	trails         Trails
	// odometryOrigin takes the backend's odometry into the world's frame, and driven is the distance by it.
	odometryOrigin geom.Pose
	driven         float64

	foraging foraging
}

// decide gives the pilot a tick's observation, and scores what it then believes. The truth may be nil.
func (a *agent) decide(o robot.Observation, tick int, truth *sim.Truth) {
	a.observation = a.foraging.withFood(o)
	a.recentOdometry = a.recentOdometry.With(o.Odometry)
	a.command = a.pilot.Step(a.observation)

	if tick == 0 {
		a.odometryOrigin = a.believedStart.Compose(o.Odometry.Inverse())
	}
	odometry := a.odometryOrigin.Compose(o.Odometry)
	if tick > 0 {
		a.driven += odometry.Pos().Dist(a.sample.Odometry.Pos())
	}
	a.sample = record.Sample{Time: float64(tick) * robot.Tick, Truth: truth, Estimate: a.pilot.Pose(), Odometry: odometry, Phase: a.pilot.Phase()}
	a.trails.extend(a.sample, a.spec.Radius/2)

	if a.keeper == nil {
		return
	}
	a.keeper.Add(a.sample)
	for _, c := range a.pilot.Settled() {
		if c.Status == pilot.Delivered {
			a.keeper.Claim(c.At)
		}
	}
}

// tally returns the scores so far. With no truth, there is only the distance.
func (a *agent) tally() score.Tally {
	if a.keeper == nil {
		return score.Tally{Distance: a.driven}
	}
	return a.keeper.Tally()
}

// falseDeliveries returns none if there is no truth to judge by.
func (a *agent) falseDeliveries() score.FalseDeliveries {
	if a.keeper == nil {
		return nil
	}
	return a.keeper.FalseDeliveries()
}

// clone returns an independent copy, whose backend has nothing to give.
func (a *agent) clone() agent {
	clone := *a
	clone.backend = &replayed{spec: a.spec}
	clone.pilot = a.pilot.Clone()
	clone.trails = a.trails.clip()
	if a.keeper != nil {
		clone.keeper = a.keeper.Clone()
	}
	return clone
}
