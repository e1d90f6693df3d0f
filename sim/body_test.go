package sim_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
	"gridrover/mapping"
	"gridrover/robot"
	"gridrover/sim"
)

// hall has room for any of these tests to drive about without meeting a wall.
var hall = mapping.NewMap(20, 20, 100, geom.P(-1000, -1000, 0))

func TestMotionKeepsToTheLimitsAndReachesThem(t *testing.T) {
	world, r := rig.New(t, hall, geom.Pose{}), rand.New(rand.NewPCG(1, 0))
	var wish, last robot.Command
	var speed, turn, accel, turnAccel float64
	for tick := range 1000 {
		if tick%20 == 0 {
			wish = robot.Command{Speed: 2 * r.NormFloat64(), Turn: 2 * r.NormFloat64()}
		}
		before := world.Pose()
		drive(t, world, wish, 1)
		step := before.Between(world.Pose())
		length := step.X / geom.Pose{}.Arc(1, step.Theta).X
		now := robot.Command{Speed: length / robot.Tick, Turn: step.Theta / robot.Tick}
		speed, accel = max(speed, math.Abs(now.Speed)), max(accel, math.Abs(now.Speed-last.Speed)/robot.Tick)
		turn, turnAccel = max(turn, math.Abs(now.Turn)), max(turnAccel, math.Abs(now.Turn-last.Turn)/robot.Tick)
		last = now
	}
	for name, c := range map[string]struct{ got, want float64 }{
		"speed": {speed, 0.5}, "turn": {turn, 1.5}, "acceleration": {accel, 1}, "change of turn": {turnAccel, 2 / 0.3},
	} {
		if nearRim := math.Abs(c.got-c.want) < 1e-6; !nearRim {
			t.Errorf("the greatest %s is %g, want %g", name, c.got, c.want)
		}
	}
}

func TestNoSpeedTunnelsThroughAThinWall(t *testing.T) {
	const wall, resolution, radius = 1.0, 0.005, 0.01
	open := mapping.NewMap(400, 400, resolution, geom.Pose{})
	walled := mapping.NewMap(400, 400, resolution, geom.Pose{})
	for y := range walled.Height {
		walled.Set(geom.C(200, y), mapping.Occupied)
	}
	sheet := sim.Box{At: geom.V(wall, 1), Size: geom.V(1e-9, 2)}
	for _, speed := range []float64{0.5, 5, 50, 500} {
		racer := func(c *sim.Config) { c.Spec.Radius, c.Spec.MaxSpeed, c.Spec.MaxAccel = radius, speed, 1e6 }
		for _, heading := range []float64{0, 0.4, -0.9} {
			start := geom.P(0.513, 1, heading)
			for name, world := range map[string]*rig.Rig{
				"wall": rig.New(t, walled, start, racer),
				"box":  rig.New(t, open, start, racer, withBoxes(sheet)),
			} {
				drive(t, world, forward, 30)
				if gap := wall - radius - world.Pose().X; gap < 0 || gap > 1e-5 {
					t.Errorf("at %g m/s and heading %g, the robot stops %g m short of the %s", speed, heading, gap, name)
				}
			}
		}
	}
}

func TestTheRobotNeverOverlapsAnythingAndBumpsOnlyWhenTouching(t *testing.T) {
	r, bumps := rand.New(rand.NewPCG(2, 0)), 0
	for range 10 {
		m := cluttered(r, 30)
		world := rig.New(t, m, geom.Pose{}, anywhere, withBoxes(sim.Box{At: m.Centre(geom.C(25, 20)), Size: geom.V(1, 0.3)}),
			func(c *sim.Config) { c.Spec.MaxSpeed, c.Spec.MaxAccel, c.Spec.Lidar.Beams = 3, 10, 8 })
		room := clearance(world.Truth())
		for range 300 {
			drive(t, world, robot.Command{Speed: 0.5 + 2*r.NormFloat64(), Turn: 1 + r.NormFloat64()}, 1)
			gap, bump := room(world.Pose().Pos())-world.Spec().Radius, observe(t, world).Bump
			if gap < 0 || bump && gap > 1e-4 {
				t.Fatalf("at %v the gap is %g m, and the bumper %v", world.Pose(), gap, bump)
			}
			if bump {
				bumps++
			}
		}
	}
	if bumps < 100 {
		t.Errorf("only %d bumps, which proves little", bumps)
	}
}

func TestAfterABumpTheRobotCanTurnAndBackOff(t *testing.T) {
	world := rig.New(t, testkit.Room(2, 2), geom.P(1, 1, 0), flawless)
	if drive(t, world, forward, 5); observe(t, world).Bump {
		t.Error("a bump on open floor")
	}
	drive(t, world, forward, 30)
	if o := observe(t, world); !o.Bump || math.Abs(o.Odometry.X-1.83) > 1e-4 {
		t.Errorf("against the wall, the bumper is %v and the odometry %v", o.Bump, o.Odometry)
	}
	if drive(t, world, robot.Command{Speed: 0.5, Turn: 0.5}, 4); math.Abs(world.Pose().Theta-0.2) > 1e-9 {
		t.Errorf("turning against the wall leads to %v", world.Pose())
	}
	// The bump took all its speed, so it need not brake first.
	if drive(t, world, robot.Command{Speed: -0.5}, 1); observe(t, world).Bump || world.Pose().X > 1.821 {
		t.Errorf("backing off leads to %v", world.Pose())
	}
}

func TestFlawlessOdometryIsTheTruth(t *testing.T) {
	world := rig.New(t, hall, geom.P(3, -2, 1), flawless)
	drive(t, world, robot.Command{Speed: 0.4, Turn: -0.7}, 100)
	o := observe(t, world)
	if off := world.Pose().Between(o.Odometry); off.Pos().Len() > 1e-9 || math.Abs(off.Theta) > 1e-9 || o.Time != 10 {
		t.Errorf("at %g s the odometry is off by %v", o.Time, off)
	}
}

// wheelErrors drives straight on for a tick, and returns by what share each
// wheel's encoder was wrong.
func wheelErrors(t *testing.T, world *rig.Rig) (left, right float64) {
	truth, odometry := world.Pose(), observe(t, world).Odometry
	drive(t, world, forward, 1)
	travel, step := truth.Between(world.Pose()).X, odometry.Between(observe(t, world).Odometry)
	length, swing := step.X/geom.Pose{}.Arc(1, step.Theta).X, step.Theta*world.Spec().WheelBase/2
	return (length-swing)/travel - 1, (length+swing)/travel - 1
}

func checkWheels(t *testing.T, sigma float64, sample func(n uint64) (left, right float64)) {
	t.Helper()
	lefts, rights := make([]float64, 3000), make([]float64, 3000)
	for n := range lefts {
		lefts[n], rights[n] = sample(uint64(n))
	}
	for _, wheel := range [][]float64{lefts, rights} {
		if mean, got := stat.MeanStdDev(wheel, nil); math.Abs(mean) > 0.06*sigma || math.Abs(got/sigma-1) > 0.05 {
			t.Errorf("a wheel's error has mean %g and σ %g, want 0 and %g", mean, got, sigma)
		}
	}
	if r := stat.Correlation(lefts, rights, nil); math.Abs(r) > 0.06 {
		t.Errorf("the wheels err together: the correlation is %g", r)
	}
}

func TestEachWheelIsOffByHalfAPerCentForTheWholeRun(t *testing.T) {
	checkWheels(t, 0.005, func(seed uint64) (float64, float64) {
		world := rig.New(t, hall, geom.Pose{}, seeded(seed), func(c *sim.Config) { c.Spec.Slip, c.Spec.Lidar.Beams = 0, 8 })
		left, right := wheelErrors(t, world)
		if l, r := wheelErrors(t, world); math.Hypot(l-left, r-right) > 1e-9 {
			t.Fatalf("with seed %d the wheels changed size", seed)
		}
		return left, right
	})
}

func TestEachWheelSlipsByTwoPerCentATick(t *testing.T) {
	world := rig.New(t, hall, geom.Pose{}, func(c *sim.Config) { c.Spec.WheelError, c.Spec.Lidar.Beams = 0, 8 })
	checkWheels(t, 0.02, func(uint64) (float64, float64) { return wheelErrors(t, world) })
}
