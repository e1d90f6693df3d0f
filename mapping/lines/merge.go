package lines

import (
	"math"
	"slices"

	"gridrover/geom"
)

const (
	// minCosine is the cosine of the largest angle between two observations of one wall, about 20°.
	minCosine = 0.94
	// maxWeight caps a wall's weight, so that new observations can always correct it.
	maxWeight = 2000
)

// Merge returns a map of walls with new observations added, leaving the old map as it
// was. Walls that lie in one line, face the same way and overlap or nearly meet
// become one, so the two faces of a thin wall stay apart.
func Merge(known, seen []Wall, s Settings) []Wall {
	walls := slices.Clone(known)
	for _, w := range seen {
		walls = mergeWall(walls, w, s)
	}
	return walls
}

// mergeWall adds a wall, in place of all those that are pieces of the same wall.
func mergeWall(walls []Wall, w Wall, s Settings) []Wall {
	for {
		near := extent(w, s.Gap)
		i := slices.IndexFunc(walls, func(old Wall) bool { return overlaps(near, old) && same(old, w, s) })
		if i < 0 {
			return append(walls, w)
		}
		m := moments{origin: w.A}
		m.addWall(w)
		m.addWall(walls[i])
		w = m.wall(w.direction(), w.A, w.B, walls[i].A, walls[i].B)
		w.Weight = min(w.Weight, maxWeight)
		walls = slices.Delete(walls, i, i+1)
	}
}

// extent returns the rectangle about a wall, with a margin.
func extent(w Wall, margin float64) geom.Rect {
	r := geom.Rect{Min: w.A, Max: w.A}.Include(w.B)
	return geom.RectAround(r.Centre(), r.Size().Add(geom.V(2*margin, 2*margin)))
}

// overlaps is a quick test that rules out the walls that are far from a rectangle.
func overlaps(r geom.Rect, w Wall) bool {
	return (w.A.X >= r.Min.X || w.B.X >= r.Min.X) && (w.A.X <= r.Max.X || w.B.X <= r.Max.X) &&
		(w.A.Y >= r.Min.Y || w.B.Y >= r.Min.Y) && (w.A.Y <= r.Max.Y || w.B.Y <= r.Max.Y)
}

// same reports whether two walls are pieces of one.
func same(long, short Wall, s Settings) bool {
	const maxOffset = 1.5 // times the tolerance
	if long.length() < short.length() {
		long, short = short, long
	}
	along, a, b := long.direction(), short.A.Sub(long.A), short.B.Sub(long.A)
	return along.Dot(short.direction()) >= minCosine &&
		max(math.Abs(along.Cross(a)), math.Abs(along.Cross(b))) <= maxOffset*s.Tolerance &&
		along.Dot(b) >= -s.Gap && along.Dot(a) <= long.length()+s.Gap
}

// Trim returns a map of walls without the stretches that are gone, such as the
// sides of a box that has been moved. It asks about a point every step along each
// wall that comes near an area.
func Trim(known []Wall, area geom.Rect, step float64, gone func(at, normal geom.Vec) bool, s Settings) []Wall {
	walls := make([]Wall, 0, len(known))
	for _, w := range known {
		if !overlaps(area, w) {
			walls = append(walls, w)
			continue
		}
		count, normal := math.Ceil(w.length()/step), w.direction().Perp()
		for first, i := 0.0, 0.0; i <= count; i++ {
			if i < count && !gone(w.A.Lerp(w.B, (i+0.5)/count), normal) {
				continue
			}
			if i-first == count {
				walls = append(walls, w)
			} else if i > first {
				walls = append(walls, Wall{geom.Segment{A: w.A.Lerp(w.B, first/count), B: w.A.Lerp(w.B, i/count)}, w.Weight * (i - first) / count})
			}
			first = i + 1
		}
	}
	return dropShort(walls, s.MinLength)
}

func dropShort(walls []Wall, minLength float64) []Wall {
	return slices.DeleteFunc(walls, func(w Wall) bool { return w.length() < minLength })
}

// Outline returns the edge of the wall in the configuration space of a disc: the
// closed curve that the disc's centre must stay outside (Lozano-Pérez, "Spatial
// planning: a configuration space approach", 1983). Its last point is its first.
func (w Wall) Outline(radius float64) []geom.Vec {
	const sides = 8 // to each half circle
	points, heading := make([]geom.Vec, 0, 2*sides+3), w.direction().Angle()
	for half, end := range [2]geom.Vec{w.B, w.A} {
		for i := range sides + 1 {
			points = append(points, end.Add(geom.Polar(radius, heading+math.Pi*(float64(half)+float64(i)/sides-0.5))))
		}
	}
	return append(points, points[0])
}
