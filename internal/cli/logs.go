package cli

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"gridrover/engine/offline"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/hardware/carmen"
	"gridrover/internal/atomicfile"
	"gridrover/mapping"
	"gridrover/mapping/mapio"
)

const logHelp = "LOG is a CARMEN log with FLASER or ROBOTLASER1 lines: plain, gzip or bzip2."

// logJob is what the slam and localize commands share.
type logJob struct {
	out, relationsFile string
	// maps names the files that it writes beside trajectory.csv.
	maps []string

	relations []carmen.Relation
	entries   []carmen.Entry
}

// command completes cmd with the shared flags, and has it do the work once the log is read.
func (j *logJob) command(cmd *cobra.Command, work func(context.Context, *cobra.Command) error) *cobra.Command {
	cmd.Args = oneArgument("a log")
	cmd.Flags().StringVar(&j.out, "out", "", "write the results into `DIR`")
	cmd.Flags().StringVar(&j.relationsFile, "relations", "", "score the track against the relations in `FILE`")
	_ = cmd.MarkFlagRequired("out")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx, stop := interruptible(cmd)
		defer stop()
		if err := j.begin(ctx, cmd, args[0]); err != nil {
			return err
		}
		if err := work(ctx, cmd); err != nil || ctx.Err() == nil {
			return err
		}
		return unfinished{errors.New("stopped before the end of the log")}
	}
	return cmd
}

// begin reads the input, and makes sure that the results can be written.
func (j *logJob) begin(ctx context.Context, cmd *cobra.Command, log string) (err error) {
	if j.relationsFile != "" {
		j.relations, err = carmen.LoadRelations(j.relationsFile)
		if err != nil {
			return err
		}
	}
	j.entries, err = offline.Read(ctx, log, warner(cmd))
	if err != nil {
		return err
	}
	if ctx.Err() != nil {
		return unfinished{errors.New("stopped while reading the log")}
	}
	// Any track will do to see whether the times match.
	blank := offline.Track{Entries: j.entries, Poses: make([]geom.Pose, len(j.entries))}
	if j.relations != nil && blank.Score(j.relations).Matched == 0 {
		return fmt.Errorf("%s: none of its times are in %s", j.relationsFile, log)
	}
	return atomicfile.PrepareFolder(j.out, append(j.maps, "trajectory.csv")...)
}

// save writes a track, and its map unless that is nil.
func (j *logJob) save(track offline.Track, m *mapping.Map) error {
	var files atomicfile.Group
	defer files.Discard()
	files.Write(filepath.Join(j.out, "trajectory.csv"), track.WriteCSV)
	if m == nil {
		return files.Commit()
	}
	for _, name := range []string{"map.png", "map.yaml"} {
		if err := mapio.Encode(filepath.Join(j.out, name), m, files.Write); err != nil {
			return err
		}
	}
	return files.Commit()
}

// stage runs one pass over the scans, under a progress bar.
func (j *logJob) stage(cmd *cobra.Command, name string, pass func(tick func())) {
	bar := newBar(cmd.ErrOrStderr(), int64(len(j.entries)))
	bar.Describe(name)
	pass(func() { _ = bar.Add(1) })
	_ = bar.Finish()
}

func (j *logJob) printScore(cmd *cobra.Command, track offline.Track) error {
	score := track.Score(j.relations)
	if score.Matched == 0 {
		return nil // There are no relations, or the work was stopped before the first.
	}
	_, err := fmt.Fprintf(cmd.OutOrStdout(), "relations  mean error %.4f m, %.3f°, over %d of %d\n",
		score.Translation, geom.Degrees(score.Rotation), score.Matched, len(j.relations))
	return err
}

func newSlamCommand() *cobra.Command {
	j := logJob{maps: []string{"map.pgm", "map.yaml", "map.png"}}
	var resolution float64
	cmd := j.command(&cobra.Command{
		Use:   "slam LOG --out DIR",
		Short: "Make a map from a laser log",
		Long:  "Make a map from a laser log, and write map.yaml, map.pgm, map.png and trajectory.csv.\n\n" + logHelp,
		Example: `  gridrover slam intel.clf.gz --out intel
  gridrover slam intel.clf.gz --out intel --relations intel.relations`,
		PreRunE: func(*cobra.Command, []string) error {
			const minResolution, maxResolution = 0.01, 1.0 // m
			if !(minResolution <= resolution && resolution <= maxResolution) {
				return fmt.Errorf("--resolution must be from %g to %g, not %g", minResolution, maxResolution, resolution)
			}
			return nil
		},
	}, func(ctx context.Context, cmd *cobra.Command) (err error) {
		var track offline.Track
		var closures int
		j.stage(cmd, "matching", func(tick func()) { track, closures = offline.Map(ctx, j.entries, tick) })
		var m *mapping.Map
		j.stage(cmd, "drawing", func(tick func()) { m, err = track.Draw(resolution, tick) })
		// The track is worth keeping even if its map is too large to draw.
		if err = errors.Join(err, j.save(track, m)); err != nil {
			return err
		}
		fmt.Fprintf(cmd.OutOrStdout(), "mapped     %d scans, %d loop closures, into %s\n", len(track.Poses), closures, j.out)
		return j.printScore(cmd, track)
	})
	cmd.Flags().Float64Var(&resolution, "resolution", carmen.Resolution, "draw the map at `M` metres a cell")
	return cmd
}

func newLocalizeCommand() *cobra.Command {
	var j logJob
	var mapName, startText string
	var known offline.Known
	var start *geom.Pose
	cmd := j.command(&cobra.Command{
		Use:   "localize LOG --map MAP --out DIR",
		Short: "Find a laser log's track on a known map",
		Long:  "Find a laser log's track on a known map, and write trajectory.csv.\n\n" + logHelp,
		Example: `  gridrover localize intel.clf.gz --map intel/map.yaml --out found
  gridrover localize intel.clf.gz --map intel/map.yaml --start 0,0,0 --out found`,
		Aliases: []string{"localise"},
		PreRunE: func(cmd *cobra.Command, _ []string) error {
			if cmd.Flags().Changed("start") {
				pose, err := parsePose(startText)
				if err != nil {
					return fmt.Errorf("--start: %w", err)
				}
				start = &pose
			}
			if mapName == "" {
				return errors.New("give the map with --map")
			}
			m, err := scenario.OpenMap(mapName, mapio.Options{Warn: warner(cmd)})
			if err != nil {
				return err
			}
			if start != nil && (!m.Bounds().Contains(m.Cell(start.Pos())) || m.At(m.Cell(start.Pos())) == mapping.Occupied) {
				return fmt.Errorf("--start: %g,%g is in a wall or off the map %s", start.X, start.Y, mapName)
			}
			if known, err = offline.Prepare(m); err != nil {
				return fmt.Errorf("%s: %w", mapName, err)
			}
			return nil
		},
	}, func(ctx context.Context, cmd *cobra.Command) error {
		var track offline.Track
		var sure []bool
		j.stage(cmd, "localising", func(tick func()) { track, sure = known.Localise(ctx, j.entries, start, tick) })
		if err := j.save(track, nil); err != nil {
			return err
		}
		first := slices.Index(sure, true)
		if first < 0 {
			return unfinished{errors.New("the robot was never sure where it was: trajectory.csv holds its best guesses")}
		}
		sure = slices.DeleteFunc(sure, func(s bool) bool { return !s })
		fmt.Fprintf(cmd.OutOrStdout(), "localised  %d of %d scans, from scan %d on, into %s\n", len(sure), len(track.Poses), first+1, j.out)
		return j.printScore(cmd, track)
	})
	cmd.Flags().StringVar(&mapName, "map", "", "the known `MAP`")
	cmd.Flags().StringVar(&startText, "start", "", "the laser's first pose, `X,Y,DEG` (default: anywhere)")
	return cmd
}
