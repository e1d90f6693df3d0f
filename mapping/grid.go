package mapping

import (
	"iter"
	"math"

	"gridrover/geom"
)

// Log odds are kept as whole hundredths. The prior is 0, which is a probability of one half.
const (
	// These are the values of the inverse sensor model.
	logOddsHit  = 90
	logOddsMiss = -50
	// logOddsHitOnFree is for a hit on ground that was seen to be empty. It takes about
	// three seconds of those to make a wall, and a person who walks by does not stay so long.
	logOddsHitOnFree = 15

	// A cell's value is clamped, so that the map can follow a world that changes.
	minLogOdds, maxLogOdds = -350, 350
	freeLogOdds            = logOddsMiss // and below
	occupiedLogOdds        = 140         // and above
)

const (
	// surfaceUnit is the step, in cells, in which a surface is placed.
	surfaceUnit = 1.0 / 4096
	// maxWeight is the number of hits after which a surface stays where it is. If
	// it kept following the scans, it would also follow the pose as that drifts.
	maxWeight = 64
	// staticHits is the number of hits that it takes to trust a wall.
	staticHits = 12
)

// cell is the evidence on one square of ground.
type cell struct {
	logOdds      int16
	hits, misses uint8
	// The surface is the mean of some hits, and weight is their number. x and y place
	// it from the centre of the cell, and it faces along (faceX, faceY).
	x, y         int16
	faceX, faceY int8
	weight       uint8
	// width is that of the thing that the surface belongs to, in widthUnits, or 0 unless it stands free.
	width uint8
	// lastHit is the stamp of the latest sweep that hit it.
	lastHit uint8
	// traversed is set once the robot's centre has passed over it.
	traversed bool
}

func (c *cell) offset() geom.Vec { return geom.V(float64(c.x)*surfaceUnit, float64(c.y)*surfaceUnit) }

func (c *cell) facing() geom.Vec {
	return geom.V(float64(c.faceX)/math.MaxInt8, float64(c.faceY)/math.MaxInt8)
}

// Grid is a log-odds occupancy grid (Thrun, Burgard and Fox, "Probabilistic
// Robotics", 2005, chapter 9) that grows in any direction. It also records where
// in its cell each wall's surface lies, and keeps the distance to the nearest
// surface up to date.
//
// A Grid is not safe for use by several goroutines while it is being changed.
// Hand them a Clone.
type Grid struct {
	lattice geom.Lattice
	cells   tiles[cell]
	field   field
	bounds  geom.Bounds
	// sweeps counts those inserted.
	sweeps int
}

// NewGrid returns a grid, all unknown, with cells of the given side. It measures
// clearance up to reach, which is held between 3 and 120 cells.
func NewGrid(resolution, reach float64) *Grid {
	return &Grid{
		lattice: geom.Lattice(resolution),
		cells:   newTiles[cell](),
		field:   field{newTiles[fieldCell](), geom.Clamp(reach/resolution, 3, maxReach)},
	}
}

// Clone returns an independent copy. It is cheap: the two share their storage
// until one of them changes it.
func (g *Grid) Clone() *Grid {
	return &Grid{g.lattice, g.cells.clone(), field{g.field.cells.clone(), g.field.reach}, g.bounds, g.sweeps}
}

// Lattice returns the grid's cells in the world.
func (g *Grid) Lattice() geom.Lattice { return g.lattice }

// Resolution returns the side of a cell.
func (g *Grid) Resolution() float64 { return float64(g.lattice) }

// Bounds returns a block that holds every cell that was ever observed.
func (g *Grid) Bounds() geom.Bounds { return g.bounds }

// At returns Free, Occupied or Unknown.
func (g *Grid) At(c geom.Cell) Occupancy {
	switch logOdds := g.cells.at(c).logOdds; {
	case logOdds <= freeLogOdds:
		return Free
	case logOdds >= occupiedLogOdds:
		return Occupied
	default:
		return Unknown
	}
}

// Evidence is what is known of one cell.
type Evidence struct {
	// Probability is the chance that the cell is solid.
	Probability float64
	// Hits and Misses count the beams that ended in it and that passed through it, up to 255.
	Hits, Misses int
}

// Evidence returns what is known of c.
func (g *Grid) Evidence(c geom.Cell) Evidence {
	at := g.cells.at(c)
	return Evidence{1 / (1 + math.Exp(-float64(at.logOdds)/100)), int(at.hits), int(at.misses)}
}

// WasHit reports whether a beam has ended in c. It is much quicker than Evidence.
func (g *Grid) WasHit(c geom.Cell) bool { return g.cells.at(c).hits > 0 }

// StaticWall reports whether c is part of a wall that can be relied on to stay: one that
// has been seen many times, on ground that has hardly ever been seen empty.
func (g *Grid) StaticWall(c geom.Cell) bool {
	at := g.cells.at(c)
	return at.logOdds >= occupiedLogOdds && at.hits >= staticHits && at.misses < staticHits
}

// MarkTraversed notes that the robot's centre has gone from one point to another.
func (g *Grid) MarkTraversed(from, to geom.Vec) {
	last := g.lattice.Cell(from)
	for c := range geom.Line(last, g.lattice.Cell(to)) {
		// Paths cut no corners, so a diagonal step takes the cells beside it too.
		for beside := range last.Around(0).Union(c.Around(0)).Cells() {
			if !g.cells.at(beside).traversed {
				g.cells.edit(beside).traversed = true
			}
		}
		last = c
	}
}

// Traversed reports whether the robot's centre has passed over c.
func (g *Grid) Traversed(c geom.Cell) bool { return g.cells.at(c).traversed }

// Reach returns the greatest clearance that the grid measures.
func (g *Grid) Reach() float64 { return g.field.reach * g.Resolution() }

// Clearance returns the distance from the centre of c to the nearest surface of
// an occupied cell, or Reach if that is less.
func (g *Grid) Clearance(c geom.Cell) float64 { return g.field.distance(c) * g.Resolution() }

// Surface is a point on a wall.
type Surface struct {
	Point geom.Vec
	// Facing points roughly to the side that the wall was seen from.
	Facing geom.Vec
}

// Nearest returns the surface nearest to the cell that holds p, if one is within Reach.
func (g *Grid) Nearest(p geom.Vec) (Surface, bool) {
	c, ok := g.field.nearest(g.lattice.Cell(p))
	if !ok {
		return Surface{}, false
	}
	return g.surface(c), true
}

// GapAt returns the gap that p is in, from the nearest surface to the one that
// faces it, if there is one within Reach on each side.
func (g *Grid) GapAt(p geom.Vec) (gap geom.Segment, ok bool) {
	// The far side is looked for probeCells further from the near one, and must lie within 60° of that direction.
	const probeCells, minCosine = 2.2, 0.5
	near, ok := g.Nearest(p)
	if !ok {
		return gap, false
	}
	away := p.Sub(near.Point).Unit()
	far, ok := g.Nearest(p.Add(away.Scale(probeCells * g.Resolution())))
	return geom.Segment{A: near.Point, B: far.Point}, ok && far.Point.Sub(p).Unit().Dot(away) > minCosine
}

// Explains reports whether a wall lies within a tolerance of p. A surface is known
// at one point a cell, so half a cell more is allowed.
func (g *Grid) Explains(p geom.Vec, tolerance float64) bool {
	c, ok := g.field.nearest(g.lattice.Cell(p))
	if !ok {
		return false
	}
	offset, limit := g.surface(c).Point.Sub(p), tolerance+g.Resolution()/2
	return offset.Dot(offset) <= limit*limit
}

func (g *Grid) surface(c geom.Cell) Surface {
	at := g.cells.at(c)
	return Surface{g.lattice.Centre(c).Add(at.offset().Scale(g.Resolution())), at.facing()}
}

// Sees reports whether no occupied cell lies on the line from a to b.
func (g *Grid) Sees(a, b geom.Vec) bool {
	last := g.lattice.Cell(a)
	for c := range geom.Line(last, g.lattice.Cell(b)) {
		// A diagonal step must not slip between two cells of a diagonal wall.
		if g.At(c) == Occupied || g.At(geom.C(last.X, c.Y)) == Occupied && g.At(geom.C(c.X, last.Y)) == Occupied {
			return false
		}
		last = c
	}
	return true
}

// Changed yields blocks that between them hold every cell whose evidence or
// clearance differs from that in old. old has the same resolution, and is nil or
// a Clone that has not been changed since.
func (g *Grid) Changed(old *Grid) iter.Seq[geom.Bounds] {
	if old == nil {
		old = &Grid{}
	}
	span := g.cells.span().Union(g.field.cells.span()).Union(old.cells.span()).Union(old.field.cells.span())
	return func(yield func(geom.Bounds) bool) {
		for place := range span.Cells() {
			same := g.cells.written(place) == old.cells.written(place) &&
				g.field.cells.written(place) == old.field.cells.written(place)
			if !same && !yield(tileBounds(place)) {
				return
			}
		}
	}
}

// SizeBeyond returns about how many bytes g holds that old, as for Changed, does not share.
func (g *Grid) SizeBeyond(old *Grid) int {
	if old == nil {
		old = &Grid{}
	}
	return g.cells.sizeBeyond(&old.cells) + g.field.cells.sizeBeyond(&old.field.cells)
}

// Map returns the grid as a finished map in the world's frame, with a border of
// unknown cells.
func (g *Grid) Map() *Map {
	b := geom.Bounds{Min: g.bounds.Min.Add(geom.C(-2, -2)), Max: g.bounds.Max.Add(geom.C(2, 2))}
	corner := g.lattice.Rect(b).Min
	m := NewMap(b.Width(), b.Height(), g.Resolution(), geom.P(corner.X, corner.Y, 0))
	for c := range b.Cells() {
		m.Cells[b.Index(c)] = g.At(c)
	}
	return m
}
