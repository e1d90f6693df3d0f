package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"gridrover/engine/record"
	"gridrover/engine/scenario"
)

func newScenariosCommand(c *common) *cobra.Command {
	var seeds int
	cmd := table("scenarios", "Run the built-in scenarios", func() error {
		printHeader("scenario", "complete, with no wall contact", "touched by a person", "at fault", "time, mean / longest")
		for _, b := range scenario.Builtins() {
			if !c.wants(b.Name) {
				continue
			}
			runs, err := c.runSeeds(b.Name, 1, seeds)
			if err != nil {
				return err
			}
			printScenario(b.Name, runs)
		}
		return nil
	})
	cmd.Flags().IntVar(&seeds, "seeds", 50, "runs of each scenario")
	return cmd
}

func printScenario(name string, runs []record.Summary) {
	var good, touched, atFault int
	var total, longest float64
	for _, s := range runs {
		if s.Outcome == record.Complete && s.WallContacts+s.FalseDelivery == 0 {
			good++
		} else {
			fmt.Fprintf(os.Stderr, "%s %d: %s after %.0f s: %+v\n", name, s.Seed, s.Reason, s.Time, s.Scores)
		}
		touched, atFault = touched+min(s.MoverContacts, 1), atFault+min(s.AtFaultContacts, 1)
		total, longest = total+s.Time, max(longest, s.Time)
	}
	fmt.Printf("| %s | %d of %d | %d | %d | %.0f / %.0f s |\n", name, good, len(runs), touched, atFault, total/float64(len(runs)), longest)
}
