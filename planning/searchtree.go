package planning

import "gridrover/geom"

// searchTree holds what a grid search knows of each cell: its gscore, the move from
// its parent, and whether it is in the closed set. Cells are named by their index.
type searchTree struct {
	labels []label
	// generation is that of the present search, shifted to lie just above a gscore.
	generation label
}

// A label packs the record of one cell into a word, for speed. From the top bit down:
//
//	generation (11) | gscore (48) | closed (1) | move from the parent (4)
//
// Generations count down, so every label of this search is lower than those that
// earlier searches left. One comparison thus asks both "is this cell new?" and "is
// this path cheaper?". The gscore has room for 100 million steps of the highest cost.
type label uint64

const (
	closedBit       label = 1 << 4
	gscoreShift           = 5
	gscoreBits            = 48
	generationShift       = gscoreShift + gscoreBits
	unreached             = ^label(0)
)

func (l label) gscore() int64  { return int64(l & (1<<generationShift - 1) >> gscoreShift) }
func (l label) isClosed() bool { return l&closedBit != 0 }

// arrival returns the move from the cell's parent to the cell.
func (l label) arrival() move { return move(l & (closedBit - 1)) }

// isBetter reports whether l has a lower gscore than old, or old is from an earlier search.
func (l label) isBetter(old label) bool { return l>>gscoreShift < old>>gscoreShift }

// newLabel returns the label of an open cell.
func (t *searchTree) newLabel(gscore int64, arrival move) label {
	return (t.generation|label(gscore))<<gscoreShift | label(arrival)
}

// reset leaves only a root, with a gscore of 0. It rarely has to touch the other labels.
func (t *searchTree) reset(m *Costmap, root int) {
	if len(m.costs) > len(t.labels) {
		// The extra quarter saves reallocating each time that a map grows a little.
		t.labels = make([]label, max(len(m.costs), len(t.labels)*5/4))
		t.generation = 0
	}
	if t.generation == 0 {
		for i := range t.labels {
			t.labels[i] = unreached
		}
		t.generation = unreached >> generationShift << gscoreBits
	}
	t.generation -= 1 << gscoreBits
	t.labels[root] = t.newLabel(0, noMove)
}

// contains reports whether the present search has reached a cell.
func (t *searchTree) contains(index int) bool {
	return t.labels[index]>>generationShift == t.generation>>gscoreBits
}

// close puts a cell in the closed set.
func (t *searchTree) close(index int) { t.labels[index] |= closedBit }

// relax records a path that enters a cell by a move, if it is the first or the cheapest
// so far, and reports whether it is. The cell is then no longer closed.
func (t *searchTree) relax(index int, gscore int64, by move) bool {
	if t.generation|label(gscore) >= t.labels[index]>>gscoreShift {
		return false
	}
	t.labels[index] = t.newLabel(gscore, by)
	return true
}

// path follows the parents back from the cell of to as far as the root: once to count
// the points, and once to write them. It writes over an old path if there is room.
func (t *searchTree) path(old Path, m *Costmap, from, to geom.Vec) Path {
	cell, offsets := m.lattice.Cell(to), m.offsets()
	count := 1
	for index := m.index(cell); t.labels[index].arrival() != noMove; count++ {
		index -= offsets[t.labels[index].arrival()]
	}
	count = max(count, 2)
	if count > cap(old) {
		old = make(Path, count)
	}
	path := old[:count]
	for i := count - 2; i > 0; i-- {
		step := steps[t.labels[m.index(cell)].arrival()]
		cell = geom.C(cell.X-step.X, cell.Y-step.Y)
		path[i] = m.lattice.Centre(cell)
	}
	path[0], path[count-1] = from, to
	return path
}
