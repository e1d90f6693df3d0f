package engine

import (
	"slices"

	"gridrover/engine/scenario"
	"gridrover/robot"
	"gridrover/robot/pilot"
)

// This file holds how the Runner moves in time: rewinding, pausing by itself,
// playing a recording, and looking at copies of the past, which cannot affect the run.

// Playback is a finished run that can be shown at any tick, as a recording can.
type Playback interface {
	Snapshot() *Snapshot
	// Step shows the next tick, and reports whether there was one.
	Step() bool
	Seek(tick int)
}

// Seek pauses, and shows a tick between the History's First and Last. From there the
// run goes on as it did before, unless an edit starts a new branch. Of many calls in
// quick succession, as from a drag, only the latest is worked out.
func (r *Runner) Seek(tick int) {
	r.pause()
	request := r.seeks.Add(1)
	r.ask(func() {
		switch {
		case request != r.seeks.Load():
		case r.playback != nil:
			r.playback.Seek(tick)
		default:
			r.timeline.Seek(tick)
		}
	})
}

// Collect pauses, and returns a channel that will give the snapshots of some ticks of
// the History, which should be in order. What the runner shows stays as it is.
func (r *Runner) Collect(ticks []int) <-chan []*Snapshot {
	r.pause()
	result := make(chan []*Snapshot, 1)
	r.ask(func() {
		var source interface {
			Seek(tick int)
			Snapshot() *Snapshot
		} = r.timeline
		if r.playback != nil {
			source = r.playback
		}
		shown := source.Snapshot().Tick
		snapshots := make([]*Snapshot, len(ticks))
		for i, tick := range ticks {
			source.Seek(tick)
			snapshots[i] = source.Snapshot()
		}
		source.Seek(shown)
		result <- snapshots
	})
	return result
}

// Revisit calls a function with the timeline, on the Runner's goroutine, or with nil while
// a recording is played. The function must change nothing but copies, and must not keep the timeline.
func (r *Runner) Revisit(look func(*Timeline)) {
	r.ask(func() {
		if r.playback != nil {
			look(nil)
		} else {
			look(r.timeline)
		}
	})
}

// PauseOn makes the runner pause at each mark of the given kinds, and at no others.
func (r *Runner) PauseOn(kinds ...pilot.Kind) {
	kinds = slices.Clone(kinds)
	r.ask(func() { r.pauseOn = kinds })
}

// pauseAtCaption pauses if a caption that comes up at a time asks for that. It is called
// for each tick that is reached by playing forwards: live, in the past, or in a recording.
func (r *Runner) pauseAtCaption(s *scenario.Scenario, now float64) {
	earlier := len(s.CaptionsBy(now - robot.Tick))
	for _, c := range s.CaptionsBy(now)[earlier:] {
		if c.Pause && r.obeysCaptions {
			r.pause()
		}
	}
}

// pauseAtMark pauses if any of a tick's marks is of a kind to pause on.
func (r *Runner) pauseAtMark(marks []Mark) {
	if i := slices.IndexFunc(marks, func(m Mark) bool { return slices.Contains(r.pauseOn, m.Kind) }); i >= 0 {
		r.pause()
		r.engine.notify("Paused: " + marks[i].Text)
	}
}

// Play shows a recording in place of the run, from now until the next Load. The run itself stands still.
func (r *Runner) Play(playback Playback) {
	const minSpeed = 0.25 // robot seconds a second
	r.Disconnect()
	r.ask(func() {
		first := playback.Snapshot()
		r.playback = playback
		r.playbackHasCaptions = len(first.Scenario.Captions) > 0
		r.mu.Lock()
		r.body = realBody{}
		r.pace = Pace{Speed: max(first.Scenario.Speed, minSpeed)}
		r.mu.Unlock()
		r.pauseAtCaption(first.Scenario, first.Time)
	})
}

// stepInPast goes on by one tick of a recording or of the known past. It reports false,
// and takes no step, if the runner is at the live tick.
func (r *Runner) stepInPast() bool {
	switch {
	case r.playback != nil:
		r.stepPlayback()
	case r.engine.body() != nil && !r.Pace().Paused:
		r.timeline.Seek(r.engine.tick) // A real robot that moves is watched as it is now.
		return false
	case r.timeline.Viewed() != r.engine:
		r.timeline.Step()
		e := r.timeline.Viewed()
		r.pauseAtCaption(e.scenario, e.Time())
		r.pauseAtMark(e.marks)
	default:
		return false
	}
	return true
}

func (r *Runner) stepPlayback() {
	if !r.playback.Step() {
		r.pause()
		r.engine.notify("The recording has ended.")
	} else if len(r.pauseOn) > 0 || r.playbackHasCaptions { // Otherwise a snapshot is not worth its cost.
		s := r.playback.Snapshot()
		r.pauseAtCaption(s.Scenario, s.Time)
		r.pauseAtMark(slices.DeleteFunc(slices.Clone(s.History.Marks), func(m Mark) bool { return m.Tick != s.Tick }))
	}
}

// snapshot returns what there is to show. The notices are the latest, whatever tick that is.
func (r *Runner) snapshot() (s *Snapshot) {
	if r.playback != nil {
		s = r.playback.Snapshot()
		s.History.Playback, s.History.Film = true, true
	} else {
		s = r.timeline.Snapshot()
	}
	s.Notices = r.engine.notices
	return s
}
