// Package mcl is Monte Carlo localisation: a particle filter over the robot's
// pose on a grid (Thrun, Burgard and Fox, "Probabilistic Robotics", 2005,
// chapter 8).
package mcl

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/internal/rng"
	"gridrover/mapping"
)

// Particle is one guess at the pose.
type Particle struct {
	Pose geom.Pose
	// Weight is its share of the belief. The weights of a filter add up to 1.
	Weight float64
}

// Noise says how far odometry is trusted, as standard deviations.
type Noise struct {
	// Travel is the error in position for each metre driven.
	Travel float64
	// Turn is the error in heading for each radian turned, and Veer that for each metre driven.
	Turn, Veer float64
}

// Sigmas returns the standard deviations of position and heading after a motion.
func (n Noise) Sigmas(motion geom.Pose) (position, heading float64) {
	distance := motion.Pos().Len()
	return n.Travel * distance, n.Turn*math.Abs(motion.Theta) + n.Veer*distance
}

// Filter is a particle filter. One step is Move, Weigh, Resample.
type Filter struct {
	particles []Particle
	random    rng.Source
}

// NewFilter returns a filter that is sure of one pose. The seed decides all its draws.
func NewFilter(pose geom.Pose, seed uint64) *Filter {
	return &Filter{[]Particle{{pose, 1}}, rng.New(seed, rng.Estimator)}
}

// Scatter replaces the particles by count new ones about a pose, with the given
// standard deviations of position and heading.
func (f *Filter) Scatter(pose geom.Pose, position, heading float64, count int) {
	f.particles = make([]Particle, count)
	for i := range f.particles {
		f.particles[i] = Particle{f.jitter(pose, position, heading), 1 / float64(count)}
	}
}

func (f *Filter) jitter(pose geom.Pose, position, heading float64) geom.Pose {
	return pose.Plus([3]float64{f.random.Normal(position), f.random.Normal(position), f.random.Normal(heading)})
}

// Clone returns a filter that goes on exactly as f would, independently of it.
func (f *Filter) Clone() *Filter { return &Filter{f.Particles(), f.random} }

// Particles returns a copy of the particles.
func (f *Filter) Particles() []Particle { return slices.Clone(f.particles) }

// Move carries each particle through its own noisy version of a motion, which
// is given in the robot's frame.
func (f *Filter) Move(motion geom.Pose, noise Noise) {
	position, heading := noise.Sigmas(motion)
	for i := range f.particles {
		f.particles[i].Pose = f.particles[i].Pose.Compose(f.jitter(motion, position, heading))
	}
}

// Weigh favours the particles from which the returns land near the grid's walls.
// It uses the likelihood field model on an even sample of the returns.
func (f *Filter) Weigh(g *mapping.Grid, returns []mapping.Return) {
	const (
		samples = 30
		// unexplained is the likelihood of a return far from any wall, against 1 on a wall.
		unexplained = 0.3
		// sigmaCells is how far from its wall a return is expected to land.
		sigmaCells = 2
	)
	sigma := sigmaCells * g.Resolution()
	stride, total := max(len(returns)/samples, 1), 0.0
	for i := range f.particles {
		p := &f.particles[i]
		frame := p.Pose.Frame()
		for j := 0; j < len(returns); j += stride {
			miss := g.Clearance(g.Lattice().Cell(frame.Apply(returns[j].Point))) / sigma
			p.Weight *= unexplained + (1-unexplained)*bell(miss)
		}
		total += p.Weight
	}
	for i := range f.particles {
		f.particles[i].Weight /= total
	}
}

// Effective returns how many particles of equal weight some particles are worth.
// It is 0 for none.
func Effective(particles []Particle) float64 {
	squares := 0.0
	for _, p := range particles {
		squares += p.Weight * p.Weight
	}
	if squares == 0 {
		return 0
	}
	return 1 / squares
}

// Resample draws particles in proportion to their weights, with the low-variance
// sampler: one random offset, then even steps. It draws as many as it takes to
// describe the belief in bins of the given side. It does nothing while the count is
// within bounds and at least half of the particles still matter.
func (f *Filter) Resample(size Size, bin float64) {
	if n := len(f.particles); n == size.clamp(n) && Effective(f.particles) >= float64(n)/2 {
		return
	}
	count := size.clamp(needed(f.occupiedBins(bin)))
	drawn, step := make([]Particle, count), 1/float64(count)
	at, passed, source := f.random.Float()*step, 0.0, 0
	for i := range drawn {
		for source < len(f.particles)-1 && passed+f.particles[source].Weight < at {
			passed += f.particles[source].Weight
			source++
		}
		drawn[i] = Particle{f.particles[source].Pose, step}
		at += step
	}
	f.particles = drawn
}

// Mean returns the weighted mean of the particles.
func (f *Filter) Mean() geom.Pose {
	var position, heading geom.Vec
	for _, p := range f.particles {
		position = position.Add(p.Pose.Pos().Scale(p.Weight))
		heading = heading.Add(geom.Polar(p.Weight, p.Pose.Theta))
	}
	return geom.P(position.X, position.Y, heading.Angle())
}

// Covariance returns the weighted covariance of the particles.
func (f *Filter) Covariance() (covariance geom.Mat3) {
	mean := f.Mean()
	for _, p := range f.particles {
		covariance.AddOuter(p.Pose.Minus(mean), p.Weight)
	}
	return covariance
}

// Shift moves all the particles by the same change in x, y and heading.
func (f *Filter) Shift(change [3]float64) {
	for i := range f.particles {
		f.particles[i].Pose = f.particles[i].Pose.Plus(change)
	}
}

// bell is within 0.04 of exp(−x²/2) everywhere, for a tenth of the time.
func bell(x float64) float64 {
	y := max(1-x*x/16, 0)
	y *= y
	y *= y
	return y * y
}
