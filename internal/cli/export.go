package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"gridrover/engine"
	"gridrover/engine/recording"
	"gridrover/engine/scenario"
	"gridrover/internal/atomicfile"
	"gridrover/registry"
	"gridrover/render"
	"gridrover/render/export"
	"gridrover/robot"
)

var (
	exportViews = registry.Of[[]render.Subject]{
		{Name: "both", Value: []render.Subject{render.Truth, render.Belief}},
		{Name: "overlay", Value: []render.Subject{render.Overlay}},
		{Name: "truth", Value: []render.Subject{render.Truth}},
		{Name: "belief", Value: []render.Subject{render.Belief}},
	}
	exportThemes = registry.Of[*render.Theme]{{Name: "light", Value: render.Light}, {Name: "dark", Value: render.Dark}}
)

func newExportCommand() *cobra.Command {
	var run runFlags
	var clip export.Clip
	var view, theme string
	var show, hide []string
	cmd := &cobra.Command{
		Use:   "export WORLD|RECORDING FILE",
		Short: "Make a PNG or an animated GIF of a run",
		Long: `Make a picture of one moment of a run (FILE.png), or an animation of a stretch of
it (FILE.gif), with no window. A lesson's captions are shown, and choose the
layers unless --layers or --hide is given. An earlier FILE is replaced.`,
		Example: `  gridrover export office office.gif --speed 8
  gridrover export run.grr moment.png --to 42.5 --layers search,odometry-trail
  gridrover export maze maze.gif --from 10 --to 40 --view overlay --hide scan`,
		Args: exactArguments(2, "two arguments, a world or a recording and a file to write"),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			var viewErr, themeErr, layerErr error
			clip.Subjects, viewErr = exportViews.Find("view", view)
			clip.Theme, themeErr = exportThemes.Find("theme", theme)
			if show != nil || hide != nil {
				clip.Flipped = map[string]bool{}
				layerErr = render.Switch(clip.Flipped, show, hide)
			}
			clip.Path = args[1]
			if !cmd.Flags().Changed("to") {
				clip.To = clip.From
			}
			if err := errors.Join(viewErr, themeErr, layerErr, clip.Check()); err != nil {
				return err
			}
			ctx, stop := interruptible(cmd)
			defer stop()
			return exportRun(ctx, cmd, &run, args[0], clip)
		},
	}
	flags := cmd.Flags()
	flags.Float64Var(&clip.From, "from", 0, "begin at `S` seconds of robot time")
	flags.Float64Var(&clip.To, "to", 0, "end at `S` seconds, which is the moment of a PNG (default: the end of the run)")
	flags.Float64Var(&clip.Speed, "speed", 8, "play `X` times faster than real time")
	flags.Float64Var(&clip.Rate, "fps", 10, "at most `N` frames a second")
	flags.IntVar(&clip.Width, "width", 1200, "the width, in `PIXELS`")
	flags.StringVar(&view, "view", "both", "the `VIEW`: both, overlay, truth or belief")
	flags.StringVar(&theme, "theme", "light", "the `THEME`: light or dark")
	flags.StringSliceVar(&show, "layers", nil, "also show these `LAYERS`, named as in the window's panel")
	flags.StringSliceVar(&hide, "hide", nil, "hide these `LAYERS`")
	run.register(cmd)
	flags.Lookup("out").Hidden = true
	return cmd
}

func exportRun(ctx context.Context, cmd *cobra.Command, run *runFlags, world string, clip export.Clip) error {
	if run.out != "" {
		return errors.New("export takes no --out: it writes only the file that it is given")
	}
	if err := atomicfile.Check(clip.Path); err != nil {
		return err
	}
	source, err := openFrameSource(ctx, cmd, run, world)
	if err != nil {
		return err
	}
	defer source.close()
	for _, c := range source.scenario.Captions {
		if err := render.Switch(map[string]bool{}, c.Show, c.Hide); err != nil {
			warner(cmd)(fmt.Sprintf("%s: the caption at %g s: %v", world, c.Time, err))
		}
	}
	if !cmd.Flags().Changed("to") {
		clip.To, err = source.end()
		if err != nil {
			return err
		}
	}
	ticks, err := clip.Ticks()
	if err != nil {
		return err
	}
	var shown []float64
	err = clip.Write(ctx, func(yield func(*engine.Snapshot) bool) {
		for _, tick := range ticks {
			s := source.at(tick)
			if s.Tick < ticks[0] {
				warner(cmd)(fmt.Sprintf("%s ends at %.1f s", world, s.Time))
				return
			}
			shown = append(shown, s.Time)
			if !yield(s) || s.Tick < tick {
				return
			}
		}
	})
	if err != nil {
		return err
	}
	if clip.Animated() {
		fmt.Fprintf(cmd.OutOrStdout(), "%s: %d frames, from %.1f to %.1f s\n", clip.Path, len(shown), shown[0], slices.Max(shown))
	} else {
		fmt.Fprintf(cmd.OutOrStdout(), "%s: at %.1f s\n", clip.Path, shown[0])
	}
	return nil
}

// frameSource is a run or a recording, to be gone through once.
type frameSource struct {
	scenario *scenario.Scenario
	// at returns a tick, or the last one if it is beyond that. end returns the time at which the mission is over.
	at    func(tick int) *engine.Snapshot
	end   func() (float64, error)
	close func()
}

func openFrameSource(ctx context.Context, cmd *cobra.Command, run *runFlags, world string) (frameSource, error) {
	if recording.Is(world) {
		return openRecordedSource(cmd, world)
	}
	s, err := run.open(cmd, world)
	if err != nil {
		return frameSource{}, err
	}
	e, err := engine.New(s)
	if err != nil {
		return frameSource{}, err
	}
	return frameSource{
		scenario: s,
		at: func(tick int) *engine.Snapshot {
			// The tick stops rising when a log runs out.
			for last := -1; last < e.Tick() && e.Tick() < tick && e.Time() < s.TimeLimit-robot.Tick/2 && ctx.Err() == nil; e.Step() {
				last = e.Tick()
			}
			return e.Snapshot()
		},
		// A run is the same every time, and running it twice is cheaper than keeping it.
		end: func() (float64, error) {
			firstPass, err := engine.New(s)
			if err != nil {
				return 0, err
			}
			firstPass.Run(ctx, func() {})
			return firstPass.Time(), firstPass.Close()
		},
		close: func() { _ = e.Close() }, // There is no real robot to stop.
	}, nil
}

func openRecordedSource(cmd *cobra.Command, path string) (f frameSource, err error) {
	ofRuns, _ := newRunParser()
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if ofRuns.Flags().Lookup(flag.Name) != nil {
			err = fmt.Errorf("%s is a recording, which --%s cannot change", path, flag.Name)
		}
	})
	if err != nil {
		return f, err
	}
	playback, err := recording.Open(path, warner(cmd))
	if err != nil {
		return f, err
	}
	at := func(tick int) *engine.Snapshot {
		playback.Seek(tick)
		return playback.Snapshot()
	}
	return frameSource{playback.Snapshot().Scenario, at, func() (float64, error) { return at(math.MaxInt32).Time, nil }, func() {}}, nil
}
