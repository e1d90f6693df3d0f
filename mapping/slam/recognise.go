package slam

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/posegraph"
)

// expected returns where the robot should be, in the frame of the candidate's submap.
func (m *Mapper) expected(c candidate) geom.Pose {
	return m.keyframes[c.Index].local.Compose(c.Pose.Inverse())
}

// closure matches the newest scan to a candidate's submap, from a good guess.
func (m *Mapper) closure(c candidate, guess geom.Pose, returns []mapping.Return) (posegraph.Edge, bool) {
	const (
		// The guess is trusted only loosely.
		looseCells, looseTurn = 10, 0.1
		// The fit must be this share of the usual one, which is taken to be at least poorFit.
		share, poorFit = 0.55, 0.6
		// A submap is itself bent, by about this much.
		warpCells, warpTurn = 0.2, 0.003
		// Fewer returns than this can match the wrong door frame, so they say nothing.
		handful = 8
	)
	prior := Around(guess, looseCells*m.resolution, looseTurn)
	match := refine(m.prepare(c.submap).submap, m.resolution, returns, guess, prior)
	if match.Fit < share*max(m.front.usualFit, poorFit) || match.Pose.Pos().Dist(guess.Pos()) > (sureCells+1)*m.resolution {
		return posegraph.Edge{}, false
	}
	// The edge starts at the keyframe that turns out to be nearest.
	from, last := c.Index, m.frozen[c.submap].last
	for i := max(last-submapMemory, 0); i <= last; i++ {
		if m.keyframes[i].local.Pos().Dist(match.Pose.Pos()) < m.keyframes[from].local.Pos().Dist(match.Pose.Pos()) {
			from = i
		}
	}
	warp, twist := square(warpCells*m.resolution), square(warpTurn)
	doubt := covariance(match, prior).Add(geom.Diagonal(warp, warp, twist))
	if _, minor, axis := match.Information.Ellipse(); minor < handful/square(matchCells*m.resolution) {
		blind := geom.P(0, 0, -match.Pose.Theta).Frame().Rotate(axis.Perp())
		doubt.AddOuter([3]float64{blind.X, blind.Y}, square(looseCells*m.resolution))
	}
	return posegraph.Edge{
		From: from, To: len(m.keyframes) - 1, Motion: m.keyframes[from].local.Between(match.Pose), Closure: true,
		Covariance: doubt,
	}, true
}

// searchFor looks for the robot's surroundings, not just its scan, in a
// candidate's submap. It finds nothing unless one pose stands out from all others.
func (m *Mapper) searchFor(c candidate, sight float64, returns []mapping.Return) (posegraph.Edge, bool) {
	const (
		// The score must be this share of the usual fit, which is taken to be at least
		// poorFit. Among trees and cars, no scan fits as well as one does indoors.
		share, poorFit = 0.47, 0.7
		// A second peak with this share of the best score, apartCells away, spoils it.
		rival, apartCells = 0.9, 10
		// The surroundings are thinned to mostPoints, at least thinCells apart.
		mostPoints, thinCells = 150, 4
		// The heading is searched spareTurn beyond its doubt, up to widestTurn.
		spareTurn, widestTurn = 0.05, 0.8
		// A peak is good to about a step of the search.
		stepTurn = 0.05
		// The expected pose stands if it has this share of the peak's fit.
		nearly = 0.85
		// A pose further off than the graph allows for must have this share of the usual fit.
		convincing = 0.65
	)
	p, cloud := m.prepare(c.submap), m.front.submap.cloud(m.front.pose, sight)
	middle := m.keyframes[max(m.frozen[c.submap].last-submapKeys, 0)].local.Pos()
	if p.pyramid == nil {
		p.pyramid = p.submap.pyramid(middle, m.frozen[c.submap].sight+sightCells*m.resolution)
	}
	centre, reach := m.window(c)
	least := share * max(m.front.usualFit, poorFit)
	peaks := p.pyramid.Search(Query{
		Points: Thin(cloud, thinCells*m.resolution, mostPoints), Centre: centre, Reach: geom.V(reach, reach), Turn: min(c.turn+spareTurn, widestTurn),
		Least: least * rival, Rival: rival, Most: 2, Apart: apartCells * m.resolution,
	})
	if len(peaks) != 1 || peaks[0].Score < least {
		return posegraph.Edge{}, false
	}
	settle := func(from geom.Pose) Match {
		return refine(p.submap, m.resolution, cloud, from, Around(from, stepCells*m.resolution, stepTurn))
	}
	// The search favours poses that overlap the submap most, so it must do clearly
	// better than the pose that was expected anyway.
	best, expected := settle(peaks[0].Pose), settle(m.expected(c))
	surprising := best.Pose.Pos().Dist(m.expected(c).Pos()) > c.reach
	if expected.Fit > nearly*best.Fit {
		best = expected
	} else if surprising && best.Fit < convincing*m.front.usualFit || m.contradicts(p.submap, best.Pose) {
		return posegraph.Edge{}, false
	}
	return m.closure(c, best.Pose, returns)
}

// contradicts reports whether the latest keyframes, with the newest at a pose in an
// old submap, see through its walls. In a maze many places have walls in common, but
// only the right one also has its openings where the robot sees them.
func (m *Mapper) contradicts(old *submap, pose geom.Pose) bool {
	const stride = 4
	newest := len(m.keyframes) - 1
	shift := pose.Compose(m.keyframes[newest].local.Inverse())
	borneOut, seenThrough := map[*surfel]bool{}, map[*surfel]bool{}
	for i := newest; i >= max(newest-submapKeys, 0); i -= stride {
		sweep, frame := m.Sweep(i), shift.Compose(m.keyframes[i].local).Frame()
		for _, r := range sweep.Returns {
			if s := old.nearest(frame.Apply(r.Point), frame.Rotate(r.Normal), 2*m.resolution); s != nil {
				borneOut[s] = true
			}
		}
		for j := range old.surfels {
			if s := &old.surfels[j]; s.hits > 3 && sweep.SeesThrough(frame.Local(s.point), 3*m.resolution) {
				seenThrough[s] = true
			}
		}
	}
	// Where scans fit less well anyway, as among people and glass, more is let pass.
	return float64(len(seenThrough)) > (0.04+max(1-m.front.usualFit, 0))*float64(len(borneOut))
}

// window returns the square of a candidate's submap in which to search.
func (m *Mapper) window(c candidate) (centre geom.Pose, reach float64) {
	// A slip that went unseen can put the robot further off than the graph allows
	// for: by one part in slipIn of the way, up to slipCells, and at most twice as far.
	const slipIn, slipCells = 20, 30
	reach = c.reach + min(slipCells*m.resolution, c.PathLength/slipIn, c.reach)
	// However great the doubt, a match is possible only near the submap.
	centre, excess := m.expected(c), max(reach-widestCells*m.resolution, 0)
	toward := m.keyframes[c.Index].local.Pos().Sub(centre.Pos())
	return centre.Plus([3]float64{geom.Clamp(toward.X, -excess, excess), geom.Clamp(toward.Y, -excess, excess), 0}), reach - excess
}

// confirm adds a closure from a search, and reports whether it did. One that could
// be of a like place, being unexpected or from a wide search, waits until another agrees.
func (m *Mapper) confirm(c candidate, e posegraph.Edge) bool {
	// A search within narrowCells is not wide. A doubted closure waits for patience keyframes.
	const narrowCells, patience = 30, 4 * submapKeys
	off := m.expected(c).Pos().Dist(m.keyframes[e.From].local.Compose(e.Motion).Pos())
	if c.reach < narrowCells*m.resolution && off < sureCells*m.resolution {
		m.link(e)
		return true
	}
	doubted := slices.DeleteFunc(slices.Clone(m.closer.doubted), func(old posegraph.Edge) bool { return old.To < e.To-patience })
	i := slices.IndexFunc(doubted, func(old posegraph.Edge) bool { return m.agree(old, e) })
	if i < 0 {
		m.closer.doubted = append(doubted, e)
		return false
	}
	m.link(doubted[i])
	m.link(e)
	m.closer.doubted = slices.Delete(doubted, i, i+1)
	return true
}

// agree reports whether two closures, made from different places, put the robot in the same one.
func (m *Mapper) agree(first, second posegraph.Edge) bool {
	const (
		apartCells = 20
		// They may differ by sureCells and a share of the distance between them, and by a turn.
		share, turn = 0.02, 0.04
	)
	since := m.keyframes[first.To].local.Between(m.keyframes[second.To].local)
	byFirst := m.graph.Poses[first.From].Compose(first.Motion).Compose(since)
	miss := byFirst.Between(m.graph.Poses[second.From].Compose(second.Motion))
	apart := since.Pos().Len()
	return apart > apartCells*m.resolution && miss.Pos().Len() < sureCells*m.resolution+share*apart && math.Abs(miss.Theta) < turn
}
