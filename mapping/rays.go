package mapping

import (
	"iter"
	"math"

	"gridrover/geom"
)

// ray is the line of cells that a beam is taken to have passed through.
type ray struct {
	from, to geom.Cell
	// returned is false if the beam did not come back.
	returned bool
}

// rays yields the rays that Insert traces. A sparse scan has
// one ray for each beam. The beams of a dense scan cross much the same cells, so to save time
// only some are traced, and they take turns from sweep to sweep.
func (g *Grid) rays(sensor geom.Pose, s *Sweep) iter.Seq[ray] {
	const overlapCells = 0.4 // Half of a dense scan's rays begin only where the rays are this far apart.
	return func(yield func(ray) bool) {
		lidar, origin := sensor.Frame(), g.lattice.Cell(sensor.Pos())
		stride := s.rayStride()
		dense := stride > 1
		overlap := overlapCells * g.Resolution() / (float64(stride) * s.Scan.Step)
		// Far off, some cells lie between the beams. So that a robot that stands still
		// clears those too, some sweeps are traced part of the way to the next beam.
		dither := [...]float64{0, 0, 0.33, 0, 0.67}[g.sweeps/max(stride, 2)%5]
		for i := g.sweeps % stride; i < len(s.beams); i += stride {
			beam := s.beams[i]
			if next := i + 1; dense && dither > 0 && next < len(s.beams) && s.beams[next].traced {
				beam.direction = beam.direction.Lerp(s.beams[next].direction, dither)
				beam.clear = min(beam.clear, s.beams[next].clear)
			}
			length := beam.clear - g.Resolution()/2
			if !beam.traced || length <= 0 {
				continue
			}
			from := origin
			if dense && i/stride%2 == 1 && min(length, s.beams[i-stride].clear) > overlap && s.beams[i-stride].traced {
				from = g.lattice.Cell(lidar.Apply(beam.direction.Scale(overlap)))
			}
			to := g.lattice.Cell(lidar.Apply(beam.direction.Scale(length)))
			if !yield(ray{from, to, s.Scan.Returned(i)}) {
				return
			}
		}
	}
}

// rayStride returns the number of beams from one traced ray to the next. The rays of a dense scan
// are at least rayAngle apart, so a denser lidar does not wear the map away any faster.
func (s *Sweep) rayStride() int {
	const (
		rayAngle = math.Pi / 180
		// A dense scan has a smaller step than denseStep, and more beams than are quick to trace.
		denseStep, quickBeams = 0.03, 100
	)
	if s.Scan.Step >= denseStep || len(s.beams) <= quickBeams {
		return 1
	}
	return max(s.beamsIn(rayAngle), 2)
}

// traceRay counts a miss in each cell of a line, except for surfaces that the sweep only grazes.
// A beam that did not come back may have been lost at a wall, so its ray ends at the first one.
// It is the innermost loop of mapping, so it keeps a pointer to the tile that it is in.
func (g *Grid) traceRay(r ray, lidar geom.Frame, s *Sweep) {
	var current *tile[cell]
	var place geom.Cell
	writable := false
	for c := range geom.Line(r.from, r.to) {
		if tilePlace(c) != place || current == nil {
			place, writable = tilePlace(c), false
			current = g.cells.tileAt(place)
		}
		at := &current[withinTile(c)]
		empty := at.weight == 0 && at.logOdds < occupiedLogOdds
		if empty && at.logOdds == minLogOdds && at.misses == math.MaxUint8 {
			continue // Nothing would change, so the tile need not be copied.
		}
		if empty || g.seesThrough(c, lidar, s) {
			if !writable {
				current, writable = g.cells.own(place), true
			}
			current[withinTile(c)].miss()
			if !empty {
				g.updateField(c)
				g.clearAround(c, lidar, s)
			}
		}
		if !empty && !r.returned && g.At(c) == Occupied {
			return
		}
	}
}

// seesThrough reports whether the beams on both sides of the surface of c go beyond it,
// and would have met the thing that it belongs to.
func (g *Grid) seesThrough(c geom.Cell, lidar geom.Frame, s *Sweep) bool {
	at, point := g.cells.at(c), lidar.Local(g.surface(c).Point)
	if !s.passes(point, g.Resolution()) {
		return false
	}
	return at.width == 0 || at.logOdds < occupiedLogOdds || !s.couldMiss(point, float64(at.width)*widthUnit)
}

// clearAround counts a miss against the surfaces beside c that the sweep also
// sees through, so that far things are cleared as quickly as near ones.
func (g *Grid) clearAround(c geom.Cell, lidar geom.Frame, s *Sweep) {
	for other := range c.Around(1).Cells() {
		if other != c && g.cells.at(other).weight > 0 && g.seesThrough(other, lidar, s) {
			g.cells.edit(other).miss()
			g.updateField(other)
		}
	}
}

// fillBetweenBeams counts a miss in the cells between neighbouring beams that were never observed.
func (g *Grid) fillBetweenBeams(lidar geom.Frame, s *Sweep) {
	// The extra rays are at most spacingCells apart, and stop marginCells short of a return.
	const spacingCells, marginCells = 0.6, 2
	const maxLength = 10.0 // m
	side := g.Resolution()
	for i, beam := range s.beams {
		next, ok := s.index(i + 1)
		length := min(beam.clear, s.beams[next].clear, maxLength) - marginCells*side
		extra := int(length * s.Scan.Step / (spacingCells * side))
		for k := 0; ok && k <= extra && extra > 0; k++ {
			direction := beam.direction.Lerp(s.beams[next].direction, float64(k)/float64(extra+1))
			at := func(distance float64) geom.Cell { return g.lattice.Cell(lidar.Apply(direction.Scale(distance))) }
			for c := range geom.Line(at(spacingCells*side/s.Scan.Step), at(length)) {
				if *g.cells.at(c) == (cell{}) && g.bounds.Contains(c) {
					g.cells.edit(c).miss()
				}
			}
		}
	}
}
