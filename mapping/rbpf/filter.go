// Package rbpf is SLAM for a robot whose sensors are too few for scan matching: a
// Rao-Blackwellised particle filter with a map for each particle.
//
// As the robot drives along a wall, a sensor draws a short stroke of it. What is
// hard to know is which wall a stroke belongs to, or whether it is a new one, so
// that is what the particles sample (Särkkä, Vehtari and Lampinen,
// "Rao-Blackwellized particle filter for multiple target tracking", 2007). Given
// those choices the rest is nearly Gaussian, and each particle keeps one extended
// Kalman filter over the pose, the faults of the wheels and all of its walls.
//
// It learns only from straight faces at least 8 cm long, at whatever angles. Among
// nothing but curves it is no better than odometry.
package rbpf

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"gridrover/geom"
	"gridrover/internal/rng"
	"gridrover/mapping/mcl"
	"gridrover/robot"
)

// Filter is the joint belief over pose and map.
type Filter struct {
	// particles has the heaviest first.
	particles []particle
	tracer    tracer
	random    rng.Source
	start     geom.Pose
	// motions holds every step's, and strokes counts those taken in.
	motions []geom.Pose
	strokes int
}

// New returns a filter for a robot that is at a pose, and has seen nothing yet.
// The seed decides all its draws.
func New(start geom.Pose, spec robot.Spec, seed uint64) *Filter {
	// A real robot's wheel base is known to a few per cent.
	const turnScaleSigma = 0.02
	veerSigma := math.Sqrt2 * max(spec.WheelError, 0.001) / spec.WheelBase
	covariance := mat.NewDense(robotSize, robotSize, nil)
	covariance.Set(veerAt, veerAt, veerSigma*veerSigma)
	covariance.Set(turnScaleAt, turnScaleAt, turnScaleSigma*turnScaleSigma)
	return &Filter{particles: []particle{{weight: 1, pose: start, covariance: covariance}}, random: rng.New(seed, rng.Estimator), start: start}
}

// Clone returns a filter that goes on exactly as f would, independently of it.
func (f *Filter) Clone() *Filter {
	clone := *f
	clone.particles, clone.motions = slices.Clone(f.particles), slices.Clip(f.motions)
	return &clone
}

// Update takes in one step: a motion by odometry, in the robot's frame, and the scan
// made after it. It keeps at most the given number of particles.
func (f *Filter) Update(motion geom.Pose, scan robot.Scan, spec robot.Spec, most int) {
	// The slip is taken to be a little worse than it is said to be, which covers
	// what the linear model leaves out.
	slip, swing := 1.25*max(spec.Slip, 0.005), motion.Theta*spec.WheelBase/2
	variance := 2 * slip * slip * (motion.X*motion.X + swing*swing)
	for i := range f.particles {
		f.particles[i].move(motion, variance/4, variance/(spec.WheelBase*spec.WheelBase))
	}
	f.motions = append(f.motions, motion)
	for _, stroke := range f.tracer.add(f.particles[0].corrected(motion), scan) {
		f.observe(stroke, most)
	}
}

// choice is a way for a particle to go on: with a stroke as part of one of its
// walls, or of a new one if wall is their number.
type choice struct {
	parent, wall int
	weight       float64
}

func (f *Filter) observe(stroke geom.Pose, most int) {
	// novelty is the density of a stroke of a new wall, in the units of likelihood.
	const novelty = 0.5
	var choices []choice
	for i := range f.particles {
		p := &f.particles[i]
		p.settle()
		for w := range p.walls {
			choices = append(choices, choice{i, w, p.weight * p.likelihood(stroke, w)})
		}
		choices = append(choices, choice{i, len(p.walls), p.weight * novelty})
	}
	f.strokes++
	var children []particle
	for _, c := range resample(choices, most, f.random.Float()) {
		p := f.particles[c.parent]
		if p.weight = c.weight; c.wall < len(p.walls) {
			p.match(stroke, c.wall)
		} else {
			p.found(stroke, f.strokes)
		}
		w := p.walls[c.wall]
		p.anchors = &anchor{len(f.motions) - 1, w.id, w.pose.Between(p.pose), p.anchors}
		p.prune(f.strokes)
		if twin := slices.IndexFunc(children, p.alike); twin >= 0 {
			children[twin].weight += p.weight
		} else {
			children = append(children, p)
		}
	}
	slices.SortStableFunc(children, func(a, b particle) int { return cmp.Compare(b.weight, a.weight) })
	f.particles = children
}

// resample returns at most so many of the choices, heaviest first and none twice, with
// weights that add up to 1. The heavy ones are kept as they are, and the light ones
// are drawn at even steps from an offset in [0, 1) (Fearnhead and Clifford, "On-line
// inference for hidden Markov models via particle filters", 2003).
func resample(choices []choice, most int, offset float64) []choice {
	const negligible = 1e-5
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(b.weight, a.weight) })
	heaviest, total := choices[0].weight, 0.0
	choices = slices.DeleteFunc(choices, func(c choice) bool { return !(c.weight >= negligible*heaviest) })
	for _, c := range choices {
		total += c.weight
	}
	for i := range choices {
		choices[i].weight /= total
	}
	if len(choices) <= most {
		return choices
	}
	heavy, rest := 0, 1.0
	for heavy < most-1 && choices[heavy].weight >= rest/float64(most-heavy) {
		heavy, rest = heavy+1, rest-choices[heavy].weight
	}
	kept, step := slices.Clone(choices[:heavy]), rest/float64(most-heavy)
	due := offset * step
	for _, c := range choices[heavy:] {
		if due -= c.weight; due < 0 && len(kept) < most {
			kept, due = append(kept, choice{c.parent, c.wall, step}), due+step
		}
	}
	return kept
}

// Pose returns that of the heaviest particle.
func (f *Filter) Pose() geom.Pose { return f.particles[0].pose }

// Covariance returns that of Pose, in the heaviest particle.
func (f *Filter) Covariance() (covariance geom.Mat3) {
	c := f.particles[0].drifted(robotSize)
	for i := range covariance {
		copy(covariance[i][:], c.RawRowView(i))
	}
	return covariance
}

// Particles returns the pose and weight of each.
func (f *Filter) Particles() []mcl.Particle {
	particles := make([]mcl.Particle, len(f.particles))
	for i, p := range f.particles {
		particles[i] = mcl.Particle{Pose: p.pose, Weight: p.weight}
	}
	return particles
}

// Trail returns the pose after each step so far, as the heaviest particle now has it.
// Poses at which a stroke was made have moved with their walls, and those between
// follow by odometry, bent to fit.
func (f *Filter) Trail() []geom.Pose {
	p := &f.particles[0]
	fixed := map[int]geom.Pose{}
	for a := p.anchors; a != nil; a = a.before {
		if i := slices.IndexFunc(p.walls, func(w wall) bool { return w.id == a.wall }); i >= 0 {
			fixed[a.step] = p.walls[i].pose.Compose(a.pose)
		}
	}
	fixed[len(f.motions)-1] = p.pose
	trail, pose, last := make([]geom.Pose, len(f.motions)), f.start, -1
	for step, motion := range f.motions {
		pose = pose.Compose(p.corrected(motion))
		trail[step] = pose
		if want, ok := fixed[step]; ok {
			gap := want.Minus(pose)
			for i := last + 1; i <= step; i++ {
				share := float64(i-last) / float64(step-last)
				trail[i] = trail[i].Plus([3]float64{share * gap[0], share * gap[1], share * gap[2]})
			}
			pose, last = want, step
		}
	}
	return trail
}
