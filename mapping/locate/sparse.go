package locate

import (
	"math"
	"slices"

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
// the filter of package rbpf. With the estimator DeadReckoning it uses odometry alone.
type Sparse interface {
	// Update takes in one step, and adds its scan to the grid or to the fix's.
	Update(SparseStep) Fix
	// Moment returns the number of the latest step, for Revised.
	Moment() int
	// Revised returns the pose at a moment, on the latest grid that a fix has held.
	// It reports false if past poses are never revised.
	Revised(moment int) (geom.Pose, bool)
	// Show returns what there is to draw. Later steps do not change the result.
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
	return &sparseLocaliser{model: mcl.NewBeamModel(known, grid), reference: grid.Clone(), filter: mcl.NewFilter(start.Pose, start.Seed), pose: start.Pose}
}

// sparseLocaliser tracks the pose on a known map.
type sparseLocaliser struct {
	model *mcl.BeamModel
	// reference is the grid as it was at the start. It is only ever cloned.
	reference *mapping.Grid
	filter    *mcl.Filter
	pose      geom.Pose
	// Over driven metres, the robot has turned by headingError radians more than its
	// odometry says. Their ratio is the heading drift that unequal wheels cause.
	driven, headingError float64
	// mismatch is the distance, in metres, that it has lately driven with readings that do not fit.
	mismatch float64
	// toConfirm is the distance that a lost robot must still drive with a converged filter. It is 0 unless lost.
	toConfirm float64
}

func (s *sparseLocaliser) lost() bool { return s.toConfirm > 0 }

func (s *sparseLocaliser) Update(step SparseStep) Fix {
	wasLost := s.lost()
	switch {
	case step.Settings.Estimator == DeadReckoning:
		s.pose, s.toConfirm = s.pose.Compose(step.Motion), 0
		s.filter.Scatter(s.pose, 0, 0, 1)
	case step.Motion != geom.Pose{}: // Looking again from the same place is no new evidence.
		s.localise(step)
	}
	if s.lost() && !wasLost {
		// What it has added to the map lately is in the wrong place.
		return Fix{Pose: s.pose, Lost: true, Grid: s.reference.Clone()}
	}
	// What is not on the map is added, but only from a pose that can be trusted.
	if !s.lost() && s.sigma() < step.Spec.Radius/2 {
		step.Grid.InsertSparse(s.pose, step.Scan, step.Spec.Radius)
	}
	return Fix{Pose: s.pose, Lost: s.lost()}
}

// localise runs one step of the particle filter, and resets it if the readings have long failed to fit.
func (s *sparseLocaliser) localise(step SparseStep) {
	const (
		priorDistance = 0.5 // The estimate of the drift starts as if the robot had driven this many metres with none.
		minLikelihood = 0.3 // Below this, a reading does not fit.
		// Each metre driven changes the mismatch by one of these weights.
		missingWallWeight, unmappedWeight, fittingWeight = 2, 0.5, -0.125
		// The drift is learnt below a mismatch of learnRadii, and the robot is lost above lostRadii.
		learnRadii, lostRadii, confirmRadii = 3, 15, 40
	)
	motion, noise, radius := step.Motion, step.Settings.Noise, step.Spec.Radius
	motion.Theta += motion.X * s.headingError / (s.driven + priorDistance)
	// Until the drift is known, the particles must spread enough to cover it.
	noise.Veer *= 1 + 2*priorDistance/(s.driven+priorDistance)
	s.filter.Resample(step.Settings.Particles, radius/2)
	s.filter.Move(motion, noise)
	likelihood := s.filter.WeighBy(s.model.Likelihood(step.Scan))
	byOdometry := s.pose.Compose(step.Motion)
	s.pose = s.filter.Mean()

	distance := math.Abs(motion.X)
	seesWall := slices.ContainsFunc(step.Scan.Ranges, func(r float64) bool { return r < step.Scan.Vouched })
	switch {
	case likelihood < minLikelihood && s.model.Contradicts(step.Scan, s.pose):
		s.mismatch += missingWallWeight * distance
	case likelihood < minLikelihood: // It may only be something that is not on the map.
		s.mismatch += unmappedWeight * distance
	case seesWall: // One straight wall fits much like another, so that proves little.
		s.mismatch = max(s.mismatch+fittingWeight*distance, 0)
	}
	switch {
	case seesWall && (s.mismatch > lostRadii*radius || s.lost() && s.mismatch > lostRadii*radius/2):
		s.filter.Reset(s.model, step.Scan, step.Settings.Particles.Most)
		s.mismatch, s.driven, s.headingError = 0, 0, 0
		s.toConfirm = confirmRadii * radius
	case s.lost() && s.sigma() < radius:
		s.toConfirm = max(s.toConfirm-distance, 0)
	case !s.lost() && s.mismatch < learnRadii*radius:
		s.driven += motion.X
		s.headingError += geom.Wrap(s.pose.Theta - byOdometry.Theta)
	}
}

// sigma returns the standard deviation of the position, in its worst direction.
func (s *sparseLocaliser) sigma() float64 {
	major, _, _ := s.filter.Covariance().Ellipse()
	return math.Sqrt(major)
}

func (*sparseLocaliser) Moment() int { return 0 }

func (*sparseLocaliser) Revised(int) (geom.Pose, bool) { return geom.Pose{}, false }

func (s *sparseLocaliser) Show() DebugState {
	return DebugState{Particles: s.filter.Particles(), Covariance: s.filter.Covariance()}
}

func (s *sparseLocaliser) Clone() Sparse {
	clone := *s
	clone.filter = s.filter.Clone()
	return &clone
}
