package locate

import (
	"math"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/mcl"
	"gridrover/mapping/rbpf"
	"gridrover/robot"
)

// Sparse does a Locator's job for a ring of infrared sensors, which see too little
// for an Estimator's scan matching. It also draws the map.
//
// On a known map it is Monte Carlo localisation with a beam model. With none it is
// the filter of package rbpf. While the estimator is DeadReckoning it is that.
type Sparse interface {
	// Update takes in one step, and adds its scan to the grid or to the fix's.
	Update(SparseStep) Fix
	// Moment names the latest step, for Revised.
	Moment() int
	// Revised returns the pose at a moment, on the latest grid that a fix has held.
	// It reports false if past poses are never revised.
	Revised(moment int) (geom.Pose, bool)
	// Show returns the workings. Later steps do not affect them.
	Show() DebugState
	// Clone returns one that goes on exactly as this one would.
	Clone() Sparse
}

// SparseStep is what a Sparse is told each tick. The fields are as in Step.
type SparseStep struct {
	Motion   geom.Pose
	Scan     robot.Scan
	Grid     *mapping.Grid
	Spec     robot.Spec
	Settings Settings
}

// NewSparse returns the Sparse for a known map that the grid has adopted, or for
// none if known is nil.
func NewSparse(start Start, spec robot.Spec, known *mapping.Map, grid *mapping.Grid) Sparse {
	if known == nil {
		return &sparseMapper{filter: rbpf.New(start.Pose, spec, start.Seed)}
	}
	return &sparseFollower{model: mcl.NewBeamModel(known, grid), atlas: grid.Clone(), filter: mcl.NewFilter(start.Pose, start.Seed), pose: start.Pose}
}

// leastParticles is the default of particles.least. A few beams need more particles
// than a lidar does, since no scan matching sharpens the result.
func leastParticles(spec robot.Spec) int {
	if spec.Sensor == robot.InfraredSensor {
		return 300
	}
	return 80
}

// sparseFollower follows the pose on a known map.
type sparseFollower struct {
	model *mcl.BeamModel
	// atlas is the grid as it was at the start. It is only ever cloned.
	atlas  *mapping.Grid
	filter *mcl.Filter
	pose   geom.Pose
	// Over so many metres driven, the robot has turned by swerve radians more than its
	// odometry says. Their ratio is the veer that comes of unequal wheels.
	driven, swerve float64
	// surprise is how far, lately, the robot has driven with readings that do not fit.
	surprise float64
	// unproven is how much further it must drive, sure of its place, to be lost no longer.
	unproven float64
}

func (s *sparseFollower) Update(step SparseStep) Fix {
	wasLost := s.unproven > 0
	switch {
	case step.Settings.Estimator == DeadReckoning:
		s.pose, s.unproven = s.pose.Compose(step.Motion), 0
		s.filter.Scatter(s.pose, 0, 0, 1)
	case step.Motion != geom.Pose{}: // Looking again from the same place is no new evidence.
		s.follow(step)
	}
	if s.unproven > 0 && !wasLost {
		// What it has added to the map lately is in the wrong place.
		return Fix{Pose: s.pose, Lost: true, Grid: s.atlas.Clone()}
	}
	// What is not on the map is added, but only from a pose that can be trusted.
	if s.unproven == 0 && s.doubt() < step.Spec.Radius/2 {
		step.Grid.InsertSparse(s.pose, step.Scan, step.Spec.Radius)
	}
	return Fix{Pose: s.pose, Lost: s.unproven > 0}
}

func (s *sparseFollower) follow(step SparseStep) {
	const (
		// The veer starts out as if the robot had driven this many metres with none.
		priorDrive = 0.5
		// alarm is the surprise at which it is lost, and proof what is then unproven, in radii.
		alarm, proof = 15, 40
	)
	motion, noise, radius := step.Motion, step.Settings.Noise, step.Spec.Radius
	distance := math.Abs(motion.X)
	motion.Theta += motion.X * s.swerve / (s.driven + priorDrive)
	// Until the veer is known, the particles must spread enough to cover it.
	noise.Veer *= 1 + 2*priorDrive/(s.driven+priorDrive)
	s.filter.Resample(step.Settings.Particles, radius/2)
	s.filter.Move(motion, noise)
	fit := s.filter.WeighBy(s.model.Likelihood(step.Scan))
	byOdometry := s.pose.Compose(step.Motion)
	s.pose = s.filter.Mean()

	near := false
	for _, length := range step.Scan.Ranges {
		near = near || length < step.Scan.Vouched
	}
	switch {
	case fit < 0.3 && s.model.Contradicts(step.Scan, s.pose):
		s.surprise += 2 * distance
	case fit < 0.3: // It may only be something that is not on the map.
		s.surprise += distance / 2
	case near: // One straight wall fits much like another, so that proves little.
		s.surprise = max(s.surprise-distance/8, 0)
	}
	switch {
	case near && (s.surprise > alarm*radius || s.unproven > 0 && s.surprise > alarm*radius/2):
		s.filter.Reset(s.model, step.Scan, step.Settings.Particles.Most)
		s.surprise, s.unproven, s.driven, s.swerve = 0, proof*radius, 0, 0
	case s.unproven > 0 && s.doubt() < radius:
		s.unproven = max(s.unproven-distance, 0)
	case s.unproven == 0 && s.surprise < 3*radius:
		s.driven, s.swerve = s.driven+motion.X, s.swerve+geom.Wrap(s.pose.Theta-byOdometry.Theta)
	}
}

// doubt returns the standard deviation of the position, in its worst direction.
func (s *sparseFollower) doubt() float64 {
	major, _, _ := s.filter.Covariance().Ellipse()
	return math.Sqrt(major)
}

func (*sparseFollower) Moment() int { return 0 }

func (*sparseFollower) Revised(int) (geom.Pose, bool) { return geom.Pose{}, false }

func (s *sparseFollower) Show() DebugState {
	return DebugState{Particles: s.filter.Particles(), Covariance: s.filter.Covariance()}
}

func (s *sparseFollower) Clone() Sparse {
	clone := *s
	clone.filter = s.filter.Clone()
	return &clone
}
