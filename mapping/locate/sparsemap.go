package locate

import (
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/rbpf"
	"gridrover/robot"
)

// sparseMapper runs the filter of package rbpf, and keeps the grid true to its
// heaviest particle.
type sparseMapper struct {
	filter *rbpf.Filter
	// scans holds each step's, and drawn the poses from which the grid has them.
	// They are only appended to, or replaced.
	scans []robot.Scan
	drawn []geom.Pose
	// unchecked is the distance driven since the grid was last compared with the filter.
	unchecked float64
}

func (s *sparseMapper) Update(step SparseStep) Fix {
	// A particle here holds a whole map, and few accounts of the walls are ever likely.
	const mostParticles = 24
	if step.Motion == (geom.Pose{}) && len(s.drawn) > 0 {
		return Fix{Pose: s.filter.Pose()}
	}
	seen, expected, radius := step.Scan, s.filter.Pose().Compose(step.Motion), step.Spec.Radius
	if step.Settings.Estimator == DeadReckoning {
		seen = robot.Scan{}
	}
	s.filter.Update(step.Motion, seen, step.Spec, min(mostParticles, step.Settings.Particles.Most))
	fix := Fix{Pose: s.filter.Pose()}
	s.scans, s.drawn = append(s.scans, step.Scan), append(s.drawn, fix.Pose)
	step.Grid.InsertSparse(fix.Pose, step.Scan, radius)
	if s.unchecked += step.Motion.Pos().Len(); s.unchecked > 20*radius || fix.Pose.Pos().Dist(expected.Pos()) > radius {
		s.unchecked, fix.Grid = 0, s.redraw(step.Grid, radius)
	}
	return fix
}

// redraw returns a new grid if the filter has moved any past pose by over a cell and a half, and otherwise nil.
func (s *sparseMapper) redraw(old *mapping.Grid, radius float64) *mapping.Grid {
	// A long run has been over the same ground many times, so not all its scans are needed.
	const enough = 6000
	trail := s.filter.Trail()
	if slices.EqualFunc(trail, s.drawn, func(a, b geom.Pose) bool { return a.Pos().Dist(b.Pos()) < 1.5*old.Resolution() }) {
		return nil
	}
	grid := mapping.NewGrid(old.Resolution(), old.Reach())
	for i := 0; i < len(trail); i += 1 + len(trail)/enough {
		grid.InsertSparse(trail[i], s.scans[i], radius)
	}
	s.drawn = trail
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
