package track

import "gridrover/geom"

// Carry is the former name of Transform.
//
// Deprecated: Use Transform.
func (t *Tracker) Carry(correction geom.Pose) { t.Transform(correction) }
