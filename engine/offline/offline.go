// Package offline maps a whole laser log, or finds its track on a known map.
package offline

import (
	"context"
	"errors"
	"fmt"
	"io"

	"gridrover/geom"
	"gridrover/hardware/carmen"
	"gridrover/mapping"
	"gridrover/mapping/locate"
	"gridrover/mapping/slam"
	"gridrover/robot"
)

// Read returns all the scans of a log. warn is as for carmen.Open. If ctx ends, it
// returns those read so far; otherwise there is at least one.
func Read(ctx context.Context, path string, warn func(string)) ([]carmen.Entry, error) {
	// Each entry counts as perEntry more readings, for the memory that its other fields take.
	const maxReadings, perEntry = 150_000_000, 20
	log, err := carmen.Open(path, warn)
	if err != nil {
		return nil, err
	}
	defer log.Close()
	var entries []carmen.Entry
	for readings := 0; ctx.Err() == nil; {
		e, err := log.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		readings += len(e.Scan.Ranges) + perEntry
		if readings > maxReadings {
			return nil, fmt.Errorf("%s: the log is over the limit of %d million readings", path, maxReadings/1_000_000)
		}
		entries = append(entries, e)
	}
	return entries, nil
}

// each gives step the motion to each scan and the scan itself, until ctx ends. It
// calls tick after each, unless that is nil.
func each(ctx context.Context, entries []carmen.Entry, tick func(), step func(geom.Pose, *mapping.Sweep)) {
	for i, e := range entries {
		if i > 0 && ctx.Err() != nil {
			return
		}
		step(entries[max(i-1, 0)].Laser.Between(e.Laser), mapping.NewSweep(e.Scan, carmen.Resolution))
		if tick != nil {
			tick()
		}
	}
}

// Map returns the track of a log by graph SLAM, in the frame of its odometry at
// the start, and the number of loop closures. If ctx ends, the track ends there.
func Map(ctx context.Context, entries []carmen.Entry, tick func()) (track Track, closures int) {
	if len(entries) == 0 {
		return track, 0
	}
	mapper := slam.NewMapper(entries[0].Laser, carmen.Resolution)
	var anchors []slam.Anchor
	each(ctx, entries, tick, func(motion geom.Pose, sweep *mapping.Sweep) { anchors = append(anchors, mapper.Add(motion, sweep)) })
	mapper.Optimise()
	track.Entries = entries[:len(anchors)]
	for _, a := range anchors {
		track.Poses = append(track.Poses, mapper.Resolve(a))
	}
	graph := mapper.Graph()
	for _, e := range graph.Edges {
		if e.Closure && !graph.Rejects(e) {
			closures++
		}
	}
	return track, closures
}

// Known is a map made ready for Localise.
type Known struct{ grid *mapping.Grid }

// Prepare makes a map ready. The result is not safe for concurrent use.
func Prepare(m *mapping.Map) (Known, error) {
	const reachCells = 8 // as far as a return is matched to a wall, with some to spare
	grid := mapping.NewGrid(carmen.Resolution, reachCells*carmen.Resolution)
	return Known{grid}, grid.Adopt(m)
}

// Localise returns the track of a log on the map, from a start or, if that is nil,
// by global localisation. sure says at which scans the robot was localised; at the others
// it is the best guess at the time.
func (k Known) Localise(ctx context.Context, entries []carmen.Entry, start *geom.Pose, tick func()) (track Track, sure []bool) {
	var settings locate.Settings
	spec, _ := robot.Model(robot.DefaultModel)
	settings.Params(spec).Reset()
	// Real buildings have glass, and doors that were shut when they were mapped.
	const lostThresholdFactor = 2
	settings.Alarm *= lostThresholdFactor
	first := locate.Start{Seed: 1}
	if start != nil {
		first.Pose = *start
	}
	locator, _ := locate.NewLocator(settings.Estimator, first) // The default is on the list.
	if start == nil {
		locator.Forget()
	}
	odometer := slam.NewOdometer(carmen.Resolution)
	each(ctx, entries, tick, func(motion geom.Pose, sweep *mapping.Sweep) {
		fix := locator.Update(locate.Step{Motion: odometer.Correct(motion, sweep), Sweep: sweep, Grid: k.grid, Settings: settings})
		track.Poses, sure = append(track.Poses, fix.Pose), append(sure, !fix.Lost)
	})
	track.Entries = entries[:len(track.Poses)]
	return track, sure
}
