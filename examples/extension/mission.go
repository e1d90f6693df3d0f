package main

import (
	"fmt"

	"gridrover/geom"
	"gridrover/robot/pilot"
	"gridrover/robot/pilot/navigation"
)

func init() {
	pilot.MissionTypes.Register("ahead", pilot.MissionType{New: func(c pilot.Config) pilot.Behaviour { return &ahead{start: c.Start} }})
}

var aheadDistance = pilot.Parameters.Float("ahead.distance", 3, "m", 0, 100, "How far in front of its start the robot goes.")

// ahead explores, unless the map is known, and then drives to a point in front of its start.
type ahead struct {
	start   geom.Pose
	outcome pilot.Outcome
}

func (m *ahead) Step(c *pilot.Context) pilot.Activity {
	if activity, busy := c.Explore(); busy {
		return activity
	}
	if m.outcome.Result != pilot.Unfinished {
		return c.Wait("Done: " + m.outcome.Reason) // This lets the run end.
	}
	// The goal can be dropped at any time, as when the map is redrawn.
	if _, hasGoal := c.Navigator.Goal(); !hasGoal {
		goal := m.start.Frame().Apply(geom.V(aheadDistance.In(c.Settings.Extra), 0))
		c.Navigator.SetGoal(goal, c.Spec.Radius/3)
	}
	progress := c.Navigator.Advance()
	switch progress.State {
	case navigation.Arrived:
		m.outcome = pilot.Outcome{Result: pilot.Succeeded, Reason: "the robot is there"}
	case navigation.Failed:
		m.outcome = pilot.Outcome{Result: pilot.Failed, Reason: string(progress.Reason)}
	default:
	}
	return pilot.Activity{Phase: "ahead", Status: fmt.Sprintf("Going ahead, %.1f m to go%s", progress.Remaining, progress.Note)}
}

func (m *ahead) Outcome(*pilot.Context) pilot.Outcome { return m.outcome }

func (m *ahead) Clone() pilot.Behaviour { return new(*m) }
