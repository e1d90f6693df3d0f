package explore

import (
	"math"

	"gridrover/geom"
	"gridrover/planning"
)

// coverage is the problem that the tour explorer solves: the unknown regions that are left,
// and the viewpoints that would reveal them. It works in coarse cells about as wide as the
// robot's radius, which is the largest size at which every wall still blocks a cell.
type coverage struct {
	*Choice
	// ratio is the side of a coarse cell, in cells of the grid.
	ratio int
	// floor is where the robot can go. The optimistic map also counts the unknown as floor.
	floor, optimistic *planning.Costmap
	floorArea         float64
	regions           []region
	// The first viewpoint is where the robot stands, and reveals nothing new.
	viewpoints []viewpoint
}

// newCoverage assumes that there are walls along some segments, though they have not been seen.
func newCoverage(c *Choice, walls []geom.Segment) *coverage {
	g := c.Grid
	p := &coverage{Choice: c, ratio: int(math.Ceil(c.Spec.Radius / g.Resolution()))}
	area := g.Bounds()
	if !c.Area.Empty() {
		area = area.Intersect(c.Area)
	}
	lattice := g.Lattice() * geom.Lattice(p.ratio)
	known := g.Lattice().Rect(area)
	bounds := lattice.Around(known.Min, 0).Union(lattice.Around(known.Max, 0))
	p.floor, p.optimistic = planning.NewCostmap(lattice, bounds), planning.NewCostmap(lattice, bounds)
	for cell := range bounds.Cells() {
		passable := p.passable(cell)
		if passable {
			p.floor.Set(cell, planning.Clear)
			p.floorArea += float64(lattice * lattice)
		}
		if passable || g.Clearance(g.Lattice().Cell(lattice.Centre(cell))) > c.Spec.Radius {
			p.optimistic.Set(cell, planning.Clear)
		}
	}
	p.regions = p.findRegions(walls)
	p.viewpoints = p.findViewpoints()
	return p
}

// within returns the grid's cells that make up a coarse cell.
func (p *coverage) within(cell geom.Cell) geom.Bounds {
	corner := geom.C(cell.X*p.ratio, cell.Y*p.ratio)
	return geom.Bounds{Min: corner, Max: corner.Add(geom.C(p.ratio, p.ratio))}
}

func (p *coverage) passable(cell geom.Cell) bool {
	for fine := range p.within(cell).Cells() {
		if p.Costs.At(fine) != planning.Blocked {
			return true
		}
	}
	return false
}

// block is a square of the plane.
type block struct {
	place geom.Cell
	side  geom.Lattice
}

// blockAt returns the block that holds a point. Blocks grow with their distance
// from the robot, so that a large map holds few more of them than a small one.
func (p *coverage) blockAt(at geom.Vec, spacing float64) block {
	side := max(geom.Lattice(spacing*p.Spec.Lidar.Range), 2*p.floor.Lattice())
	offset := at.Sub(p.Pose.Pos())
	for far := p.Spec.Lidar.Range; far*far < offset.Dot(offset); far *= 2 {
		side *= 2
	}
	return block{side.Cell(at), side}
}

// pathLength returns the length of the robot's path to a point.
func (p *coverage) pathLength(at geom.Vec) float64 { return p.Flood.Length(p.Grid.Lattice().Cell(at)) }
