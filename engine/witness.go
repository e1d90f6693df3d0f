package engine

import (
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/engine/score"
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/sim"
)

// Witness keeps the truth about an emulated robot that another program drives. It
// knows nothing of that program's belief, so the estimate in its trace is the
// odometry, and its map is blank.
type Witness struct {
	// Out, unless nil, gets the trace and the summary.
	Out      *record.Dir
	scenario *scenario.Scenario
	keeper   *score.Keeper
	time     float64
}

// NewWitness returns a witness for an emulation of a scenario.
func NewWitness(s *scenario.Scenario) *Witness { return &Witness{scenario: s} }

// See takes in the next tick.
func (w *Witness) See(time float64, truth sim.Truth, odometry geom.Pose) {
	if w.time = time; w.keeper == nil {
		w.keeper = score.NewKeeper(w.scenario.Spec.Radius, truth.Robot.Pos())
	}
	sample := record.Sample{Time: time, Truth: &truth, Estimate: odometry, Odometry: odometry, Phase: "emulate"}
	if w.keeper.Add(sample); w.Out != nil {
		w.Out.Add(sample)
	}
}

// Finish returns the summary, and writes the files. It must have seen a tick.
func (w *Witness) Finish() (record.Summary, error) {
	s := w.scenario
	blank := mapping.NewMap(1, 1, s.Map.Resolution, s.Map.Origin)
	blank.Set(geom.Cell{}, mapping.Unknown)
	summary := newSummary(s, s.Spec, w.time)
	summary.Outcome, summary.Reason, summary.Scores = record.Stopped, "the emulator was stopped", w.keeper.Scores(blank)
	if w.Out == nil {
		return summary, nil
	}
	return summary, w.Out.Finish(summary, blank)
}
