package pqueue_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gridrover/internal/pqueue"
)

func TestEachItemComesOutOnceInOrderOfPriority(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var q pqueue.Queue[int]
	var waiting []float64
	priorities := map[int]float64{}
	for i := 0; i < 3000 || q.Len() > 0; i++ {
		if i < 3000 && (q.Len() == 0 || r.IntN(5) < 3) {
			priorities[i] = float64(r.IntN(40)) // Many are equal.
			q.Push(i, priorities[i])
			waiting = append(waiting, priorities[i])
			continue
		}
		slices.Sort(waiting)
		item, priority := q.Pop()
		if pushed, ok := priorities[item]; !ok || pushed != priority || priority != waiting[0] {
			t.Fatalf("got item %d at %g, want one that is waiting at %g", item, priority, waiting[0])
		}
		delete(priorities, item)
		waiting = waiting[1:]
	}
	if len(waiting) > 0 {
		t.Errorf("%d items were lost", len(waiting))
	}
}

func TestTiesAreBrokenAndACloneIsIndependent(t *testing.T) {
	var q pqueue.Queue[string]
	q.PushKey("third", pqueue.Key{Priority: 2, TieBreak: -5})
	q.PushKey("second", pqueue.Key{Priority: 1, TieBreak: 4})
	q.PushKey("first", pqueue.Key{Priority: 1, TieBreak: 3})
	clone := q.Clone()
	q.Clear()
	q.Push("other", 0)
	if got, want := clone.MinKey(), (pqueue.Key{Priority: 1, TieBreak: 3}); got != want || q.Len() != 1 {
		t.Errorf("the clone's lowest key is %v, want %v; the original holds %d items, want 1", got, want, q.Len())
	}
	for _, want := range []string{"first", "second", "third"} {
		if got, _ := clone.Pop(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
