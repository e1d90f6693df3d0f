package mapping_test

import (
	"fmt"
	"math"
	"testing"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
	"gridrover/mapping"
	"gridrover/robot"
	"gridrover/sim"
)

var (
	stand = robot.Command{}
	spin  = robot.Command{Turn: 0.4}
	ahead = robot.Command{Speed: 0.5}
)

func at(g *mapping.Grid, x, y float64) mapping.Occupancy { return g.At(g.Lattice().Cell(geom.V(x, y))) }

// wallsIn counts the occupied cells in a rectangle.
func wallsIn(g *mapping.Grid, r geom.Rect) int {
	n := 0
	for c := range g.Bounds().Cells() {
		if g.At(c) == mapping.Occupied && r.Dist(g.Lattice().Centre(c)) == 0 {
			n++
		}
	}
	return n
}

func TestGridGrowsInEveryDirectionWithWallsOneCellThick(t *testing.T) {
	room := testkit.Room(4, 4)
	room.Origin = geom.P(-2, -2, 0)
	r := rig.New(t, room, geom.Pose{})
	r.Map(spin, 20)
	for _, d := range (geom.Cell{}).Sides() {
		for distance, want := range map[float64]mapping.Occupancy{1.975: mapping.Free, 2.025: mapping.Occupied, 2.075: mapping.Unknown} {
			if got := at(r.Grid, float64(d.X)*distance, float64(d.Y)*distance); got != want {
				t.Errorf("%g m towards %v: got %d, want %d", distance, d, got, want)
			}
		}
	}
	if n := wallsIn(r.Grid, testkit.Wall(-3, -3, 3, 3)); n < 4*78 || n > 4*84 {
		t.Errorf("%d wall cells, want about %d", n, 4*80)
	}
}

func TestClearanceIsFinerThanACell(t *testing.T) {
	room := testkit.Room(4, 4)
	room.Origin = geom.P(0.018, 0, 0)
	r := rig.New(t, room, geom.P(1, 2, 0))
	r.Map(spin, 5)
	if got := r.Grid.Clearance(r.Grid.Lattice().Cell(geom.V(0.325, 2))); math.Abs(got-0.307) > 0.01 {
		t.Errorf("clearance %.3f, want 0.307", got)
	}
}

func TestGrazingBeamsEraseNoWall(t *testing.T) {
	for _, tilt := range []float64{0, 0.02, 0.3, math.Pi / 4} {
		corridor := testkit.Room(20, 0.6)
		corridor.Origin = geom.P(0, 0.013, tilt)
		r := rig.New(t, corridor, corridor.Origin.Compose(geom.P(1, 0.3, 0)))
		r.Map(ahead, 10)
		r.Map(stand, 30) // From here, most of what was mapped is seen nearly edge on.
		for x := 1.0; x < 6; x += 0.05 {
			for _, y := range []float64{0, 0.6} {
				p := corridor.Origin.Frame().Apply(geom.V(x, y))
				if wall, ok := r.Grid.Nearest(p); !ok || wall.Point.Dist(p) > 0.08 {
					t.Fatalf("tilt %g: the wall at %.2f,%.2f is gone", tilt, x, y)
				}
			}
		}
	}
}

func TestWhatMovesIsNotMappedAndWhatStaysIs(t *testing.T) {
	r := rig.New(t, testkit.Room(6, 6), geom.P(3, 1, 0), func(c *sim.Config) {
		c.Movers = []sim.MoverSpec{{Kind: sim.Patrol, Count: 1, Radius: 0.2, Speed: 0.3, Route: []geom.Vec{{X: 1, Y: 3}, {X: 5, Y: 3}}}}
	})
	floor := testkit.Wall(0.3, 0.3, 5.7, 5.7)
	r.Map(spin, 5)
	for range 70 {
		if r.Map(spin, 0.1); wallsIn(r.Grid, floor) > 0 {
			t.Fatalf("the walker at %v is on the map", r.Truth().Movers[0].At)
		}
	}

	r.AddBox(geom.V(4.5, 1), geom.V(0.6, 0.6))
	box := testkit.Wall(4.1, 0.6, 4.9, 1.4)
	if r.Map(spin, 5); wallsIn(r.Grid, box) < 10 {
		t.Error("a box that has stood for 5 s is not on the map")
	}
	if err := r.RemoveBox(1); err != nil {
		t.Fatal(err)
	}
	if r.Map(spin, 1); wallsIn(r.Grid, box) > 0 || r.Grid.Clearance(r.Grid.Lattice().Cell(box.Centre())) < r.Grid.Reach() {
		t.Error("a box that left 1 s ago is still on the map")
	}
}

func TestDroppedBeamsClearNothingButOpenSpaceIsCleared(t *testing.T) {
	for _, dropout := range []float64{0.01, 0.3} {
		r := rig.New(t, testkit.Room(30, 30, testkit.Wall(16, 0, 16.05, 30)), geom.P(15, 15, 0), func(c *sim.Config) { c.Spec.Lidar.Dropout = dropout })
		r.Map(spin, 20)
		if at(r.Grid, 9, 15) != mapping.Free {
			t.Errorf("dropout %g: open space is not free", dropout)
		}
		for y := 12.0; y < 18; y += 0.05 {
			if at(r.Grid, 16.5, y) != mapping.Unknown {
				t.Fatalf("dropout %g: the robot sees through the wall to 16.5,%.2f", dropout, y)
			}
		}
	}
}

func TestBothSidesOfAThinWallKeepTheirPlace(t *testing.T) {
	r := rig.New(t, testkit.Room(4, 4, testkit.Wall(2, 0, 2.05, 4)), geom.P(1, 2, 0))
	r.Map(spin, 8)
	if err := r.Kidnap(geom.P(3, 2, 0)); err != nil {
		t.Fatal(err)
	}
	r.Map(spin, 8)
	for from, want := range map[float64]float64{1.9: 2, 2.15: 2.05} {
		if wall, _ := r.Grid.Nearest(geom.V(from, 2)); math.Abs(wall.Point.X-want) > 0.006 {
			t.Errorf("from x = %g the wall is at %.3f, want %g", from, wall.Point.X, want)
		}
	}
}

func TestChangedCoversEveryDifference(t *testing.T) {
	r := rig.New(t, testkit.Room(30, 3), geom.P(1, 1.5, 0))
	r.Map(ahead, 20)
	old := r.Grid.Clone()
	for range r.Grid.Changed(old) {
		t.Fatal("a fresh clone differs")
	}
	r.Map(ahead, 2)
	listed := map[geom.Cell]bool{}
	for block := range r.Grid.Changed(old) {
		for c := range block.Cells() {
			listed[c] = true
		}
	}
	differences := 0
	for c := range r.Grid.Bounds().Cells() {
		if old.Evidence(c) != r.Grid.Evidence(c) || old.Clearance(c) != r.Grid.Clearance(c) {
			if differences++; !listed[c] {
				t.Fatalf("%v changed and is not listed", c)
			}
		}
	}
	if differences == 0 || listed[geom.C(10, 30)] {
		t.Errorf("%d differences; ground out of range listed: %t", differences, listed[geom.C(10, 30)])
	}
}

func TestAdoptPlacesWallsAtAnyResolutionAndRotation(t *testing.T) {
	for _, resolution := range []float64{0.03, 0.05, 0.1, 0.5} {
		for _, yaw := range []float64{0, 0.7} {
			n := int(math.Round(3 / resolution))
			m := mapping.NewMap(n, n, resolution, geom.P(-1.01, 2, yaw))
			g := mapping.NewGrid(0.05, 0.6)
			if err := g.Adopt(m); err != nil {
				t.Fatal(err)
			}
			for _, p := range []geom.Vec{{X: 0.3, Y: 1.5}, {X: 1, Y: 0.4}, {X: 2.7, Y: 2}} {
				c := g.Lattice().Cell(m.Origin.Frame().Apply(p))
				local := m.Origin.Frame().Local(g.Lattice().Centre(c))
				want := min(local.X, local.Y, 3-local.X, 3-local.Y)
				if g.At(c) != mapping.Free || math.Abs(g.Clearance(c)-want) > 0.01 {
					t.Errorf("resolution %g, yaw %g, at %v: occupancy %d, clearance %.3f, want free and %.3f", resolution, yaw, p, g.At(c), g.Clearance(c), want)
				}
			}
		}
	}
}

func ExampleGrid() {
	// One beam, straight ahead, meets a wall 2 m away. It takes two hits to make a wall.
	scan := robot.Scan{Step: 0.01, MaxRange: 8, Ranges: []float64{2}}
	grid := mapping.NewGrid(0.05, 0.6)
	for range 2 {
		grid.Insert(geom.P(0, 0.025, 0), mapping.NewSweep(scan, 0.05))
	}
	for _, x := range []float64{1.775, 2.025, 2.275} {
		c := grid.Lattice().Cell(geom.V(x, 0.025))
		fmt.Printf("%d %.3f\n", grid.At(c), grid.Clearance(c))
	}
	// Output:
	// 0 0.225
	// 100 0.025
	// -1 0.275
}

func TestASmallThingIsClearedIfItWasOnlySeenBriefly(t *testing.T) {
	post := geom.RectAround(geom.V(3, 2), geom.V(0.3, 0.3))
	for seconds, kept := range map[float64]bool{0.4: false, 3: true} {
		r := rig.New(t, testkit.Room(5, 4, post), geom.P(1, 2, 0))
		r.Map(stand, seconds)
		around, wall := geom.RectAround(post.Centre(), geom.V(1, 1)), testkit.Wall(-0.2, 0, 0.2, 4)
		before, wallBefore := wallsIn(r.Grid, around), wallsIn(r.Grid, wall)
		r.Grid.ClearTransients(0.9)
		if after := wallsIn(r.Grid, around); before == 0 || (after > 0) != kept || wallsIn(r.Grid, wall) != wallBefore {
			t.Errorf("after %g s, the post's %d cells became %d, and the wall's %d became %d", seconds, before, after, wallBefore, wallsIn(r.Grid, wall))
		}
	}
}

func TestAScanWithNoBeamsShowsNothing(t *testing.T) {
	for _, scan := range []robot.Scan{{}, {Step: 0.1, MaxRange: 5}, {Step: 7, MaxRange: 5}} {
		sweep, grid := mapping.NewSweep(scan, 0.05), mapping.NewGrid(0.05, 0.6)
		grid.InsertKeyframe(geom.Pose{}, sweep)
		if sweep.SeesThrough(geom.V(1, 0), 0.1) || !grid.Map().Known().Empty() {
			t.Errorf("%+v shows something", scan)
		}
	}
}
