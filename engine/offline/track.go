package offline

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"

	"gridrover/geom"
	"gridrover/hardware/carmen"
	"gridrover/mapping"
)

// Track is a log with a pose for every scan.
type Track struct {
	Entries []carmen.Entry
	Poses   []geom.Pose
}

// Draw returns the map that the track's scans make, with cells of the given side.
// It calls tick after each scan, unless that is nil.
func (t Track) Draw(resolution float64, tick func()) (*mapping.Map, error) {
	const (
		maxCells = 100e6
		// A scan is drawn after a move or a turn of at least these, in metres and radians.
		minMove, minTurn = 0.04, 0.02
	)
	if len(t.Poses) == 0 {
		return nil, errors.New("there are no scans to draw a map from")
	}
	extent := geom.Rect{Min: t.Poses[0].Pos(), Max: t.Poses[0].Pos()}
	for _, pose := range t.Poses {
		extent = extent.Include(pose.Pos())
	}
	margin := 2 * t.Entries[0].Scan.MaxRange
	if size := extent.Size(); (size.X+margin)*(size.Y+margin)/(resolution*resolution) > maxCells {
		return nil, fmt.Errorf("a map of %.0f × %.0f m at %g m a cell is over the limit of 100 million cells: give a larger --resolution", size.X+margin, size.Y+margin, resolution)
	}
	grid, last := mapping.NewGrid(resolution, 0), 0
	for i, pose := range t.Poses {
		// A robot that stands still would otherwise map whoever stands with it.
		if moved := t.Poses[last].Between(pose); i < 2 || moved.Pos().Len() > minMove || math.Abs(moved.Theta) > minTurn {
			// One insertion traces every other beam, and a log may show a place only once.
			sweep := mapping.NewSweep(t.Entries[i].Scan, resolution)
			grid.Insert(pose, sweep)
			grid.Insert(pose, sweep)
			last = i
		}
		if tick != nil {
			tick()
		}
	}
	return grid.Map(), nil
}

// Score compares the track with relations.
func (t Track) Score(relations []carmen.Relation) carmen.Score {
	fixes := make([]carmen.Fix, len(t.Poses))
	for i, pose := range t.Poses {
		fixes[i] = carmen.Fix{Time: t.Entries[i].Time, Pose: pose}
	}
	return carmen.Compare(fixes, relations)
}

// WriteCSV writes a header, and then the time stamp and the pose of each scan.
func (t Track) WriteCSV(w io.Writer) error {
	buffer := bufio.NewWriter(w)
	fmt.Fprintln(buffer, "t,x,y,theta")
	for i, pose := range t.Poses {
		fmt.Fprintf(buffer, "%s,%.5f,%.5f,%.6f\n", t.Entries[i].Stamp, pose.X, pose.Y, pose.Theta)
	}
	return buffer.Flush()
}
