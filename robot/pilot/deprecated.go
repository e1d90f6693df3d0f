package pilot

import "gridrover/mapping/locate"

// Astray is losing the pose, or finding it again.
//
// Deprecated: Use Relocalisation.
const Astray = Relocalisation

// Workings returns what the estimator has to show.
//
// Deprecated: Use DebugState.
func (p *Pilot) Workings() locate.DebugState { return p.DebugState() }
