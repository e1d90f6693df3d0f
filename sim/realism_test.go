package sim_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
	"gridrover/robot"
	"gridrover/sim"
)

func withEffects(effects sim.Effects) func(*sim.Config) {
	return func(c *sim.Config) { c.Effects = effects }
}

func TestAnEffectFollowsTheLevelUntilItIsSet(t *testing.T) {
	want := sim.Realism{Level: sim.Real}.Effects()
	want.MotorLag = 0
	settings := [][2]string{{"sim.motor_lag", "0"}, {"sim.realism", "real"}}
	for range 2 {
		var realism sim.Realism
		for _, s := range settings {
			must(t, realism.Params().Set(s[0], s[1]))
		}
		if got := realism.Effects(); got != want || got.ScanTime == 0 {
			t.Errorf("%v: got %+v", settings, got)
		}
		slices.Reverse(settings)
	}
	if got := (sim.Realism{}).Effects(); got != (sim.Effects{}) {
		t.Errorf("the default has %+v", got)
	}
}

func TestTheWheelsAreAsLateAsTheDeclaredLatency(t *testing.T) {
	effects := sim.Effects{CommandDelay: 0.2, MotorLag: 0.15}
	prompt := rig.New(t, testkit.Room(9, 3), geom.P(1, 1, 0), flawless)
	late := rig.New(t, testkit.Room(9, 3), geom.P(1, 1, 0), flawless, withEffects(effects))
	drive(t, late, forward, 2)
	if late.Pose().X != 1 {
		t.Errorf("it is at %v before the command has arrived", late.Pose())
	}
	drive(t, late, forward, 38)
	drive(t, prompt, forward, 40)
	if behind := (prompt.Pose().X - late.Pose().X) / late.Spec().MaxSpeed; math.Abs(behind-effects.Latency()) > 1e-3 {
		t.Errorf("it is %g s behind, and declares %g s", behind, effects.Latency())
	}
}

func TestBlockedWheelsSpinOn(t *testing.T) {
	w := rig.New(t, testkit.Room(2, 2), geom.P(1, 1, 0), flawless, withEffects(sim.Effects{WheelSpin: 1}))
	drive(t, w, forward, 60)
	if o := observe(t, w); !o.Bump || w.Pose().X > 2 || o.Odometry.X < 3.5 {
		t.Errorf("it is at %v, and at %v by odometry; bump: %t", w.Pose(), o.Odometry, o.Bump)
	}
}

func TestTheBuildIsOffAndThePilotIsNotTold(t *testing.T) {
	effects := sim.Effects{WheelBaseError: 0.02, MountError: 0.01, MountYawError: geom.Radians(1)}
	room := testkit.Room(4, 4)
	var turns, places, yaws []float64
	for seed := range uint64(200) {
		w := rig.New(t, room, geom.P(2, 2, 0), flawless, seeded(seed), withEffects(effects))
		drive(t, w, robot.Command{Turn: 1}, 10)
		o, mount := observe(t, w), w.TrueSpec().Lidar.Mount
		if o.Scan.Mount != (geom.Pose{}) || w.Spec().WheelBase != rig.Courier().WheelBase {
			t.Fatalf("seed %d: the true build shows", seed)
		}
		trueLidar := w.Spec().Lidar
		trueLidar.Mount = mount
		if !slices.Equal(o.Scan.Ranges, w.Probe(trueLidar).Ranges) {
			t.Fatalf("seed %d: the scan is not from the true mount", seed)
		}
		turns, places, yaws = append(turns, w.Pose().Theta/o.Odometry.Theta), append(places, mount.X), append(yaws, mount.Theta)
	}
	for _, c := range [][2]float64{
		{stat.StdDev(turns, nil), effects.WheelBaseError}, {stat.StdDev(places, nil), effects.MountError}, {stat.StdDev(yaws, nil), effects.MountYawError},
	} {
		if math.Abs(c[0]/c[1]-1) > 0.2 {
			t.Errorf("got a standard deviation of %g, want %g", c[0], c[1])
		}
	}
}

func TestASlowLidarGivesScansAtItsOwnRate(t *testing.T) {
	w := rig.New(t, testkit.Room(4, 4), geom.P(2, 2, 0), withEffects(sim.Effects{ScanTime: 0.18, ScanDelay: 0.03}))
	last, fresh := observe(t, w).Scan, 0
	for range 90 {
		drive(t, w, robot.Command{}, 1)
		scan := observe(t, w).Scan
		if !slices.Equal(scan.Ranges, last.Ranges) {
			fresh++
		} else if math.Abs(scan.Age-last.Age-robot.Tick) > 1e-9 {
			t.Fatalf("a scan of age %g came again with age %g", last.Age, scan.Age)
		}
		if scan.Age < 0.03-1e-6 || scan.Age > 0.21 || math.Abs(scan.Duration-0.18) > 1e-3 {
			t.Fatalf("got an age of %g s and a duration of %g s", scan.Age, scan.Duration)
		}
		last = scan
	}
	if fresh != 50 {
		t.Errorf("got %d scans in 9 s", fresh)
	}
}

func TestFarReturnsAreNoisierAndGrazingOnesFail(t *testing.T) {
	const scans, right, ahead, grazing = 400, 90, 180, 168 // The beams are a degree apart, from straight behind.
	w := rig.New(t, testkit.Room(7, 3), geom.P(1, 0.5, 0), flawless, withEffects(sim.Effects{RangeNoise: 0.005, GrazingDropout: 0.5}))
	var near, far []float64
	lost := 0
	for range scans {
		scan := observe(t, w).Scan
		near, far = append(near, scan.Ranges[right]), append(far, scan.Ranges[ahead])
		if !scan.Returned(grazing) {
			lost++
		}
	}
	for _, readings := range [][]float64{near, far} {
		if mean, sigma := stat.MeanStdDev(readings, nil); !(math.Abs(sigma/mean-0.005) < 0.001) {
			t.Errorf("at %g m the noise is %g m", mean, sigma)
		}
	}
	if share := float64(lost) / scans; math.Abs(share-0.2) > 0.07 {
		t.Errorf("%g of the beams are lost at 78°", share)
	}
}

func TestALidarSeesTwoLegsThatSwing(t *testing.T) {
	person := sim.MoverSpec{Kind: sim.Recorded, Radius: 0.2, Trails: []sim.Trail{{{At: geom.V(3, 2)}, {Time: 2, At: geom.V(2, 2)}}}}
	w := rig.New(t, testkit.Room(6, 4), geom.P(1, 2, 0), flawless, withMovers(person), withEffects(sim.Effects{LegSize: 0.3}))
	var leads []float64
	for range 15 {
		drive(t, w, robot.Command{}, 1)
		scan, at := observe(t, w).Scan, w.Truth().Movers[0].At
		left, right := math.Inf(1), math.Inf(1)
		for i := range scan.Ranges {
			switch p := w.Pose().Frame().Apply(scan.Point(i)); {
			case p.Dist(at) > person.Radius+1e-9:
			case p.Y > at.Y:
				left = min(left, p.X)
			default:
				right = min(right, p.X)
			}
		}
		if math.IsInf(left+right, 1) || scan.Ranges[180] < 4 {
			t.Fatalf("want a leg on each side and a gap between them, got %g, %g and %g", left, right, scan.Ranges[180])
		}
		leads = append(leads, left-right)
	}
	if slices.Min(leads) > -0.1 || slices.Max(leads) < 0.1 {
		t.Errorf("the left leg leads by %.2f", leads)
	}
}

func TestHazardsAreSolidAndHardToSee(t *testing.T) {
	for name, c := range map[string]struct {
		hazards sim.Hazards
		beams   int
	}{
		"glass":          {sim.Hazards{Glass: []geom.Segment{{A: geom.V(2, 0), B: geom.V(2, 4)}}}, 10},
		"a low obstacle": {sim.Hazards{LowObstacles: []geom.Rect{testkit.Wall(2, 1, 2.3, 3)}}, 0},
	} {
		start := geom.P(1, 2, geom.Radians(0.5))
		w := rig.New(t, testkit.Room(5, 4), start, flawless, func(config *sim.Config) { config.Hazards = c.hazards })
		without, shortened := observe(t, rig.New(t, testkit.Room(5, 4), start, flawless)).Scan, 0
		for i, length := range observe(t, w).Scan.Ranges {
			if length != without.Ranges[i] {
				shortened++
			}
		}
		drive(t, w, forward, 40)
		if gap := 2 - w.Pose().X - w.Spec().Radius; shortened != c.beams || !observe(t, w).Bump || math.Abs(gap) > 1e-3 {
			t.Errorf("%s: %d beams show it, and the robot ends %g m from it", name, shortened, gap)
		}
		_, err := sim.New(sim.Config{Map: testkit.Room(5, 4), Spec: w.Spec(), Start: new(geom.P(2, 2, 0)), Hazards: c.hazards})
		wantError(t, err, "glass or a low obstacle is in the way")
	}
}
