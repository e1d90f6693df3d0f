package explore

import (
	"math"

	"gridrover/geom"
	"gridrover/planning"
)

// prospect is what is left to see, and where it could be seen from. It works in
// cells about as wide as the robot's radius, the largest that no wall can hide in.
type prospect struct {
	*Choice
	// ratio is how many of the grid's cells lie along one of those.
	ratio int
	// floor is where the robot can go, and hope where it could if all the unknown were floor.
	floor, hope *planning.Costmap
	floorArea   float64
	sights      []sight
	// The first lookout is where the robot stands, and sees nothing new.
	lookouts []lookout
}

// newProspect takes it that there are walls along some segments, though they are yet to be seen.
func newProspect(c *Choice, likely []geom.Segment) *prospect {
	g := c.Grid
	p := &prospect{Choice: c, ratio: int(math.Ceil(c.Spec.Radius / g.Resolution()))}
	area := g.Bounds()
	if !c.Area.Empty() {
		area = area.Intersect(c.Area)
	}
	lattice, known := g.Lattice()*geom.Lattice(p.ratio), g.Lattice().Rect(area)
	bounds := lattice.Around(known.Min, 0).Union(lattice.Around(known.Max, 0))
	p.floor, p.hope = planning.NewCostmap(lattice, bounds), planning.NewCostmap(lattice, bounds)
	for cell := range bounds.Cells() {
		passable := p.passable(cell)
		if passable {
			p.floor.Set(cell, planning.Clear)
			p.floorArea += float64(lattice * lattice)
		}
		if passable || g.Clearance(g.Lattice().Cell(lattice.Centre(cell))) > c.Spec.Radius {
			p.hope.Set(cell, planning.Clear)
		}
	}
	p.sights = p.findSights(likely)
	p.lookouts = p.findLookouts()
	return p
}

// within returns the grid's cells that make up one of the floor's.
func (p *prospect) within(cell geom.Cell) geom.Bounds {
	corner := geom.C(cell.X*p.ratio, cell.Y*p.ratio)
	return geom.Bounds{Min: corner, Max: corner.Add(geom.C(p.ratio, p.ratio))}
}

func (p *prospect) passable(cell geom.Cell) bool {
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
func (p *prospect) blockAt(at geom.Vec, spacing float64) block {
	side, way := max(geom.Lattice(spacing*p.Spec.Lidar.Range), 2*p.floor.Lattice()), at.Sub(p.Pose.Pos())
	for far := p.Spec.Lidar.Range; far*far < way.Dot(way); far *= 2 {
		side *= 2
	}
	return block{side.Cell(at), side}
}

// wayTo returns the length of the robot's path to a point.
func (p *prospect) wayTo(at geom.Vec) float64 { return p.Flood.Length(p.Grid.Lattice().Cell(at)) }
