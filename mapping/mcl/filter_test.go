package mcl

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
	"gridrover/robot"
)

// Driving blind spreads the particles: here by a tenth of the 2 m driven.
func ExampleFilter() {
	f := NewFilter(geom.Pose{}, 1)
	f.Resample(Size{Least: 1000, Most: 1000}, 0.1)
	f.Move(geom.P(2, 0, 0), Noise{Travel: 0.1})
	fmt.Printf("%.1f ± %.1f m\n", f.Mean().X, math.Sqrt(f.Covariance()[0][0]))
	// Output: 2.0 ± 0.2 m
}

func TestResamplingGivesEachParticleItsShareToWithinOne(t *testing.T) {
	const sources, drawn = 30, 200
	for seed := range uint64(50) {
		f := NewFilter(geom.Pose{}, seed)
		f.particles = make([]Particle, sources)
		total := 0.0
		for i := range f.particles {
			f.particles[i] = Particle{geom.P(float64(i), 0, 0), math.Pow(f.random.Float(), 4) * float64(i%5)}
			total += f.particles[i].Weight
		}
		for i := range f.particles {
			f.particles[i].Weight /= total
		}
		before := f.Particles()
		f.Resample(Size{drawn, drawn}, 0.1)
		var copies [sources]float64
		for _, p := range f.particles {
			if copies[int(p.Pose.X)]++; p.Weight != 1.0/drawn {
				t.Fatalf("seed %d: a weight is %g", seed, p.Weight)
			}
		}
		for i, p := range before {
			if math.Abs(copies[i]-drawn*p.Weight) >= 1 {
				t.Fatalf("seed %d: particle %d has %g copies, want %.2f", seed, i, copies[i], drawn*p.Weight)
			}
		}
	}
}

func TestEvenWeightsAreNotResampled(t *testing.T) {
	f := NewFilter(geom.Pose{}, 1)
	f.Scatter(geom.Pose{}, 1, 1, 100)
	before := f.Particles()
	if f.Resample(Size{10, 1000}, 0.1); !slices.Equal(f.Particles(), before) {
		t.Error("the particles have changed")
	}
}

func TestTheKLDBoundIsTheChiSquareQuantile(t *testing.T) {
	// The 99 % points for 9 and for 100 degrees of freedom, over twice the distance of 0.05.
	for bins, want := range map[int]float64{10: 216.66, 101: 1358.07} {
		if got := kldSampleSize(bins); math.Abs(float64(got)-want) > 0.01*want {
			t.Errorf("%d bins: got %d, want about %.0f", bins, got, want)
		}
	}
}

func TestTheCountGrowsWithUncertaintyAndShrinksAsTheFilterConverges(t *testing.T) {
	room := testkit.Room(6, 4, testkit.Wall(2, 0, 3, 1))
	r := rig.New(t, room, geom.P(1, 2, 0))
	if err := r.Grid.Adopt(room); err != nil {
		t.Fatal(err)
	}
	f, size := NewFilter(geom.Pose{}, 1), Size{50, 5000}
	f.Scatter(r.Pose().Plus([3]float64{0.2, -0.15, 0.05}), 0.3, 0.1, size.Least-1)
	f.Resample(size, 0.1)
	uncertain := len(f.particles)
	for range 40 {
		from := r.Pose()
		_ = r.Drive(robot.Command{Speed: 0.5, Turn: 0.1})
		f.Move(from.Between(r.Pose()), Noise{0.4, 0.2, 0.3})
		f.Weigh(r.Grid, r.Sweep().Returns)
		f.Resample(size, 0.1)
	}
	if converged := len(f.particles); uncertain < 500 || converged > uncertain/2 {
		t.Errorf("%d particles when uncertain and %d when converged", uncertain, converged)
	}
	if miss := r.Pose().Between(f.Mean()); miss.Pos().Len() > 0.06 || math.Abs(miss.Theta) > 0.03 {
		t.Errorf("the mean is out by %v", miss)
	}
}

func TestTheMeanAndSpreadOfHeadingsHoldAcrossAHalfTurn(t *testing.T) {
	f := Filter{particles: []Particle{{geom.P(0, 0, math.Pi-0.1), 0.5}, {geom.P(0, 0, 0.1-math.Pi), 0.5}}}
	if mean, variance := f.Mean().Theta, f.Covariance()[2][2]; math.Abs(geom.Wrap(mean-math.Pi)) > 1e-9 || math.Abs(variance-0.01) > 1e-9 {
		t.Errorf("got a mean of %g and a variance of %g, want π and 0.01", mean, variance)
	}
}

func TestACloneGoesOnAlike(t *testing.T) {
	f := NewFilter(geom.Pose{}, 1)
	f.Scatter(geom.Pose{}, 1, 1, 20)
	clone := f.Clone()
	for _, each := range []*Filter{f, clone} {
		each.Move(geom.P(1, 0, 1), Noise{0.1, 0.1, 0.1})
	}
	if !slices.Equal(f.particles, clone.particles) {
		t.Error("the two differ")
	}
}
