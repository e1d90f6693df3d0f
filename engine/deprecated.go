package engine

import (
	"gridrover/engine/scenario"
	"gridrover/mapping/locate"
)

// Film is the former name of Playback.
//
// Deprecated: Use Playback.
type Film = Playback

// Tape is the former name of RunWriter.
//
// Deprecated: Use RunWriter.
type Tape = RunWriter

// TapeError is the former name of RecordingError.
//
// Deprecated: Use RecordingError.
func (r *Runner) TapeError() error { return r.RecordingError() }

// Witness is the former name of TruthRecorder.
//
// Deprecated: Use TruthRecorder.
type Witness = TruthRecorder

// NewWitness is the former name of NewTruthRecorder.
//
// Deprecated: Use NewTruthRecorder.
func NewWitness(s *scenario.Scenario) *TruthRecorder { return NewTruthRecorder(s) }

// Workings returns what the estimator has to show.
//
// Deprecated: Use DebugState.
func (e *Engine) Workings() locate.DebugState { return e.DebugState() }
