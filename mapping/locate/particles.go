package locate

import (
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/mcl"
	"gridrover/mapping/slam"
)

// particles is Monte Carlo localisation on the robot's own map (Probabilistic Robotics,
// table 8.2). The filter finds the pose to within a cell or so. Scan matching refines
// that, and the particles are moved along with the correction.
type particles struct {
	filter *mcl.Filter
	pose   geom.Pose
	// extraSigma, in metres, widens the prior on the position after Resume. It decays with each motion.
	extraSigma float64
	// uncertainty is the zero value unless the steps say how good the odometry is.
	uncertainty uncertainty
}

func newParticles(s Start) *particles {
	return &particles{filter: mcl.NewFilter(s.Pose, s.Seed), pose: s.Pose}
}

func (p *particles) Update(step Step) (geom.Pose, *mapping.Grid) {
	const binCells = 2 // the side of a bin for KLD sampling
	step.Watcher.tell(Begun, p.filter)
	p.filter.Resample(step.Settings.Particles, binCells*step.Grid.Resolution())
	step.Watcher.tell(Resampled, p.filter)
	if step.Motion == (geom.Pose{}) {
		return p.pose, nil // Looking again from the same place is no new evidence.
	}
	if step.odometryKnown() {
		step.Motion = p.uncertainty.predict(p.pose, step.Motion, step.Spec)
	} else {
		p.uncertainty = uncertainty{}
	}
	p.filter.Move(step.Motion, step.Settings.Noise)
	step.Watcher.tell(Moved, p.filter)
	p.filter.Weigh(step.Grid, step.Sweep.Returns)
	step.Watcher.tell(Weighed, p.filter)
	p.matchScan(step)
	step.Watcher.tell(Matched, p.filter)
	return p.pose, nil
}

// matchScan refines the mean of the particles by scan matching, with odometry as the prior.
func (p *particles) matchScan(step Step) {
	const (
		positionShare           = 0.25      // The prior has this share of the filter's noise in position.
		cellDivisor, minRadians = 50, 0.001 // Its sigmas are at least 1/cellDivisor of a cell, and minRadians.
		decay                   = 0.9       // of extraSigma, at each step
	)
	position, heading := step.Settings.Noise.Sigmas(step.Motion)
	position = positionShare*position + step.Grid.Resolution()/cellDivisor + p.extraSigma
	prior := slam.Around(p.pose.Compose(step.Motion), position, heading+minRadians)
	prior.Information = prior.Information.Inverse().Add(p.uncertainty.pose).Inverse()
	mean := p.filter.Mean()
	var match slam.Match
	if isUncertain(p.uncertainty.pose, step.Grid) {
		match = p.matchFromAfar(step, prior)
	} else {
		match = slam.Refine(step.Grid, step.Sweep.Returns, mean, prior)
	}
	if step.odometryKnown() {
		match.Pose = p.gate(match, prior, step)
	}
	p.moveTo(match.Pose, mean)
	p.extraSigma *= decay
}

// matchFromAfar is scan matching for a pose that may be further out than one match can reach.
// It tries the poses that the covariance allows, and takes none unless the scan then fits well.
func (p *particles) matchFromAfar(step Step, prior slam.Prior) slam.Match {
	const minFit, fitMargin, minSpanCells = 0.7, 0.05, 30
	// A return with no normal is matched point to point, and so seems to fix the pose along a wall too.
	returns := slices.DeleteFunc(slices.Clone(step.Sweep.Returns), func(r mapping.Return) bool { return r.Normal == geom.Vec{} })
	if len(returns) < len(step.Sweep.Returns)/2 {
		returns = step.Sweep.Returns // The robot is among posts.
	}
	best := slam.Match{Pose: prior.Pose}
	// The first few returns from a wall do not show which way it faces.
	if !slices.ContainsFunc(returns, func(r mapping.Return) bool {
		return r.Point.Dist(returns[0].Point) > minSpanCells*step.Grid.Resolution()
	}) {
		return best
	}
	for _, start := range plausiblePoses(prior.Pose, p.uncertainty.pose, step.Grid) {
		if m := slam.Refine(step.Grid, returns, start, prior); m.Fit > max(minFit, best.Fit+fitMargin) {
			best = m
		}
		if best.Fit+fitMargin >= 1 {
			break // No other can be clearly better.
		}
	}
	// Along a single wall the match has only followed noise, so there the prior decides.
	information := withoutWeakDirection(best.Information)
	best.Pose = prior.Pose.Plus(information.Add(prior.Information).Inverse().Apply(information.Apply(best.Pose.Minus(prior.Pose))))
	return best
}

// gate is the validation gate. It returns the match's pose, unless odometry makes that improbable and
// the scan fits about as well without it. Such a match has been pulled along by something that moves.
func (p *particles) gate(match slam.Match, prior slam.Prior, step Step) geom.Pose {
	const (
		maxSigmas = 4
		fitMargin = 0.15
		// The errors of neighbouring returns are alike, so a scan counts as at most this many.
		independentReturns = 20
	)
	returns, innovation := step.Sweep.Returns, match.Pose.Minus(prior.Pose)
	if mahalanobis(innovation, prior.Information) <= maxSigmas {
		p.uncertainty.correct(innovation, withoutWeakDirection(match.Information).Scale(min(independentReturns/float64(len(returns)+1), 1)))
		return match.Pose
	}
	if match.Fit < slam.FitAt(step.Grid, returns, prior.Pose)+fitMargin {
		return prior.Pose
	}
	p.uncertainty.reset(prior.Information.Inverse()) // The wheels have slipped, which says nothing of their size.
	return match.Pose
}

// moveTo sets the pose, and shifts the particles by its difference from an earlier estimate.
func (p *particles) moveTo(pose, earlier geom.Pose) {
	p.filter.Shift(pose.Minus(earlier))
	p.pose = pose
}

func (p *particles) Resume(pose geom.Pose, step Step) {
	const sigmaCells, sigmaRadians = 2, 0.04
	p.pose, p.extraSigma = pose, step.Grid.Resolution()
	p.filter.Scatter(pose, sigmaCells*step.Grid.Resolution(), sigmaRadians, step.Settings.Particles.Least)
	p.uncertainty.reset(slam.Around(pose, step.Grid.Resolution(), sigmaRadians).Information.Inverse())
}

func (p *particles) Show() DebugState {
	state := DebugState{Particles: p.filter.Particles(), Covariance: p.uncertainty.pose, OnMap: p.uncertainty.pose}
	if state.Covariance == (geom.Mat3{}) {
		state.Covariance = p.filter.Covariance()
	}
	return state
}

func (p *particles) Clone() Estimator { return p.clone() }

func (p *particles) clone() *particles {
	clone := *p
	clone.filter = p.filter.Clone()
	return &clone
}

// Stage is a part of a particle filter's update.
type Stage int

// The stages, in the order in which an update goes through them. While the robot
// stands still, it ends after Resampled.
const (
	// Begun is the state that the update started from.
	Begun Stage = iota
	// Resampled is reported even if the filter saw no need to draw new particles.
	Resampled
	Moved
	Weighed
	// Matched is after scan matching has refined the pose, and shifted the particles with it.
	Matched
)

// Watcher is given a copy of the particles after each stage.
type Watcher func(Stage, []mcl.Particle)

// tell calls the watcher, if there is one.
func (w Watcher) tell(stage Stage, f *mcl.Filter) {
	if w != nil {
		w(stage, f.Particles())
	}
}
