// Package mcl is Monte Carlo localisation: a particle filter over the robot's pose on a
// grid. Table numbers refer to Thrun, Burgard and Fox, "Probabilistic Robotics", 2005.
//
// One step of table 8.2 is three calls: [Filter.Move] samples the motion model,
// [Filter.Weigh] applies the measurement model, and [Filter.Resample] draws the new set.
package mcl

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/internal/rng"
	"gridrover/mapping"
)

// Particle is one hypothesis of the pose.
type Particle struct {
	Pose geom.Pose
	// Weight is its importance weight. The weights of a filter add up to 1.
	Weight float64
}

// Noise holds the parameters of the motion model, as standard deviations.
type Noise struct {
	// Travel is the error in position for each metre driven.
	Travel float64
	// Turn is the error in heading for each radian turned. Veer is the drift in heading, in rad/m.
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

// Move is the prediction: it moves each particle by its own noisy sample of a motion, which
// odometry gives in the robot's frame. It is sample_motion_model_odometry (table 5.6), except
// that the noise is added to x, y and heading, and not to the book's rot1, trans and rot2.
func (f *Filter) Move(motion geom.Pose, noise Noise) {
	positionSigma, headingSigma := noise.Sigmas(motion)
	for i, p := range f.particles {
		noisyMotion := f.sampleNormal(motion, positionSigma, headingSigma)
		f.particles[i].Pose = p.Pose.Compose(noisyMotion)
	}
}

// sampleNormal draws a pose from a normal distribution.
func (f *Filter) sampleNormal(mean geom.Pose, positionSigma, headingSigma float64) geom.Pose {
	return mean.Plus([3]float64{f.random.Normal(positionSigma), f.random.Normal(positionSigma), f.random.Normal(headingSigma)})
}

// Weigh is the correction: it multiplies each weight by the likelihood of the returns (the end points
// of the beams), seen from that particle. It is likelihood_field_range_finder_model (table 6.3) on
// evenly spaced returns. The Gaussian has a peak of 1, since a constant factor cancels in normalising.
func (f *Filter) Weigh(g *mapping.Grid, returns []mapping.Return) {
	const (
		samples       = 30  // about how many of the returns are used
		zRandom       = 0.3 // the likelihood of a return far from any wall
		zHit          = 1 - zRandom
		sigmaHitCells = 2 // how far from its wall a return is expected to land
	)
	sigmaHit := sigmaHitCells * g.Resolution()
	stride := max(len(returns)/samples, 1)
	for i := range f.particles {
		p := &f.particles[i]
		frame := p.Pose.Frame()
		for k := 0; k < len(returns); k += stride {
			endpoint := frame.Apply(returns[k].Point)
			distance := g.Clearance(g.Lattice().Cell(endpoint)) // to the nearest wall
			p.Weight *= zHit*fastGaussian(distance/sigmaHit) + zRandom
		}
	}
	f.normalise()
}

// WeighBy is Weigh for any likelihood that is above 0. It returns the weighted mean
// of the likelihood, which says how well the belief predicted the reading.
func (f *Filter) WeighBy(likelihood func(geom.Pose) float64) (mean float64) {
	for i, p := range f.particles {
		f.particles[i].Weight *= likelihood(p.Pose)
	}
	return f.normalise()
}

// normalise makes the weights add up to 1, and returns their sum before that.
func (f *Filter) normalise() (total float64) {
	for _, p := range f.particles {
		total += p.Weight
	}
	for i := range f.particles {
		f.particles[i].Weight /= total
	}
	return total
}

// Resample draws new particles in proportion to the weights. KLD sampling chooses how many, for
// a histogram with bins binSize metres wide. Resampling loses diversity, so it is skipped while
// the count is within size's limits and the effective sample size is at least half of the count.
func (f *Filter) Resample(size Size, binSize float64) {
	if n := len(f.particles); n == size.clamp(n) && Effective(f.particles) >= float64(n)/2 {
		return
	}
	count := size.clamp(kldSampleSize(f.occupiedBins(binSize)))
	f.particles = f.lowVarianceSample(count)
}

// lowVarianceSample is Low_variance_sampler (table 4.4). Each particle has a part of the interval
// [0, 1] as long as its weight. u starts at random, moves in equal steps, and draws the particle that it is on.
func (f *Filter) lowVarianceSample(count int) []Particle {
	drawn := make([]Particle, count)
	step := 1 / float64(count)
	u := f.random.Float() * step
	i, cumulative := 0, f.particles[0].Weight
	for m := range drawn {
		for u > cumulative && i < len(f.particles)-1 {
			i++
			cumulative += f.particles[i].Weight
		}
		drawn[m] = Particle{f.particles[i].Pose, step}
		u += step
	}
	return drawn
}

// Effective returns the effective sample size, 1 / Σ weight². It is 0 for no particles.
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

// Scatter replaces the particles by count new ones from a normal distribution around a pose.
func (f *Filter) Scatter(pose geom.Pose, positionSigma, headingSigma float64, count int) {
	f.particles = make([]Particle, count)
	for i := range f.particles {
		f.particles[i] = Particle{f.sampleNormal(pose, positionSigma, headingSigma), 1 / float64(count)}
	}
}

// Clone returns a filter that goes on exactly as f would, independently of it.
func (f *Filter) Clone() *Filter { return &Filter{f.Particles(), f.random} }

// Particles returns a copy of the particles.
func (f *Filter) Particles() []Particle { return slices.Clone(f.particles) }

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

// fastGaussian returns (1 − x²/16)⁸, or 0 for |x| > 4. That is within 0.04 of exp(−x²/2), and ten times as fast.
func fastGaussian(x float64) float64 {
	y := max(1-x*x/16, 0)
	y *= y
	y *= y
	return y * y
}
