package sim

import (
	"math"

	"gridrover/geom"
)

// legs returns the centres of a person's legs, from the person's own, at a time
// before now. The legs never leave the person's disc. They swing with the distance
// walked, so that the one that swings back stands nearly still on the ground.
func (m *Mover) legs(size, age float64) [2]geom.Vec {
	const hipShare = 0.45 // of the person's radius, from the centre to each side
	swingShare := math.Sqrt(max((1-size)*(1-size)-hipShare*hipShare, 0))
	swing := swingShare * m.Radius
	forward := 0.0
	if swing > 0 {
		forward = swing * math.Sin((m.walked-age*m.velocity.Len())/swing)
	}
	left := geom.P(0, 0, m.Heading).Frame().Rotate(geom.V(forward, hipShare*m.Radius))
	return [2]geom.Vec{left, left.Scale(-1)}
}
