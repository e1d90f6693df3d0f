package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"time"

	"gridrover/engine"
	"gridrover/engine/offline"
	"gridrover/engine/record"
	"gridrover/geom"
	"gridrover/hardware/carmen"
	"gridrover/internal/trial"
	"gridrover/robot/pilot"
	"gridrover/sim"
)

func (c *common) printLogs() error {
	printHeader("log", "scans", "mean error", "closures", "time a scan, first third / last third")
	var csail offline.Track
	for _, name := range []string{"intel", "mit-csail", "mit-killian", "fr-clinic"} {
		if !c.wants(name) {
			continue
		}
		entries, err := offline.Read(context.Background(), filepath.Join(c.data, "logs", name+".clf.gz"), nil)
		if err != nil {
			return err
		}
		clock := []time.Time{time.Now()}
		track, closures := offline.Map(context.Background(), entries, func() { clock = append(clock, time.Now()) })
		miss, third := "no relations", len(entries)/3
		if relations, err := carmen.LoadRelations(filepath.Join(c.data, "logs", name+".relations")); err == nil {
			score := track.Score(relations)
			miss = fmt.Sprintf("%.4f m, %.3f°", score.Translation, geom.Degrees(score.Rotation))
		}
		perScan := func(from int) float64 { return 1000 * clock[from+third].Sub(clock[from]).Seconds() / float64(third) }
		fmt.Printf("| %s | %d | %s | %d | %.2f / %.2f ms |\n", name, len(entries), miss, closures, perScan(0), perScan(2*third))
		if name == "mit-csail" {
			csail = track
		}
	}
	if csail.Poses == nil {
		return nil
	}
	settled, err := trial.FromNowhere(csail, 20)
	if err != nil {
		return err
	}
	fmt.Printf("\nLocalisation from nowhere at 20 points of mit-csail settles after this many scans (-1: never): %v\n", settled)
	return nil
}

func (c *common) printPlaces() error {
	const seeds = 4
	printHeader("place", "least wall precision", "least wall recall", "pose RMSE, worst", "odometry RMSE, best", "false closures")
	for i, place := range trial.Places {
		if !c.wants(fmt.Sprint(i)) {
			continue
		}
		type mapped struct {
			record.Summary
			wrong int
		}
		runs, err := each(c, seeds, func(i int) (m mapped, err error) {
			s, err := place.Exploration(uint64(i+1), c.settings...)
			if err == nil {
				m.Summary, m.wrong, err = trial.Survey(s)
			}
			if c.verbose {
				fmt.Fprintf(os.Stderr, "%s %d: %s %.0f s %+v\n", place.Name, i+1, m.Outcome, m.Time, m.Scores)
			}
			return m, err
		})
		if err != nil {
			return err
		}
		worst := runs[0]
		for _, m := range runs[1:] {
			worst.WallPrecision, worst.WallRecall = min(worst.WallPrecision, m.WallPrecision), min(worst.WallRecall, m.WallRecall)
			worst.PoseRMSE, worst.OdomRMSE = max(worst.PoseRMSE, m.PoseRMSE), min(worst.OdomRMSE, m.OdomRMSE)
			worst.wrong += m.wrong
		}
		fmt.Printf("| %s | %.3f | %.3f | %.3f m | %.2f m | %d |\n", place.Name, worst.WallPrecision, worst.WallRecall, worst.PoseRMSE, worst.OdomRMSE, worst.wrong)
	}
	return nil
}

func (c *common) printKidnaps() error {
	const seeds = 20
	printHeader("floor", "recovered within 60 s", "median time", "false deliveries", "false alarms among ten people")
	for _, floor := range trial.Floors {
		if !c.wants(floor.Name) {
			continue
		}
		type result struct {
			seconds       float64
			wrong, alarms int
		}
		runs, err := each(c, seeds, func(i int) (r result, err error) {
			s, err := floor.Kidnapping(c.data, uint64(i+1), c.settings...)
			if err != nil {
				return r, err
			}
			r.seconds, r.wrong, err = trial.Recovery(s, trial.KidnapTime)
			if err != nil {
				return r, err
			}
			if c.verbose && math.IsInf(r.seconds, 1) {
				fmt.Fprintf(os.Stderr, "%s %d: not recovered\n", floor.Name, i+1)
			}
			// The same run, but with a crowd round the start in place of the kidnapping.
			s.Events, s.TimeLimit = nil, 20
			s.Movers = []sim.MoverSpec{{Kind: sim.Crowd, Count: 10, Radius: 0.2, Speed: 0.3, Circle: sim.Circle{Centre: s.Start.Pos(), Radius: 1.5}}}
			_, err = runToEnd(s, func(e *engine.Engine) {
				if e.Sample().Phase == pilot.Lost {
					r.alarms = 1
				}
			})
			return r, err
		})
		if err != nil {
			return err
		}
		var times []float64
		var wrong, alarms int
		for _, r := range runs {
			wrong, alarms = wrong+r.wrong, alarms+r.alarms
			if !math.IsInf(r.seconds, 1) {
				times = append(times, r.seconds)
			}
		}
		slices.Sort(times)
		median := "never"
		if len(times) > 0 {
			median = fmt.Sprintf("%.1f s", times[len(times)/2])
		}
		fmt.Printf("| %s | %d of %d | %s | %d | %d |\n", floor.Name, len(times), seeds, median, wrong, alarms)
	}
	return nil
}
