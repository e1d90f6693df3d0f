package mapping

import (
	"math"

	"gridrover/geom"
)

// Insert adds what a sweep shows from the given pose of the robot. It is occupancy_grid_mapping
// (Probabilistic Robotics, table 9.1): each cell that the sweep observes has the value of the
// inverse sensor model added to its log odds. The book loops over all cells and looks for the beam
// of each (table 9.2). Here each beam is traced with Bresenham's line instead, and the model is:
//
//	a beam passes through the cell            logOddsMiss
//	a beam ends in the cell                   logOddsHit
//	a beam ends on ground seen to be empty    logOddsHitOnFree
//
// The last case keeps what moves off the map, while what stays is mapped. And a cell that has been
// hit gets a miss only if the beams on both sides of its surface pass it, so a beam that grazes a
// wall does not erase it.
func (g *Grid) Insert(pose geom.Pose, s *Sweep) {
	sensor := pose.Compose(s.Scan.Mount)
	g.sweeps++
	g.include(g.lattice.Cell(sensor.Pos()))
	g.insertMisses(sensor, s)
	g.insertHits(pose, sensor.Pos(), s)
}

// insertMisses lowers the log odds of the cells that the beams pass through.
func (g *Grid) insertMisses(sensor geom.Pose, s *Sweep) {
	lidar := sensor.Frame()
	for from, to := range g.rays(sensor, s) {
		g.include(to)
		g.traceRay(from, to, lidar, s)
	}
}

// insertHits raises the log odds of the cells that the beams end in.
func (g *Grid) insertHits(pose geom.Pose, sensor geom.Vec, s *Sweep) {
	frame, previous := pose.Frame(), g.lattice.Cell(sensor)
	for _, r := range s.Returns {
		point, facing := frame.Apply(r.Point), frame.Rotate(r.Normal)
		if r.Normal == (geom.Vec{}) {
			facing = sensor.Sub(point).Unit()
		}
		c := g.surfaceCell(point, facing)
		switch {
		case c == previous: // Near the lidar many beams end in one cell. They count as one hit.
			g.hit(c, Surface{point, facing}, 0)
		case g.SeenEmpty(point):
			g.hit(c, Surface{point, facing}, logOddsHitOnFree)
		default:
			g.hit(c, Surface{point, facing}, logOddsHit)
		}
		previous = c
	}
}

// hit adds to the log odds of c, and adds a point to the mean that places its surface.
func (g *Grid) hit(c geom.Cell, s Surface, logOdds int16) {
	if at := g.cells.at(c); at.logOdds == maxLogOdds && at.weight == maxWeight && at.hits == math.MaxUint8 {
		return // Nothing would change, so the tile need not be copied.
	}
	g.include(c)
	at := g.cells.edit(c)
	at.logOdds = min(at.logOdds+logOdds, maxLogOdds)
	if logOdds > 0 && at.hits < math.MaxUint8 {
		at.hits++
	}
	if at.weight < maxWeight {
		at.weight++
		share := 1 / float64(at.weight)
		offset := at.offset().Lerp(s.Point.Sub(g.lattice.Centre(c)).Scale(1/g.Resolution()), share)
		facing := at.facing().Lerp(s.Facing, share)
		at.x, at.y = int16(math.Round(offset.X/surfaceUnit)), int16(math.Round(offset.Y/surfaceUnit))
		at.faceX, at.faceY = int8(math.Round(facing.X*math.MaxInt8)), int8(math.Round(facing.Y*math.MaxInt8))
	}
	g.updateField(c)
}

// miss counts a beam that passed through. A cell that is free again forgets its surface.
func (c *cell) miss() {
	c.logOdds = max(c.logOdds+logOddsMiss, minLogOdds)
	if c.misses < math.MaxUint8 {
		c.misses++
	}
	if c.logOdds <= freeLogOdds {
		c.x, c.y, c.weight = 0, 0, 0
	}
}

// SeenEmpty reports whether the ground all around p has been seen to be empty
// and holds no wall, so that anything at p must have come there since.
func (g *Grid) SeenEmpty(p geom.Vec) bool {
	const minMisses = 2
	for c := range g.lattice.Cell(p).Around(1).Cells() {
		if at := g.cells.at(c); at.misses < minMisses || at.logOdds >= occupiedLogOdds {
			return false
		}
	}
	return true
}

// surfaceCell returns the cell that a point on a surface belongs to. That is the cell
// half a side behind the surface, unless a neighbour already holds the same
// surface: noise would otherwise make every wall three cells thick.
func (g *Grid) surfaceCell(point, facing geom.Vec) geom.Cell {
	const minCosine = 0.3 // between the directions of two surfaces that face the same way
	atDepth := func(cells float64) geom.Cell { return g.lattice.Cell(point.Sub(facing.Scale(cells * g.Resolution()))) }
	behind, inFront := atDepth(0.5), atDepth(-0.5)
	best, bestWeight := behind, uint8(0)
	if own := g.cells.at(behind); own.weight > 0 && own.facing().Dot(facing) < -minCosine {
		best = inFront // The far side of a thin wall has the cell behind.
	}
	for _, c := range [...]geom.Cell{behind, inFront, atDepth(1.5)} {
		if weight := g.cells.at(c).weight; weight > bestWeight {
			if s := g.surface(c); s.Facing.Dot(facing) > minCosine && math.Abs(s.Point.Sub(point).Dot(facing)) < g.Resolution() {
				best, bestWeight = c, weight
			}
		}
	}
	return best
}

// include widens the bounds to hold c.
func (g *Grid) include(c geom.Cell) { g.bounds = g.bounds.Union(c.Around(0)) }

// updateField brings the distance field into line with c. It ignores a shift of
// the surface that is too small to matter.
func (g *Grid) updateField(c geom.Cell) {
	const toleranceCells = 0.2
	at, own := g.cells.at(c), g.field.cells.at(c)
	switch {
	case at.logOdds < occupiedLogOdds || at.weight == 0:
		g.field.remove(c)
	case !own.hasSite || own.site().Dist(at.offset()) > toleranceCells:
		g.field.place(c, at.offset())
	}
}

// InsertKeyframe adds a sweep that stands for several, made from about the same place.
// Its walls count at once, and it leaves no unknown slivers between its beams.
func (g *Grid) InsertKeyframe(pose geom.Pose, s *Sweep) {
	g.Insert(pose, s)
	g.Insert(pose, s)
	g.fillBetweenBeams(pose.Compose(s.Scan.Mount).Frame(), s)
}
