package main

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/internal/trial"
	"gridrover/planning/control"
)

// crowdTest is one row of the table of controllers.
type crowdTest struct {
	name, label string
	runs        int
	setUp       func(i, runs int, settings []string) (*scenario.Scenario, error)
	describe    func([]record.Summary) string
}

func crowdTests(data string) []crowdTest {
	var tests []crowdTest
	for _, size := range [][2]int{{5, 500}, {10, 200}, {20, 200}} {
		tests = append(tests, crowdTest{fmt.Sprint("circle", size[0]), fmt.Sprintf("circle, %d people", size[0]), size[1],
			func(i, _ int, settings []string) (*scenario.Scenario, error) {
				return trial.Circle(size[0], uint64(i+1), settings...)
			}, describeCrossings})
	}
	for _, flow := range trial.Flows {
		tests = append(tests,
			crowdTest{flow.Name, "crossing " + flow.Name, 100, func(i, n int, settings []string) (*scenario.Scenario, error) {
				return flow.Crossing(data, i, n, settings...)
			}, describeCrossings},
			crowdTest{flow.Name + "-ghosts", "exploring " + flow.Name, 10, func(i, n int, settings []string) (*scenario.Scenario, error) {
				return flow.Exploration(data, i, n, settings...)
			}, describeGhosts})
	}
	floors := trial.Floors[:len(trial.Floors)-1]
	return append(tests, crowdTest{"missions", "missions among three walkers", 20 * len(floors),
		func(i, _ int, settings []string) (*scenario.Scenario, error) {
			return floors[i%len(floors)].Mission(data, uint64(i/len(floors)+1), settings...)
		}, func(runs []record.Summary) string { return describeCrossings(runs) + "; " + describeGhosts(runs) }})
}

func newCrowdsCommand(c *common) *cobra.Command {
	var maxRuns int
	controllers := control.Controllers.Names()
	cmd := table("crowds", "Compare the controllers among people", func() error {
		printHeader(append([]string{"test", "runs"}, controllers...)...)
		for _, test := range crowdTests(c.data) {
			if !c.wants(test.name) {
				continue
			}
			test.runs = min(test.runs, maxRuns)
			cells := []string{test.label, fmt.Sprint(test.runs)}
			for _, controller := range controllers {
				runs, err := each(c, test.runs, func(i int) (record.Summary, error) { return test.run(c, i, controller) })
				if err != nil {
					return err
				}
				cells = append(cells, test.describe(runs))
			}
			fmt.Printf("| %s |\n", strings.Join(cells, " | "))
		}
		return nil
	})
	cmd.Flags().IntVar(&maxRuns, "runs", 500, "the most runs of each test")
	cmd.Flags().StringSliceVar(&controllers, "controllers", controllers, "the controllers to compare")
	return cmd
}

func (t crowdTest) run(c *common, i int, controller string) (record.Summary, error) {
	s, err := t.setUp(i, t.runs, append([]string{"controller=" + controller}, c.settings...))
	if err != nil {
		return record.Summary{}, err
	}
	summary, err := runToEnd(s, nil)
	if mishap := trial.Mishap(summary); c.verbose && (mishap != "" && len(s.Customers) > 0 || summary.GhostCells > 0) {
		fmt.Fprintf(os.Stderr, "%s %d, %s: %s; %d ghost cells; %.0f s\n", t.name, i, controller, mishap, summary.GhostCells, summary.Time)
	}
	return summary, err
}

// describeCrossings gives the share of runs that finished untouched, their mean
// time, and the number of all runs with a contact that was the robot's fault.
func describeCrossings(runs []record.Summary) string {
	clean, atFault, time := 0, 0, 0.0
	for _, s := range runs {
		if trial.Mishap(s) == "" && s.Outcome == record.Complete {
			clean, time = clean+1, time+s.Time
		}
		atFault += min(s.AtFaultContacts+s.WallContacts, 1)
	}
	return fmt.Sprintf("%.1f %%, %.1f s, %d at fault", 100*float64(clean)/float64(len(runs)), time/float64(max(clean, 1)), atFault)
}

func describeGhosts(runs []record.Summary) string {
	worst := slices.MaxFunc(runs, func(a, b record.Summary) int { return a.GhostCells - b.GhostCells })
	return fmt.Sprintf("at most %d ghost cells", worst.GhostCells)
}
