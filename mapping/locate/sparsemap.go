package locate

import (
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/rbpf"
	"gridrover/robot"
)

// sparseMapper runs the filter of package rbpf, and keeps the grid in line with its best particle.
type sparseMapper struct {
	filter *rbpf.Filter
	// scans holds the scan of each step, and drawn the pose at which each is on the grid.
	// They are only appended to, or replaced.
	scans []robot.Scan
	drawn []geom.Pose
	// unchecked is the distance driven since the grid was last compared with the filter.
	unchecked float64
}

func (s *sparseMapper) Update(step SparseStep) Fix {
	const (
		maxParticles = 24 // A particle here holds a whole map, and few data associations are ever likely.
		checkRadii   = 20 // The grid is compared with the filter after this distance, or if the pose jumps.
	)
	if step.Motion == (geom.Pose{}) && len(s.drawn) > 0 {
		return Fix{Pose: s.filter.Pose()}
	}
	seen, radius := step.Scan, step.Spec.Radius
	expected := s.filter.Pose().Compose(step.Motion)
	if step.Settings.Estimator == DeadReckoning {
		seen = robot.Scan{}
	}
	s.filter.Update(step.Motion, seen, step.Spec, min(maxParticles, step.Settings.Particles.Most))
	fix := Fix{Pose: s.filter.Pose()}
	s.scans, s.drawn = append(s.scans, step.Scan), append(s.drawn, fix.Pose)
	step.Grid.InsertSparse(fix.Pose, step.Scan, radius)
	s.unchecked += step.Motion.Pos().Len()
	if s.unchecked > checkRadii*radius || fix.Pose.Pos().Dist(expected.Pos()) > radius {
		s.unchecked, fix.Grid = 0, s.redraw(step.Grid, radius)
	}
	return fix
}

// redraw returns a new grid if the filter has moved any past pose by maxShiftCells, and otherwise nil.
func (s *sparseMapper) redraw(old *mapping.Grid, radius float64) *mapping.Grid {
	// A long run has been over the same ground many times, so not all its scans are needed.
	const maxScans, maxShiftCells = 6000, 1.5
	trajectory := s.filter.Trail()
	if slices.EqualFunc(trajectory, s.drawn, func(a, b geom.Pose) bool { return a.Pos().Dist(b.Pos()) < maxShiftCells*old.Resolution() }) {
		return nil
	}
	grid := mapping.NewGrid(old.Resolution(), old.Reach())
	for i := 0; i < len(trajectory); i += 1 + len(trajectory)/maxScans {
		grid.InsertSparse(trajectory[i], s.scans[i], radius)
	}
	s.drawn = trajectory
	return grid
}

func (s *sparseMapper) Moment() int { return len(s.drawn) - 1 }

func (s *sparseMapper) Revised(moment int) (geom.Pose, bool) { return s.drawn[moment], true }

func (s *sparseMapper) Show() DebugState {
	return DebugState{Particles: s.filter.Particles(), Covariance: s.filter.Covariance()}
}

func (s *sparseMapper) Clone() Sparse {
	return &sparseMapper{s.filter.Clone(), slices.Clip(s.scans), slices.Clip(s.drawn), s.unchecked}
}
