package rbpf

import (
	"math"
	"slices"
	"testing"

	"gridrover/geom"
	"gridrover/internal/rng"
	"gridrover/mapping"
	"gridrover/robot"
	"gridrover/sim"
)

// Twice round a bare table, with wheels that differ by much more than usual.
func TestItLearnsTheWallsAndTheWheelsRoundALoop(t *testing.T) {
	spec, err := robot.Model("khepera")
	if err != nil {
		t.Fatal(err)
	}
	const headingDrift = 0.25
	corners := []geom.Vec{geom.V(0.945, 0.055), geom.V(0.945, 0.645), geom.V(0.055, 0.645), geom.V(0.055, 0.055)}
	for seed := range uint64(5) {
		start, exact := geom.P(0.1, 0.055, 0), spec
		exact.WheelError = 0
		w, err := sim.New(sim.Config{Map: mapping.NewMap(100, 70, 0.01, geom.Pose{}), Spec: exact, Start: &start, Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		f, last := New(start, spec, seed), start
		var truth []geom.Pose
		for _, corner := range slices.Repeat(corners, 2) {
			for w.Truth().Robot.Pos().Dist(corner) > 0.008 {
				bearing := w.Truth().Robot.Frame().Local(corner).Angle()
				_ = w.Drive(robot.Command{Speed: 0.07 * max(1-5*math.Abs(bearing), 0), Turn: 3 * bearing})
				o, _ := w.Observe()
				motion := last.Between(o.Odometry)
				motion.Theta -= headingDrift * motion.X
				f.Update(motion, o.Scan, spec, 24)
				last, truth = o.Odometry, append(truth, w.Truth().Robot)
			}
		}
		best, worst := f.particles[0], 0.0
		for i, pose := range f.Trail() {
			worst = max(worst, pose.Pos().Dist(truth[i].Pos()))
		}
		long := slices.DeleteFunc(slices.Clone(best.walls), func(w wall) bool { return w.segments < 5 })
		if miss := f.Pose().Pos().Dist(w.Truth().Robot.Pos()); miss > 0.02 || worst > 0.08 || math.Abs(best.headingDrift-headingDrift) > 0.06 || len(long) != 4 {
			t.Errorf("seed %d: off by %.3f m, and its trail by up to %.3f m, with a headingDrift of %.2f and %d walls", seed, miss, worst, best.headingDrift, len(long))
		}
	}
}

func TestJacobiansAgreeWithFiniteDifferences(t *testing.T) {
	const nudge = 1e-6
	random := rng.New(1, rng.Estimator)
	pose := func() geom.Pose { return geom.P(random.Normal(1), random.Normal(1), random.Between(-1, 1)) }
	for range 100 {
		p, segment := particle{pose: pose(), walls: []wall{{pose: pose()}}}, pose()
		measure := func(p particle) [3]measurement {
			offset, angle, along := p.measurements(segment, 0)
			return [3]measurement{offset, angle, along}
		}
		for entry := range 6 {
			var change [6]float64
			change[entry] = nudge
			moved := measure(particle{pose: p.pose.Plus([3]float64(change[:])), walls: []wall{{pose: p.walls[0].pose.Plus([3]float64(change[3:]))}}})
			for i, g := range measure(p) {
				if jacobian := (moved[i].value - g.value) / nudge; math.Abs(jacobian-g.jacobian[entry]) > 1e-4 {
					t.Fatalf("measurement %d changes by %g along entry %d, and says %g", i, jacobian, entry, g.jacobian[entry])
				}
			}
		}
	}
}

func TestResamplingKeepsEachWeightOnAverage(t *testing.T) {
	const maxParticles, offsets = 4, 2000
	weights := []float64{0.03, 0.5, 0.02, 0.25, 0.08, 0.06, 0.05, 0.01}
	means := make([]float64, len(weights))
	for i := range offsets {
		var associations []association
		for parent, weight := range weights {
			associations = append(associations, association{parent: parent, weight: 7 * weight})
		}
		kept := resample(associations, maxParticles, (float64(i)+0.5)/offsets)
		if len(kept) != maxParticles {
			t.Fatalf("it kept %v", kept)
		}
		for _, c := range kept {
			means[c.parent] += c.weight / offsets
		}
	}
	if !slices.EqualFunc(means, weights, func(a, b float64) bool { return math.Abs(a-b) < 1e-3 }) {
		t.Errorf("got %.3f, want %.3f", means, weights)
	}
}
