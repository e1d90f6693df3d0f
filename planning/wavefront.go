package planning

import (
	"slices"

	"gridrover/geom"
)

// wavefront sends waves out from the goal, which number each cell with its
// distance, and then walks downhill from the start (Barraquand and Latombe, "Robot motion
// planning: a distributed representation approach", 1991). The path is a shortest one:
// all cells that are not Blocked count the same.
//
// Wave k holds the cells between k and k + 1 straight steps from the goal. No step
// is shorter than that, so a wave needs no sorting, and none is twice as long, so
// it only feeds the next two.
type wavefront struct {
	Reporter
	tree  searchTree
	waves [3][]int32
}

func newWavefront(Settings, uint64) Planner { return new(wavefront) }

func (w *wavefront) Clone() Planner { return new(wavefront) }

func (w *wavefront) Plan(m *Costmap, from, to geom.Vec) (Path, error) {
	start, goal, err := m.EndCells(from, to)
	if err != nil {
		return nil, err
	}
	if !w.spread(m, m.index(goal), m.index(start)) {
		return nil, ErrNoPath
	}
	path := w.tree.path(nil, m, to, from)
	slices.Reverse(path)
	return path, nil
}

// spread sends out waves until one reaches the start, and reports whether one did.
func (w *wavefront) spread(m *Costmap, goal, start int) bool {
	offsets := m.offsets()
	w.tree.reset(m, goal)
	w.waves = [3][]int32{append(w.waves[0][:0], int32(goal)), w.waves[1][:0], w.waves[2][:0]}

	for k := 0; len(w.waves[k%3])+len(w.waves[(k+1)%3]) > 0; k++ {
		for _, member := range w.waves[k%3] {
			current := int(member)
			node := w.tree.labels[current]
			if node.isClosed() {
				continue
			}
			w.tree.close(current)
			w.reportCell(m, Closed, current, current)
			if current == start {
				return true
			}
			for move := range m.neighbours(current).canonical(node.arrival()).all {
				neighbour := current + offsets[move]
				distance := node.gscore() + stepLengths[move]
				if w.tree.relax(neighbour, distance, move) {
					wave := &w.waves[uint64(distance)/straight%3]
					*wave = append(*wave, int32(neighbour))
					w.reportCell(m, Opened, neighbour, current)
				}
			}
		}
		w.waves[k%3] = w.waves[k%3][:0]
	}
	return false
}
