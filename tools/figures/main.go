// Figures measures the tables of docs/benchmarks.md.
//
//	go run ./tools/figures missions --data DIR
package main

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"

	"gridrover/engine"
	"gridrover/engine/record"
	"gridrover/engine/scenario"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"
)

// common holds the flags that every table takes.
type common struct {
	data     string
	only     []string
	settings []string
	jobs     int
	verbose  bool
}

func main() {
	var c common
	root := &cobra.Command{Use: "figures", Short: "Measure the published figures", SilenceUsage: true}
	flags := root.PersistentFlags()
	flags.StringVar(&c.data, "data", "../shared/data", "the folder of public data")
	flags.StringSliceVar(&c.only, "only", nil, "measure only the rows with these names")
	flags.StringArrayVar(&c.settings, "set", nil, "set a parameter, as for gridrover")
	flags.IntVar(&c.jobs, "jobs", runtime.NumCPU(), "runs at a time")
	flags.BoolVarP(&c.verbose, "verbose", "v", false, "print every run on standard error")
	root.AddCommand(newMissionsCommand(&c), newCrowdsCommand(&c), newExplorersCommand(&c), newScenariosCommand(&c),
		newForageCommand(&c), newSoakCommand(&c), newEndlessCommand(),
		table("logs", "Map public laser logs, and localise in one", c.printLogs),
		table("places", "Map simulated places that are hard on SLAM", c.printPlaces),
		table("kidnaps", "Recover from kidnappings, and ignore bystanders", c.printKidnaps))
	if root.Execute() != nil {
		os.Exit(1)
	}
}

// table returns the command that measures and prints one table.
func table(use, short string, measure func() error) *cobra.Command {
	return &cobra.Command{Use: use, Short: short, Args: cobra.NoArgs, RunE: func(*cobra.Command, []string) error { return measure() }}
}

func (c *common) wants(name string) bool { return c.only == nil || slices.Contains(c.only, name) }

// each returns the results of n runs, in order, made c.jobs at a time.
func each[T any](c *common, n int, run func(i int) (T, error)) ([]T, error) {
	results := make([]T, n)
	var group errgroup.Group
	group.SetLimit(max(c.jobs, 1))
	for i := range n {
		group.Go(func() (err error) {
			results[i], err = run(i)
			return err
		})
	}
	return results, group.Wait()
}

// runSeeds runs a world with n seeds, from first on. The --set flags override the settings.
func (c *common) runSeeds(world string, first, n int, settings ...string) ([]record.Summary, error) {
	return each(c, n, func(i int) (record.Summary, error) {
		s, err := scenario.Open(world, scenario.Options{Seed: new(uint64(first + i)), Set: slices.Concat(settings, c.settings)})
		if err != nil {
			return record.Summary{}, err
		}
		return runToEnd(s, nil)
	})
}

// runToEnd runs a scenario. It calls afterTick after each tick, unless that is nil.
func runToEnd(s *scenario.Scenario, afterTick func(*engine.Engine)) (record.Summary, error) {
	e, err := engine.New(s)
	if err != nil {
		return record.Summary{}, err
	}
	e.Run(context.Background(), func() {
		if afterTick != nil {
			afterTick(e)
		}
	})
	summary, _ := e.Result()
	return summary, nil
}

func printHeader(columns ...string) {
	fmt.Printf("| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
}
