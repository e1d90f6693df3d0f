package planning

import (
	"iter"

	"gridrover/geom"
)

// Search is one call of a planner, kept so that it can be made again for someone
// to watch. It holds the query and what the planner knew, not the steps, so it
// is cheap. It never changes, and any number of goroutines may use it.
type Search struct {
	planner  Planner
	costs    costSnapshot
	from, to geom.Vec
}

// NewSearch keeps the call p.Plan(m, from, to), which is about to be made. It
// shares memory with an earlier search, unless that is nil.
func NewSearch(p Planner, m *Costmap, from, to geom.Vec, earlier *Search) *Search {
	if earlier == nil {
		earlier = &Search{}
	}
	return &Search{p.Clone(), takeSnapshot(m, earlier.costs), from, to}
}

// By returns the same query for another planner.
func (s *Search) By(p Planner) *Search { return &Search{p.Clone(), s.costs, s.from, s.to} }

// Ends returns the start and the goal.
func (s *Search) Ends() (from, to geom.Vec) { return s.from, s.to }

// Replay makes the call again, on copies, passing each step to a watcher. It
// returns what the call returned.
func (s *Search) Replay(watcher func(Step)) (Path, error) {
	planner := s.planner.Clone()
	planner.Watch(watcher)
	return planner.Plan(s.costs.restore(), s.from, s.to)
}

// Steps yields the steps of the call, in order. Each use replays the whole call.
func (s *Search) Steps() iter.Seq[Step] {
	return func(yield func(Step) bool) {
		wanted := true
		_, _ = s.Replay(func(step Step) { wanted = wanted && yield(step) }) // A search that fails has steps too.
	}
}

// NewState returns an empty SearchState for the steps of s.
func (s *Search) NewState() *SearchState { return NewSearchState(s.costs.lattice, s.costs.bounds) }

// SizeBeyond returns about how many bytes s holds, of costs and of what the planner
// knew, that an earlier search does not share. Either search may be nil.
func (s *Search) SizeBeyond(old *Search) int {
	if s == nil {
		return 0
	}
	if old == nil {
		old = &Search{}
	}
	size := unshared(s.costs.chunks, old.costs.chunks)
	if planner, ok := s.planner.(incrementalPlanner); ok {
		size += planner.sizeBeyond(old.planner)
	}
	return size
}

// incrementalPlanner is a planner that keeps a large state from call to call.
type incrementalPlanner interface {
	// sizeBeyond returns about how many bytes it holds that old, which may be nil or of
	// another kind, does not share.
	sizeBeyond(old Planner) int
}
