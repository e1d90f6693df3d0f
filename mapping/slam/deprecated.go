package slam

import "gridrover/mapping/posegraph"

// Remote is the former name of LoopCandidates.
//
// Deprecated: Use LoopCandidates.
func (m *Mapper) Remote() []posegraph.Projection { return m.LoopCandidates() }
