package track

import (
	"cmp"
	"slices"

	"gridrover/geom"
)

// A lidar at the height of a shin sees a person as two small clusters, which take turns
// to move and often hide each other. This file joins them into one.

const (
	// A leg is between these widths, in metres. Anything thinner is taken for a post.
	minLegWidth, maxLegWidth = 0.05, 0.22
	// maxStride is the furthest that a person's legs are apart, in metres.
	maxStride = 0.55
	// personRadius is that of a person whose body the lidar does not show, in metres.
	personRadius = 0.2
)

// legPair is what two legs show of a person.
type legPair struct {
	// centre is half way between the legs, and reach is the distance from there to their outer sides.
	centre geom.Vec
	reach  float64
}

// splitLegs cuts a run wherever the lidar sees between two of its returns, if all the parts are as narrow as legs.
func (s *scene) splitLegs(run []int) [][]int {
	var parts [][]int
	start := 0
	for end := 1; end <= len(run); end++ {
		if end < len(run) && !s.seesBetween(run[end-1], run[end]) {
			continue
		}
		if s.breadth(run[start:end]) > maxLegWidth {
			return [][]int{run}
		}
		parts, start = append(parts, run[start:end]), end
	}
	if !slices.ContainsFunc(parts, func(part []int) bool { return s.breadth(part) >= minLegWidth }) {
		return [][]int{run}
	}
	return parts
}

// seesBetween reports whether a beam between two returns goes well beyond both.
func (s *scene) seesBetween(i, j int) bool {
	const maxDropouts = 4 // More beams in a row with no return are open space.
	scan, from, to := s.sweep.Scan, s.sweep.Returns[i].Beam, s.sweep.Returns[j].Beam
	beyond := max(scan.Ranges[from], scan.Ranges[to]) + minDepthStep + gateSigmas*s.noise
	missing := 0
	for beam := (from + 1) % len(scan.Ranges); beam != to; beam = (beam + 1) % len(scan.Ranges) {
		if !scan.Returned(beam) {
			missing++
		} else if scan.Ranges[beam] > beyond {
			return true
		}
	}
	return missing > maxDropouts
}

// breadth returns the extent of some returns across the line of sight, which noise in their ranges does not affect.
func (s *scene) breadth(returns []int) float64 {
	first, last := s.points[returns[0]].Sub(s.sensor), s.points[returns[len(returns)-1]].Sub(s.sensor)
	return first.Unit().Dist(last.Unit()) * min(first.Len(), last.Len())
}

// leg is a cluster that is narrow enough to be one.
type leg struct {
	cluster         int
	centre          geom.Vec
	breadth, radius float64
}

func (s *scene) legs(clusters []cluster) (legs []leg) {
	for i := range clusters {
		c := &clusters[i]
		breadth := s.breadth(c.returns)
		if c.edges == 0 || breadth > maxLegWidth || c.width() > maxLegWidth+gateSigmas*s.noise {
			continue
		}
		radius := min(breadth+s.spacing(c.middle()), maxLegWidth) / 2
		legs = append(legs, leg{i, s.behind(c, radius), breadth, radius})
	}
	return legs
}

// pairLegs joins the clusters that are two legs of one person. It takes the closest pairs
// first, and prefers one that is centred where a person is expected.
func (s *scene) pairLegs(clusters []cluster, expected []geom.Vec) []cluster {
	type candidate struct {
		a, b leg
		cost float64
	}
	var candidates []candidate
	legs := s.legs(clusters)
	for i, a := range legs {
		for _, b := range legs[i+1:] {
			stride := a.centre.Dist(b.centre)
			if stride > maxStride || max(a.breadth, b.breadth) < minLegWidth || !mayBeLegs(&clusters[a.cluster], &clusters[b.cluster]) {
				continue
			}
			miss := personRadius
			for _, at := range expected {
				miss = min(miss, at.Dist(a.centre.Lerp(b.centre, 0.5)))
			}
			candidates = append(candidates, candidate{a, b, stride + miss})
		}
	}
	slices.SortStableFunc(candidates, func(p, q candidate) int { return cmp.Compare(p.cost, q.cost) })

	var joined []cluster
	paired := make([]bool, len(clusters))
	for _, c := range candidates {
		if !paired[c.a.cluster] && !paired[c.b.cluster] {
			paired[c.a.cluster], paired[c.b.cluster] = true, true
			joined = append(joined, join(clusters, c.a, c.b))
		}
	}
	for i, c := range clusters {
		if !paired[i] {
			joined = append(joined, c)
		}
	}
	return joined
}

// mayBeLegs reports whether two clusters have come on to empty ground, and are in full view
// but for one edge, which the other leg may hide.
func mayBeLegs(a, b *cluster) bool {
	const minEdges = 3
	return (a.onFreeGround || b.onFreeGround) && a.edges+b.edges >= minEdges
}

func join(clusters []cluster, a, b leg) cluster {
	first, second := &clusters[a.cluster], &clusters[b.cluster]
	return cluster{
		returns: slices.Concat(first.returns, second.returns), points: slices.Concat(first.points, second.points),
		edges: 2, onFreeGround: true,
		legs: &legPair{a.centre.Lerp(b.centre, 0.5), (a.centre.Dist(b.centre) + a.radius + b.radius) / 2},
	}
}
