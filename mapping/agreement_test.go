package mapping_test

import (
	"math"
	"slices"
	"testing"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
	"gridrover/mapping"
	"gridrover/sim"
)

func gridOf(t *testing.T, m *mapping.Map) *mapping.Grid {
	t.Helper()
	g := mapping.NewGrid(rig.Resolution, 0.6)
	if err := g.Adopt(m); err != nil {
		t.Fatal(err)
	}
	return g
}

func TestAgreementTellsACrowdFromAWrongPlace(t *testing.T) {
	room, pose := testkit.Room(8, 6), geom.P(4, 3, 0.3)
	g := gridOf(t, room)
	if a := g.Agreement(pose, rig.New(t, room, pose).Sweep()); a.OnWalls < 0.98 || a.Conflict() > 0.01 {
		t.Errorf("in the right place: %+v", a)
	}
	crowded := rig.New(t, room, pose, func(c *sim.Config) {
		c.Movers = []sim.MoverSpec{{Kind: sim.Crowd, Count: 10, Radius: 0.2, Circle: sim.Circle{Centre: pose.Pos(), Radius: 1.3}}}
	})
	if a := g.Agreement(pose, crowded.Sweep()); a.OnWalls > 0.7 || a.Conflict() > 0.01 {
		t.Errorf("in a crowd: %+v", a)
	}
	if a := g.Agreement(geom.P(5, 4, 0.3), rig.New(t, room, pose).Sweep()); a.Through < 0.3 || a.NewWalls < 0.3 || a.Conflict() < 0.5 {
		t.Errorf("in the wrong place: %+v", a)
	}
	if a := mapping.NewGrid(rig.Resolution, 0.6).Agreement(pose, crowded.Sweep()); a.Uncharted < 0.99 || a.Conflict() > 0 {
		t.Errorf("on a blank map: %+v", a)
	}
}

func TestTheSharesOfAnAgreementAddUpToOneHoweverFewTheReturns(t *testing.T) {
	room, pose := testkit.Room(8, 6), geom.P(4, 3, 0)
	g, full := gridOf(t, room), rig.New(t, room, pose, func(c *sim.Config) { c.Spec.Lidar.Dropout = 0 }).Sweep()
	for _, returns := range []int{1, 5, 357} {
		scan := full.Scan
		scan.Ranges = slices.Concat(scan.Ranges[:returns], slices.Repeat([]float64{math.Inf(1)}, len(scan.Ranges)-returns))
		if a := g.Agreement(pose, mapping.NewSweep(scan, rig.Resolution)); math.Abs(a.OnWalls-1) > 1e-9 {
			t.Errorf("%d returns: %+v", returns, a)
		}
	}
	if a := g.Agreement(pose, full.Only(func(i int) bool { return i < 180 })); math.Abs(a.OnWalls-0.5) > 0.01 {
		t.Errorf("with half withheld: %+v", a)
	}
}

func TestExplainsAndWallsKnowWhereTheSurfacesAre(t *testing.T) {
	g := gridOf(t, testkit.Room(4, 3))
	for x := 1.0; x < 3; x += 0.013 {
		if !g.Explains(geom.V(x, 0), 0.002) || !g.Explains(geom.V(x, 0.1), 0.1) || g.Explains(geom.V(x, 0.14), 0.1) || g.Explains(geom.V(x, 1.5), 1) {
			t.Fatalf("at x = %.3f the wall along y = 0 is misplaced", x)
		}
	}
	walls := g.Walls()
	if want := 2 * (80 + 60); len(walls) < want-4 || len(walls) > want+4 {
		t.Errorf("%d points, want about %d", len(walls), want)
	}
	for _, p := range walls {
		if off := min(math.Abs(p.X), math.Abs(p.X-4), math.Abs(p.Y), math.Abs(p.Y-3)); off > 0.02 {
			t.Fatalf("%v is on no wall", p)
		}
	}
}

func TestGapAtMeasuresADoorButNotAWallOrACorner(t *testing.T) {
	g := gridOf(t, testkit.Room(6, 4, testkit.Wall(3, 0, 3.2, 1.8), testkit.Wall(3, 2.25, 3.2, 4)))
	for _, y := range []float64{1.99, 2.025, 2.06} {
		if gap, ok := g.GapAt(geom.V(3.1, y)); !ok || math.Abs(gap.A.Dist(gap.B)-0.45) > 0.02 {
			t.Errorf("at y = %g: got %v, %t; want a gap of 0.45 m", y, gap, ok)
		}
	}
	for _, p := range []geom.Vec{{X: 1.5, Y: 0.2}, {X: 0.225, Y: 0.275}, {X: 1.5, Y: 2}} {
		if gap, ok := g.GapAt(p); ok {
			t.Errorf("at %v: got %v, want none", p, gap)
		}
	}
}

func TestOneKeyframeGivesWallsAndFillsInBetweenItsBeams(t *testing.T) {
	r := rig.New(t, testkit.Room(10, 10), geom.P(5, 5, 0))
	sweep, plain := r.Sweep(), r.Grid.Clone()
	r.Grid.InsertKeyframe(r.Pose(), sweep)
	plain.Insert(r.Pose(), sweep)
	plain.Insert(r.Pose(), sweep)
	floor := r.Grid.Lattice().Around(geom.V(5, 5), 4.6)
	unseen := func(g *mapping.Grid) (share float64) {
		for c := range floor.Cells() {
			if g.At(c) != mapping.Free {
				share += 1 / float64(floor.Width()*floor.Height())
			}
		}
		return share
	}
	if got, without := unseen(r.Grid), unseen(plain); got > without/5 {
		t.Errorf("%.1f %% of the floor is not free, against %.1f %% after two plain insertions", 100*got, 100*without)
	}
	if walls := len(r.Grid.Walls()); walls < 330 {
		t.Errorf("%d wall cells from 360 beams", walls)
	}
}
