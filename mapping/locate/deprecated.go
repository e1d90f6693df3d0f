package locate

import "gridrover/geom"

// Clue is the former name of RelocalisationTarget.
//
// Deprecated: Use RelocalisationTarget.
func (l *Locator) Clue() (point geom.Vec, ok bool) { return l.RelocalisationTarget() }

// LooseEnd is the former name of LoopCandidate.
//
// Deprecated: Use LoopCandidate.
type LooseEnd struct {
	At  geom.Vec
	Way float64
}

// LooseEnds is the former name of LoopCandidates.
//
// Deprecated: Use LoopCandidates.
func (l *Locator) LooseEnds() (ends []LooseEnd) {
	for _, c := range l.LoopCandidates() {
		ends = append(ends, LooseEnd{c.At, c.PathLength})
	}
	return ends
}
