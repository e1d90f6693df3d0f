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

// resultDir is the folder that --out names, for a run. Its Dir writes aside, and
// the files of an earlier run stay until all the new ones are whole.
type resultDir struct {
	*record.Dir
	files *atomicfile.Group
}

func createResultDir(path string, read inputs) (*resultDir, error) {
	names := []string{"trace.csv", "movers.csv", "map.pgm", "map.yaml", "run.png", "summary.json"}
	for _, name := range names {
		if err := read.spare(filepath.Join(path, name)); err != nil {
			return nil, err
		}
	}
	files, err := atomicfile.CreateGroup(path, names...)
	if err != nil {
		return nil, err
	}
	dir, err := record.Create(files.Stage())
	if err != nil {
		files.Discard()
		return nil, err
	}
	return &resultDir{dir, files}, nil
}

// Discard drops all that was written.
func (d *resultDir) Discard() {
	d.Dir.Discard()
	d.files.Discard()
}

// begin starts a run, and the folder for its results, which is nil without --out.
func (f *runFlags) begin(cmd *cobra.Command, world string) (*engine.Engine, *resultDir, error) {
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

// abandon lets go of a run and its folder, which may be nil, and returns err with any failure to.
func abandon(err error, e *engine.Engine, out *resultDir) error {
	if out != nil {
		out.Discard()
	}
	return errors.Join(err, e.Close())
}

// recorderOf returns the folder as a recorder, or nil if there is none.
func recorderOf(out *resultDir) engine.Recorder {
	if out == nil {
		return nil
	}
	return out.Dir
}

// finish stops the robot, and writes the results unless out is nil.
func finish(e *engine.Engine, out *resultDir) (record.Summary, error) {
	err := e.Close()
	if err != nil {
		err = deviceFault{err}
	}
	summary, belief := e.Result()
	return summary, errors.Join(err, saveResults(out, summary, belief, e.Snapshot()))
}

// saveResults writes the results, unless out is nil.
func saveResults(out *resultDir, summary record.Summary, belief *mapping.Map, last *engine.Snapshot) error {
	if out == nil {
		return nil
	}
	err := out.Finish(summary, belief)
	if err == nil {
		err = atomicfile.Write(out.Path("run.png"), func(w io.Writer) error { return render.WritePNG(w, last) })
	}
	return out.files.Finish(err)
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
