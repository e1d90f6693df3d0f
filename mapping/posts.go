package mapping

import (
	"math"

	"gridrover/geom"
)

// A thin thing, such as a chair leg, fits between two beams. So the beams that pass it do not
// show that it has gone. This file measures how wide things are, so that the grid can allow for that.

// These widths are in metres.
const (
	// minWidth is that of the thinnest thing that is sure to stay on the map.
	minWidth = 0.02
	// maxPostWidth is the greatest measured width of a post. The true one is less than twice
	// as much, which is still thinner than a person's leg.
	maxPostWidth = 0.05
	// widthUnit is the step in which a cell stores a width.
	widthUnit = 0.005
)

// OnPost reports whether the return is on a thing that stands free, and is too thin to be part of a person.
func (r Return) OnPost() bool { return r.Width > 0 && r.Width <= maxPostWidth }

// measureWidths sets the Width of the returns that lie between a step towards the lidar and a step away from it.
func (s *Sweep) measureWidths(resolution float64) {
	const stepCells = 2.5 // Noise does not make so large a step in range.
	step := stepCells * resolution
	// The thing begins at return first, after the beam called flank. inThing is false until one has begun.
	inThing, flank, first := false, 0, 0
	previous, returns := -1, 0
	for i, b := range s.beams {
		if !b.traced {
			continue
		}
		switch {
		case previous < 0:
		case b.clear < s.beams[previous].clear-step:
			inThing, flank, first = true, previous, returns
		case b.clear > s.beams[previous].clear+step && inThing:
			width := float64(i-flank-1) * s.Scan.Step * s.beams[previous].clear
			for j := first; j < returns; j++ {
				s.Returns[j].Width = width
			}
			inThing = false
		}
		previous = i
		if s.Scan.Returned(i) {
			returns++
		}
	}
}

// couldMiss reports whether all the beams could miss a thing of some width, at a point in the lidar's frame.
func (s *Sweep) couldMiss(p geom.Vec, width float64) bool {
	const placeError = 0.02 // m; how far the thing may be from the point
	place := s.bearing(p) / s.Scan.Step
	right, left := int(place), int(place)+1
	for s.dropped(right) && left-right < len(s.beams) {
		right--
	}
	for s.dropped(left) && left-right < len(s.beams) {
		left++
	}
	spacing := s.Scan.Step * p.Len()
	gap := float64(left-right) * spacing
	nearest := min(place-float64(right), float64(left)-place) * spacing
	return gap > width && nearest+placeError > width/2
}

// dropped reports whether there is a beam with this number, and it shows nothing.
func (s *Sweep) dropped(n int) bool {
	i, ok := s.index(n)
	return ok && !s.beams[i].traced
}

// widthUnits returns a width as a cell stores it. That is 0 if it is not known, or too large to matter.
func widthUnits(width float64) uint8 {
	if width <= 0 || width > math.MaxUint8*widthUnit {
		return 0
	}
	return uint8(math.Ceil(max(width, minWidth) / widthUnit))
}

// isPost reports whether the cell's surface is that of a post.
func (c *cell) isPost() bool { return c.width > 0 && float64(c.width)*widthUnit <= maxPostWidth }

// narrowTo notes a width of the thing in c. The least is kept, since the nearest view measures best.
func (g *Grid) narrowTo(c geom.Cell, width float64) {
	units, stored := widthUnits(width), g.cells.at(c).width
	if units > 0 && (stored == 0 || units < stored) {
		g.cells.edit(c).width = units
	}
}

// forgetMisses drops the evidence that c is empty, when a post is found in it. Those beams may have passed beside the post.
func (g *Grid) forgetMisses(c geom.Cell) {
	if g.cells.at(c).logOdds < 0 {
		at := g.cells.edit(c)
		at.logOdds, at.misses = 0, 0
	}
}

// widthAt returns the least width that the thing in a solid cell can have, if it is small
// and stands free. If not, it returns 0.
func (m *Map) widthAt(c geom.Cell) float64 {
	const maxWidth = 0.3 // m
	// The block grows until the ring of cells round it is free.
	block := c.Around(0)
	for float64(max(block.Width(), block.Height())-1)*m.Resolution <= maxWidth {
		grown := m.includeRing(block)
		if grown == block {
			// The thing may reach only part of the way into the cells at its edges.
			return max(float64(min(block.Width(), block.Height())-1)*m.Resolution, minWidth)
		}
		block = grown
	}
	return 0
}

// includeRing returns a block widened to hold the solid cells that touch it.
func (m *Map) includeRing(block geom.Bounds) geom.Bounds {
	grown := block
	include := func(c geom.Cell) {
		if m.At(c).Solid() {
			grown = grown.Union(c.Around(0))
		}
	}
	for x := block.Min.X - 1; x <= block.Max.X; x++ {
		include(geom.C(x, block.Min.Y-1))
		include(geom.C(x, block.Max.Y))
	}
	for y := block.Min.Y; y < block.Max.Y; y++ {
		include(geom.C(block.Min.X-1, y))
		include(geom.C(block.Max.X, y))
	}
	return grown
}
