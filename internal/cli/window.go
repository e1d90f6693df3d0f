package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"gridrover/engine"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/game"
	"gridrover/hardware"
	"gridrover/hardware/link"
)

// newWindowCommand returns the root command, which opens the window.
func newWindowCommand() *cobra.Command {
	var flags runFlags
	cmd := &cobra.Command{
		Use:   "gridrover [WORLD]",
		Short: "A robot that explores, maps and delivers",
		Long: `gridrover simulates a robot that explores an unknown place with a lidar, maps
it, and then delivers to its customers by the shortest route.

With no command it opens a window on WORLD: a built-in scenario's name, a
scenario file, a map file, a laser log or a recording. The default is the
community scenario. Press ? in the window for the keys.`,
		Example: `  gridrover
  gridrover office --walkers 6 --set estimator=odometry
  gridrover floor.yaml --start 1,1,90 --known-map
  gridrover run community --out out`,
		Args: worldArgument(true),
		RunE: func(cmd *cobra.Command, args []string) error {
			return openWindow(cmd, &flags, append(args, flags.defaultWorld())[0])
		},
	}
	flags.register(cmd)
	flags.registerDevices(cmd)
	flags.registerRecord(cmd)
	flags.web.register(cmd, "")
	return cmd
}

func openWindow(cmd *cobra.Command, flags *runFlags, world string) error {
	ctx, stop := interruptible(cmd)
	defer stop()
	playback, err := openRecording(cmd, world)
	if err != nil {
		return err
	}
	if playback != nil {
		world = scenario.Default
	}
	api, err := flags.web.listen(cmd)
	if err != nil {
		return err
	}
	if api != nil {
		defer api.Close()
	}
	e, out, err := flags.begin(cmd, world)
	if err != nil {
		return err
	}
	runWriter, err := flags.startRecording(e, out)
	if err != nil {
		return err
	}
	runner := engine.Start(e, recorderOf(out), runWriter)
	if api != nil {
		api.Serve(runner, false)
	}
	if playback != nil {
		runner.Play(playback)
	}
	err = game.Run(ctx, runner, game.Options{
		Version: version(),
		Open: func(name string) (*scenario.Scenario, error) {
			if name == world {
				return flags.open(cmd, name)
			}
			return flags.opener(cmd, world)(name, hardware.Wiring{})
		},
		Connect: flags.opener(cmd, world), Ports: link.List,
	})
	e = runner.Stop()
	if err != nil {
		// A window that never opened must not replace the results of an earlier run.
		return abandon(err, e, out)
	}
	summary, err := finish(e, out)
	if err == nil && summary.Outcome == record.Fault {
		return outcomeError(summary)
	}
	return errors.Join(err, runner.RecordingError())
}
