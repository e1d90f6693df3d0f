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
	// room holds, for each cell of bounds, the number of king's moves to the
	// nearest solid cell, up to 255.
	room []uint8
}

// newTerrain measures the room in two sweeps (Rosenfeld and Pfaltz, "Sequential
// operations in digital picture processing", 1966).
func newTerrain(m *mapping.Map) *terrain {
	bounds := geom.Bounds{Min: geom.C(-1, -1), Max: geom.C(m.Width+1, m.Height+1)}
	width := bounds.Width()
	room := make([]uint8, width*bounds.Height())
	oneMore := func(i, step int) uint8 {
		return min(room[i+step], room[i+step*width], room[i+step*width-1], room[i+step*width+1], 254) + 1
	}
	for c := range m.Bounds().Cells() {
		if i := bounds.Index(c); !m.At(c).Solid() {
			room[i] = oneMore(i, -1)
		}
	}
	for i := len(room) - 1; i >= 0; i-- {
		if room[i] > 1 {
			room[i] = min(room[i], oneMore(i, 1))
		}
	}
	return &terrain{m, m.Origin.Frame(), bounds, room}
}

// roomAt returns a distance within which nothing is solid, from anywhere in c.
func (t *terrain) roomAt(c geom.Cell) float64 {
	if !t.bounds.Contains(c) {
		return -t.Resolution
	}
	return (float64(t.room[t.bounds.Index(c)]) - 1) * t.Resolution
}

// blocks reports whether a wall comes within radius of p. A point that is off the
// map, however far, or that is not a number, is in a wall.
func (t *terrain) blocks(p geom.Vec, radius float64) bool {
	local := t.frame.Local(p)
	if onMap := t.Lattice().Rect(t.Bounds()).Dist(local) == 0; !onMap {
		return true
	}
	return t.roomAt(t.Lattice().Cell(local)) <= radius && t.Touches(p, radius, mapping.Occupancy.Solid)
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
	dx, dy := math.Abs(direction.X)+1e-300, math.Abs(direction.Y)+1e-300
	perX, perY := 1/dx, 1/dy
	first, limit := t.bounds.Index(start), reach/t.Resolution
	for i, j, length := 0, 0, 0.0; length <= limit; {
		room := int(t.room[first+i*stepX+j*stepY])
		if room == 0 {
			return length * t.Resolution
		}
		toSide, toTop := (float64(i+room)-x)*perX, (float64(j+room)-y)*perY
		if toSide < toTop {
			length = toSide
			i, j = i+room, min(max(int(y+length*dy), j), j+room-1)
		} else {
			length = toTop
			i, j = min(max(int(x+length*dx), i), i+room-1), j+room
		}
	}
	return math.Inf(1)
}

// area yields the cells that a disc of the given radius can be sure to fit
// anywhere in and that connect to start, which comes first whether it fits
// there or not. It marks them in seen, which is indexed like room.
func (t *terrain) area(start geom.Cell, radius float64, seen []bool) iter.Seq[geom.Cell] {
	return flood.Fill(t.bounds, seen, func(c geom.Cell) bool { return t.roomAt(c) >= radius }, start)
}

// largestArea yields the largest of the areas for a disc of the given radius.
func (t *terrain) largestArea(radius float64) iter.Seq[geom.Cell] {
	var start geom.Cell
	seen, most := make([]bool, len(t.room)), 0
	for c := range t.Bounds().Cells() {
		if t.roomAt(c) >= radius && !seen[t.bounds.Index(c)] {
			size := 0
			for range t.area(c, radius, seen) {
				size++
			}
			if size > most {
				start, most = c, size
			}
		}
	}
	if clear(seen); most == 0 {
		return func(func(geom.Cell) bool) {}
	}
	return t.area(start, radius, seen)
}
