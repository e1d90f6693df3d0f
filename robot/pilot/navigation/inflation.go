package navigation

import (
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/planning"
)

const (
	// costUnit is the planning.Cost that makes a cell count as twice as long.
	costUnit = 16
	// avoidCost marks a cell that paths keep out of if there is another way.
	avoidCost = planning.Blocked - 1
	// noiseCells is how much, in cells, noise can take off the clearance of a path after it is planned.
	noiseCells = 1.25
)

// inflation gives a cell a cost by its clearance, as Nav2's inflation layer does.
type inflation struct {
	// Within the inscribed radius of a wall, a cell is blocked. From there to the
	// inflation radius, its extra cost falls from weight to nothing.
	inscribed, radius, weight float64
	// All outside area is blocked too, unless that is the zero value.
	area geom.Rect
}

func (n *Navigator) inflation() inflation {
	const maxInscribedShare = 0.95 // of the inflation radius
	c, radius := &n.config, n.tick.Belief.Grid.Reach()
	return inflation{min(c.Spec.Radius+c.Settings.Margin, maxInscribedShare*radius), radius, c.Settings.InflationCost, c.Area}
}

// InscribedRadius returns the least distance from a path to a wall.
func (n *Navigator) InscribedRadius() float64 { return n.inflation().inscribed }

func (f inflation) inArea(p geom.Vec) bool { return f.area == geom.Rect{} || f.area.Dist(p) == 0 }

func (f inflation) cost(g *mapping.Grid, c geom.Cell) planning.Cost {
	if g.At(c) != mapping.Free || !f.inArea(g.Lattice().Centre(c)) {
		return planning.Blocked
	}
	clearance := g.Clearance(c)
	if clearance < f.inscribed && !f.fitsOffCentre(g, c) {
		return planning.Blocked
	}
	return f.costAt(clearance)
}

// costAt returns the cost of a cell that is not blocked.
func (f inflation) costAt(clearance float64) planning.Cost {
	nearness := (f.radius - max(clearance, f.inscribed)) / (f.radius - f.inscribed)
	return planning.Cost(costUnit * f.weight * nearness * nearness)
}

// fitsOffCentre reports whether the robot can pass through a cell, though not through its centre.
//
// A narrow door can be wide enough for the robot and still have no cell whose centre is far
// enough from both posts. There it is the gap between the surfaces that counts.
func (f inflation) fitsOffCentre(g *mapping.Grid, c geom.Cell) bool {
	const maxOffset = 0.75 // cells; a little over half the diagonal
	// The robot can leave as it came, though the map has since become a little tighter.
	if g.Traversed(c) && g.Clearance(c) > f.inscribed-noiseCells*g.Resolution() {
		return true
	}
	if g.Clearance(c) < f.inscribed-maxOffset*g.Resolution() {
		return false
	}
	gap, ok := g.GapAt(g.Lattice().Centre(c))
	return ok && gap.A.Dist(gap.B) >= 2*f.inscribed
}

// centreInGaps returns a path that keeps to the middle of every narrow gap on the way.
func (f inflation) centreInGaps(g *mapping.Grid, path planning.Path) planning.Path {
	const narrowCells = 1.5 // of clearance beyond the inscribed radius
	narrow := f.inscribed + narrowCells*g.Resolution()
	centred := planning.Path{path[0]}
	for i := 1; i < len(path); i++ {
		steps := int(path[i-1].Dist(path[i])/g.Resolution()) + 1
		for k := 1; k <= steps; k++ {
			at := path[i-1].Lerp(path[i], float64(k)/float64(steps))
			gap, inGap := geom.Segment{}, false
			if g.Clearance(g.Lattice().Cell(at)) < narrow {
				gap, inGap = g.GapAt(at)
			}
			if inGap {
				across, middle := gap.B.Sub(gap.A).Unit(), gap.A.Lerp(gap.B, 0.5)
				at = at.Add(across.Scale(middle.Sub(at).Dot(across)))
			}
			if inGap || k == steps {
				centred = append(centred, at)
			}
		}
	}
	centred[len(centred)-1] = path[len(path)-1]
	return centred
}

// Passable reports whether a path still keeps its distance from the walls. It is
// a little less strict than the planner, or noise would spoil every tight path.
func (n *Navigator) Passable(path planning.Path) bool {
	grid := n.tick.Belief.Grid
	lattice, minClearance := grid.Lattice(), n.InscribedRadius()-noiseCells*grid.Resolution()
	for i := 1; i < len(path); i++ {
		for c := range geom.Line(lattice.Cell(path[i-1]), lattice.Cell(path[i])) {
			if grid.Clearance(c) < minClearance {
				return false
			}
		}
	}
	return true
}
