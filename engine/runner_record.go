package engine

import "fmt"

// RunWriter keeps a whole run, as a recording does. Its methods are called on the Runner's goroutine.
type RunWriter interface {
	// Add is called after every step and every edit.
	Add(*Engine) error
	Close(*Engine) error
}

// Record closes any earlier writer, and gives the run to a new one from its latest tick on.
// A nil writer ends the recording, and so does loading another run. If a writer fails, a
// notice says why and the run goes on.
func (r *Runner) Record(writer RunWriter) {
	r.ask(func() {
		r.closeWriter()
		r.writer = writer
		r.writesOneRun = true
		r.recording.Store(writer != nil)
		r.write()
	})
}

// Recording reports whether the run is being recorded.
func (r *Runner) Recording() bool { return r.recording.Load() }

// RecordingError returns the first failure of a writer. It may be called only after Stop.
func (r *Runner) RecordingError() error { return r.writerError }

func (r *Runner) write() {
	if r.writer != nil && r.writer.Add(r.engine) != nil {
		r.closeWriter()
	}
}

func (r *Runner) closeWriter() {
	if r.writer == nil {
		return
	}
	if err := r.writer.Close(r.engine); err != nil {
		r.engine.notify(fmt.Sprint("The recording has stopped: ", err))
		if r.writerError == nil {
			r.writerError = err
		}
	}
	r.writer = nil
	r.recording.Store(false)
}
