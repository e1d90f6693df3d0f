package slam

import (
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/posegraph"
)

// expected returns where the robot should be, in the frame of the candidate's submap.
func (m *Mapper) expected(c candidate) geom.Pose {
	return m.keyframes[c.Index].local.Compose(c.Pose.Inverse())
}

// constraint matches the newest scan to a candidate's submap, from a good guess. It returns
// the loop closure that this gives, unless the match is poor.
func (m *Mapper) constraint(c candidate, guess geom.Pose, returns []mapping.Return) (posegraph.Edge, bool) {
	const (
		// The guess is trusted only loosely.
		looseCells, looseRadians = 10, 0.1
		// The fit must be this share of the mean one, which is taken to be at least poorFit.
		share, poorFit = 0.55, 0.6
		// A submap is itself distorted, by about this much.
		distortionCells, distortionRadians = 0.2, 0.003
		// Fewer returns than this can match the wrong door frame, so they say nothing.
		minReturns = 8
	)
	prior := Around(guess, looseCells*m.resolution, looseRadians)
	match := refine(m.prepare(c.submap).submap, m.resolution, returns, guess, prior)
	if match.Fit < share*max(m.front.meanFit, poorFit) || match.Pose.Pos().Dist(guess.Pos()) > (refineCells+1)*m.resolution {
		return posegraph.Edge{}, false
	}
	// The edge starts at the keyframe that turns out to be nearest.
	from, last := c.Index, m.finished[c.submap].last
	for i := max(last-submapMemory, 0); i <= last; i++ {
		if m.keyframes[i].local.Pos().Dist(match.Pose.Pos()) < m.keyframes[from].local.Pos().Dist(match.Pose.Pos()) {
			from = i
		}
	}
	distortion := square(distortionCells * m.resolution)
	total := covariance(match, prior).Add(geom.Diagonal(distortion, distortion, square(distortionRadians)))
	if _, minor, axis := match.Information.Ellipse(); minor < minReturns/square(returnSigmaCells*m.resolution) {
		unconstrained := geom.P(0, 0, -match.Pose.Theta).Frame().Rotate(axis.Perp())
		total.AddOuter([3]float64{unconstrained.X, unconstrained.Y}, square(looseCells*m.resolution))
	}
	return posegraph.Edge{
		From: from, To: len(m.keyframes) - 1, Motion: m.keyframes[from].local.Between(match.Pose), Covariance: total, Closure: true,
	}, true
}

// searchFor looks for the robot's surroundings, not just its scan, in a
// candidate's submap. It finds nothing unless one pose stands out from all others.
func (m *Mapper) searchFor(c candidate, viewRange float64, returns []mapping.Return) (posegraph.Edge, bool) {
	const (
		// The score must be this share of the mean fit, which is taken to be at least
		// poorFit. Among trees and cars, no scan fits as well as one does indoors.
		share, poorFit = 0.47, 0.7
		// A second peak with this share of the best score, apartCells away, makes the match ambiguous.
		ambiguousRatio, apartCells = 0.9, 10
		// The surroundings are thinned to maxPoints, at least spacingCells apart.
		maxPoints, spacingCells = 150, 4
		// The heading is searched marginRadians beyond its uncertainty, up to maxRadians.
		marginRadians, maxRadians = 0.05, 0.8
		// A peak is good to about a step of the search.
		stepRadians = 0.05
		// The expected pose is kept if it has this share of the peak's fit.
		expectedRatio = 0.85
		// A pose further off than the graph allows for must have this share of the mean fit.
		unexpectedRatio = 0.65
	)
	p, cloud := m.prepare(c.submap), m.front.submap.cloud(m.front.pose, viewRange)
	middle := m.keyframes[max(m.finished[c.submap].last-submapKeyframes, 0)].local.Pos()
	if p.pyramid == nil {
		p.pyramid = p.submap.pyramid(middle, m.finished[c.submap].viewRange+minViewCells*m.resolution)
	}
	centre, reach := m.window(c)
	minScore := share * max(m.front.meanFit, poorFit)
	peaks := p.pyramid.Search(Query{
		Points: Thin(cloud, spacingCells*m.resolution, maxPoints), Centre: centre, Reach: geom.V(reach, reach), Turn: min(c.turn+marginRadians, maxRadians),
		Least: minScore * ambiguousRatio, Rival: ambiguousRatio, Most: 2, Apart: apartCells * m.resolution,
	})
	if len(peaks) != 1 || peaks[0].Score < minScore {
		return posegraph.Edge{}, false
	}
	refineFrom := func(from geom.Pose) Match {
		return refine(p.submap, m.resolution, cloud, from, Around(from, stepCells*m.resolution, stepRadians))
	}
	// The search favours poses that overlap the submap most, so it must do clearly
	// better than the pose that was expected anyway.
	best, expected := refineFrom(peaks[0].Pose), refineFrom(m.expected(c))
	unexpected := best.Pose.Pos().Dist(m.expected(c).Pos()) > c.reach
	if expected.Fit > expectedRatio*best.Fit {
		best = expected
	} else if unexpected && best.Fit < unexpectedRatio*m.front.meanFit || m.contradicts(p.submap, best.Pose) {
		return posegraph.Edge{}, false
	}
	return m.constraint(c, best.Pose, returns)
}

// contradicts reports whether the latest keyframes, with the newest at a pose in an
// old submap, see through its walls. In a maze many places have walls in common, but
// only the right one also has its openings where the robot sees them.
func (m *Mapper) contradicts(old *submap, pose geom.Pose) bool {
	const (
		stride, minHits          = 4, 4 // Every fourth keyframe is compared with the surfels that were hit often.
		matchCells, throughCells = 2, 3
		tolerance                = 0.04 // surfels seen through, for each that is confirmed
	)
	newest := len(m.keyframes) - 1
	shift := pose.Compose(m.keyframes[newest].local.Inverse())
	confirmed, seenThrough := map[*surfel]bool{}, map[*surfel]bool{}
	for i := newest; i >= max(newest-submapKeyframes, 0); i -= stride {
		sweep, frame := m.Sweep(i), shift.Compose(m.keyframes[i].local).Frame()
		for _, r := range sweep.Sample() {
			if s := old.nearest(frame.Apply(r.Point), frame.Rotate(r.Normal), matchCells*m.resolution); s != nil {
				confirmed[s] = true
			}
		}
		for j := range old.surfels {
			if s := &old.surfels[j]; s.hits >= minHits && sweep.SeesThrough(frame.Local(s.point), throughCells*m.resolution) {
				seenThrough[s] = true
			}
		}
	}
	// Where scans fit less well anyway, as among people and glass, more is tolerated.
	return float64(len(seenThrough)) > (tolerance+max(1-m.front.meanFit, 0))*float64(len(confirmed))
}

// window returns the square of a candidate's submap in which to search.
func (m *Mapper) window(c candidate) (centre geom.Pose, reach float64) {
	// A slip that went unseen can put the robot further off than the graph allows
	// for: by the path length over slipDivisor, up to slipCells, and at most twice as far.
	const slipDivisor, slipCells = 20, 30
	reach = c.reach + min(slipCells*m.resolution, c.PathLength/slipDivisor, c.reach)
	// However great the uncertainty, a match is possible only near the submap.
	centre, excess := m.expected(c), max(reach-maxWindowCells*m.resolution, 0)
	toward := m.keyframes[c.Index].local.Pos().Sub(centre.Pos())
	return centre.Plus([3]float64{geom.Clamp(toward.X, -excess, excess), geom.Clamp(toward.Y, -excess, excess), 0}), reach - excess
}

// confirm adds a closure from a search, and reports whether it did. One that could
// be of a similar place, being unexpected or from a wide search, waits until another agrees.
func (m *Mapper) confirm(c candidate, e posegraph.Edge) bool {
	// A search within narrowCells is not wide. An unconfirmed closure waits for up to waitKeyframes.
	const narrowCells, waitKeyframes = 30, 4 * submapKeyframes
	off := m.expected(c).Pos().Dist(m.keyframes[e.From].local.Compose(e.Motion).Pos())
	if c.reach < narrowCells*m.resolution && off < refineCells*m.resolution {
		m.link(e)
		return true
	}
	unconfirmed := slices.DeleteFunc(slices.Clone(m.closer.unconfirmed), func(old posegraph.Edge) bool { return old.To < e.To-waitKeyframes })
	i := slices.IndexFunc(unconfirmed, func(old posegraph.Edge) bool { return m.agree(old, e) })
	if i < 0 {
		m.closer.unconfirmed = append(unconfirmed, e)
		return false
	}
	m.link(unconfirmed[i])
	m.link(e)
	m.closer.unconfirmed = slices.Delete(unconfirmed, i, i+1)
	return true
}

// agree reports whether two closures, made from different places, put the robot in the same one.
func (m *Mapper) agree(first, second posegraph.Edge) bool {
	const (
		apartCells = 20
		// They may differ by refineCells and a share of the distance between them, and by maxRadians.
		share, maxRadians = 0.02, 0.04
	)
	since := m.keyframes[first.To].local.Between(m.keyframes[second.To].local)
	byFirst := m.graph.Poses[first.From].Compose(first.Motion).Compose(since)
	difference := byFirst.Between(m.graph.Poses[second.From].Compose(second.Motion))
	apart := since.Pos().Len()
	return apart > apartCells*m.resolution && difference.Near(geom.Pose{}, refineCells*m.resolution+share*apart, maxRadians)
}
