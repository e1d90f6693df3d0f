package navigation

import (
	"math"
	"testing"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/mapping"
	"gridrover/mapping/lines"
	"gridrover/planning"
	"gridrover/robot"
)

func TestCostsKeptUpToDateEqualFreshOnes(t *testing.T) {
	// The grid's blocks meet at x = 1.6. A post to the right of that makes a gap of
	// the floor to the left, without changing its clearance.
	n := knowing(t, testkit.Room(4, 4, testkit.Wall(0, 0, 1.4, 4)))
	grid, before := n.tick.Belief.Grid, n.costmap().Clone()
	scan := robot.Scan{First: -0.5, Step: 0.05, MaxRange: 8}
	for i := range 21 {
		scan.Ranges = append(scan.Ranges, 0.2/math.Cos(scan.Angle(i)))
	}
	for range 100 {
		grid.Insert(geom.P(1.71, 2.4, 0), mapping.NewSweep(scan, grid.Resolution()))
	}
	kept, fresh := n.costmap(), n.Clone(n.tick.Belief).costmap()
	if c := grid.Lattice().Cell(geom.V(1.58, 2.41)); fresh.At(c) == before.At(c) {
		t.Fatal("the post has made no gap")
	}
	for c := range fresh.Bounds().Cells() {
		if kept.At(c) != fresh.At(c) {
			t.Fatalf("%v costs %d, but %d afresh", c, kept.At(c), fresh.At(c))
		}
	}
}

func TestPathsOnLinesGoRoundTheOutlines(t *testing.T) {
	n := knowing(t, testkit.Room(4, 4))
	// A wall that only the lines know of.
	wall := lines.Wall{Segment: geom.Segment{A: geom.V(0, 2), B: geom.V(1, 2)}}
	n.tick.Belief.Walls = []lines.Wall{wall}
	for _, onLines := range []bool{false, true} {
		n.config.Settings.OnLines = onLines
		path, err := n.search(n.costmap(), geom.V(0.7, 1), geom.V(0.7, 3))
		if err != nil {
			t.Fatal(err)
		}
		if isClear := keepsClear(path, wall, n.config.Spec.Radius-n.tick.Belief.Grid.Resolution()); isClear != onLines {
			t.Errorf("on lines: %t; %.2f keeps clear of the line: %t", onLines, path, isClear)
		}
	}
}

func keepsClear(path planning.Path, wall lines.Wall, clearance float64) bool {
	for i := range path[1:] {
		for share := 0.0; share < 1; share += 0.01 {
			if at := path[i].Lerp(path[i+1], share); wall.Nearest(at).Dist(at) < clearance {
				return false
			}
		}
	}
	return true
}
