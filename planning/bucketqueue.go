package planning

const (
	bucketWidth = 1 << 12 // about a twentieth of the cost of a straight step
	bucketCount = 1 << 10

	// This fails to compile unless the buckets span more than an fscore can rise in one
	// step: the highest cost of a step, plus the growth of the heuristic.
	_ uint = bucketWidth*(bucketCount-1) - diagonal*(2*clearWeight+uint(Blocked))
)

// bucketQueue is a priority queue of cell indices that takes constant time, for
// priorities that never fall below the last one taken out (Dial, "Shortest-path
// forest with topological ordering", 1969). Priorities within one bucket count
// as equal, and of those the newest comes out first.
//
// BenchmarkOpenSet shows how much faster it is than pqueue.Queue, the binary heap
// that the searches use whose priorities may fall or rise without limit.
type bucketQueue struct {
	heads   [bucketCount]int32 // each bucket is a linked list of entries; 0 ends a list
	entries []queueEntry
	free    int32  // the list of entries that are not in use
	current uint64 // the lowest bucket that may have entries
	size    int
}

type queueEntry struct{ index, next int32 }

// reset leaves just one cell in the queue.
func (q *bucketQueue) reset(index int, priority int64) {
	*q = bucketQueue{entries: append(q.entries[:0], queueEntry{}), current: uint64(priority) / bucketWidth}
	q.push(index, priority)
}

// lowerBound returns a priority that nothing in the queue is below.
func (q *bucketQueue) lowerBound() int64 { return int64(q.current * bucketWidth) }

func (q *bucketQueue) push(index int, priority int64) {
	if q.free == 0 {
		q.free = int32(len(q.entries))
		q.entries = append(q.entries, queueEntry{})
	}
	head, entry := &q.heads[uint64(priority)/bucketWidth%bucketCount], &q.entries[q.free]
	// The first free entry moves to the front of the bucket's list.
	*head, q.free, *entry = q.free, entry.next, queueEntry{int32(index), *head}
	q.size++
}

// pop takes an index from the lowest bucket. The queue must not be empty.
func (q *bucketQueue) pop() int {
	for q.heads[q.current%bucketCount] == 0 {
		q.current++
	}
	head := &q.heads[q.current%bucketCount]
	entry := &q.entries[*head]
	// The bucket's first entry moves to the front of the free list.
	*head, q.free, entry.next = entry.next, *head, q.free
	q.size--
	return int(entry.index)
}
