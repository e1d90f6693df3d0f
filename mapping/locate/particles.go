package locate

import (
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/mcl"
	"gridrover/mapping/slam"
)

// particles runs a particle filter on the robot's own map. The filter finds the
// pose to within a cell or so. Scan matching sharpens that, and the particles
// are moved along with the correction.
type particles struct {
	filter *mcl.Filter
	pose   geom.Pose
	// slack is extra doubt in the position, for as long as a new guess is settling.
	slack float64
}

func newParticles(s Start) *particles {
	return &particles{filter: mcl.NewFilter(s.Pose, s.Seed), pose: s.Pose}
}

func (p *particles) Update(step Step) (geom.Pose, *mapping.Grid) {
	step.Watcher.tell(Begun, p.filter)
	p.filter.Resample(step.Settings.Particles, 2*step.Grid.Resolution())
	step.Watcher.tell(Resampled, p.filter)
	if step.Motion == (geom.Pose{}) {
		// Looking again from the same place is no new evidence.
		return p.pose, nil
	}
	p.filter.Move(step.Motion, step.Settings.Noise)
	step.Watcher.tell(Moved, p.filter)
	p.filter.Weigh(step.Grid, step.Sweep.Returns)
	step.Watcher.tell(Weighed, p.filter)
	mean := p.filter.Mean()
	position, heading := step.Settings.Noise.Sigmas(step.Motion)
	byOdometry := slam.Around(p.pose.Compose(step.Motion), position/4+step.Grid.Resolution()/50+p.slack, heading+0.001)
	p.pose, p.slack = slam.Refine(step.Grid, step.Sweep.Returns, mean, byOdometry).Pose, 0.9*p.slack
	p.filter.Shift(p.pose.Minus(mean))
	step.Watcher.tell(Matched, p.filter)
	return p.pose, nil
}

func (p *particles) Resume(pose geom.Pose, step Step) {
	p.pose, p.slack = pose, step.Grid.Resolution()
	p.filter.Scatter(pose, 2*step.Grid.Resolution(), 0.04, step.Settings.Particles.Least)
}

func (p *particles) Show() DebugState {
	return DebugState{Particles: p.filter.Particles(), Covariance: p.filter.Covariance()}
}

func (p *particles) Clone() Estimator { return p.clone() }

func (p *particles) clone() *particles { return &particles{p.filter.Clone(), p.pose, p.slack} }
