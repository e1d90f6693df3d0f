package planning

import (
	"bytes"
	"iter"

	"gridrover/geom"
)

const chunkSize = 512 // cells

// costSnapshot is a costmap as it once was. It never changes, so copies of it are
// free, and it shares its unchanged chunks with the snapshot before it.
type costSnapshot struct {
	layout
	size   int
	chunks []*[chunkSize]byte
}

// takeSnapshot returns m as it is now.
func takeSnapshot(m *Costmap, earlier costSnapshot) costSnapshot {
	s := costSnapshot{m.layout, len(m.costs), make([]*[chunkSize]byte, (len(m.costs)+chunkSize-1)/chunkSize)}
	for i := range s.chunks {
		if now := m.chunk(i); i < len(earlier.chunks) && bytes.HasPrefix(earlier.chunks[i][:], now) {
			s.chunks[i] = earlier.chunks[i]
		} else {
			s.chunks[i] = new([chunkSize]byte)
			copy(s.chunks[i][:], now)
		}
	}
	return s
}

func (m *Costmap) chunk(i int) []byte {
	return m.costs[i*chunkSize : min((i+1)*chunkSize, len(m.costs))]
}

// restore returns a costmap with these costs.
func (s costSnapshot) restore() *Costmap {
	m := &Costmap{layout: s.layout, costs: make([]byte, s.size)}
	for i, chunk := range s.chunks {
		copy(m.chunk(i), chunk[:])
	}
	return m
}

func (s *costSnapshot) at(c geom.Cell) Cost {
	if !s.bounds.Contains(c) {
		return Blocked
	}
	index := s.index(c)
	return Cost(s.chunks[index/chunkSize][index%chunkSize])
}

// changes yields each cell whose cost in m is different, with its old cost.
func (s costSnapshot) changes(m *Costmap) iter.Seq2[geom.Cell, Cost] {
	return func(yield func(geom.Cell, Cost) bool) {
		if s.layout != m.layout {
			for c := range s.bounds.Union(m.bounds).Cells() {
				if old := s.at(c); old != m.At(c) && !yield(c, old) {
					return
				}
			}
			return
		}
		for i, chunk := range s.chunks {
			if bytes.HasPrefix(chunk[:], m.chunk(i)) {
				continue
			}
			for k, now := range m.chunk(i) {
				if now != chunk[k] && !yield(m.cell(i*chunkSize+k), Cost(chunk[k])) {
					return
				}
			}
		}
	}
}
