package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"gridrover/engine"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/internal/floorplan"
	"gridrover/internal/trial"
)

func newSoakCommand(c *common) *cobra.Command {
	var first, runs int
	cmd := table("soak", "Run missions on generated floors, with random edits", func() error {
		summaries, err := each(c, runs, func(i int) (record.Summary, error) { return c.soak(uint64(first + i)) })
		var finished, walls, wrong int
		for _, s := range summaries {
			if s.Outcome == record.Complete {
				finished++
			}
			walls, wrong = walls+s.WallContacts, wrong+s.FalseDelivery
		}
		printHeader("missions", "finished", "wall contacts", "false deliveries")
		fmt.Printf("| %d | %d | %d | %d |\n", runs, finished, walls, wrong)
		return err
	})
	cmd.Flags().IntVar(&first, "first", 1, "the first seed")
	cmd.Flags().IntVar(&runs, "runs", 1000, "missions")
	return cmd
}

func (c *common) soak(seed uint64) (record.Summary, error) {
	s, err := trial.Meddled(seed, c.settings...)
	if err != nil {
		return record.Summary{}, err
	}
	e, summary, err := trial.Finish(s)
	if err != nil {
		return summary, fmt.Errorf("seed %d: %w", seed, err)
	}
	if summary.Outcome != record.Complete || summary.WallContacts+summary.FalseDelivery > 0 {
		fmt.Fprintf(os.Stderr, "seed %d: %s, %d wall contacts, %d false deliveries, pose RMSE %.2f m: %s\n",
			seed, summary.Outcome, summary.WallContacts, summary.FalseDelivery, summary.PoseRMSE, e.Snapshot().Belief.Status)
	}
	return summary, nil
}

func newEndlessCommand() *cobra.Command {
	return table("endless", "Deliver for eight simulated hours", func() error {
		const hour = 36000 // ticks
		random := rand.New(rand.NewPCG(1, 1))
		floor := floorplan.Generate(random)
		start := floor.Spot(random, 0.4)
		s, err := scenario.OnMap("endless", floor.Map, scenario.Options{Start: new(geom.P(start.X, start.Y, 0)), Walkers: new(3), TimeLimit: 1e6})
		if err != nil {
			return err
		}
		e, err := engine.New(s)
		printHeader("hour", "delivered so far", "time a tick", "memory")
		for i := 1; i <= 8 && err == nil; i++ {
			began := time.Now()
			err = trial.Endless(e, floor, random, hour)
			spent := time.Since(began)
			var memory runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&memory)
			fmt.Printf("| %d | %d | %.2f ms | %.1f MB |\n", i, e.Snapshot().Tally.Delivered, 1000*spent.Seconds()/hour, float64(memory.HeapAlloc)/1e6)
		}
		return err
	})
}
