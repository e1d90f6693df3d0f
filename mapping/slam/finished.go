package slam

import (
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
)

// finished is a submap as it was at keyframe last.
type finished struct {
	surfels []surfel
	last    int
	// viewRange is how far the robot could see then.
	viewRange float64
}

// prepared is a finished submap with its index and, once it has been searched, its pyramid.
type prepared struct {
	index   int
	submap  *submap
	pyramid *Pyramid
}

// finishSubmap keeps a copy of the submap if one is due, and drops its old surfels.
func (m *Mapper) finishSubmap(returns []mapping.Return) {
	if n := len(m.keyframes); n%submapKeyframes == 0 {
		m.closer.lastSearched = append(m.closer.lastSearched, 0)
		surfels := m.front.submap.since(n - submapMemory)
		m.finished = append(m.finished, finished{surfels, n - 1, m.viewRange(returns)})
		m.front.submap = newSubmap(m.resolution, surfels)
	}
}

// prepare returns a finished submap with its index, from a cache if it was used lately.
func (m *Mapper) prepare(index int) *prepared {
	const cacheSize = 16
	c := &m.closer
	var p *prepared
	if i := slices.IndexFunc(c.cache, func(p *prepared) bool { return p.index == index }); i >= 0 {
		p = c.cache[i]
		c.cache = slices.Delete(c.cache, i, i+1)
	} else {
		p = &prepared{index: index, submap: newSubmap(m.resolution, m.finished[index].surfels)}
	}
	c.cache = append(c.cache[max(len(c.cache)-cacheSize+1, 0):], p)
	return p
}

// viewRange returns a distance within which most of what the robot sees lies. It is a
// margin times the range that two thirds of the returns are within, between bounds.
func (m *Mapper) viewRange(returns []mapping.Return) float64 {
	const margin, maxViewCells = 1.5, 4 * minViewCells
	ranges := []float64{0}
	for _, r := range returns {
		ranges = append(ranges, r.Point.Len())
	}
	slices.Sort(ranges)
	return geom.Clamp(margin*ranges[len(ranges)*2/3], minViewCells*m.resolution, maxViewCells*m.resolution)
}
