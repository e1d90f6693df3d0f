package main

import (
	"context"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"gridrover/engine"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/internal/trial"
)

func newMissionsCommand(c *common) *cobra.Command {
	var first uint64
	var seeds int
	cmd := table("missions", "Explore and deliver on public floor plans", func() error {
		printHeader("floor", "runs that meet every limit", "least coverage", "least wall recall", "least wall precision",
			"most ghost cells", "pose RMSE, mean / worst", "odometry RMSE, mean", "runs touched by a person", "mean time", "× real time")
		for _, floor := range trial.Floors {
			if !c.wants(floor.Name) {
				continue
			}
			if seeds > 0 {
				floor.Seeds = seeds
			}
			runs, err := each(c, floor.Seeds, func(i int) (mission, error) { return runMission(c, floor, first+uint64(i)) })
			if err != nil {
				return err
			}
			printMissions(floor.Name, runs)
		}
		return nil
	})
	cmd.Flags().Uint64Var(&first, "first", 1, "the first seed")
	cmd.Flags().IntVar(&seeds, "seeds", 0, "runs on each floor (default: as published)")
	return cmd
}

type mission struct {
	record.Summary
	elapsed time.Duration
}

func runMission(c *common, floor trial.Floor, seed uint64) (mission, error) {
	s, err := floor.Mission(c.data, seed, c.settings...)
	if err != nil {
		return mission{}, err
	}
	began := time.Now()
	e, err := engine.New(s)
	if err != nil {
		return mission{}, err
	}
	e.Run(context.Background(), nil)
	m := mission{elapsed: time.Since(began)}
	m.Summary, _ = e.Result()
	if short := trial.Shortfalls(m.Summary); c.verbose || short != nil {
		fmt.Fprintf(os.Stderr, "%s %d: %.0f s %+v %s\n  %s\n", floor.Name, seed, m.Time, m.Scores, strings.Join(short, "; "), commandFor(s, c.settings))
	}
	return m, nil
}

// commandFor returns the command that repeats a mission.
func commandFor(s *scenario.Scenario, settings []string) string {
	command := fmt.Sprintf("gridrover run %s --seed %d --walkers 3 --start %g,%g,%.0f", s.Name, s.Seed, s.Start.X, s.Start.Y, geom.Degrees(s.Start.Theta))
	for _, c := range s.Customers {
		command += fmt.Sprintf(" --customer %g,%g", c.At.X, c.At.Y)
	}
	for _, setting := range settings {
		command += " --set " + setting
	}
	return command
}

func printMissions(name string, runs []mission) {
	worst := record.Scores{Coverage: 1, WallRecall: 1, WallPrecision: 1}
	var passed, touched int
	var pose, odometry, robotTime, elapsed float64
	for _, m := range runs {
		if trial.Shortfalls(m.Summary) == nil {
			passed++
		}
		touched += min(m.MoverContacts, 1)
		worst.Coverage, worst.WallRecall = min(worst.Coverage, m.Coverage), min(worst.WallRecall, m.WallRecall)
		worst.WallPrecision, worst.GhostCells = min(worst.WallPrecision, m.WallPrecision), max(worst.GhostCells, m.GhostCells)
		worst.PoseRMSE = max(worst.PoseRMSE, m.PoseRMSE)
		pose += m.PoseRMSE
		odometry += m.OdomRMSE
		robotTime += m.Time
		elapsed += m.elapsed.Seconds()
	}
	n := float64(len(runs))
	fmt.Printf("| %s | %d of %d | %.3f | %.3f | %.3f | %d | %.3f / %.3f m | %.2f m | %d | %.0f s | %.0f |\n", name, passed, len(runs),
		worst.Coverage, worst.WallRecall, worst.WallPrecision, worst.GhostCells, pose/n, worst.PoseRMSE, odometry/n, touched, robotTime/n, robotTime/elapsed)
}
