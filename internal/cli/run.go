package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"gridrover/engine"
	"gridrover/engine/record"
)

func newRunCommand() *cobra.Command {
	var flags runFlags
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "run WORLD",
		Short: "Run a mission with no window, as fast as it can go",
		Long: `Run a mission with no window, as fast as it can go, and print how it went.

WORLD is a built-in scenario's name, a scenario file or a map file. The exit
status is 0 if the mission was completed, 1 if not, and 2 for bad input.`,
		Example: `  gridrover run community --out out
  gridrover run office --known-map=out/map.yaml --customer 2,2 --customer 10,2
  gridrover run floor.yaml --start 1,1,90 --walkers 3 --customers stops.csv --seed 7
  gridrover run plan.png --resolution 0.04 --mission explore --set lidar.range=4`,
		Args: worldArgument(false),
		RunE: func(cmd *cobra.Command, args []string) error {
			if flags.web.Address != "" {
				return serve(cmd, &flags, args[0])
			}
			ctx, stop := interruptible(cmd)
			defer stop()
			e, out, err := flags.begin(cmd, args[0])
			if err != nil {
				return err
			}
			runWriter, err := flags.startRecording(e, out)
			if err != nil {
				return err
			}
			progress := newMissionProgress(cmd.ErrOrStderr(), e)
			each := func() {
				if out != nil {
					out.Add(e.Sample())
				}
				if runWriter != nil && runWriter.Add(e) != nil {
					stop() // Closing the recording gives the reason.
				}
				progress.update()
			}
			each()
			e.Run(ctx, each)
			progress.close()
			return conclude(cmd, e, out, runWriter, asJSON)
		},
	}
	flags.register(cmd)
	flags.registerDevices(cmd)
	flags.registerRecord(cmd)
	flags.web.register(cmd, "")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the summary as JSON")
	return cmd
}

// conclude ends a run that had no window, and reports on it.
func conclude(cmd *cobra.Command, e *engine.Engine, out *record.Dir, runWriter engine.RunWriter, asJSON bool) error {
	summary, err := finish(e, out)
	if runWriter != nil {
		err = errors.Join(err, runWriter.Close(e))
	}
	return report(cmd, summary, err, asJSON)
}

// report prints a summary, and returns err or else the error that its outcome calls for.
func report(cmd *cobra.Command, summary record.Summary, err error, asJSON bool) error {
	if asJSON {
		_ = summary.Write(cmd.OutOrStdout())
	} else {
		printSummary(cmd.OutOrStdout(), summary)
	}
	if err != nil {
		return err
	}
	return outcomeError(summary)
}
