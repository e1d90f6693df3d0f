package engine

import (
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/engine/score"
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/sim"
)

// TruthRecorder records the truth about an emulated robot that another program drives. It
// knows nothing of that program's belief, so the estimate in its trace is the
// odometry, and its map is blank.
type TruthRecorder struct {
	// Out, unless nil, gets the trace and the summary.
	Out      *record.Dir
	scenario *scenario.Scenario
	keeper   *score.Keeper
	time     float64
}

// NewTruthRecorder returns a recorder for an emulation of a scenario.
func NewTruthRecorder(s *scenario.Scenario) *TruthRecorder { return &TruthRecorder{scenario: s} }

// See takes in the next tick.
func (r *TruthRecorder) See(time float64, truth sim.Truth, odometry geom.Pose) {
	r.time = time
	if r.keeper == nil {
		r.keeper = score.NewKeeper(r.scenario.Spec.Radius, truth.Robot.Pos())
	}
	sample := record.Sample{Time: time, Truth: &truth, Estimate: odometry, Odometry: odometry, Phase: "emulate"}
	r.keeper.Add(sample)
	if r.Out != nil {
		r.Out.Add(sample)
	}
}

// Finish returns the summary, and writes the files. It must have seen a tick.
func (r *TruthRecorder) Finish() (record.Summary, error) {
	s := r.scenario
	blank := mapping.NewMap(1, 1, s.Map.Resolution, s.Map.Origin)
	blank.Set(geom.Cell{}, mapping.Unknown)
	summary := newSummary(s, s.Spec, r.time)
	summary.Outcome, summary.Reason = record.Stopped, "the emulator was stopped"
	summary.Scores = r.keeper.Scores(blank)
	if r.Out == nil {
		return summary, nil
	}
	return summary, r.Out.Finish(summary, blank)
}
