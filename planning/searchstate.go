package planning

import "gridrover/geom"

// SearchState is what some steps add up to: the open and closed sets, and the nodes
// and edges of a roadmap or a tree.
type SearchState = Sketch

// Sketch is the former name of SearchState. The type is declared under this name because
// other packages' released signatures mention it, and apidiff compares those by name.
//
// Deprecated: Use SearchState.
type Sketch struct {
	Lattice geom.Lattice
	// Searched holds every cell that is open or closed.
	Searched geom.Bounds

	bounds geom.Bounds
	marks  []Mark
	nodes  set[geom.Vec]
	edges  set[geom.Segment]
}

// Mark is how far a search has got with a cell.
type Mark uint8

// The marks.
const (
	Unseen Mark = iota
	InOpenSet
	InClosedSet
)

// NewSearchState returns an empty state for a block of cells.
func NewSearchState(l geom.Lattice, b geom.Bounds) *SearchState {
	return &SearchState{Lattice: l, bounds: b, marks: make([]Mark, max(b.Width(), 0)*max(b.Height(), 0))}
}

// Add takes in the next step.
func (s *SearchState) Add(step Step) {
	edge := geom.Segment{A: step.From, B: step.At}
	if edge.B.X < edge.A.X || edge.B.X == edge.A.X && edge.B.Y < edge.A.Y {
		edge.A, edge.B = edge.B, edge.A
	}
	switch step.Kind {
	case Opened:
		s.mark(step.At, InOpenSet)
	case Closed:
		s.mark(step.At, InClosedSet)
	case Sampled, KeptNode:
		s.nodes.add(step.At)
	case Linked, KeptEdge:
		s.edges.add(edge)
	case Dropped:
		s.nodes.remove(step.At)
	case Cut:
		s.edges.remove(edge)
	}
}

func (s *SearchState) mark(at geom.Vec, m Mark) {
	if c := s.Lattice.Cell(at); s.bounds.Contains(c) {
		s.marks[s.bounds.Index(c)] = m
		s.Searched = s.Searched.Union(c.Around(0))
	}
}

// At returns the mark of a cell.
func (s *SearchState) At(c geom.Cell) Mark {
	if !s.bounds.Contains(c) {
		return Unseen
	}
	return s.marks[s.bounds.Index(c)]
}

// Nodes returns the nodes. They are valid until the next Add.
func (s *SearchState) Nodes() []geom.Vec { return s.nodes.items }

// Edges returns the edges. They are valid until the next Add.
func (s *SearchState) Edges() []geom.Segment { return s.edges.items }

// set holds distinct items, in an order that depends only on the calls made.
type set[T comparable] struct {
	items []T
	place map[T]int
}

func (s *set[T]) add(item T) {
	if s.place == nil {
		s.place = map[T]int{}
	}
	if _, held := s.place[item]; !held {
		s.place[item] = len(s.items)
		s.items = append(s.items, item)
	}
}

func (s *set[T]) remove(item T) {
	if i, held := s.place[item]; held {
		last := s.items[len(s.items)-1]
		s.items[i] = last
		s.place[last] = i
		s.items = s.items[:len(s.items)-1]
		delete(s.place, item)
	}
}
