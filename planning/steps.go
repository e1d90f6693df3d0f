package planning

import "gridrover/geom"

// Step is one small thing that a planner did.
type Step struct {
	Kind StepKind
	// At is the place. From is the other end of a move or an edge, or else the same as At.
	At, From geom.Vec
}

// StepKind says what a step was.
type StepKind uint8

// The kinds of step.
const (
	// Opened means that a path to At was found, or a cheaper one: At joined the open set.
	Opened StepKind = iota
	// Closed means that At was taken from the open set and expanded.
	Closed
	// Sampled and Linked add a node and an edge to a roadmap or a tree.
	Sampled
	Linked
	// Dropped and Cut take away a node and an edge that an obstacle has touched.
	Dropped
	Cut
	// KeptNode and KeptEdge list the roadmap that earlier calls left. They come first.
	KeptNode
	KeptEdge
)

// Reporter passes a planner's steps on to whoever watches. While nobody does,
// a report costs one comparison.
type Reporter struct{ watcher func(Step) }

// Watch implements Planner.
func (r *Reporter) Watch(watcher func(Step)) { r.watcher = watcher }

// Report tells the watcher, if there is one, of a step.
func (r *Reporter) Report(kind StepKind, at, from geom.Vec) {
	if r.watcher != nil {
		r.watcher(Step{kind, at, from})
	}
}

// reportCell is Report for the indices of two cells. It is small enough to be inlined.
func (r *Reporter) reportCell(m *Costmap, kind StepKind, at, from int) {
	if r.watcher != nil {
		r.reportCentres(m, kind, at, from)
	}
}

func (r *Reporter) reportCentres(m *Costmap, kind StepKind, at, from int) {
	r.watcher(Step{kind, m.centre(at), m.centre(from)})
}
