package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"gridrover/internal/batch"
)

// batchFlags are the flags of the batch command.
type batchFlags struct {
	seeds, shard, out string
	vary              []string
	jobs              int
}

func newBatchCommand() *cobra.Command {
	var f batchFlags
	cmd := &cobra.Command{
		Use:   "batch WORLD... --seeds 1-50 --out DIR",
		Short: "Run worlds × seeds × varied settings on all cores, and report on them",
		Long: `Run every world with every seed and every combination of the varied settings,
on all cores, and write runs.csv and report.html into DIR.

After an interruption, the same command goes on where it left off. The exit
status is 0 if all runs were made, whatever their missions' outcomes; 1 if the
batch was interrupted or a run ended in a fault; and 2 for bad input.`,
		Example: `  gridrover batch office maze --seeds 1-50 --out results
  gridrover batch office --seeds 1-20 --vary explorer=nearest,tour --vary walkers=0,6 --out results
  gridrover batch office --seeds 1-1000 --shard 3/16 --out results`,
		Args: someArguments("a scenario's name, a scenario file or a map file"),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.seeds, "seeds", "", "the `SEEDS`: a range such as 1-50, or a list such as 3,7,10-12")
	flags.StringArrayVar(&f.vary, "vary", nil, "try each of `KEY=A,B`: a parameter, or one of "+strings.Join(variableFlags, ", ")+" (repeats)")
	flags.StringVar(&f.out, "out", "", "keep the results in `DIR`")
	flags.StringVar(&f.shard, "shard", "1/1", "make only share `I/N` of the runs, I from 1")
	flags.IntVarP(&f.jobs, "jobs", "j", 0, "make `N` runs at once (default: one a core)")
	addSharedFlags(cmd)
	cmd.AddCommand(newMergeCommand())
	return cmd
}

func someArguments(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return fmt.Errorf("%s takes one or more arguments, each %s (see %s --help)", cmd.Name(), what, cmd.CommandPath())
		}
		return nil
	}
}

var errNoOut = errors.New("--out is missing: name a folder for the results")

func (f *batchFlags) experiment(cmd *cobra.Command, worlds []string) (x batch.Experiment, err error) {
	x = batch.Experiment{Worlds: worlds, Flags: sharedArguments(cmd)}
	if f.seeds == "" {
		return x, errors.New("--seeds is missing: write --seeds 1-50, or a list such as 3,7,10-12")
	}
	x.Seeds, err = batch.ParseSeeds(f.seeds)
	if err != nil {
		return x, fmt.Errorf("--seeds: %w", err)
	}
	for _, text := range f.vary {
		axis, err := batch.ParseAxis(text)
		if err == nil {
			axis.Flag = slices.Contains(variableFlags, axis.Key)
			err = checkAxis(cmd, axis, x.Axes)
		}
		if err != nil {
			return x, fmt.Errorf("--vary: %w", err)
		}
		x.Axes = append(x.Axes, axis)
	}
	return x, nil
}

func (f *batchFlags) options(cmd *cobra.Command) (o batch.Options, err error) {
	o = batch.Options{Out: f.out, Jobs: runtime.GOMAXPROCS(0), Open: openArguments}
	if f.out == "" {
		return o, errNoOut
	}
	if cmd.Flags().Changed("jobs") {
		o.Jobs = f.jobs
		if o.Jobs < 1 {
			return o, fmt.Errorf("--jobs must be 1 or more, not %d", o.Jobs)
		}
	}
	o.Shard, err = batch.ParseShard(f.shard)
	if err != nil {
		return o, fmt.Errorf("--shard: %w", err)
	}
	return o, nil
}

func (f *batchFlags) run(cmd *cobra.Command, worlds []string) error {
	x, err := f.experiment(cmd, worlds)
	if err != nil {
		return err
	}
	o, err := f.options(cmd)
	if err != nil {
		return err
	}
	ctx, stop := interruptible(cmd)
	defer stop()
	progress := &batchProgress{w: cmd.ErrOrStderr()}
	o.Warn, o.Progress = progress.warn, progress.update
	tally, err := batch.Run(ctx, x, o)
	progress.clear()
	if err != nil {
		return err
	}
	printTally(cmd, tally, f.out)
	switch {
	case tally.Remaining > 0:
		return unfinished{fmt.Errorf("interrupted with %d runs to go: the same command resumes", tally.Remaining)}
	case tally.Faults > 0:
		return unfinished{fmt.Errorf("%d of the runs ended in a fault: %s gives the reasons", tally.Faults, batch.TableName)}
	}
	return nil
}

func newMergeCommand() *cobra.Command {
	var out string
	cmd := &cobra.Command{
		Use:   "merge DIR... --out DIR",
		Short: "Join the shards of a batch",
		Long: `Join the shards of a batch, and write runs.csv and report.html for all of them.

--out may be one of the folders. If runs are missing, they are listed, the rest
is still written, and the exit status is 1.`,
		Example: "  gridrover batch merge shard-* --out results",
		Args:    someArguments("the --out folder of a batch"),
		RunE: func(cmd *cobra.Command, dirs []string) error {
			if out == "" {
				return errNoOut
			}
			tally, err := batch.Merge(dirs, out, warner(cmd))
			if err != nil {
				return err
			}
			printTally(cmd, tally, out)
			if tally.Remaining > 0 {
				return unfinished{fmt.Errorf("%d of %d runs are missing:\n  %s", tally.Remaining, tally.Total, strings.Join(tally.Missing, "\n  "))}
			}
			return nil
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "write the joined results into `DIR`")
	return cmd
}

func printTally(cmd *cobra.Command, t batch.Tally, out string) {
	w := cmd.OutOrStdout()
	if t.Made == 0 {
		fmt.Fprintf(w, "runs     0 of %d\n", t.Total)
		return
	}
	fmt.Fprintf(w, "runs     %d of %d: %s\n", t.Made, t.Total, t.Outcomes)
	fmt.Fprintf(w, "table    %s\nreport   %s\n", filepath.Join(out, batch.TableName), filepath.Join(out, batch.ReportName))
}
