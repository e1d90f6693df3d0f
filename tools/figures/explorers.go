package main

import (
	"context"
	"fmt"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"gridrover/engine"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/internal/atomicfile"
	"gridrover/planning/explore"
	"gridrover/render"
	"gridrover/render/paint"
)

// exploration is how one run went, with the time and distance to 90 % and 99 % coverage.
type exploration struct {
	record.Summary
	time, distance [2]float64
}

func newExplorersCommand(c *common) *cobra.Command {
	var seeds int
	var picture string
	explorers := explore.Explorers.Names()
	cmd := table("explorers", "Compare the explorers on the Explore-Bench maps", func() error {
		if picture != "" {
			return drawExplorers(picture, explorers)
		}
		printHeader("explorer", "map", "to 90 %", "to 99 %", "to the end", "least coverage", "least wall recall")
		for _, explorer := range explorers {
			total := 0.0
			for _, name := range []string{"loop", "corridor", "corner", "room"} {
				if !c.wants(name) {
					continue
				}
				runs, err := each(c, seeds, func(i int) (exploration, error) { return c.explore(name, explorer, uint64(i+1)) })
				if err != nil {
					return err
				}
				total += printExplorations(explorer, name, runs)
			}
			fmt.Printf("| **%s** | **all** | | | **%.0f m** | | |\n", explorer, total)
		}
		return nil
	})
	cmd.Flags().IntVar(&seeds, "seeds", 10, "runs on each map")
	cmd.Flags().StringSliceVar(&explorers, "explorers", explorers, "the explorers to compare")
	cmd.Flags().StringVar(&picture, "picture", "", "instead of measuring, draw their routes in the office to this PNG file")
	return cmd
}

func (c *common) explore(name, explorer string, seed uint64) (run exploration, err error) {
	start := geom.P(8, 8, geom.Radians(90))
	if name == "corner" {
		start.X, start.Y = 6, 6
	}
	s, err := scenario.Open(filepath.Join(c.data, "floors", name+".yaml"), scenario.Options{
		Seed: &seed, Start: &start, Mission: "explore", Set: append([]string{"lidar.range=7", "explorer=" + explorer}, c.settings...),
	})
	if err != nil {
		return run, err
	}
	const ticksPerSample = 10
	run.Summary, err = runToEnd(s, func(e *engine.Engine) {
		if e.Tick()%ticksPerSample != 0 && !e.Over() {
			return
		}
		now := e.Snapshot()
		for i, mark := range [...]float64{0.9, 0.99} {
			if run.time[i] == 0 && (now.Coverage >= mark || e.Over()) {
				run.time[i], run.distance[i] = now.Time, now.Tally.Distance
			}
		}
	})
	if c.verbose {
		fmt.Fprintf(os.Stderr, "%s %s %d: %.0f s %+v\n", explorer, name, seed, run.Time, run.Scores)
	}
	return run, err
}

// printExplorations prints a row of means, and returns the mean distance.
func printExplorations(explorer, name string, runs []exploration) float64 {
	var time, distance [3]float64
	coverage, recall, n := 1.0, 1.0, float64(len(runs))
	for _, r := range runs {
		for i := range time {
			time[i] += append(r.time[:], r.Time)[i] / n
			distance[i] += append(r.distance[:], r.Distance)[i] / n
		}
		coverage, recall = min(coverage, r.Coverage), min(recall, r.WallRecall)
	}
	fmt.Printf("| %s | %s |", explorer, name)
	for i := range time {
		fmt.Printf(" %.0f s, %.0f m |", time[i], distance[i])
	}
	fmt.Printf(" %.3f | %.3f |\n", coverage, recall)
	return distance[2]
}

// drawExplorers writes a picture of each explorer's map and route, two to a row.
func drawExplorers(path string, explorers []string) error {
	const width, height, heading = 380, 290, 28
	canvas := paint.NewSoftware(2*width, (len(explorers)+1)/2*(heading+height), render.Light.Paper)
	for i, explorer := range explorers {
		s, err := scenario.Open("office", scenario.Options{Mission: "explore", Set: []string{"explorer=" + explorer}})
		if err != nil {
			return err
		}
		s.Movers, s.Customers = nil, nil
		e, err := engine.New(s)
		if err != nil {
			return err
		}
		e.Run(context.Background(), nil)
		scene := render.Scene{Snapshot: e.Snapshot(), Theme: render.Light, Flipped: map[string]bool{}}
		for _, layer := range render.Layers {
			scene.Flipped[layer.Name] = slices.Contains([]string{"Grid", "Believed trail", "Robot"}, layer.Name) == layer.Off
		}
		title := paint.Box(float64(i%2*width+4), float64(i/2*(heading+height)), width-8, heading)
		area := paint.Box(title.Min.X, title.Max.Y, width-8, height)
		canvas.Clip(title)
		(&paint.Pen{Canvas: canvas}).Label(explorer, title, paint.Left, paint.Font{Size: 17, Bold: true}, render.Light.Ink)
		new(render.Painter).Draw(canvas, render.View{Camera: render.Fit(render.Extent(scene.Snapshot), area.Size()), Subject: render.Belief, Area: area}, scene)
	}
	return atomicfile.Write(path, func(w io.Writer) error { return png.Encode(w, canvas.Pixels()) })
}
