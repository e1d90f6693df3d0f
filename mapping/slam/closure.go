package slam

import (
	"cmp"
	"math"
	"slices"

	"gridrover/mapping"
	"gridrover/mapping/posegraph"
)

const (
	// sightCells is the least distance over which surroundings are compared.
	sightCells = 160
	// widestCells bounds one search for a closure, along each axis.
	widestCells = 300
	// sureCells is the doubt in position up to which refining alone finds a closure.
	sureCells = 4
	// closureCells is the length of way that adds as much doubt as a closure has.
	closureCells = 20
	// sigmas is how many standard deviations a search allows for.
	sigmas = 3
)

// closer is the state of the search for loop closures.
type closer struct {
	// doubted are recent closures from wide searches, each waiting for a second that agrees.
	doubted []posegraph.Edge
	// tried holds, for each frozen submap, the number of keyframes when it was last searched.
	tried []int
	// ready holds a few frozen submaps prepared for matching, the latest used last. It
	// only saves time.
	ready []*prepared
}

// candidate is an old keyframe that the robot may be near, and the frozen submap round it.
type candidate struct {
	posegraph.Projection
	submap int
	// reach and turn bound the error in the robot's pose relative to it.
	reach, turn float64
	// remoteness is its distance, as a share of the furthest that a candidate can be.
	remoteness float64
}

// closeLoops looks for closures from the newest keyframe, and optimises when that is due.
func (m *Mapper) closeLoops(sweep *mapping.Sweep) {
	const (
		// A try is made every few keyframes, among those nearest through the graph.
		tryEvery, nearest = 2, 600
		// Only some tries go to the far ends of the graph and search widely.
		wideEvery = 6
		// Optimising waits until the graph has grown by one part in growth, which
		// keeps the cost of a scan level.
		growth = 10
	)
	n := len(m.keyframes)
	if n%tryEvery != 0 {
		return
	}
	wide, limit := n%wideEvery == 0, nearest
	if wide {
		limit = n
	}
	sight := min(m.sight(sweep.Returns), sweep.Scan.MaxRange)
	unsure := m.closeByRefining(m.candidates(limit, sight/2, sweep), sweep.Returns)
	moved := wide && m.closeBySearching(unsure, sight, sweep.Returns)
	if moved || n-m.solvedAt > max(n/growth, submapKeys) {
		m.Optimise()
	}
}

// closeByRefining makes closures to a few of the candidates whose place is nearly
// known. It returns those that need a search, reusing the slice.
func (m *Mapper) closeByRefining(candidates []candidate, returns []mapping.Return) (unsure []candidate) {
	const tries = 2
	sure := slices.DeleteFunc(slices.Clone(candidates), func(c candidate) bool { return c.reach > sureCells*m.resolution })
	// The longest way round gains the most from a short cut.
	slices.SortStableFunc(sure, func(a, b candidate) int { return cmp.Compare(b.PathLength, a.PathLength) })
	unsure = slices.DeleteFunc(candidates, func(c candidate) bool { return c.reach <= sureCells*m.resolution })
	for _, c := range sure[:min(len(sure), tries)] {
		if e, ok := m.closure(c, m.expected(c), returns); ok {
			m.link(e)
		} else {
			unsure = append(unsure, c)
		}
	}
	return unsure
}

// closeBySearching searches a few of the candidates, until one gives a closure. It
// reports whether that puts the robot noticeably far from where it was thought to be.
func (m *Mapper) closeBySearching(candidates []candidate, sight float64, returns []mapping.Return) (moved bool) {
	const tries, noticeableCells = 3, 2
	for range min(len(candidates), tries) {
		c := slices.MinFunc(candidates, func(a, b candidate) int { return cmp.Compare(m.reluctance(a), m.reluctance(b)) })
		candidates = slices.DeleteFunc(candidates, func(other candidate) bool { return other.submap == c.submap })
		m.closer.tried[c.submap] = len(m.keyframes)
		if e, ok := m.searchFor(c, sight, returns); ok && m.confirm(c, e) {
			return m.graph.Poses[e.From].Compose(e.Motion).Pos().Dist(m.Pose().Pos()) > noticeableCells*m.resolution
		}
	}
	return false
}

// reluctance orders the searches. The nearest candidates, for their doubt, are the
// likeliest, but those just tried give way so that all have a turn. One that could
// confirm a doubted closure goes first.
func (m *Mapper) reluctance(c candidate) float64 {
	// A search counts against a submap and its neighbours, fading over restKeys keyframes.
	const restKeys, restWeight = 4 * submapKeys, 0.3
	n, tried := len(m.keyframes), m.closer.tried
	rest := func(submap int) float64 {
		return max(1-float64(n-tried[min(max(submap, 0), len(tried)-1)])/restKeys, 0)
	}
	reluctance := c.remoteness + restWeight*(rest(c.submap)+rest(c.submap-1)/2+rest(c.submap+1)/2)
	if slices.ContainsFunc(m.closer.doubted, func(e posegraph.Edge) bool {
		return e.To > n-submapKeys && max(e.From-c.Index, c.Index-e.From) < submapMemory
	}) {
		reluctance--
	}
	return reluctance
}

// candidates returns the nearest keyframe of each frozen submap that the robot
// may be near, unless the graph already ties the two closely. It also renews
// the covariance of the pose, if the limit lets it get as far as the first keyframe.
func (m *Mapper) candidates(limit int, near float64, sweep *mapping.Sweep) []candidate {
	// A closure must save a way of this much more than twice its own length.
	const savedCells = 40
	newest := len(m.keyframes) - 1
	var found []candidate
	for _, b := range posegraph.Project(m.graph.Edges, m.links, newest, limit, closureCells*m.resolution) {
		if b.Index == 0 {
			m.covariance = b.Covariance
		}
		// The submap in whose middle the keyframe lies.
		index := (b.Index + submapKeys) / submapKeys
		distance := b.Pose.Pos().Len()
		if index >= len(m.frozen) || m.frozen[index].last > newest-submapKeys ||
			b.PathLength < savedCells*m.resolution+2*distance {
			continue
		}
		variance, _, _ := b.Covariance.Ellipse()
		reach := sigmas * math.Sqrt(variance)
		c := candidate{b, index, reach, sigmas * math.Sqrt(b.Covariance[2][2]), distance / (near + reach)}
		// What is in the next room is of no use.
		if c.remoteness > 1 || distance > near/2+reach && !sweep.SeesThrough(b.Pose.Pos(), m.resolution) {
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

// LoopCandidates returns the keyframes that are only loosely tied to the newest.
func (m *Mapper) LoopCandidates() []posegraph.Projection {
	n := len(m.keyframes)
	return slices.DeleteFunc(posegraph.Project(m.graph.Edges, m.links, n-1, n, closureCells*m.resolution), func(b posegraph.Projection) bool {
		variance, _, _ := b.Covariance.Ellipse()
		return variance < square(2*sureCells*m.resolution)
	})
}
