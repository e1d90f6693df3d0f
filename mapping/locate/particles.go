package locate

import (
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
	mean := p.filter.Mean()
	p.moveTo(slam.Refine(step.Grid, step.Sweep.Returns, mean, prior).Pose, mean)
	p.extraSigma *= decay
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
}

func (p *particles) Show() DebugState {
	return DebugState{Particles: p.filter.Particles(), Covariance: p.filter.Covariance()}
}

func (p *particles) Clone() Estimator { return p.clone() }

func (p *particles) clone() *particles { return &particles{p.filter.Clone(), p.pose, p.extraSigma} }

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
