package mapping

import (
	"math"

	"gridrover/geom"
)

// field knows, for every cell, the nearest site within a fixed reach. A site is
// a point on an obstacle. It belongs to one cell and lies in or near it, so
// distances are finer than the cells are. All lengths here are in cells.
//
// A new site claims the cells that it is nearest to, and a removed site's cells
// go to the nearest of the sites that remain. So the field is always exact, and
// a change costs the same however large the map is. The scheme is that of Lau,
// Sprunk and Burgard ("Improved updating of Euclidean distance maps and Voronoi
// diagrams", 2010), with a bounded reach in place of their wavefronts.
type field struct {
	cells tiles[fieldCell]
	reach float64
}

type fieldCell struct {
	// closeness is reach² − distance² for the nearest site, or 0 if none is in reach.
	closeness float32
	// nearX and nearY lead from this cell to the one that the nearest site belongs to.
	nearX, nearY int8
	// siteX and siteY place this cell's own site, if it has one, from its centre.
	siteX, siteY int8
	hasSite      bool
}

const (
	// siteUnit is the step, in cells, in which sites are placed.
	siteUnit = 1.0 / 32
	// siteSpan bounds, in cells along each axis, how far a site is from the centre of its cell.
	siteSpan = 2
	// maxReach keeps the offset to the nearest site within an int8.
	maxReach = 120
)

func (c *fieldCell) site() geom.Vec {
	return geom.V(float64(c.siteX)*siteUnit, float64(c.siteY)*siteUnit)
}

// distance returns how far the centre of c is from the nearest site, up to the reach.
func (f *field) distance(c geom.Cell) float64 {
	return math.Sqrt(max(f.reach*f.reach-float64(f.cells.at(c).closeness), 0))
}

// nearest returns the cell whose site is nearest to the centre of c, if any is in reach.
func (f *field) nearest(c geom.Cell) (geom.Cell, bool) {
	cell := f.cells.at(c)
	return geom.C(c.X+int(cell.nearX), c.Y+int(cell.nearY)), cell.closeness > 0
}

// span returns how many columns and rows from its cell a site can be in reach.
func (f *field) span() int { return int(f.reach) + siteSpan }

// place gives c a site at an offset from its centre, in place of any that it had.
func (f *field) place(c geom.Cell, offset geom.Vec) {
	f.remove(c)
	quantise := func(x float64) int8 { return int8(math.Round(geom.Clamp(x, -siteSpan, siteSpan) / siteUnit)) }
	own := f.cells.edit(c)
	own.hasSite = true
	own.siteX, own.siteY = quantise(offset.X), quantise(offset.Y)
	site := own.site()
	for other := range c.Around(f.span()).Cells() {
		if closeness := f.closeness(other, c, site); closeness > 0 && closeness > f.cells.at(other).closeness {
			f.assign(other, c, closeness)
		}
	}
}

// remove takes away the site of c, if it has one.
func (f *field) remove(c geom.Cell) {
	if !f.cells.at(c).hasSite {
		return
	}
	f.cells.edit(c).hasSite = false
	cleared := make([]geom.Cell, 0, 128)
	var area geom.Bounds
	for other := range c.Around(f.span()).Cells() {
		if near, ok := f.nearest(other); ok && near == c {
			f.assign(other, other, 0)
			cleared = append(cleared, other)
			area = area.Union(other.Around(f.span()))
		}
	}
	for owner := range area.Cells() {
		if !f.cells.at(owner).hasSite {
			continue
		}
		site := f.cells.at(owner).site()
		for _, other := range cleared {
			if closeness := f.closeness(other, owner, site); closeness > 0 && closeness > f.cells.at(other).closeness {
				f.assign(other, owner, closeness)
			}
		}
	}
}

// closeness returns reach² − distance² from the centre of c to the site of owner.
func (f *field) closeness(c, owner geom.Cell, site geom.Vec) float32 {
	dx, dy := float64(owner.X-c.X)+site.X, float64(owner.Y-c.Y)+site.Y
	return float32(f.reach*f.reach - dx*dx - dy*dy)
}

func (f *field) assign(c, owner geom.Cell, closeness float32) {
	cell := f.cells.edit(c)
	cell.closeness, cell.nearX, cell.nearY = closeness, int8(owner.X-c.X), int8(owner.Y-c.Y)
}
