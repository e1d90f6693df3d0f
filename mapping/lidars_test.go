package mapping_test

import (
	"math"
	"slices"
	"testing"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
	"gridrover/mapping"
	"gridrover/robot"
	"gridrover/sim"
)

// lidars are the sparsest, an ordinary and the densest lidar, and two with many dropouts.
var lidars = []struct {
	beams   int
	dropout float64
}{{180, 0.01}, {360, 0.01}, {3200, 0.01}, {360, 0.2}, {1600, 0.2}}

func withLidar(beams int, dropout float64) func(*sim.Config) {
	return func(c *sim.Config) { c.Spec.Lidar.Beams, c.Spec.Lidar.Dropout = beams, dropout }
}

func TestWithAnyLidarAWalkerIsNotMappedAndADistantBoxGoes(t *testing.T) {
	box := sim.Box{At: geom.V(7, 1), Size: geom.V(0.5, 0.5)}
	for _, l := range lidars {
		r := rig.New(t, testkit.Room(8, 5), geom.P(2, 1, 0), withLidar(l.beams, l.dropout), func(c *sim.Config) {
			c.Spec.Lidar.Noise = 0.02
			c.Boxes = []sim.Box{box}
			c.Movers = []sim.MoverSpec{{Kind: sim.Patrol, Count: 1, Radius: 0.2, Speed: 0.4, Route: []geom.Vec{{X: 0.5, Y: 2}, {X: 4, Y: 2}}}}
		})
		r.Map(spin, 4)
		for range 30 {
			if r.Map(spin, 0.1); wallsIn(r.Grid, testkit.Wall(0.3, 1.5, 5, 2.5)) > 0 {
				t.Fatalf("%+v: the walker is on the map", l)
			}
		}
		around := geom.RectAround(box.At, geom.V(0.8, 0.8))
		before := wallsIn(r.Grid, around)
		if err := r.RemoveBox(1); err != nil {
			t.Fatal(err)
		}
		r.Map(spin, 3)
		if after := wallsIn(r.Grid, around); before == 0 || after > 0 {
			t.Errorf("%+v: the box had %d cells, and left %d", l, before, after)
		}
	}
}

func TestANearWallHasTheSameNormalsWithAnyLidar(t *testing.T) {
	for _, l := range lidars {
		r := rig.New(t, testkit.Room(30, 1), geom.P(15, 0.5, 0), withLidar(l.beams, l.dropout))
		near, upright := 0, 0
		for _, end := range r.Sweep().Returns {
			if math.Abs(end.Point.X) > 1 {
				continue
			}
			near++
			if math.Abs(end.Normal.Y) > math.Cos(0.2) {
				upright++
			}
		}
		if upright < near*9/10 {
			t.Errorf("%+v: %d of %d normals are within 0.2 rad", l, upright, near)
		}
	}
}

func TestASampleHasAtMostAboutTwoReturnsADegree(t *testing.T) {
	for beams, want := range map[int]int{180: 180, 720: 720, 1440: 720, 3200: 800} {
		scan := robot.Scan{Step: 2 * math.Pi / float64(beams), MaxRange: 5, Ranges: make([]float64, beams)}
		for i := range scan.Ranges {
			scan.Ranges[i] = 2
		}
		if got := len(mapping.NewSweep(scan, 0.05).Sample()); got != want {
			t.Errorf("%d beams gave a sample of %d, want %d", beams, got, want)
		}
	}
}

func TestBeamsThatAWallLosesDoNotShowFreeGroundBehindIt(t *testing.T) {
	for _, l := range lidars {
		r := rig.New(t, testkit.Room(8, 4, testkit.Wall(3, 0, 3.05, 4)), geom.P(1, 2, 0), withLidar(l.beams, l.dropout))
		for range 10 { // A dark patch, 2° wide, returns no beam.
			o, _ := r.Observe()
			o.Scan.Ranges = slices.Clone(o.Scan.Ranges)
			for i := range o.Scan.Ranges {
				if math.Abs(o.Scan.Angle(i)) < geom.Radians(1) {
					o.Scan.Ranges[i] = math.Inf(1)
				}
			}
			r.Grid.Insert(r.Pose(), mapping.NewSweep(o.Scan, rig.Resolution))
		}
		for c := range r.Grid.Bounds().Cells() {
			if p := r.Grid.Lattice().Centre(c); p.X > 3.2 && r.Grid.At(c) == mapping.Free {
				t.Fatalf("%+v: the ground at %v is free", l, p)
			}
		}
	}
}
