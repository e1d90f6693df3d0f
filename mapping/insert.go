package mapping

import (
	"math"

	"gridrover/geom"
)

// Insert adds one lidar scan, made from the given pose of the robot. It is occupancy_grid_mapping
// (Probabilistic Robotics, table 9.1): each cell that the sweep observes has the value of the
// inverse sensor model added to its log odds. The book loops over all cells and looks for the beam
// of each (table 9.2). Here each beam is traced with Bresenham's line instead, and the model is:
//
//	a beam passes through the cell            logOddsMiss
//	a beam ends in the cell                   logOddsHit
//	a beam ends on ground seen to be empty    logOddsHitOnFree
//
// The last value is small, so a person who walks by is not mapped, but a box that stays is.
// A post is no person, and may have stood between the beams all along, so it gets the full value anywhere.
//
// Unlike the book's, a cell that has been hit also stores its surface: the mean of the end points in it.
// It gets a miss only if the beams on both sides pass that point, so a beam along a wall does not erase it.
// If the surface is of a thin thing, those beams must also be too close together for it to stand between them.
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
	for r := range g.rays(sensor, s) {
		g.include(r.to)
		g.traceRay(r, lidar, s)
	}
}

// insertHits raises the log odds of the cells that the beams end in.
func (g *Grid) insertHits(pose geom.Pose, sensor geom.Vec, s *Sweep) {
	// Returns closer together than this, across the beams, are skipped. Among so many,
	// some would always be far out by noise, and would make the wall thick.
	const minSpacingCells = 0.25
	frame, lastBeam := pose.Frame(), math.MinInt32
	for _, r := range s.Returns {
		spacing := float64(r.Beam-lastBeam) * s.Scan.Step * s.Scan.Ranges[r.Beam]
		if spacing < minSpacingCells*g.Resolution() && !r.OnPost() {
			continue
		}
		lastBeam = r.Beam
		end := Surface{Point: frame.Apply(r.Point), Facing: frame.Rotate(r.Normal)}
		if r.Normal == (geom.Vec{}) { // With no normal, the surface is taken to face the lidar.
			end.Facing = sensor.Sub(end.Point).Unit()
		}
		c := g.surfaceCell(end.Point, end.Facing)
		switch {
		case g.cells.at(c).lastHit == g.stamp(): // However many beams end in one cell, they count as one hit.
			g.hit(c, end, 0)
		case r.OnPost():
			g.forgetMisses(c)
			g.hit(c, end, logOddsHit)
		case g.SeenEmpty(end.Point):
			g.hit(c, end, logOddsHitOnFree)
		default:
			g.hit(c, end, logOddsHit)
		}
		g.narrowTo(c, r.Width)
	}
}

// stamp returns a number, never 0, that tells the latest sweep from those shortly before it.
func (g *Grid) stamp() uint8 { return uint8(g.sweeps%math.MaxUint8 + 1) }

// hit adds to the log odds of c, and adds a point to the mean that places its surface.
func (g *Grid) hit(c geom.Cell, s Surface, logOdds int16) {
	if at := g.cells.at(c); at.logOdds == maxLogOdds && at.weight == maxWeight && at.hits == math.MaxUint8 {
		return // Nothing would change, so the tile need not be copied.
	}
	g.include(c)
	at := g.cells.edit(c)
	at.logOdds = min(at.logOdds+logOdds, maxLogOdds)
	at.lastHit = g.stamp()
	if logOdds > 0 && at.hits < math.MaxUint8 {
		at.hits++
	}
	if at.weight < maxWeight { // Update the running mean of the surface, which is stored as whole numbers.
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
		c.x, c.y, c.weight, c.width = 0, 0, 0, 0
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
// half a cell's width inside the wall, unless a neighbour already holds the same
// surface: noise would otherwise make every wall three cells thick.
func (g *Grid) surfaceCell(point, facing geom.Vec) geom.Cell {
	const minCosine = 0.3 // between the directions of two surfaces that face the same way
	atDepth := func(cells float64) geom.Cell { return g.lattice.Cell(point.Sub(facing.Scale(cells * g.Resolution()))) }
	behind, inFront := atDepth(0.5), atDepth(-0.5)
	best, bestWeight := behind, uint8(0)
	if own := g.cells.at(behind); own.weight > 0 && own.facing().Dot(facing) < -minCosine {
		best = inFront // The cell behind already holds the other side of a thin wall.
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

// updateField updates the distance field after c has changed. It ignores a shift of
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

// InsertKeyframe adds a sweep in place of several that were made from about the same pose. It is
// inserted twice, so that its walls are occupied at once, and the cells between its beams become free.
func (g *Grid) InsertKeyframe(pose geom.Pose, s *Sweep) {
	const insertions = 2
	sensor := pose.Compose(s.Scan.Mount)
	for range s.rayStride() - insertions { // Every beam of a dense scan gets its turn.
		g.sweeps++
		g.insertMisses(sensor, s)
	}
	for range insertions {
		g.Insert(pose, s)
	}
	g.fillBetweenBeams(sensor.Frame(), s)
}
