package slam_test

import (
	"fmt"
	"math"
	"reflect"
	"testing"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
	"gridrover/mapping"
	"gridrover/mapping/slam"
	"gridrover/robot"
	"gridrover/sim"
)

// The wheels claim 25 cm a step, but the scans show that it was 20.
func ExampleMapper() {
	start := geom.P(1, 2, 0)
	world, _ := sim.New(sim.Config{Map: testkit.Room(6, 4), Spec: rig.Courier(), Start: &start})
	mapper := slam.NewMapper(start, 0.05)
	for i, motion := 0, (geom.Pose{}); i <= 10; i, motion = i+1, geom.P(0.25, 0, 0) {
		_ = world.Kidnap(geom.P(1+0.2*float64(i), 2, 0))
		o, _ := world.Observe()
		mapper.Add(motion, mapping.NewSweep(o.Scan, 0.05))
	}
	fmt.Printf("%.1f %.1f\n", mapper.Pose().X, mapper.Pose().Y)
	// Output: 3.0 2.0
}

func furnished() *mapping.Map {
	return testkit.Room(9, 5, testkit.Wall(2, 0, 2.5, 1), testkit.Wall(4, 4, 5, 5), testkit.Wall(6.5, 0, 7, 1.4))
}

func TestRefineFindsThePoseFromARoughOneDespiteAnUnmappedBox(t *testing.T) {
	truth := geom.P(3, 2.5, 0.4)
	r := rig.New(t, furnished(), truth)
	r.Map(robot.Command{}, 2)
	cluttered := rig.New(t, furnished(), truth, func(c *sim.Config) { c.Boxes = []sim.Box{{At: geom.V(3, 4.6), Size: geom.V(1.5, 0.5)}} })
	rough := truth.Plus([3]float64{0.12, -0.1, 0.04})
	m := slam.Refine(r.Grid, cluttered.Sweep().Returns, rough, slam.Around(rough, 0.3, 0.2))
	if m.Pose.Pos().Dist(truth.Pos()) > 0.01 || math.Abs(m.Pose.Theta-truth.Theta) > 0.004 || m.Fit < 0.7 || m.Fit > 0.95 {
		t.Errorf("got %v with a fit of %.2f, want %v with most of the returns on walls", m.Pose, m.Fit, truth)
	}
}

func TestInABareCorridorTheScanDecidesAcrossAndThePriorAlong(t *testing.T) {
	for _, tilt := range []float64{0, 0.5} {
		corridor := testkit.Room(40, 2)
		corridor.Origin.Theta = tilt
		r := rig.New(t, corridor, corridor.Origin.Compose(geom.P(18, 1, 0)))
		r.Map(robot.Command{Speed: 0.5}, 4)
		guess := r.Pose().Compose(geom.P(-0.3, 0.08, 0.02))
		m := slam.Refine(r.Grid, r.Sweep().Returns, guess, slam.Around(guess, 0.1, 0.1))
		if miss := r.Pose().Between(m.Pose); math.Abs(miss.X+0.3) > 0.01 || math.Abs(miss.Y) > 0.01 || math.Abs(miss.Theta) > 0.005 {
			t.Errorf("tilt %g: the match is out by %v, want just the prior's 0.3 m along", tilt, miss)
		}
		if major, minor, _ := m.Information.Ellipse(); minor > major/1000 {
			t.Errorf("tilt %g: the scan claims information %g along, against %g across", tilt, minor, major)
		}
	}
}

// moment is a true pose, the true motion to it, and the sweep there.
type moment struct {
	pose, motion geom.Pose
	sweep        *mapping.Sweep
}

// drive returns the moments along a list of motions, the start first.
func drive(t *testing.T, m *mapping.Map, start geom.Pose, motions []geom.Pose) []moment {
	t.Helper()
	r := rig.New(t, m, start, func(c *sim.Config) { c.Spec.Lidar.Range = 5 })
	moments := []moment{{pose: start, sweep: r.Sweep()}}
	for _, motion := range motions {
		if err := r.Kidnap(r.Pose().Compose(motion)); err != nil {
			t.Fatal(err)
		}
		moments = append(moments, moment{r.Pose(), motion, r.Sweep()})
	}
	return moments
}

func repeat(motions []geom.Pose, count int, motion geom.Pose) []geom.Pose {
	for range count {
		motions = append(motions, motion)
	}
	return motions
}

func TestOdometryThatIsPlainWrongIsOverruled(t *testing.T) {
	forward, back := geom.P(0.12, 0, 0), geom.P(-0.12, 0, 0)
	moments := drive(t, furnished(), geom.P(1, 2.5, 0), repeat(repeat(repeat(nil, 40, forward), 2, geom.Pose{}), 20, back))
	during := func(from, to int, claimed geom.Pose) func(int, geom.Pose) geom.Pose {
		return func(i int, motion geom.Pose) geom.Pose {
			if from <= i && i < to {
				return claimed
			}
			return motion
		}
	}
	for name, wheels := range map[string]func(int, geom.Pose) geom.Pose{
		"reversing logged as going forward": during(43, 99, forward),
		"the wheels spin":                   during(20, 25, geom.P(0.45, 0, 0)),
		"the wheels stall":                  during(20, 30, geom.Pose{}),
		"a jolt":                            during(20, 21, geom.P(0.12, 0.2, 0.35)),
	} {
		mapper, odometer, byOdometer := slam.NewMapper(moments[0].pose, rig.Resolution), slam.NewOdometer(rig.Resolution), moments[0].pose
		for i, m := range moments {
			mapper.Add(wheels(i, m.motion), m.sweep)
			byOdometer = byOdometer.Compose(odometer.Correct(wheels(i, m.motion), m.sweep))
		}
		want := moments[len(moments)-1].pose
		if !(mapper.Pose().Pos().Dist(want.Pos()) < 0.05 && byOdometer.Pos().Dist(want.Pos()) < 0.05) {
			t.Errorf("%s: the mapper ends at %v and the odometer at %v, want %v", name, mapper.Pose(), byOdometer, want)
		}
	}
}

// roundTheBlock drives once round a block of 60 m and a quarter of the way again. The
// far side is bare, and there the wheels overstate the distance by a twentieth.
func roundTheBlock(t *testing.T) []moment {
	t.Helper()
	block := testkit.Room(24, 10, testkit.Wall(2, 2, 22, 8),
		testkit.Wall(3, 0, 3.4, 0.4), testkit.Wall(5.5, 1.6, 6.5, 2), testkit.Wall(9, 0, 9.3, 0.5), testkit.Wall(12, 1.5, 12.4, 2), testkit.Wall(16, 0, 17, 0.3))
	var motions []geom.Pose
	for _, steps := range []int{110, 40, 110, 40, 75} {
		motions = repeat(repeat(motions, steps, geom.P(0.2, 0, 0)), 10, geom.P(0, 0, math.Pi/20))
	}
	moments := drive(t, block, geom.P(1, 1, 0), motions)
	for i := range moments {
		if moments[i].pose.Y > 8 {
			moments[i].motion.X *= 1.05
		}
	}
	return moments
}

func TestALoopIsClosedAndACloneClosesItAlike(t *testing.T) {
	moments := roundTheBlock(t)
	mapper, cloneAt := slam.NewMapper(moments[0].pose, rig.Resolution), len(moments)*3/4
	var clone, stray *slam.Mapper
	var anchor slam.Anchor
	for i, m := range moments {
		if i == cloneAt {
			clone, stray = mapper.Clone(), mapper.Clone()
		}
		anchor = mapper.Add(m.motion, m.sweep)
		if stray != nil && i < cloneAt+20 {
			stray.Add(m.motion.Plus([3]float64{0.02, 0, 0}), moments[i-1].sweep) // This must disturb neither of the others.
		}
	}
	for _, m := range moments[cloneAt:] {
		clone.Add(m.motion, m.sweep)
	}
	if !reflect.DeepEqual(clone.Graph(), mapper.Graph()) || clone.Pose() != mapper.Pose() {
		t.Errorf("the clone ends at %v, and the original at %v", clone.Pose(), mapper.Pose())
	}

	mapper.Optimise()
	want := moments[len(moments)-1].pose.Pos()
	if drift := mapper.Odometry().Pos().Dist(want); drift < 0.25 {
		t.Fatalf("the front end drifts only %.2f m, which tests nothing", drift)
	}
	if miss := mapper.Resolve(anchor).Pos().Dist(want); miss > 0.05 {
		t.Errorf("the end is %.2f m out", miss)
	}
}

func TestFollowsTellsDrivingOnFromBeingKidnapped(t *testing.T) {
	moments := drive(t, furnished(), geom.P(1, 2.5, 0), repeat(nil, 40, geom.P(0.1, 0, 0)))
	mapper := slam.NewMapper(moments[0].pose, rig.Resolution)
	for _, m := range moments[:40] {
		mapper.Add(m.motion, m.sweep)
	}
	if next := moments[40]; !mapper.Follows(next.motion, next.sweep) || mapper.Follows(next.motion, moments[0].sweep) {
		t.Error("want the next sweep to follow, and one from 4 m back not to")
	}
}

func TestNewWallComingIntoViewIsNotTakenForReversing(t *testing.T) {
	// A short, narrow lidar sees only the near part of one wall, and more of it is new at each step.
	for seed := range uint64(4) {
		start := geom.P(1, 2.6, -0.1)
		r := rig.New(t, testkit.Room(40, 20), start, func(c *sim.Config) {
			c.Seed, c.Spec.Lidar.Range, c.Spec.Lidar.FieldOfView = seed, 3.5, geom.Radians(120)
		})
		mapper, step := slam.NewMapper(start, rig.Resolution), geom.P(0.15, 0, 0)
		mapper.Add(geom.Pose{}, r.Sweep())
		for range 60 {
			if err := r.Kidnap(r.Pose().Compose(step)); err != nil {
				t.Fatal(err)
			}
			mapper.Add(step, r.Sweep())
		}
		// One step that is taken backwards puts the pose out by two.
		if miss := mapper.Pose().Pos().Dist(r.Pose().Pos()); miss > 1.5*step.X {
			t.Errorf("seed %d: the pose is %.2f m out", seed, miss)
		}
	}
}
