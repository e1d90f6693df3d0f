package batch

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"gridrover/engine"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/render"
)

// Options say how a batch is run. None of them affects a run's result.
type Options struct {
	// Out is the folder for the results.
	Out   string
	Shard Shard
	// Jobs is how many runs are made at once.
	Jobs int
	// Open reads the scenario that a world and its flags stand for. It is called
	// from several goroutines at once.
	Open func(args []string, warn func(string)) (*scenario.Scenario, error)
	// Warn is told of doubtful input and of runs that crash, and Progress of how many of
	// the shard's runs are made, first before any new one. They are called one at a time.
	Warn     func(string)
	Progress func(done, total int)
}

// Run makes the shard's runs that o.Out does not hold yet, and then writes
// runs.csv and report.html for all that it holds. If ctx ends, the runs under way
// are dropped, and the rest is still written. A run that cannot start, or panics,
// gets the outcome "fault"; only bad input and failure to write are errors.
func Run(ctx context.Context, x Experiment, o Options) (Tally, error) {
	o.Warn = onceEach(o.Warn)
	m, err := newManifest(x, o)
	if err != nil {
		return Tally{}, err
	}
	f, err := claimFolder(o.Out, m, o.Warn)
	if err != nil {
		return Tally{}, err
	}
	b := &batch{Options: o, folder: f}
	if err := b.makeRuns(ctx); err != nil {
		return Tally{}, err
	}
	err = f.publish()
	return f.tally(o.Shard), err
}

func onceEach(warn func(string)) func(string) {
	told := map[string]bool{}
	return func(text string) {
		if !told[text] {
			told[text] = true
			warn(text)
		}
	}
}

// newManifest opens a run of every group, so that a mistake shows before any work is done.
func newManifest(x Experiment, o Options) (manifest, error) {
	m := manifest{Version: manifestVersion, Build: build(), Experiment: x}
	if err := x.check(); err != nil {
		return m, err
	}
	for run := 0; run < x.size(); run += len(x.Seeds) {
		s, err := o.Open(x.arguments(run), o.Warn)
		if err != nil {
			return m, err
		}
		if s.Connect != nil {
			return m, fmt.Errorf("%s is not simulated, so seeds would change nothing in it", x.world(run))
		}
		m.Inputs = append(m.Inputs, fingerprint(s))
	}
	return m, nil
}

// batch is a shard being run.
type batch struct {
	Options
	// mu guards the folder's results, the counts, and calls of Warn and Progress.
	mu sync.Mutex
	*folder
	done, total int
}

func (b *batch) makeRuns(ctx context.Context) error {
	var pending []int
	for run, r := range b.results {
		if b.Shard.has(run) {
			b.total++
			if r == nil {
				pending = append(pending, run)
			}
		}
	}
	// Going seed by seed leaves an interrupted batch with similar samples of all groups.
	slices.SortStableFunc(pending, func(i, j int) int { return cmp.Compare(i%len(b.Seeds), j%len(b.Seeds)) })
	b.done = b.total - len(pending)
	b.Progress(b.done, b.total)

	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(b.Jobs)
	for _, run := range pending {
		workers.Go(func() error { return b.makeRun(ctx, run) })
	}
	return workers.Wait()
}

func (b *batch) makeRun(ctx context.Context, run int) error {
	select {
	case <-ctx.Done():
		return nil
	default:
	}
	s, err := b.Open(b.arguments(run), func(string) {})
	if err != nil {
		return err
	}
	if fingerprint(s) != b.Inputs[b.group(run)] {
		return fmt.Errorf("the files of %s changed during the batch: put them back to resume it", b.world(run))
	}
	r := &result{Experiment: b.mark, Run: run, Shards: b.Shard.Count}
	picture := b.simulate(ctx, s, r)
	if r.Summary.Outcome == record.Stopped {
		return nil
	}
	if err := b.save(r, picture); err != nil {
		return err
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if r.Summary.Outcome == record.Fault {
		b.Warn(b.describe(run) + ": " + r.Summary.Reason)
	}
	b.results[run] = r
	b.done++
	b.Progress(b.done, b.total)
	return nil
}

// These are variables so that tests can make a run panic, and do without drawing.
var (
	newEngine = engine.New
	drawRun   = render.WritePNG
)

// simulate fills in a result, and returns the run's picture if the report may want it.
func (b *batch) simulate(ctx context.Context, s *scenario.Scenario, r *result) (picture []byte) {
	crash := func(reason string) {
		r.Crashed, r.Summary = true, record.Summary{Outcome: record.Fault, Reason: reason}
	}
	defer func() {
		if cause := recover(); cause != nil {
			crash(fmt.Sprint("panic: ", cause))
			r.Stack = string(debug.Stack())
		}
	}()
	e, err := newEngine(s)
	if err != nil {
		crash(err.Error())
		return nil
	}
	defer e.Close()
	e.Run(ctx, nil)
	r.Summary, _ = e.Result()
	if r.Summary.Outcome == record.Stopped {
		return nil
	}
	r.Summary, err = asWritten(r.Summary)
	if err != nil {
		crash(fmt.Sprint("the scores cannot be written: ", err))
		return nil
	}
	b.mu.Lock()
	wanted := b.mayBeShown(r)
	b.mu.Unlock()
	if !wanted {
		return nil
	}
	var png bytes.Buffer
	if err := drawRun(&png, e.Snapshot()); err != nil {
		return nil // The report says that the run has no picture.
	}
	return png.Bytes()
}
