package sim

// Footprint is the former name of TrailPoint.
//
// Deprecated: Use TrailPoint.
type Footprint = TrailPoint
