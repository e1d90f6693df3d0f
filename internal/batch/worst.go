package batch

import (
	"cmp"
	"slices"

	"gridrover/engine/record"
)

// outcomes lists the ways in which a run of a batch can end, the worst first.
var outcomes = []record.Outcome{record.Fault, record.TimeLimit, record.Incomplete, record.Complete}

// worseFirst orders runs of one world. No two runs are equal in it.
func worseFirst(a, b *result) int {
	s, t := &a.Summary, &b.Summary
	return cmp.Or(
		cmp.Compare(slices.Index(outcomes, s.Outcome), slices.Index(outcomes, t.Outcome)),
		cmp.Compare(t.FalseDelivery, s.FalseDelivery),
		cmp.Compare(t.WallContacts, s.WallContacts),
		cmp.Compare(t.AtFaultContacts, s.AtFaultContacts),
		cmp.Compare(t.Time, s.Time),
		cmp.Compare(s.Delivered, t.Delivered),
		cmp.Compare(s.Coverage, t.Coverage),
		cmp.Compare(a.Run, b.Run))
}

// shownPerWorld is how many of each world's worst runs the report shows.
func (x Experiment) shownPerWorld() int {
	const inAll, maxPerWorld = 12, 4
	return min(max(inAll/len(x.Worlds), 1), maxPerWorld)
}

// ofWorld returns the results so far of the world that a run is in.
func (f *folder) ofWorld(run int) []*result {
	n := f.size() / len(f.Worlds)
	return made(f.results[run/n*n:][:n])
}

// worst returns the runs that the report shows, world by world.
func (f *folder) worst() (shown []*result) {
	for run := 0; run < f.size(); run += f.size() / len(f.Worlds) {
		list := f.ofWorld(run)
		slices.SortFunc(list, worseFirst)
		shown = append(shown, list[:min(len(list), f.shownPerWorld())]...)
	}
	return shown
}

// mayBeShown reports whether a new result is among its world's worst so far. One
// that is among the worst of all is so in any subset, so the pictures of these few
// are enough for the report, however the runs were shared out.
func (f *folder) mayBeShown(r *result) bool {
	worse := 0
	for _, other := range f.ofWorld(r.Run) {
		if worseFirst(other, r) < 0 {
			worse++
		}
	}
	return worse < f.shownPerWorld()
}
