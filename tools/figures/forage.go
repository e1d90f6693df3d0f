package main

import (
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"gridrover/engine/record"
)

func newForageCommand(c *common) *cobra.Command {
	var first, seeds int
	cmd := table("forage", "Forage with and without a map, and by odometry alone", func() error {
		printHeader("run", "complete, with no wall contact", "every round within 10 cm of the nest", "from the nest, median / worst",
			"pose error, RMS", "units brought home", "time")
		for _, row := range []struct{ name, world, estimator string }{
			{"forage", "forage", "particles"},
			{"forage-odometry", "forage", "odometry"},
			{"forage-unknown", "forage-unknown", "particles"},
			{"forage-unknown-odometry", "forage-unknown", "odometry"},
		} {
			if !c.wants(row.name) {
				continue
			}
			runs, err := c.runSeeds(row.world, first, seeds, "estimator="+row.estimator)
			if err != nil {
				return err
			}
			printForage(row.name, runs, c.verbose)
		}
		return nil
	})
	cmd.Flags().IntVar(&first, "first-seed", 1, "the seed of the first run")
	cmd.Flags().IntVar(&seeds, "seeds", 50, "runs for each row")
	return cmd
}

func printForage(name string, runs []record.Summary, verbose bool) {
	var good, home int
	var misses []float64
	var poseError, units, time float64
	share := 1 / float64(len(runs))
	for _, s := range runs {
		if s.Outcome == record.Complete && s.WallContacts == 0 {
			good++
		}
		if s.Forage.AtNest() == s.Forage.RoundsOrdered {
			home++
		}
		for _, round := range s.Forage.Rounds {
			misses = append(misses, *round.NestError)
		}
		poseError += share * s.PoseRMSE
		units += share * float64(s.Forage.Collected)
		time += share * s.Time
		if verbose {
			fmt.Fprintf(os.Stderr, "%s %d: %s after %.0f s: %d units, %d sources known, %d wall contacts, pose error %.3f m\n",
				name, s.Seed, s.Reason, s.Time, s.Forage.Collected, s.Forage.SourcesKnown, s.WallContacts, s.PoseRMSE)
		}
	}
	spread := "no round ended"
	slices.Sort(misses)
	if len(misses) > 0 {
		spread = fmt.Sprintf("%.1f / %.1f cm", 100*misses[len(misses)/2], 100*misses[len(misses)-1])
	}
	fmt.Printf("| %s | %d of %d | %d of %d | %s | %.1f cm | %.1f | %.0f s |\n", name, good, len(runs), home, len(runs), spread, 100*poseError, units, time)
}
