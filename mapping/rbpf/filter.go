// Package rbpf is SLAM for a robot whose sensors are too few for scan matching: a
// Rao-Blackwellised particle filter with a map for each particle.
//
// As the robot drives along a wall, the readings of a sensor form a short line segment.
// The particles sample the data association: which wall each segment belongs to, or
// whether it is of a new one (Särkkä, Vehtari and Lampinen, "Rao-Blackwellized particle
// filter for multiple target tracking", 2007). Given that, the rest is nearly Gaussian,
// and each particle runs EKF SLAM (Probabilistic Robotics, table 10.1) over the pose,
// the systematic errors of odometry and all of its walls.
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
	extractor segmentExtractor
	random    rng.Source
	start     geom.Pose
	// motions holds every step's, and segments counts those taken in.
	motions  []geom.Pose
	segments int
}

// New returns a filter for a robot that is at a pose, and has seen nothing yet.
// The seed decides all its draws.
func New(start geom.Pose, spec robot.Spec, seed uint64) *Filter {
	// A real robot's wheel base is known to a few per cent.
	const turnScaleSigma, minWheelError = 0.02, 0.001
	driftSigma := math.Sqrt2 * max(spec.WheelError, minWheelError) / spec.WheelBase
	covariance := mat.NewDense(robotSize, robotSize, nil)
	covariance.Set(headingDriftAt, headingDriftAt, driftSigma*driftSigma)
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
func (f *Filter) Update(motion geom.Pose, scan robot.Scan, spec robot.Spec, maxParticles int) {
	// The slip is taken to be a little worse than it is said to be, which covers
	// what the linear model leaves out.
	const slipMargin, minSlip = 1.25, 0.005
	slip := slipMargin * max(spec.Slip, minSlip)
	turnTravel := motion.Theta * spec.WheelBase / 2 // what the turn adds to each wheel's travel
	variance := 2 * slip * slip * (motion.X*motion.X + turnTravel*turnTravel)
	for i := range f.particles {
		f.particles[i].predict(motion, variance/4, variance/(spec.WheelBase*spec.WheelBase))
	}
	f.motions = append(f.motions, motion)
	for _, segment := range f.extractor.add(f.particles[0].corrected(motion), scan) {
		f.observe(segment, maxParticles)
	}
}

// association is a possible child of a particle, in which a segment belongs to one of
// its walls. If wall is the number of walls, the segment is of a new one.
type association struct {
	parent, wall int
	weight       float64
}

// observe weighs every association of a segment, samples some of them, and updates the EKF of each.
func (f *Filter) observe(segment geom.Pose, maxParticles int) {
	// newWallLikelihood is the density of a segment of a new wall, in the units of likelihood.
	const newWallLikelihood = 0.5
	var associations []association
	for i := range f.particles {
		p := &f.particles[i]
		p.covariance = p.predictedCovariance(wallAt(len(p.walls)))
		p.pending = prediction{}
		for w := range p.walls {
			associations = append(associations, association{i, w, p.weight * p.likelihood(segment, w)})
		}
		associations = append(associations, association{i, len(p.walls), p.weight * newWallLikelihood})
	}
	f.segments++
	var children []particle
	for _, c := range resample(associations, maxParticles, f.random.Float()) {
		p := f.particles[c.parent]
		p.weight = c.weight
		if c.wall < len(p.walls) {
			p.update(segment, c.wall)
		} else {
			p.addWall(segment, f.segments)
		}
		w := p.walls[c.wall]
		p.anchors = &anchor{len(f.motions) - 1, w.id, w.pose.Between(p.pose), p.anchors}
		p.prune(f.segments)
		if same := slices.IndexFunc(children, p.duplicates); same >= 0 {
			children[same].weight += p.weight
		} else {
			children = append(children, p)
		}
	}
	slices.SortStableFunc(children, func(a, b particle) int { return cmp.Compare(b.weight, a.weight) })
	f.particles = children
}

// resample returns at most so many of the associations, heaviest first and none twice, with
// weights that add up to 1. The heavy ones are kept as they are, and the light ones
// are drawn at even steps from an offset in [0, 1) (Fearnhead and Clifford, "On-line
// inference for hidden Markov models via particle filters", 2003).
func resample(associations []association, maxParticles int, offset float64) []association {
	const negligible = 1e-5
	slices.SortStableFunc(associations, func(a, b association) int { return cmp.Compare(b.weight, a.weight) })
	heaviest, total := associations[0].weight, 0.0
	associations = slices.DeleteFunc(associations, func(c association) bool { return !(c.weight >= negligible*heaviest) })
	for _, c := range associations {
		total += c.weight
	}
	for i := range associations {
		associations[i].weight /= total
	}
	if len(associations) <= maxParticles {
		return associations
	}
	heavy, rest := 0, 1.0
	for heavy < maxParticles-1 && associations[heavy].weight >= rest/float64(maxParticles-heavy) {
		rest -= associations[heavy].weight
		heavy++
	}
	kept, step := slices.Clone(associations[:heavy]), rest/float64(maxParticles-heavy)
	due := offset * step
	for _, c := range associations[heavy:] {
		due -= c.weight
		if due < 0 && len(kept) < maxParticles {
			kept = append(kept, association{c.parent, c.wall, step})
			due += step
		}
	}
	return kept
}

// Pose returns that of the heaviest particle.
func (f *Filter) Pose() geom.Pose { return f.particles[0].pose }

// Covariance returns that of Pose, in the heaviest particle.
func (f *Filter) Covariance() (covariance geom.Mat3) {
	c := f.particles[0].predictedCovariance(robotSize)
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

// Trail returns the trajectory: the pose after each step so far, as the heaviest particle now has it.
// Poses at which a segment was made have moved with their walls, and those between
// follow by odometry, with the difference spread evenly.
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
