package planning

import "gridrover/geom"

// NewSketch is the former name of NewSearchState.
//
// Deprecated: Use NewSearchState.
func NewSketch(l geom.Lattice, b geom.Bounds) *SearchState { return NewSearchState(l, b) }

// NewSketch is the former name of NewState.
//
// Deprecated: Use NewState.
func (s *Search) NewSketch() *SearchState { return s.NewState() }
