package slam

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
)

// surfel is a small piece of surface: the mean of the returns that fell on it.
type surfel struct {
	point geom.Vec
	// normal is the mean of their normals, which is short if few of them had one.
	normal geom.Vec
	// hits and misses count the returns on it and the sweeps that saw through it.
	hits, misses int32
	// seen is the number of the keyframe at which it was last hit.
	seen int32
	// next is 1 + the index of the next surfel in its bucket, or 0.
	next int32
}

// flat reports whether it is a piece of wall, and not a corner or a pole: whether
// its normal has over half of the full length.
func (s *surfel) flat() bool { return s.normal.Dot(s.normal) > 0.5*0.5 }

// solid reports whether it is still believed to be there.
func (s *surfel) solid() bool { return s.hits > s.misses }

const (
	// bucketSide is the number of buckets along each axis. The plane is wrapped on to
	// them, so a submap can have any extent.
	bucketSide = 128
	// A return joins a surfel within mergeCells, and is matched to one within reachCells.
	mergeCells, reachCells = 1.2, 4
	// stepCells is the step in which a submap is searched.
	stepCells = 2
)

// submap is the surfaces seen along a short stretch of the path, with an index
// for finding the one nearest to a point.
type submap struct {
	resolution float64
	surfels    []surfel
	// buckets holds 1 + the index of the first surfel of each, or 0.
	buckets []int32
}

func newSubmap(resolution float64, surfels []surfel) *submap {
	m := &submap{resolution, make([]surfel, 0, len(surfels)), make([]int32, bucketSide*bucketSide)}
	for _, s := range surfels {
		m.add(s)
	}
	return m
}

func (m *submap) clone() *submap {
	return &submap{m.resolution, slices.Clone(m.surfels), slices.Clone(m.buckets)}
}

// reach is how far a return can be from the surfel that it belongs to.
func (m *submap) reach() float64 { return reachCells * m.resolution }

func bucket(c geom.Cell) int { return c.Y&(bucketSide-1)*bucketSide + c.X&(bucketSide-1) }

func (m *submap) add(s surfel) {
	first := &m.buckets[bucket(geom.Lattice(m.reach()).Cell(s.point))]
	s.next = *first
	m.surfels = append(m.surfels, s)
	*first = int32(len(m.surfels))
}

// nearest returns the nearest solid surfel within a distance, at most reach, that
// admits the given normal. A surfel stays in the bucket of its first return, so one
// that has shifted since can be overlooked if it is within that shift of the limit.
func (m *submap) nearest(point, normal geom.Vec, within float64) *surfel {
	var best *surfel
	bestSquared, area := within*within, geom.Lattice(m.reach()).Around(point, within)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			for i := m.buckets[bucket(geom.C(x, y))]; i != 0; {
				s := &m.surfels[i-1]
				if offset := s.point.Sub(point); offset.Dot(offset) < bestSquared && s.solid() && s.admits(normal) {
					best, bestSquared = s, offset.Dot(offset)
				}
				i = s.next
			}
		}
	}
	return best
}

// admits reports whether a return with the given normal, which may be zero, can be of this surface.
func (s *surfel) admits(normal geom.Vec) bool {
	const minCosine = 0.35
	return s.normal.Dot(normal) > minCosine || normal == (geom.Vec{}) || !s.flat()
}

func (m *submap) correspondence(point, normal geom.Vec) (wall, wallNormal geom.Vec, ok bool) {
	// Most returns have a surfel close by, and a small search is quicker.
	s := m.nearest(point, normal, m.resolution)
	if s == nil {
		s = m.nearest(point, normal, m.reach())
	}
	switch {
	case s == nil:
		return wall, wallNormal, false
	case s.flat():
		return s.point, s.normal.Unit(), true
	default:
		// A beam that glances off a wall leaves a lone point too, but one that moves
		// along with the robot. Only a real corner or pole is hit again and again.
		const minHits = 4
		return s.point, normal, normal != (geom.Vec{}) || s.hits >= minHits
	}
}

// insert adds a sweep, made from a pose at the given keyframe.
func (m *submap) insert(pose geom.Pose, sweep *mapping.Sweep, keyframe int) {
	frame := pose.Frame()
	for _, r := range sweep.Sample() {
		point, normal := frame.Apply(r.Point), frame.Rotate(r.Normal)
		s := m.nearest(point, normal, mergeCells*m.resolution)
		if s == nil {
			m.add(surfel{point: point, normal: normal, hits: 1, seen: int32(keyframe)})
			continue
		}
		s.seen = int32(keyframe)
		s.hits = min(s.hits+1, math.MaxInt16)
		s.point, s.normal = s.point.Lerp(point, 1/float64(s.hits)), s.normal.Lerp(normal, 1/float64(s.hits))
	}
}

// clearSeenThrough counts a miss against each surfel that a sweep sees through, so that
// people who walked by leave no walls behind. A few such sweeps undo any number of hits.
func (m *submap) clearSeenThrough(pose geom.Pose, sweep *mapping.Sweep, keyframe int) {
	const sizeCells, hitsPerMiss = 2, 4
	frame := pose.Frame()
	for i := range m.surfels {
		if s := &m.surfels[i]; int(s.seen) < keyframe && s.solid() && sweep.SeesThrough(frame.Local(s.point), sizeCells*m.resolution) {
			s.misses += 1 + s.hits/hitsPerMiss
		}
	}
}

// since returns the solid surfels that were hit at or after a keyframe.
func (m *submap) since(keyframe int) []surfel {
	return slices.DeleteFunc(slices.Clone(m.surfels), func(s surfel) bool { return !s.solid() || int(s.seen) < keyframe })
}

// cloud returns the surfels within a distance of a pose, as if they were one scan from there.
func (m *submap) cloud(pose geom.Pose, distance float64) []mapping.Return {
	var cloud []mapping.Return
	frame, turn := pose.Frame(), geom.P(0, 0, -pose.Theta).Frame()
	for _, s := range m.surfels {
		if s.solid() && s.hits > 1 && s.point.Dist(pose.Pos()) < distance {
			r := mapping.Return{Point: frame.Local(s.point)}
			if s.flat() {
				r.Normal = turn.Rotate(s.normal.Unit())
			}
			cloud = append(cloud, r)
		}
	}
	return cloud
}

// pyramid prepares the surfels within a distance of a point for searching.
func (m *submap) pyramid(centre geom.Vec, distance float64) *Pyramid {
	var points []geom.Vec
	for _, s := range m.surfels {
		if s.solid() && s.point.Dist(centre) < distance {
			points = append(points, s.point)
		}
	}
	return NewPyramid(points, stepCells*m.resolution)
}
