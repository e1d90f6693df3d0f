package explore

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/frontier"
)

// predictWalls returns how the straight walls beside the frontiers would go on into
// the unknown. A wall of which at least minLength has been seen is extended by a
// few times that length, up to maxLength, or until it comes out on open floor.
func predictWalls(g *mapping.Grid, frontiers []frontier.Frontier, minLength, maxLength float64) []geom.Segment {
	const (
		maxExtension              = 4    // times the length seen
		minEndSpacing, sideOffset = 4, 2 // cells
	)
	var walls []geom.Segment
	var ends []geom.Vec
	side := g.Resolution()
	free := func(p geom.Vec) bool { return g.At(g.Lattice().Cell(p)) == mapping.Free }
	for _, f := range frontiers {
		ends = ends[:0]
		for _, cell := range f.Cells {
			end, ok := g.Nearest(g.Lattice().Centre(cell))
			if !ok || slices.ContainsFunc(ends, func(p geom.Vec) bool { return p.Dist(end.Point) < minEndSpacing*side }) {
				continue
			}
			ends = append(ends, end.Point)
			seen := longestWall(g, end.Point, maxLength)
			if seen.Len() < minLength {
				continue
			}
			tip, step := end.Point, seen.Unit().Scale(-side)
			aside := step.Perp().Scale(sideOffset)
			for left := min(maxExtension*seen.Len(), maxLength); left > 0 && (!free(tip.Add(aside)) || !free(tip.Sub(aside))); left -= side {
				tip = tip.Add(step)
			}
			walls = append(walls, geom.Segment{A: end.Point, B: tip})
		}
	}
	return walls
}

// longestWall returns the vector from a point on a wall to the far end of the longest
// straight stretch that starts there.
func longestWall(g *mapping.Grid, from geom.Vec, limit float64) (longest geom.Vec) {
	const directions = 6
	const probeDistance, minStart = 8, 5 // cells
	for i := range directions {
		next, ok := g.Nearest(from.Add(geom.Polar(probeDistance*g.Resolution(), 2*math.Pi*float64(i)/directions)))
		if start := next.Point.Sub(from); ok && start.Len() > minStart*g.Resolution() {
			if wall := followWall(g, from, start.Unit(), limit); wall.Len() > longest.Len() {
				longest = wall
			}
		}
	}
	return longest
}

// followWall returns the vector to the far end of the straight wall that runs from a
// point in roughly some direction. It steps over the gaps that a glancing view leaves.
func followWall(g *mapping.Grid, from, along geom.Vec, limit float64) (wall geom.Vec) {
	const stepCells = 3
	const maxGap, minBaseline = 4, 2 // steps
	step := stepCells * g.Resolution()
	for length := step; length < min(wall.Len()+maxGap*step, limit); length += step {
		s, ok := g.Nearest(from.Add(along.Scale(length)))
		if line := s.Point.Sub(from); ok && line.Dot(along) > length-step && math.Abs(line.Cross(along)) < g.Resolution() {
			wall = line
			if length > minBaseline*step {
				along = line.Unit()
			}
		}
	}
	return wall
}
