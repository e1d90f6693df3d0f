package explore

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/frontier"
	"gridrover/planning"
	"gridrover/robot"
)

const (
	// maxViewRange is how far from its target an option's viewpoint may be, in lidar ranges.
	maxViewRange = 0.5
	// ampleClearance is enough clearance for a viewpoint, as a share of the highest that the grid measures.
	ampleClearance = 0.7
)

// Patch returns the radius of the stretch of frontier that one Option stands for.
func Patch(spec robot.Spec, g *mapping.Grid) float64 {
	const radii, cells = 3, 2
	return max(radii*spec.Radius, cells*g.Resolution())
}

// Survey returns an option for each patch of each frontier that can be seen from
// somewhere that the flood, which started at the robot, has reached.
func Survey(g *mapping.Grid, flood *planning.Flood, spec robot.Spec, frontiers []frontier.Frontier) []Option {
	const farPatches, unknownMargin = 4, 1.5 // patch radii, and robot radii
	var options []Option
	patch := Patch(spec, g)
	for i, f := range frontiers {
		for _, target := range targets(g.Lattice(), f, patch) {
			// Go right up to it if possible, else look from further off.
			for _, reach := range [...]float64{patch, min(farPatches*patch, maxViewRange*spec.Lidar.Range)} {
				if at, ok := bestViewpoint(g, flood, target, reach, unknownMargin*spec.Radius); ok {
					options = append(options, Option{Frontier: i, Target: target, Viewpoint: g.Lattice().Centre(at), Distance: flood.Length(at)})
					break
				}
			}
		}
	}
	return options
}

// targets returns points of a frontier such that every cell of it is within
// spacing of one. The first is the nearest to its centroid.
func targets(lattice geom.Lattice, f frontier.Frontier, spacing float64) []geom.Vec {
	points := []geom.Vec{lattice.Centre(f.Cells[0])}
	for _, c := range f.Cells {
		if p := lattice.Centre(c); p.Dist(f.Centroid) < points[0].Dist(f.Centroid) {
			points[0] = p
		}
	}
	for _, c := range f.Cells {
		p := lattice.Centre(c)
		if !slices.ContainsFunc(points, func(q geom.Vec) bool { return q.Dist(p) <= spacing }) {
			points = append(points, p)
		}
	}
	return points
}

// bestViewpoint returns the reachable cell within reach that best sees the target:
// close to it, but away from walls, and by margin from the unknown, which may hide one.
func bestViewpoint(g *mapping.Grid, flood *planning.Flood, target geom.Vec, reach, margin float64) (geom.Cell, bool) {
	const clearanceGain = 1.5 // metres of distance that a metre of clearance makes up for
	var best geom.Cell
	minCost := math.Inf(1)
	for c := range g.Lattice().Around(target, reach).Cells() {
		if math.IsInf(flood.Length(c), 1) {
			continue
		}
		p := g.Lattice().Centre(c)
		distance := p.Dist(target)
		cost := distance - clearanceGain*min(g.Clearance(c), ampleClearance*g.Reach())
		if distance > reach || cost >= minCost {
			continue
		}
		for _, side := range (geom.Cell{}).Sides() {
			if g.At(g.Lattice().Cell(p.Add(geom.V(float64(side.X), float64(side.Y)).Scale(margin)))) == mapping.Unknown {
				cost += clearanceGain * margin
			}
		}
		if cost < minCost && g.Sees(p, target) {
			best, minCost = c, cost
		}
	}
	return best, !math.IsInf(minCost, 1)
}

// Open reports whether there is still a frontier in the patch around a target.
func Open(g *mapping.Grid, target geom.Vec, patch float64) bool {
	const noiseCells = 2 // So few frontier cells do not count.
	count := 0
	for c := range g.Lattice().Around(target, patch).Cells() {
		if frontier.Is(g, c) {
			count++
		}
		if count > noiseCells {
			return true
		}
	}
	return false
}
