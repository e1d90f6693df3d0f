package tour

import "math/bits"

// stopSet has one bit for each stop.
type stopSet uint32

// Masking a stop with stopMask changes nothing, but it lets the compiler leave out
// the bounds check on an array of maxSetSize.
const (
	stopBits   = 5
	maxSetSize = 1 << stopBits
	stopMask   = maxSetSize - 1
)

// first returns the lowest stop of a set that is not empty.
func (s stopSet) first() int { return bits.TrailingZeros32(uint32(s)) & stopMask }

// members yields the stops of the set, lowest first.
func (s stopSet) members(yield func(int) bool) {
	for s != 0 && yield(s.first()) {
		s &= s - 1
	}
}

// stopDistances holds d(i, j) for each pair of stops.
type stopDistances [maxSetSize][maxSetSize]int32

func newStopDistances(dist [][]int) *stopDistances {
	d := new(stopDistances)
	for i, row := range dist[1:] {
		for j, distance := range row[1:] {
			d[i][j] = int32(distance)
		}
	}
	return d
}

// costTable holds Held and Karp's C(S, j).
type costTable struct {
	// costs holds each C(S, j) plus one, or 0 where it was left out.
	costs  []int32
	stride int
	// used marks the sets S that have some C(S, j).
	used   []bool
	buffer [MaxExact]entry
}

// entry is C(S, stop) for some set S.
type entry struct{ stop, cost int32 }

func newCostTable(stops int) *costTable {
	const padding = 80 // Entries that lie a power of two apart would compete for the same cache lines.
	stride := 1<<(stops-1) + padding
	return &costTable{costs: make([]int32, stops*stride), stride: stride, used: make([]bool, 1<<stops)}
}

// index drops the bit of j, which is always in s. That halves the table.
func (t *costTable) index(s stopSet, j int) int {
	below := stopSet(1)<<(j&stopMask) - 1
	return j*t.stride + int(s&below|s>>1&^below)
}

func (t *costTable) has(s stopSet) bool { return t.used[s] }

func (t *costTable) set(s stopSet, j int, cost int32) {
	t.costs[t.index(s, j)] = cost + 1
	t.used[s] = true
}

// row returns every C(s, j) that the table has. It is valid until the next call.
func (t *costTable) row(s stopSet) []entry {
	row := t.buffer[:0]
	for j := range s.members {
		if stored := t.costs[t.index(s, j)]; stored > 0 {
			row = append(row, entry{int32(j), stored - 1})
		}
	}
	return row
}
