package engine

import (
	"slices"

	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/engine/score"
	"gridrover/geom"
	"gridrover/internal/deskew"
	"gridrover/param"
	"gridrover/robot"
	"gridrover/robot/pilot"
	"gridrover/sim"
)

// Snapshot is a run at one moment. Later ticks and edits do not affect it, and it
// must not be changed, so any number of goroutines may read it.
type Snapshot struct {
	Scenario *scenario.Scenario
	Tick     int
	Time     float64
	Spec     robot.Spec
	// Truth is nil when the backend is not a simulation.
	Truth  *sim.Truth
	Belief pilot.View
	// Scan is the latest scan of the lidar, corrected for the robot's motion. Odometry is the pose by dead reckoning.
	Scan     robot.Scan
	Odometry geom.Pose
	Trails   Trails
	Tally    score.Tally
	// FalseDeliveries tell which of the customers that Belief holds as delivered were wrongly served.
	FalseDeliveries score.FalseDeliveries
	// Coverage is the share of the reachable floor that is mapped, as of the last second.
	Coverage float64
	// Params lists every parameter with its present value.
	Params []param.Info
	// Notices are the latest few, oldest first.
	Notices []Notice
	// History is the zero value unless the snapshot is of a Timeline.
	History History
}

// Snapshot returns the present state.
func (e *Engine) Snapshot() *Snapshot {
	s := &Snapshot{
		Scenario: e.scenario, Tick: e.tick, Time: e.Time(), Spec: e.spec, Truth: e.truth(), Belief: e.pilot.View(),
		Scan: deskew.Scan(e.observation.Scan, e.recentOdometry), Odometry: e.sample.Odometry, Trails: e.trails.clip(), Tally: e.tally(),
		Params: e.shownParams().Describe(), Notices: e.notices, FalseDeliveries: e.falseDeliveries(),
	}
	if e.keeper != nil {
		s.Coverage = e.keeper.RecentCoverage(s.Belief.Grid)
	}
	return s
}

// Notice is something that the user should be told, such as a refused edit.
type Notice struct {
	// Number counts a run's notices from 1.
	Number int
	Time   float64
	Text   string
}

// Notices returns the latest few notices, oldest first.
func (e *Engine) Notices() []Notice { return e.notices }

func (e *Engine) notify(text string) {
	const maxNotices = 256
	number := 1
	if n := len(e.notices); n > 0 {
		number = e.notices[n-1].Number + 1
	}
	e.notices = append(slices.Clip(e.notices[max(len(e.notices)-maxNotices+1, 0):]), Notice{number, e.Time(), text})
}

// Trails are the ways that the robot has come: in truth, as it believed at the
// time, and by dead reckoning. The oldest points of a very long run are dropped.
type Trails struct{ True, Believed, Odometry []geom.Vec }

// extend adds a point to each trail that has moved on by the given spacing. It
// only ever appends, so that snapshots can share the points.
func (t *Trails) extend(s record.Sample, spacing float64) {
	const maxPoints = 16384
	add := func(trail *[]geom.Vec, p geom.Vec) {
		if n := len(*trail); n == 0 || (*trail)[n-1].Dist(p) >= spacing {
			*trail = append((*trail)[max(n-maxPoints+1, 0):], p)
		}
	}
	if s.Truth != nil {
		add(&t.True, s.Truth.Robot.Pos())
	}
	add(&t.Believed, s.Estimate.Pos())
	add(&t.Odometry, s.Odometry.Pos())
}

func (t Trails) clip() Trails {
	return Trails{slices.Clip(t.True), slices.Clip(t.Believed), slices.Clip(t.Odometry)}
}
