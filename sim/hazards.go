package sim

import (
	"math"
	"slices"

	"gridrover/geom"
)

// Hazards are solid things that a range sensor shows badly or not at all. They never
// move, and their lists must not be changed.
type Hazards struct {
	// Glass holds panes, which return a beam only if it meets them nearly at a right angle.
	Glass []geom.Segment `json:",omitempty"`
	// LowObstacles lie below every beam, so that only the bumper finds them.
	LowObstacles []geom.Rect `json:",omitempty"`
}

// Touches reports whether a hazard comes within radius of p.
func (h Hazards) Touches(p geom.Vec, radius float64) bool {
	return slices.ContainsFunc(h.Glass, func(pane geom.Segment) bool { return pane.Nearest(p).Dist(p) <= radius }) ||
		slices.ContainsFunc(h.LowObstacles, func(r geom.Rect) bool { return r.Dist(p) <= radius })
}

// castGlass returns the distance along a ray to a pane, or +Inf if the ray misses it or goes through it.
func castGlass(from, direction geom.Vec, pane geom.Segment) float64 {
	const maxIncidence = 5 * math.Pi / 180 // rad from the pane's normal
	along, offset := pane.B.Sub(pane.A), pane.A.Sub(from)
	facing := direction.Cross(along)
	if math.Abs(facing) <= math.Cos(maxIncidence)*along.Len() {
		return math.Inf(1)
	}
	distance, share := offset.Cross(along)/facing, offset.Cross(direction)/facing
	if distance < 0 || share < 0 || share > 1 {
		return math.Inf(1)
	}
	return distance
}
