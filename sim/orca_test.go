package sim

import (
	"math"
	"math/rand/v2"
	"testing"

	"gridrover/geom"
	"gridrover/robot"
)

// violation returns how far a velocity is outside the half-plane that it is furthest outside.
func violation(v geom.Vec, planes []halfPlane) (worst float64) {
	for _, p := range planes {
		worst = max(worst, p.point.Sub(v).Dot(p.normal))
	}
	return worst
}

func TestCompromiseIsAsGoodAsTryingEveryVelocity(t *testing.T) {
	const speed, step = 1.0, 0.02
	feasible := 0
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 1))
		planes := make([]halfPlane, r.IntN(7))
		for i := range planes {
			// There are few directions, so that some planes are parallel.
			planes[i] = halfPlane{geom.Polar(1.3*r.Float64(), 7*r.Float64()), geom.Polar(1, float64(r.IntN(12))*math.Pi/6)}
		}
		wanted := geom.Polar(speed*r.Float64(), 7*r.Float64())
		leastViolation, leastMiss := math.Inf(1), math.Inf(1)
		for c := range geom.Lattice(step).Around(geom.Vec{}, speed).Cells() {
			if v := geom.Lattice(step).Centre(c); v.Len() <= speed {
				if leastViolation = min(leastViolation, violation(v, planes)); violation(v, planes) == 0 {
					leastMiss = min(leastMiss, v.Dist(wanted))
				}
			}
		}
		got := chooseVelocity(wanted, speed, planes)
		if !(got.Len() <= speed+1e-9) || violation(got, planes) > leastViolation+2e-3 || got.Dist(wanted) > leastMiss+1e-9 {
			t.Fatalf("seed %d: %v is %g outside and %g from the wish; the best are %g and %g", seed, got, violation(got, planes), got.Dist(wanted), leastViolation, leastMiss)
		}
		if leastViolation == 0 {
			feasible++
		}
	}
	if feasible < 50 || feasible > 170 {
		t.Errorf("%d of 200 cases have a solution, want plenty of both kinds", feasible)
	}
}

func TestTwoWhoEachDoTheirShareNeverMeet(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	velocity := func() geom.Vec { return geom.Polar(r.Float64(), 7*r.Float64()) }
	for range 1000 {
		a := Mover{Kind: Crowd, Radius: 0.3, velocity: velocity()}
		b := Mover{Kind: Crowd, Radius: 0.2, velocity: velocity(), At: geom.Polar(0.53+2*r.Float64(), 7*r.Float64())}
		newA, newB := chooseVelocity(a.velocity, 2, []halfPlane{a.orcaHalfPlane(&b)}), chooseVelocity(b.velocity, 2, []halfPlane{b.orcaHalfPlane(&a)})
		passing := geom.Segment{A: b.At, B: b.At.Add(newB.Sub(newA).Scale(timeHorizon - robot.Tick))}
		if gap := passing.Nearest(geom.Vec{}).Len() - a.Radius - b.Radius; gap < safetyMargin-1e-6 {
			t.Fatalf("%+v and %+v pass with a gap of %g", a, b, gap)
		}
	}
}
