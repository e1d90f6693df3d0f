package planning

import (
	"testing"

	"gridrover/internal/pqueue"
)

// BenchmarkOpenSet runs Dijkstra's algorithm over a whole floor, with each kind of
// queue as its open set. The ratio of the two times is the reason to keep bucketQueue.
func BenchmarkOpenSet(b *testing.B) {
	m := rooms(benchSide)
	start, offsets := m.index(m.lattice.Cell(benchFrom)), m.offsets()
	var tree searchTree
	search := func(size func() int, push func(int, int64), pop func() int) {
		tree.reset(m, start)
		for size() > 0 {
			current := pop()
			node := tree.labels[current]
			if node.isClosed() {
				continue
			}
			tree.close(current)
			for move := range m.neighbours(current).successors(node.arrival()).all {
				neighbour := current + offsets[move]
				gscore := node.gscore() + m.stepCost(move, neighbour)
				if tree.relax(neighbour, gscore, move) {
					push(neighbour, gscore)
				}
			}
		}
	}
	b.Run("buckets", func(b *testing.B) {
		var open bucketQueue
		for b.Loop() {
			open.reset(start, 0)
			search(func() int { return open.size }, open.push, open.pop)
		}
	})
	b.Run("heap", func(b *testing.B) {
		var open pqueue.Queue[int]
		push := func(index int, gscore int64) { open.Push(index, float64(gscore)) }
		pop := func() int {
			index, _ := open.Pop()
			return index
		}
		for b.Loop() {
			push(start, 0)
			search(open.Len, push, pop)
		}
	})
}
