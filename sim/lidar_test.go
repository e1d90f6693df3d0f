package sim_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
	"gridrover/mapping/mapio"
	"gridrover/robot"
	"gridrover/sim"
)

// rayToRect crosses the ray with each of the four sides.
func rayToRect(ray geom.Pose, r geom.Rect) float64 {
	corners := [...]geom.Vec{r.Min, {X: r.Max.X, Y: r.Min.Y}, r.Max, {X: r.Min.X, Y: r.Max.Y}, r.Min}
	frame, nearest := ray.Frame(), math.Inf(1)
	for i := range 4 {
		if a, b := frame.Local(corners[i]), frame.Local(corners[i+1]); a.Y*b.Y <= 0 {
			if x := a.Lerp(b, a.Y/(a.Y-b.Y)).X; x >= 0 {
				nearest = min(nearest, x)
			}
		}
	}
	return nearest
}

// bruteRange tries a ray against every solid cell, box and mover.
func bruteRange(truth sim.Truth, walls []geom.Rect, ray geom.Pose, reach float64) float64 {
	nearest, onMap := math.Inf(1), truth.Map.Origin.Between(ray)
	for _, wall := range walls {
		nearest = min(nearest, rayToRect(onMap, wall))
	}
	for _, box := range truth.Boxes {
		nearest = min(nearest, rayToRect(ray, box.Rect()))
	}
	for _, m := range truth.Movers {
		if at := ray.Frame().Local(m.At); at.X > 0 && math.Abs(at.Y) <= m.Radius {
			nearest = min(nearest, at.X-math.Sqrt(m.Radius*m.Radius-at.Y*at.Y))
		}
	}
	if nearest > reach {
		return math.Inf(1)
	}
	return nearest
}

func checkAgainstBruteForce(t *testing.T, world *rig.Rig) {
	t.Helper()
	truth, scan := world.Truth(), observe(t, world).Scan
	walls := solidRects(truth.Map)
	for i, got := range scan.Ranges {
		ray := truth.Robot.Compose(scan.Mount).Compose(geom.P(0, 0, scan.Angle(i)))
		if want := bruteRange(truth, walls, ray, scan.MaxRange); math.IsNaN(got) || math.Abs(got-want) > 1e-6 {
			t.Fatalf("beam %d, along %v on a map at %v, reads %g, want %g", i, ray, truth.Map.Origin, got, want)
		}
	}
}

func TestScansMatchABruteForceCaster(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for seed := range uint64(60) {
		m := cluttered(r, r.IntN(30))
		somewhere := func() geom.Vec { return m.Origin.Frame().Apply(geom.V(5*r.Float64(), 4*r.Float64())) }
		world := rig.New(t, m, geom.Pose{}, anywhere, flawless, seeded(seed), withMovers(sim.Walkers(3)), func(c *sim.Config) {
			c.Spec.Lidar.Beams, c.Spec.Lidar.Range = 8+r.IntN(200), 1+6*r.Float64()
			c.Spec.Lidar.Mount = geom.P(0.1*r.Float64(), -0.1*r.Float64(), r.NormFloat64())
			if seed%2 == 0 {
				c.Spec.Lidar.FieldOfView = geom.Radians(30 + 330*r.Float64())
			}
		})
		for range 2 {
			world.AddBox(somewhere(), geom.V(0.1+2*r.Float64(), 0.1+r.Float64()))
		}
		checkAgainstBruteForce(t, world)
	}
}

// The caster leaps over open floor, by at most 255 cells at a time.
func TestScansAreExactInAWideHall(t *testing.T) {
	hall := testkit.Room(30, 30, testkit.Wall(29, 3, 29.1, 3.1))
	checkAgainstBruteForce(t, rig.New(t, hall, geom.P(15.01, 14.02, 0), flawless, func(c *sim.Config) { c.Spec.Lidar.Range = 40 }))
}

// From the corner of a cell, beams run along the lines of the grid and through its corners.
func TestNoBeamSlipsThroughADiagonalWall(t *testing.T) {
	diamond := testkit.Map(1, `
		...##...
		..#..#..
		.#....#.
		#......#
		#......#
		.#....#.
		..#..#..
		...##...`)
	for _, start := range []geom.Pose{geom.P(4, 4, 0), geom.P(3.5, 4.5, 0), geom.P(4, 3, math.Pi/4)} {
		scan := observe(t, rig.New(t, diamond, start, flawless)).Scan
		for i := range scan.Ranges {
			end := start.Frame().Apply(scan.Point(i))
			if inside := math.Abs(end.X-4)+math.Abs(end.Y-4) < 4+1e-9; !inside {
				t.Errorf("from %v, beam %d ends outside, at %v", start, i, end)
			}
		}
	}
}

func TestBeamsFillTheFieldOfView(t *testing.T) {
	for _, c := range []struct {
		beams      int
		view, step float64
		circular   bool
	}{{360, 360, 1, true}, {271, 270, 1, false}, {8, 350, 45, true}} {
		world := rig.New(t, testkit.Room(2, 2), geom.P(1, 1, 0), func(config *sim.Config) {
			config.Spec.Lidar.Beams, config.Spec.Lidar.FieldOfView = c.beams, geom.Radians(c.view)
		})
		scan := observe(t, world).Scan
		first, step := geom.Degrees(scan.First), geom.Degrees(scan.Step)
		if len(scan.Ranges) != c.beams || math.Abs(first+c.view/2) > 1e-9 || math.Abs(step-c.step) > 1e-9 || scan.Circular() != c.circular {
			t.Errorf("%+v: got %d beams from %g° by %g°, circular %v", c, len(scan.Ranges), first, step, scan.Circular())
		}
	}
}

func TestAMoverOnTopOfTheLidarBlindsIt(t *testing.T) {
	world := rig.New(t, testkit.Room(4, 4), geom.P(2, 2, 0), flawless, withMovers(sim.Walkers(1)))
	must(t, world.MoveMover(1, geom.V(2.05, 2)))
	for i, got := range observe(t, world).Scan.Ranges {
		if got < 0.15-1e-9 || got > 0.25+1e-9 {
			t.Fatalf("beam %d reads %g, want the inside of the mover", i, got)
		}
	}
}

func TestLidarNoiseIsOneCentimetreWithOneBeamInAHundredLost(t *testing.T) {
	room, start := testkit.Room(6, 5), geom.P(2, 2, 0.3)
	exact := observe(t, rig.New(t, room, start, flawless)).Scan.Ranges
	const scans = 300
	var errors []float64
	for world, n := rig.New(t, room, start), 0; n < scans; n++ {
		for i, reading := range observe(t, world).Scan.Ranges {
			if !math.IsInf(reading, 1) {
				errors = append(errors, reading-exact[i])
			}
		}
	}
	mean, sigma := stat.MeanStdDev(errors, nil)
	lost := 1 - float64(len(errors))/float64(scans*len(exact))
	if math.Abs(mean) > 1e-4 || math.Abs(sigma-0.01) > 1e-4 || math.Abs(lost-0.01) > 1e-3 {
		t.Errorf("the error has mean %g and σ %g, and a share of %g is lost", mean, sigma, lost)
	}
}

// BenchmarkTick measures motion and one scan, on a floor of 20 × 20 m with pillars, and in Stage's cave.
func BenchmarkTick(b *testing.B) {
	var pillars []geom.Rect
	for c := range (geom.Bounds{Max: geom.C(5, 5)}).Cells() {
		pillars = append(pillars, geom.RectAround(geom.Lattice(4).Centre(c), geom.V(1, 1)))
	}
	floor := testkit.Room(20, 20, pillars...)
	circle := func(b *testing.B, world *rig.Rig) {
		for b.Loop() {
			_ = world.Drive(robot.Command{Speed: 0.5, Turn: 0.5})
			_, _ = world.Observe()
		}
		b.ReportMetric(robot.Tick*float64(b.N)/b.Elapsed().Seconds(), "×realtime")
	}
	for _, walkers := range []int{3, 100} {
		b.Run(fmt.Sprint(walkers, " walkers"), func(b *testing.B) {
			circle(b, rig.New(b, floor, geom.P(8, 7, 0), withMovers(sim.Walkers(walkers))))
		})
	}
	b.Run("cave", func(b *testing.B) {
		cave, err := mapio.Load(testkit.Shared(b, "data/floors/cave.yaml"), mapio.Options{})
		if err != nil {
			b.Fatal(err)
		}
		circle(b, rig.New(b, cave, geom.P(-6.5, -7, 0)))
	})
}
