package engine

import (
	"errors"
	"slices"
	"sort"

	"gridrover/engine/edit"
	"gridrover/geom"
	"gridrover/robot"
)

// Timeline is a run together with its past. It can be rewound to any tick, where
// it is exactly as it was, and an edit there starts a new branch.
//
// It keeps a checkpoint every few seconds, and the edits with their ticks. Any
// other tick is worked out again from the checkpoint before it. A run that is not
// simulated keeps its observations too, so that its past can be viewed.
type Timeline struct {
	// live is at the latest tick. past is an earlier one that is being viewed, or nil.
	live, past *Engine

	checkpoints checkpoints
	edits       []stampedEdit
	// observations holds those from tick sensedFrom on.
	observations []robot.Observation
	sensedFrom   int

	// The rest is for showing, and is only appended to or replaced.
	marks    []Mark
	readings []Reading
	former   []geom.Vec
	// spent adds up the next reading's Stages.
	spent [len(StageNames)]float64
}

// stampedEdit is an edit that was made after a tick.
type stampedEdit struct {
	tick   int
	change edit.Edit
}

// ErrRealPast is the answer to an edit in the past of a run that is not simulated.
var ErrRealPast = errors.New("the past of a real robot or a log can be viewed, but not changed")

// NewTimeline takes over an engine.
func NewTimeline(e *Engine) *Timeline {
	t := &Timeline{live: e, sensedFrom: e.tick + 1}
	t.keepTick()
	return t
}

// Live returns the run at its latest tick, whichever is being viewed.
func (t *Timeline) Live() *Engine { return t.live }

// Viewed returns the run at the tick that is being viewed. It is for reading only.
func (t *Timeline) Viewed() *Engine {
	if t.past != nil {
		return t.past
	}
	return t.live
}

// Step goes on by one tick: over the known past, edits and all, or else into the future.
func (t *Timeline) Step() {
	if t.past == nil {
		tick := t.live.tick
		t.live.Step()
		if t.live.tick != tick {
			t.keepTick()
		}
		return
	}
	if t.past.tick+1 == t.live.tick {
		t.past = nil
		return
	}
	t.repeat(t.past)
}

// repeat takes an engine over one tick of the known past.
func (t *Timeline) repeat(e *Engine) {
	if e.simulated() {
		e.Step()
	} else {
		e.replay(t.observations[e.tick+1-t.sensedFrom])
	}
	t.redo(e)
}

// redo makes the edits that were made at an engine's tick.
func (t *Timeline) redo(e *Engine) {
	for _, s := range t.edits[t.editsBefore(e.tick):t.editsBefore(e.tick+1)] {
		_ = e.Apply(s.change) // It succeeded then, so it does now.
	}
}

func (t *Timeline) editsBefore(tick int) int {
	return sort.Search(len(t.edits), func(i int) bool { return t.edits[i].tick >= tick })
}

// Seek views a tick, or the nearest that is kept.
func (t *Timeline) Seek(tick int) {
	tick = max(tick, t.checkpoints.first())
	if tick >= t.live.tick {
		t.past = nil
		return
	}
	if from := t.checkpoints.before(tick); t.past == nil || t.past.tick > tick || t.past.tick < from.tick {
		t.past = from.Clone()
		t.redo(t.past)
	}
	for t.past.tick < tick {
		t.repeat(t.past)
	}
}

// Copy returns a copy of the run at a tick, or at the nearest that is kept.
func (t *Timeline) Copy(tick int) *Engine {
	tick = min(max(tick, t.checkpoints.first()), t.live.tick)
	if viewed := t.Viewed(); viewed.tick == tick {
		return viewed.Clone()
	}
	e := t.checkpoints.before(tick).Clone()
	t.redo(e)
	for e.tick < tick {
		t.repeat(e)
	}
	return e
}

// Advance takes a Copy over the next tick of the known past, unless it is at the latest.
func (t *Timeline) Advance(e *Engine) {
	if e.tick < t.live.tick {
		t.repeat(e)
	}
}

// Apply makes an edit at the viewed tick. In the past, that drops all that came after.
func (t *Timeline) Apply(change edit.Edit) error {
	e := t.Viewed()
	if e != t.live && !e.simulated() {
		return ErrRealPast
	}
	marks := len(e.marks)
	if err := e.Apply(change); err != nil {
		return err
	}
	if e != t.live {
		t.branch()
	}
	t.edits = append(t.edits, stampedEdit{e.tick, change})
	t.marks = append(t.marks, e.marks[marks:]...)
	return nil
}

// branch makes the viewed tick the latest.
func (t *Timeline) branch() {
	tick := t.past.tick
	t.former = t.live.trails.clip().True
	t.live, t.past = t.past, nil
	t.checkpoints.dropAfter(tick)
	t.edits = t.edits[:t.editsBefore(tick+1)]
	t.marks = slices.Clip(t.marks[:sort.Search(len(t.marks), func(i int) bool { return t.marks[i].Tick > tick })])
	t.readings = slices.Clip(t.readings[:sort.Search(len(t.readings), func(i int) bool { return t.readings[i].Tick > tick })])
}

// keepTick keeps what is needed of the live engine's newest tick.
func (t *Timeline) keepTick() {
	e := t.live
	if !e.simulated() && e.tick >= t.sensedFrom {
		t.observations = append(t.observations, e.observation)
	}
	t.marks = append(t.marks, e.marks...)
	t.read()
	if e.tick%checkpointEvery == 0 || len(t.checkpoints.list) == 0 {
		t.checkpoints.add(e.Clone())
		t.dropOldest()
	}
}

// dropOldest drops the oldest history, where thinning the checkpoints is not enough.
func (t *Timeline) dropOldest() {
	const maxRanges = 12_000_000 // This is about an hour of scans, in 100 MB.
	const maxMarks = 20_000
	if n := len(t.observations); n*len(t.live.observation.Scan.Ranges) > maxRanges {
		t.checkpoints.dropBefore(t.sensedFrom + n/8)
		gone := t.checkpoints.first() + 1 - t.sensedFrom
		t.observations = slices.Clone(t.observations[gone:])
		t.sensedFrom += gone
	}
	if len(t.marks) > maxMarks {
		t.marks = slices.Clone(t.marks[maxMarks/4:])
	}
}

// History is what there is to show of a run's past.
type History struct {
	// First and Last are the ticks that can be viewed.
	First, Last int
	// Fixed is set if the past can be viewed, but not changed.
	Fixed bool
	// Playback is set if the run is a recording that is being played.
	Playback bool
	// Deprecated: Use Playback.
	Film     bool
	Marks    []Mark
	Readings []Reading
	// Former is the true trail of the branch that was left behind last.
	Former []geom.Vec
}

// Snapshot returns the viewed tick, with the History.
func (t *Timeline) Snapshot() *Snapshot {
	s := t.Viewed().Snapshot()
	s.History = History{
		First: t.checkpoints.first(), Last: t.live.tick, Fixed: !t.live.simulated(),
		Marks: slices.Clip(t.marks), Readings: slices.Clip(t.readings), Former: t.former,
	}
	return s
}
