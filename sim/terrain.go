package sim

import (
	"iter"
	"math"

	"gridrover/geom"
	"gridrover/internal/flood"
	"gridrover/mapping"
)

// terrain is the walls of a world, prepared for casting rays and testing discs.
// It never changes, so copies of a world share it.
type terrain struct {
	*mapping.Map
	frame geom.Frame
	// bounds is the map with a solid border of one cell.
	bounds geom.Bounds
	// clearance holds, for each cell of bounds, the Chebyshev distance in cells to the
	// nearest solid cell, up to 255.
	clearance []uint8
}

// newTerrain computes the distance transform in two passes (Rosenfeld and Pfaltz, "Sequential
// operations in digital picture processing", 1966).
func newTerrain(m *mapping.Map) *terrain {
	bounds := geom.Bounds{Min: geom.C(-1, -1), Max: geom.C(m.Width+1, m.Height+1)}
	width := bounds.Width()
	clearance := make([]uint8, width*bounds.Height())
	oneMore := func(i, step int) uint8 {
		return min(clearance[i+step], clearance[i+step*width], clearance[i+step*width-1], clearance[i+step*width+1], math.MaxUint8-1) + 1
	}
	for c := range m.Bounds().Cells() {
		if i := bounds.Index(c); !m.At(c).Solid() {
			clearance[i] = oneMore(i, -1)
		}
	}
	for i := len(clearance) - 1; i >= 0; i-- {
		if clearance[i] > 1 {
			clearance[i] = min(clearance[i], oneMore(i, 1))
		}
	}
	return &terrain{m, m.Origin.Frame(), bounds, clearance}
}

// clearanceAt returns a distance within which nothing is solid, from anywhere in c.
func (t *terrain) clearanceAt(c geom.Cell) float64 {
	if !t.bounds.Contains(c) {
		return -t.Resolution
	}
	return (float64(t.clearance[t.bounds.Index(c)]) - 1) * t.Resolution
}

// blocks reports whether a wall comes within radius of p. A point that is off the
// map, however far, or that is not a number, is in a wall.
func (t *terrain) blocks(p geom.Vec, radius float64) bool {
	local := t.frame.Local(p)
	if onMap := t.Lattice().Rect(t.Bounds()).Dist(local) == 0; !onMap {
		return true
	}
	return t.clearanceAt(t.Lattice().Cell(local)) <= radius && t.Touches(p, radius, mapping.Occupancy.Solid)
}

// cast returns the distance along a ray to the first solid cell, or +Inf if
// that is beyond reach. The ray is given in the map's frame, by a point and a
// unit vector.
//
// It is the exact traversal of Amanatides and Woo ("A fast voxel traversal
// algorithm for ray tracing", 1987), except that each step leaves the whole
// square of cells known to be empty instead of one cell.
func (t *terrain) cast(from, direction geom.Vec, reach float64) float64 {
	start := t.Lattice().Cell(from)
	if !t.bounds.Contains(start) {
		return 0
	}
	// Mirror the axes so that the ray runs up and to the right, and count in
	// cells from the corner of the first one.
	x, stepX := from.X/t.Resolution-float64(start.X), 1
	y, stepY := from.Y/t.Resolution-float64(start.Y), t.bounds.Width()
	if direction.X < 0 {
		x, stepX = 1-x, -stepX
	}
	if direction.Y < 0 {
		y, stepY = 1-y, -stepY
	}
	const tiny = 1e-300 // avoids a division by zero
	dx, dy := math.Abs(direction.X)+tiny, math.Abs(direction.Y)+tiny
	perX, perY := 1/dx, 1/dy
	first, limit := t.bounds.Index(start), reach/t.Resolution
	for i, j, length := 0, 0, 0.0; length <= limit; {
		clearance := int(t.clearance[first+i*stepX+j*stepY])
		if clearance == 0 {
			return length * t.Resolution
		}
		toSide, toTop := (float64(i+clearance)-x)*perX, (float64(j+clearance)-y)*perY
		if toSide < toTop {
			length = toSide
			i, j = i+clearance, min(max(int(y+length*dy), j), j+clearance-1)
		} else {
			length = toTop
			i, j = min(max(int(x+length*dx), i), i+clearance-1), j+clearance
		}
	}
	return math.Inf(1)
}

// area yields the cells that a disc of the given radius can be sure to fit
// anywhere in and that connect to start, which comes first whether it fits
// there or not. It marks them in seen, which is indexed like clearance.
func (t *terrain) area(start geom.Cell, radius float64, seen []bool) iter.Seq[geom.Cell] {
	return flood.Fill(t.bounds, seen, func(c geom.Cell) bool { return t.clearanceAt(c) >= radius }, start)
}

// largestArea yields the largest of the areas for a disc of the given radius.
func (t *terrain) largestArea(radius float64) iter.Seq[geom.Cell] {
	var start geom.Cell
	seen, maxSize := make([]bool, len(t.clearance)), 0
	for c := range t.Bounds().Cells() {
		if t.clearanceAt(c) >= radius && !seen[t.bounds.Index(c)] {
			size := 0
			for range t.area(c, radius, seen) {
				size++
			}
			if size > maxSize {
				start, maxSize = c, size
			}
		}
	}
	clear(seen)
	if maxSize == 0 {
		return func(func(geom.Cell) bool) {}
	}
	return t.area(start, radius, seen)
}
