package mapping

import (
	"math"

	"gridrover/geom"
)

// Insert adds what a sweep shows from the given pose of the robot. Each beam is
// traced with Bresenham's line: the cells that it crosses become more likely
// free, and the one that it ends in more likely occupied.
//
// Two rules keep the map true. A cell that has been hit loses evidence only when
// the beams on both sides of its surface pass it by, so a beam that grazes a
// wall does not erase it. And a hit on ground that was seen to be empty counts
// for little, so what passes through is not mapped, while what stays is.
func (g *Grid) Insert(pose geom.Pose, s *Sweep) {
	frame, sensor := pose.Frame(), pose.Compose(s.Scan.Mount)
	eye, first := sensor.Frame(), g.lattice.Cell(sensor.Pos())
	g.bounds = g.bounds.Union(first.Around(0))
	// Neighbouring beams cross much the same cells, so they take turns from sweep to
	// sweep. Near the lidar even that is more than enough, so every other begins further out.
	crowded, stride := 0.2*g.Resolution()/s.Scan.Step, 1
	if g.sweeps++; s.Scan.Step < 0.03 && len(s.beams) > 100 {
		stride = 2
	}
	// Far off, some cells lie between the beams. So that a robot that stands still
	// clears those too, some sweeps are traced part of the way to the next beam.
	lean := [...]float64{0, 0, 0.33, 0, 0.67}[g.sweeps/2%5]
	for i := g.sweeps % stride; i < len(s.beams); i += stride {
		beam := s.beams[i]
		if next := (i + 1) % len(s.beams); stride == 2 && lean > 0 && next > 0 && s.beams[next].traced {
			beam.direction, beam.clear = beam.direction.Lerp(s.beams[next].direction, lean), min(beam.clear, s.beams[next].clear)
		}
		length, from := beam.clear-g.Resolution()/2, first
		if !beam.traced || length <= 0 {
			continue
		}
		if stride == 2 && i%4 >= 2 && min(length, s.beams[i-2].clear) > crowded && s.beams[i-2].traced {
			from = g.lattice.Cell(eye.Apply(beam.direction.Scale(crowded)))
		}
		last := g.lattice.Cell(eye.Apply(beam.direction.Scale(length)))
		g.bounds = g.bounds.Union(last.Around(0))
		g.trace(from, last, eye, s)
	}

	previous := first
	for _, r := range s.Returns {
		point, facing := frame.Apply(r.Point), frame.Rotate(r.Normal)
		if r.Normal == (geom.Vec{}) {
			facing = sensor.Pos().Sub(point).Unit()
		}
		// Nearby, many beams end in one cell. They count as one sighting.
		c, odds := g.home(point, facing), int16(0)
		if c != previous {
			previous, odds = c, hitOdds
			if g.SeenEmpty(point) {
				odds = strayOdds
			}
		}
		g.hit(c, Surface{point, facing}, odds)
	}
}

// trace counts a miss in each cell of a line. It is the innermost loop of mapping,
// so it holds on to the tile that it is in.
func (g *Grid) trace(from, to geom.Cell, eye geom.Frame, s *Sweep) {
	var in *tile[cell]
	var place geom.Cell
	writable := false
	for c := range geom.Line(from, to) {
		if now := geom.C(c.X>>tileShift, c.Y>>tileShift); now != place || in == nil {
			in, place, writable = g.cells.tileAt(now), now, false
		}
		at := &in[withinTile(c)]
		bare := at.weight == 0 && at.odds < occupiedOdds
		if bare && at.odds == leastOdds && at.misses == math.MaxUint8 || !bare && !s.passes(eye.Local(g.surface(c).Point), g.Resolution()) {
			continue
		}
		if !writable {
			in, writable = g.cells.own(place), true
		}
		if in[withinTile(c)].miss(); !bare {
			g.publish(c)
			g.clearAround(c, eye, s)
		}
	}
}

// clearAround counts a miss against the surfaces beside c that the sweep also
// passes, so that far things go as quickly as near ones.
func (g *Grid) clearAround(c geom.Cell, eye geom.Frame, s *Sweep) {
	for other := range c.Around(1).Cells() {
		if other != c && g.cells.at(other).weight > 0 && s.passes(eye.Local(g.surface(other).Point), g.Resolution()) {
			g.cells.edit(other).miss()
			g.publish(other)
		}
	}
}

// InsertKeyframe adds a sweep that stands for several, made from about the same place.
// Its walls count at once, and it leaves no unknown slivers between its beams.
func (g *Grid) InsertKeyframe(pose geom.Pose, s *Sweep) {
	g.Insert(pose, s)
	g.Insert(pose, s)
	eye, side := pose.Compose(s.Scan.Mount).Frame(), g.Resolution()
	for i, beam := range s.beams {
		next, ok := s.index(i + 1)
		length := min(beam.clear, s.beams[next].clear, 200*side) - 2*side
		extra := int(length * s.Scan.Step / (0.6 * side))
		for k := 0; ok && k <= extra && extra > 0; k++ {
			direction := beam.direction.Lerp(s.beams[next].direction, float64(k)/float64(extra+1))
			at := func(distance float64) geom.Cell { return g.lattice.Cell(eye.Apply(direction.Scale(distance))) }
			for c := range geom.Line(at(0.6*side/s.Scan.Step), at(length)) {
				if *g.cells.at(c) == (cell{}) && g.bounds.Contains(c) {
					g.cells.edit(c).miss()
				}
			}
		}
	}
}

// SeenEmpty reports whether the ground all around p has been seen to be empty
// and holds no wall, so that anything at p must have come there since.
func (g *Grid) SeenEmpty(p geom.Vec) bool {
	for c := range g.lattice.Cell(p).Around(1).Cells() {
		if at := g.cells.at(c); at.misses < 2 || at.odds >= occupiedOdds {
			return false
		}
	}
	return true
}

// home returns the cell that a point on a surface belongs to. That is the cell
// half a side behind the surface, unless a neighbour already holds the same
// surface: noise would otherwise make every wall three cells thick.
func (g *Grid) home(point, facing geom.Vec) geom.Cell {
	at := func(depth float64) geom.Cell { return g.lattice.Cell(point.Sub(facing.Scale(depth * g.Resolution()))) }
	behind, before := at(0.5), at(-0.5)
	home, most := behind, uint8(0)
	if own := g.cells.at(behind); own.weight > 0 && own.facing().Dot(facing) < -0.3 {
		home = before // The far side of a thin wall has that cell.
	}
	for _, c := range [...]geom.Cell{behind, before, at(1.5)} {
		if weight := g.cells.at(c).weight; weight > most {
			if s := g.surface(c); s.Facing.Dot(facing) > 0.3 && math.Abs(s.Point.Sub(point).Dot(facing)) < g.Resolution() {
				home, most = c, weight
			}
		}
	}
	return home
}

// hit adds a point to the surface of c, and odds to its evidence.
func (g *Grid) hit(c geom.Cell, s Surface, odds int16) {
	if at := g.cells.at(c); at.odds == mostOdds && at.weight == settled && at.hits == math.MaxUint8 {
		return
	}
	g.bounds = g.bounds.Union(c.Around(0))
	at := g.cells.edit(c)
	at.odds = min(at.odds+odds, mostOdds)
	if odds > 0 && at.hits < math.MaxUint8 {
		at.hits++
	}
	if at.weight < settled {
		at.weight++
		share := 1 / float64(at.weight)
		offset := at.offset().Lerp(s.Point.Sub(g.lattice.Centre(c)).Scale(1/g.Resolution()), share)
		facing := at.facing().Lerp(s.Facing, share)
		at.x, at.y = int16(math.Round(offset.X/surfaceUnit)), int16(math.Round(offset.Y/surfaceUnit))
		at.faceX, at.faceY = int8(math.Round(facing.X*127)), int8(math.Round(facing.Y*127))
	}
	g.publish(c)
}

// miss counts a beam that passed through. A cell that is free again forgets its surface.
func (c *cell) miss() {
	c.odds = max(c.odds+missOdds, leastOdds)
	if c.misses < math.MaxUint8 {
		c.misses++
	}
	if c.odds <= freeOdds {
		c.x, c.y, c.weight = 0, 0, 0
	}
}

// publish brings the distance field into line with c. It lets pass a shift of
// the surface that is too small to matter.
func (g *Grid) publish(c geom.Cell) {
	const tolerance = 0.2 // cells
	at, own := g.cells.at(c), g.field.cells.at(c)
	switch {
	case at.odds < occupiedOdds || at.weight == 0:
		g.field.remove(c)
	case !own.hasSite || own.site().Dist(at.offset()) > tolerance:
		g.field.place(c, at.offset())
	}
}
