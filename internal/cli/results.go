package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"github.com/spf13/cobra"

	"gridrover/engine"
	"gridrover/engine/record"
	"gridrover/internal/atomicfile"
	"gridrover/mapping"
	"gridrover/render"
)

// interruptible returns a context that ends on SIGINT or SIGTERM.
func interruptible(cmd *cobra.Command) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	cmd.SetContext(ctx)
	return ctx, stop
}

// createResultDir starts the folder that --out names, and fails at once if a result could not be written.
func createResultDir(path string, read inputs) (*record.Dir, error) {
	names := []string{"trace.csv", "movers.csv", "map.pgm", "map.yaml", "run.png", "summary.json"}
	for _, name := range names {
		if err := read.protect(filepath.Join(path, name)); err != nil {
			return nil, err
		}
	}
	if err := atomicfile.PrepareFolder(path, names...); err != nil {
		return nil, err
	}
	return record.Create(path)
}

// begin starts a run, and the folder for its results, which is nil without --out.
func (f *runFlags) begin(cmd *cobra.Command, world string) (*engine.Engine, *record.Dir, error) {
	s, err := f.open(cmd, world)
	if err != nil {
		return nil, nil, err
	}
	e, err := engine.New(s)
	if err != nil || f.out == "" {
		return e, nil, err
	}
	out, err := createResultDir(f.out, f.read)
	if err != nil {
		return nil, nil, errors.Join(err, e.Close())
	}
	return e, out, nil
}

// abandon closes a run and discards its folder, which may be nil. It returns err, joined with any failure to close.
func abandon(err error, e *engine.Engine, out *record.Dir) error {
	if out != nil {
		out.Discard()
	}
	return errors.Join(err, e.Close())
}

// recorderOf returns the folder as a recorder, or nil if there is none.
func recorderOf(out *record.Dir) engine.Recorder {
	if out == nil {
		return nil
	}
	return out
}

// finish stops the robot, and writes the results unless out is nil.
func finish(e *engine.Engine, out *record.Dir) (record.Summary, error) {
	err := e.Close()
	if err != nil {
		err = deviceFault{err}
	}
	summary, belief := e.Result()
	return summary, errors.Join(err, saveResults(out, summary, belief, e.Snapshot()))
}

// saveResults writes the results, unless out is nil.
func saveResults(out *record.Dir, summary record.Summary, belief *mapping.Map, last *engine.Snapshot) error {
	if out == nil {
		return nil
	}
	out.SetPicture(func(w io.Writer) error { return render.WritePNG(w, last) })
	return out.Finish(summary, belief)
}

// outcomeError returns the error that gives a run its exit status.
func outcomeError(s record.Summary) error {
	switch s.Outcome {
	case record.Complete:
		return nil
	case record.Fault:
		return deviceFault{errors.New(s.Reason)}
	default:
		return unfinished{errors.New(s.Reason)}
	}
}
