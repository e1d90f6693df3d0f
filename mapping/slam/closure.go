package slam

import (
	"cmp"
	"math"
	"slices"

	"gridrover/mapping"
	"gridrover/mapping/posegraph"
)

const (
	// minViewCells is the minimum distance over which surroundings are compared.
	minViewCells = 160
	// maxWindowCells bounds one search for a closure, along each axis.
	maxWindowCells = 300
	// refineCells is the uncertainty in position up to which refining alone finds a closure.
	refineCells = 4
	// closureCells is the length of path that adds as much uncertainty as a closure has.
	closureCells = 20
	// searchSigmas is how many standard deviations a search allows for.
	searchSigmas = 3
)

// closer is the state of the search for loop closures.
type closer struct {
	// unconfirmed are recent closures from wide searches, each waiting for a second that agrees.
	unconfirmed []posegraph.Edge
	// lastSearched holds, for each finished submap, the number of keyframes when it was last searched.
	lastSearched []int
	// cache holds a few finished submaps prepared for matching, the latest used last.
	cache []*prepared
}

// candidate is a loop candidate: an old keyframe that the robot may be near, and the finished submap round it.
type candidate struct {
	posegraph.Projection
	submap int
	// reach and turn bound the error in the robot's pose relative to it.
	reach, turn float64
	// relativeDistance is its distance, as a share of the furthest that a candidate can be.
	relativeDistance float64
}

// closeLoops looks for closures from the newest keyframe, and optimises when that is due. Where the pose
// relative to a candidate is nearly known, ICP is enough. Elsewhere it takes a correlative search.
func (m *Mapper) closeLoops(sweep *mapping.Sweep) {
	const (
		// It looks every few keyframes, among those nearest through the graph.
		interval, nearest = 2, 600
		// Less often it looks through the whole graph, and searches.
		wideInterval = 6
		// Optimising waits until the graph has grown by its size over growthDivisor, which
		// keeps the mean cost of a scan constant.
		growthDivisor = 10
	)
	n := len(m.keyframes)
	if n%interval != 0 {
		return
	}
	wide, limit := n%wideInterval == 0, nearest
	if wide {
		limit = n
	}
	returns := sweep.Sample()
	viewRange := min(m.viewRange(returns), sweep.Scan.MaxRange)
	uncertain := m.closeByRefining(m.candidates(limit, viewRange/2, sweep), returns)
	moved := wide && m.closeBySearching(uncertain, viewRange, returns)
	if moved || n-m.optimisedKeyframes > max(n/growthDivisor, submapKeyframes) {
		m.Optimise()
	}
}

// closeByRefining makes closures to a few of the candidates whose place is nearly
// known. It returns those that need a search, reusing the slice.
func (m *Mapper) closeByRefining(candidates []candidate, returns []mapping.Return) (uncertain []candidate) {
	const tries = 2
	certain := slices.DeleteFunc(slices.Clone(candidates), func(c candidate) bool { return c.reach > refineCells*m.resolution })
	// A closure gains the most where the path through the graph is longest.
	slices.SortStableFunc(certain, func(a, b candidate) int { return cmp.Compare(b.PathLength, a.PathLength) })
	uncertain = slices.DeleteFunc(candidates, func(c candidate) bool { return c.reach <= refineCells*m.resolution })
	for _, c := range certain[:min(len(certain), tries)] {
		if e, ok := m.constraint(c, m.expected(c), returns); ok {
			m.link(e)
		} else {
			uncertain = append(uncertain, c)
		}
	}
	return uncertain
}

// closeBySearching searches a few of the candidates, until one gives a closure. It
// reports whether that puts the robot noticeably far from where it was thought to be.
func (m *Mapper) closeBySearching(candidates []candidate, viewRange float64, returns []mapping.Return) (moved bool) {
	const tries, noticeableCells = 3, 2
	for range min(len(candidates), tries) {
		c := slices.MinFunc(candidates, func(a, b candidate) int { return cmp.Compare(m.searchRank(a), m.searchRank(b)) })
		candidates = slices.DeleteFunc(candidates, func(other candidate) bool { return other.submap == c.submap })
		m.closer.lastSearched[c.submap] = len(m.keyframes)
		if e, ok := m.searchFor(c, viewRange, returns); ok && m.confirm(c, e) {
			return m.graph.Poses[e.From].Compose(e.Motion).Pos().Dist(m.Pose().Pos()) > noticeableCells*m.resolution
		}
	}
	return false
}

// searchRank orders the searches, the lowest first. The nearest candidates, for their uncertainty, are the
// likeliest, but those searched lately rank later, so that each gets searched. One that could
// confirm a waiting closure goes first.
func (m *Mapper) searchRank(c candidate) float64 {
	// A search counts against a submap and its neighbours, fading over fadeKeyframes keyframes.
	const fadeKeyframes, recencyWeight = 4 * submapKeyframes, 0.3
	n, lastSearched := len(m.keyframes), m.closer.lastSearched
	recency := func(submap int) float64 {
		return max(1-float64(n-lastSearched[min(max(submap, 0), len(lastSearched)-1)])/fadeKeyframes, 0)
	}
	rank := c.relativeDistance + recencyWeight*(recency(c.submap)+recency(c.submap-1)/2+recency(c.submap+1)/2)
	if slices.ContainsFunc(m.closer.unconfirmed, func(e posegraph.Edge) bool {
		return e.To > n-submapKeyframes && max(e.From-c.Index, c.Index-e.From) < submapMemory
	}) {
		rank--
	}
	return rank
}

// candidates returns the nearest keyframe of each finished submap that the robot
// may be near, unless the graph already constrains the two closely. It also renews
// the covariance of the pose, if the limit lets it get as far as the first keyframe.
func (m *Mapper) candidates(limit int, near float64, sweep *mapping.Sweep) []candidate {
	// The path through the graph must be this much longer than twice the direct distance.
	const minDetourCells = 40
	newest := len(m.keyframes) - 1
	var found []candidate
	for _, p := range posegraph.Project(m.graph.Edges, m.links, newest, limit, closureCells*m.resolution) {
		if p.Index == 0 {
			m.covariance = p.Covariance
		}
		// This is the submap in whose middle the keyframe lies.
		index := (p.Index + submapKeyframes) / submapKeyframes
		distance := p.Pose.Pos().Len()
		if index >= len(m.finished) || m.finished[index].last > newest-submapKeyframes ||
			p.PathLength < minDetourCells*m.resolution+2*distance {
			continue
		}
		variance, _, _ := p.Covariance.Ellipse()
		reach := searchSigmas * math.Sqrt(variance)
		c := candidate{p, index, reach, searchSigmas * math.Sqrt(p.Covariance[2][2]), distance / (near + reach)}
		// What is in the next room is of no use.
		if c.relativeDistance > 1 || distance > near/2+reach && !sweep.SeesThrough(p.Pose.Pos(), m.resolution) {
			continue
		}
		if i := slices.IndexFunc(found, func(old candidate) bool { return old.submap == index }); i < 0 {
			found = append(found, c)
		} else if distance < found[i].Pose.Pos().Len() {
			found[i] = c
		}
	}
	return found
}

// LoopCandidates returns the keyframes that have an uncertain position relative to the newest.
func (m *Mapper) LoopCandidates() []posegraph.Projection {
	n := len(m.keyframes)
	return slices.DeleteFunc(posegraph.Project(m.graph.Edges, m.links, n-1, n, closureCells*m.resolution), func(p posegraph.Projection) bool {
		variance, _, _ := p.Covariance.Ellipse()
		return variance < square(2*refineCells*m.resolution)
	})
}
