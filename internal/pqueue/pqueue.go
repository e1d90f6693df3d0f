// Package pqueue is a priority queue: a binary heap that, unlike container/heap,
// does not allocate for each item.
package pqueue

import "slices"

// Key orders items by Priority, and those of equal priority by TieBreak.
type Key struct{ Priority, TieBreak float64 }

// Less reports whether k comes before other.
func (k Key) Less(other Key) bool {
	return k.Priority < other.Priority || k.Priority == other.Priority && k.TieBreak < other.TieBreak
}

// Queue gives back items in order of rising key. Items with equal keys come in an
// order that depends only on the calls made. The zero value is empty.
type Queue[T any] struct{ heap []entry[T] }

type entry[T any] struct {
	item T
	key  Key
}

// Len returns the number of items waiting.
func (q *Queue[T]) Len() int { return len(q.heap) }

// Clear empties the queue, and keeps its memory for reuse.
func (q *Queue[T]) Clear() { q.heap = q.heap[:0] }

// Clone returns an independent copy.
func (q *Queue[T]) Clone() Queue[T] { return Queue[T]{slices.Clone(q.heap)} }

// MinKey returns the key of the item that Pop would return. There must be one.
func (q *Queue[T]) MinKey() Key { return q.heap[0].key }

// Push adds an item with a TieBreak of 0.
func (q *Queue[T]) Push(item T, priority float64) { q.PushKey(item, Key{Priority: priority}) }

// PushKey adds an item.
func (q *Queue[T]) PushKey(item T, key Key) {
	q.heap = append(q.heap, entry[T]{})
	heap, i := q.heap, len(q.heap)-1
	for ; i > 0 && key.Less(heap[(i-1)/2].key); i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = entry[T]{item, key}
}

// Pop removes and returns the item with the lowest key. There must be one.
func (q *Queue[T]) Pop() (item T, priority float64) {
	heap, n := q.heap, len(q.heap)-1
	top, last := heap[0], heap[n]
	i := 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && heap[child+1].key.Less(heap[child].key) {
			child++
		}
		if !heap[child].key.Less(last.key) {
			break
		}
		heap[i] = heap[child]
	}
	heap[i] = last
	q.heap = heap[:n]
	return top.item, top.key.Priority
}
