package engine

import "fmt"

// Tape keeps a whole run, as a recording does. Its methods are called on the Runner's goroutine.
type Tape interface {
	// Add is called after every step and every edit.
	Add(*Engine) error
	Close(*Engine) error
}

// Record writes the run to a tape from its latest tick on, after closing any earlier
// tape. nil only does that, as does loading another run. If a tape fails, a notice says why and the run goes on.
func (r *Runner) Record(tape Tape) {
	r.ask(func() {
		r.eject()
		r.tape, r.oneRun = tape, true
		r.recording.Store(tape != nil)
		r.write()
	})
}

// Recording reports whether a tape is being written.
func (r *Runner) Recording() bool { return r.recording.Load() }

// TapeError returns the first failure of a tape. It may be called only after Stop.
func (r *Runner) TapeError() error { return r.tapeError }

func (r *Runner) write() {
	if r.tape != nil && r.tape.Add(r.engine) != nil {
		r.eject()
	}
}

func (r *Runner) eject() {
	if r.tape == nil {
		return
	}
	if err := r.tape.Close(r.engine); err != nil {
		r.engine.notify(fmt.Sprint("The recording has stopped: ", err))
		if r.tapeError == nil {
			r.tapeError = err
		}
	}
	r.tape = nil
	r.recording.Store(false)
}
