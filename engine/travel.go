package engine

import (
	"slices"

	"gridrover/robot"
	"gridrover/robot/pilot"
)

// This file holds the Runner's ways through time: winding back, pausing by itself,
// playing a film, and going over the past on copies, which cannot affect the run.

// Film is a finished run that can be shown at any tick, as a recording can.
type Film interface {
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
	turn := r.seeks.Add(1)
	r.ask(func() {
		switch {
		case turn != r.seeks.Load():
		case r.film != nil:
			r.film.Seek(tick)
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
		if r.film != nil {
			source = r.film
		}
		shown, snapshots := source.Snapshot().Tick, make([]*Snapshot, len(ticks))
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
// a film is shown. The function must change nothing but copies, and must not keep the timeline.
func (r *Runner) Revisit(look func(*Timeline)) {
	r.ask(func() {
		if r.film != nil {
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

// waitAtCaption pauses if a caption that has just come up in the live run says so.
func (r *Runner) waitAtCaption() {
	s, now := r.engine.scenario, r.engine.Time()
	for _, c := range s.CaptionsBy(now)[len(s.CaptionsBy(now-robot.Tick)):] {
		if c.Pause && r.teaching {
			r.pause()
		}
	}
}

// breakAt pauses if any of a tick's marks is of a kind to pause on.
func (r *Runner) breakAt(marks []Mark) {
	if i := slices.IndexFunc(marks, func(m Mark) bool { return slices.Contains(r.pauseOn, m.Kind) }); i >= 0 {
		r.pause()
		r.engine.notify("Paused: " + marks[i].Text)
	}
}

// Play shows a film in place of the run, from now until the next Load. The run itself stands still.
func (r *Runner) Play(film Film) {
	r.Disconnect()
	r.ask(func() {
		r.film = film
		r.mu.Lock()
		defer r.mu.Unlock()
		r.body, r.pace = nil, Pace{Speed: max(film.Snapshot().Scenario.Speed, 0.25)}
	})
}

// replay goes on by one tick of a film or of the known past, and reports whether that is where the runner is.
func (r *Runner) replay() bool {
	switch {
	case r.film != nil:
		if !r.film.Step() {
			r.pause()
			r.engine.notify("The recording has ended.")
		} else if len(r.pauseOn) > 0 {
			s := r.film.Snapshot()
			r.breakAt(slices.DeleteFunc(slices.Clone(s.History.Marks), func(m Mark) bool { return m.Tick != s.Tick }))
		}
	case r.engine.body() != nil && !r.Pace().Paused:
		r.timeline.Seek(r.engine.tick) // A real robot that moves is watched as it is now.
		return false
	case r.timeline.Viewed() != r.engine:
		r.timeline.Step()
		r.breakAt(r.timeline.Viewed().marks)
	default:
		return false
	}
	return true
}

// snapshot returns what there is to show. The notices are the latest, whatever tick that is.
func (r *Runner) snapshot() (s *Snapshot) {
	if r.film != nil {
		s = r.film.Snapshot()
		s.History.Film = true
	} else {
		s = r.timeline.Snapshot()
	}
	s.Notices = r.engine.notices
	return s
}
