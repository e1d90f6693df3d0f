package planning

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"gridrover/geom"
)

// The lengths of the two kinds of step. Their ratio is √2 to eight digits, and
// as whole numbers they add up alike in any order, so ties are exact.
const (
	straight = 5741
	diagonal = 8119
)

// A move is an index into steps, or noMove for the cell where a search starts.
type move uint8

const noMove move = 8

// steps leads to the eight neighbours of a cell, in their order in memory.
var (
	steps       = [8]geom.Cell{{X: -1, Y: -1}, {Y: -1}, {X: 1, Y: -1}, {X: -1}, {X: 1}, {X: -1, Y: 1}, {Y: 1}, {X: 1, Y: 1}}
	stepLengths = [8]int64{diagonal, straight, diagonal, straight, straight, diagonal, straight, diagonal}
)

// offsets returns how far each move goes in the slice of cells.
func (l *layout) offsets() (offsets [8]int) {
	for i, step := range steps {
		offsets[i] = step.Y*l.stride + step.X
	}
	return offsets
}

// moveSet has one bit for each move.
type moveSet uint8

// all yields the moves of the set, lowest first.
func (s moveSet) all(yield func(move) bool) {
	for ; s != 0; s &= s - 1 {
		if !yield(move(bits.TrailingZeros8(uint8(s)) & 7)) { // The mask saves bounds checks.
			return
		}
	}
}

func (s moveSet) has(step geom.Cell) bool { return s>>slices.Index(steps[:], step)&1 != 0 }

// neighbourhood holds the costs of a cell's eight neighbours, a byte for each move, so
// that all eight are tested at once.
type neighbourhood uint64

// neighbours returns the neighbourhood of the cell at an index.
func (m *Costmap) neighbours(index int) neighbourhood {
	// Each load takes three cells of a row, and a fourth byte that is masked off.
	below := binary.LittleEndian.Uint32(m.costs[index-m.stride-1:])
	level := binary.LittleEndian.Uint32(m.costs[index-1:])
	above := binary.LittleEndian.Uint32(m.costs[index+m.stride-2:])
	return neighbourhood(below&0xffffff|level<<24) | neighbourhood(level>>16&0xff|above&^0xff)<<32
}

// blockedBytes has 1 in each byte that is Blocked, and 0 in the others. Only a
// byte of all ones has its top bit set and also carries into it.
func (n neighbourhood) blockedBytes() neighbourhood {
	const ones = 0x0101010101010101
	return (n&(0x7f*ones) + ones) & n >> 7 & ones
}

// walls returns the moves that end in a blocked cell. The product gathers the
// lowest bit of every byte into the top byte.
func (n neighbourhood) walls() moveSet { return moveSet(n.blockedBytes() * 0x0102040810204080 >> 56) }

// isUniform reports whether every neighbour is either Clear or Blocked.
func (n neighbourhood) isUniform() bool { return n == n.blockedBytes()*neighbourhood(Blocked) }

// legal returns all the moves that may be made.
func (n neighbourhood) legal() moveSet { return canonicalMoves[noMove][n.walls()] }

// canonical returns the moves that a shortest path may make after the given one.
func (n neighbourhood) canonical(arrival move) moveSet { return canonicalMoves[arrival][n.walls()] }

// successors returns the moves that a cheapest path may make after the given one.
func (n neighbourhood) successors(arrival move) moveSet {
	if !n.isUniform() {
		arrival = noMove // Where costs differ, any legal move may be the best.
	}
	return canonicalMoves[arrival][n.walls()]
}

// canonicalMoves[arrival][walls] holds the moves to try from a cell that a search
// entered by the given move. For noMove, those are all the legal ones.
//
// Where cells cost the same, a great many paths are equally short. It is enough
// to follow the one that takes its diagonal steps first, which leaves about one
// move a cell instead of eight (Sturtevant and Rabin, "Canonical orderings on
// grids", 2016).
var canonicalMoves = func() (table [noMove + 1][256]moveSet) {
	for arrival := range table {
		for walls := range table[arrival] {
			for i, step := range steps {
				if isLegal(step, moveSet(walls)) && (move(arrival) == noMove || isCanonical(steps[arrival], step, moveSet(walls))) {
					table[arrival][walls] |= 1 << i
				}
			}
		}
	}
	return table
}()

func isDiagonal(step geom.Cell) bool { return step.X != 0 && step.Y != 0 }

// isLegal reports whether a step neither enters a wall nor cuts the corner of one.
func isLegal(step geom.Cell, walls moveSet) bool {
	if isDiagonal(step) && (walls.has(geom.C(step.X, 0)) || walls.has(geom.C(0, step.Y))) {
		return false
	}
	return !walls.has(step)
}

// isCanonical reports whether next may follow last on a shortest path that takes
// its diagonal steps as early as it can.
func isCanonical(last, next geom.Cell, walls moveSet) bool {
	if next == last {
		return true
	}
	if isDiagonal(last) {
		return next == geom.C(last.X, 0) || next == geom.C(0, last.Y)
	}
	// A straight run turns only round the end of a wall that it has just passed.
	for _, side := range [2]geom.Cell{{X: -last.Y, Y: last.X}, {X: last.Y, Y: -last.X}} {
		if next == side || next == last.Add(side) {
			return walls.has(geom.C(side.X-last.X, side.Y-last.Y))
		}
	}
	return false
}

// stepCost returns the cost of a move into the cell at an index.
func (m *Costmap) stepCost(by move, into int) int64 {
	return stepLengths[by] * Cost(m.costs[into]).weight()
}
