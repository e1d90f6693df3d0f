package planning

import (
	"math"

	"gridrover/geom"
)

// A straight run is followed for at most maxRun cells at a time, so the open set
// never spans more than bandCount bands.
const (
	maxRun    = 24
	bandCount = 32
)

// Flood measures the shortest path from one cell to the others, by the moves of
// A* but by length alone: all cells that are not Blocked cost the same.
//
// The zero value is ready to use. Once its buffers have grown, it allocates nothing.
type Flood struct {
	layout
	tree searchTree
	// bands is the open set. Band k, kept in bands[k % bandCount], lists the open
	// cells that are between k and k + 1 straight steps away.
	bands     [bandCount][]int32
	openCount int
	// nearest is the first band not yet expanded. Up to and in it, distances are final.
	nearest int64
}

// Fill floods m from a cell. Given targets, it stops as soon as it has measured
// them all, and cells beyond the farthest may be left unreached; a target that
// cannot be reached makes it flood everything. From a Blocked cell it reaches
// nothing.
//
// This is Dijkstra's algorithm without the sorting. No step is shorter than a
// band is wide, so the cells of the nearest band cannot improve each other and
// may be taken in any order (Dinitz, "Economical algorithms for finding
// shortest paths in a network", 1978).
func (f *Flood) Fill(m *Costmap, from geom.Cell, targets ...geom.Cell) {
	f.fill(m, from, math.MaxInt64, targets)
}

// FillWithin is Fill for the cells that are at most some straight steps away.
func (f *Flood) FillWithin(m *Costmap, from geom.Cell, steps int) { f.fill(m, from, int64(steps), nil) }

func (f *Flood) fill(m *Costmap, from geom.Cell, steps int64, targets []geom.Cell) {
	f.layout = m.layout
	f.openCount, f.nearest = 0, 0
	for i := range f.bands {
		f.bands[i] = f.bands[i][:0]
	}
	if m.At(from) == Blocked {
		f.bounds = geom.Bounds{} // No cell has a length.
		return
	}
	f.tree.reset(m, m.index(from))
	f.open(m.index(from), 0)
	for offsets := m.offsets(); f.openCount > 0; f.nearest++ {
		if f.nearest >= steps {
			return
		}
		for len(targets) > 0 && f.settled(targets[0]) {
			targets = targets[1:]
			if len(targets) == 0 {
				return
			}
		}
		band := &f.bands[f.nearest%bandCount]
		for _, index := range *band {
			f.expand(m, int(index), &offsets)
		}
		f.openCount -= len(*band)
		*band = (*band)[:0]
	}
	f.nearest = math.MaxInt64
}

// open puts a cell in the band for its distance.
func (f *Flood) open(index int, distance int64) {
	band := &f.bands[uint64(distance)/straight%bandCount]
	*band = append(*band, int32(index))
	f.openCount++
}

func (f *Flood) expand(m *Costmap, current int, offsets *[8]int) {
	node := f.tree.labels[current]
	for move := range m.neighbours(current).canonical(node.arrival()).all {
		neighbour := current + offsets[move]
		distance := node.gscore() + stepLengths[move]
		if stepLengths[move] == straight {
			f.run(m.costs, neighbour, offsets[move], f.tree.newLabel(distance, move))
		} else if f.tree.relax(neighbour, distance, move) {
			f.open(neighbour, distance)
		}
	}
}

// run labels cells in a straight line, from the one at an index on. Unless the line
// has just passed a wall, the only canonical move is straight ahead. So most cells are
// dealt with here and never enter the open set.
func (f *Flood) run(costs []byte, index, offset int, l label) {
	labels, sideways := f.tree.labels, f.stride+1-max(offset, -offset)
	for n := 1; Cost(costs[index]) != Blocked && l.isBetter(labels[index]); n++ {
		labels[index] = l
		behind := index - offset
		if n == maxRun || Cost(costs[behind-sideways]) == Blocked || Cost(costs[behind+sideways]) == Blocked {
			f.open(index, l.gscore())
			return
		}
		index += offset
		l += straight << gscoreShift
	}
}

// settled reports whether the distance to a cell is final.
func (f *Flood) settled(c geom.Cell) bool {
	if !f.bounds.Contains(c) {
		return false
	}
	index := f.index(c)
	return f.tree.contains(index) && f.tree.labels[index].gscore()/straight <= f.nearest
}

// Length returns the length, in metres, of the shortest path to c that the last
// Fill found, centre to centre. It is +Inf if c was not reached.
func (f *Flood) Length(c geom.Cell) float64 {
	if !f.settled(c) {
		return math.Inf(1)
	}
	return float64(f.tree.labels[f.index(c)].gscore()) / straight * float64(f.lattice)
}

// Distances returns the length of the shortest path between each two cells, or +Inf where there is none.
func (f *Flood) Distances(m *Costmap, cells []geom.Cell) [][]float64 {
	lengths := make([][]float64, len(cells))
	for i := range cells {
		lengths[i] = make([]float64, len(cells))
		if i > 0 {
			f.Fill(m, cells[i], cells[:i]...)
		}
		for j := range i {
			lengths[i][j] = f.Length(cells[j])
			lengths[j][i] = lengths[i][j]
		}
	}
	return lengths
}
