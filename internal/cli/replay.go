package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"gridrover/engine"
	"gridrover/engine/record"
	"gridrover/engine/recording"
)

func newReplayCommand() *cobra.Command {
	var folder string
	var settings []string
	var again, asJSON bool
	cmd := &cobra.Command{
		Use:   "replay RECORDING",
		Short: "Give back the results of a recorded run",
		Long: `Give back the results of a run that was recorded with --record. To watch it
instead, run gridrover RECORDING.

With --again or --set, a fresh pilot is given all that the robot sensed. The robot
moves as it did then, so this shows what other parameters make of the same scans.`,
		Example: `  gridrover replay run.grr --out out
  gridrover replay run.grr --set estimator=odometry --out drifted`,
		Args: oneArgument("a recording"),
		RunE: func(cmd *cobra.Command, args []string) error {
			player, err := recording.Open(args[0], warner(cmd))
			if err != nil {
				return err
			}
			var e *engine.Engine
			if again || settings != nil {
				if e, err = rerun(player, settings); err != nil {
					return err
				}
			}
			var out *record.Dir
			add := func(record.Sample) {}
			if folder != "" {
				if out, err = createResultDir(folder, nil); err != nil {
					return err
				}
				add = out.Add
			}
			if e != nil {
				return feed(cmd, e, out, add, asJSON)
			}
			summary, belief := player.Replay(add)
			return report(cmd, summary, saveResults(out, summary, belief, player.Snapshot()), asJSON)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&folder, "out", "", "write the summary, trace, map and a picture into `DIR`")
	flags.BoolVar(&again, "again", false, "feed the observations to a fresh pilot")
	flags.StringArrayVar(&settings, "set", nil, "the same, with a parameter changed: `KEY=VALUE` (repeats)")
	flags.BoolVar(&asJSON, "json", false, "print the summary as JSON")
	return cmd
}

func rerun(player *recording.Player, settings []string) (*engine.Engine, error) {
	s, err := player.Rerun(settings)
	if err != nil {
		return nil, err
	}
	return engine.New(s)
}

// feed runs a pilot to the end of its recording, even if it thinks its mission over sooner.
func feed(cmd *cobra.Command, e *engine.Engine, out *record.Dir, add func(record.Sample), asJSON bool) error {
	ctx, stop := interruptible(cmd)
	defer stop()
	for last := -1; e.Tick() > last && ctx.Err() == nil; e.Step() {
		last = e.Tick()
		add(e.Sample())
	}
	return conclude(cmd, e, out, nil, asJSON)
}

func (f *runFlags) registerRecord(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.record, "record", "", "record the run in `FILE`, such as run"+recording.Extension)
}

// startRecording starts the recording that --record asks for, or returns nil. If it
// fails, it closes the run and discards its folder.
func (f *runFlags) startRecording(e *engine.Engine, out *record.Dir) (engine.RunWriter, error) {
	if f.record == "" {
		return nil, nil
	}
	runWriter, err := recording.Create(f.record)
	if err != nil {
		return nil, abandon(err, e, out)
	}
	return runWriter, nil
}

// openRecording opens the window's world if that is a recording, and else returns nil.
func openRecording(cmd *cobra.Command, world string) (engine.Playback, error) {
	if !recording.Is(world) {
		return nil, nil
	}
	if cmd.Flags().NFlag() > 0 {
		return nil, fmt.Errorf("%s is a recording, which takes no flags here: see gridrover replay --help", world)
	}
	return recording.Open(world, warner(cmd))
}
