package render

import (
	"image/color"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/render/paint"
)

// maxImageSide bounds the side of a cellImage's bitmap, to what any graphics card can hold.
const maxImageSide = 4000

// shades says how cells look. Where several share a pixel the highest rank wins,
// so that walls are never lost.
type shades struct {
	colours []color.RGBA
	// raise lifts each of the ranks to at least that of a cell, along a row from the first.
	raise func(first geom.Cell, ranks []uint8)
}

func premultiplied(colours ...paint.Colour) []color.RGBA {
	result := make([]color.RGBA, len(colours))
	for i, c := range colours {
		result[i] = color.RGBAModel.Convert(c).(color.RGBA)
	}
	return result
}

// cellImage is a picture of a block of cells, with their bottom row first.
type cellImage struct {
	bitmap *paint.Bitmap
	cells  geom.Bounds
	// step is how many cells a pixel covers each way.
	step  int
	ranks []uint8
	row   []color.RGBA
}

// stepFor returns the power of two that makes a pixel of a block's image at least
// so many cells wide, and the image no larger than it may be.
func stepFor(cells geom.Bounds, minStep float64) int {
	step, side := 1, max(cells.Width(), cells.Height())
	for float64(step) < min(minStep, float64(side)) || side > step*maxImageSide {
		step *= 2
	}
	return step
}

// cover makes the image a blank one for a block.
func (s *cellImage) cover(cells geom.Bounds, step int) {
	s.cells, s.step = cells, step
	s.bitmap = paint.NewBitmap((cells.Width()+s.step-1)/s.step, (cells.Height()+s.step-1)/s.step)
	s.ranks, s.row = make([]uint8, cells.Width()+s.step), make([]color.RGBA, cells.Width())
}

// repaint brings the pixels that show any of a block up to date.
func (s *cellImage) repaint(block geom.Bounds, look shades) {
	block = block.Intersect(s.cells)
	if block.Empty() {
		return
	}
	corner, step := s.cells.Min, s.step
	left, right := (block.Min.X-corner.X)/step, (block.Max.X-1-corner.X)/step
	row := s.row[:right-left+1]
	ranks := s.ranks[:len(row)*step]
	for y := (block.Min.Y - corner.Y) / step; y <= (block.Max.Y-1-corner.Y)/step; y++ {
		clear(ranks)
		for i := range step {
			look.raise(corner.Add(geom.C(left*step, y*step+i)), ranks)
		}
		for x := range row {
			rank := ranks[x*step]
			for i := 1; i < step; i++ {
				rank = max(rank, ranks[x*step+i])
			}
			row[x] = look.colours[rank]
		}
		s.bitmap.SetRow(left, y, row)
	}
}

// draw shows the image, for cells of a given side that are laid out in a frame.
func (s *cellImage) draw(f *frame, origin geom.Frame, side, opacity float64) {
	corner, pixel := geom.Lattice(side).Rect(s.cells).Min, side*float64(s.step)
	place := func(dx, dy float64) geom.Vec { return f.Point(origin.Apply(corner.Add(geom.V(dx, dy)))) }
	first := place(0, 0)
	f.Image(s.bitmap, paint.Placement{Origin: first, Across: place(pixel, 0).Sub(first), Down: place(0, pixel).Sub(first)}, opacity)
}

// The ranks of occupancy.
const (
	unknownRank = iota
	floorRank
	partialRank
	wallRank
)

func occupancyRank(o mapping.Occupancy) uint8 {
	switch o {
	case mapping.Unknown:
		return unknownRank
	case mapping.Free:
		return floorRank
	case mapping.Occupied:
		return wallRank
	default:
		return partialRank
	}
}

func occupancyColours(t *Theme) []color.RGBA {
	return premultiplied(paint.Colour{}, t.Floor, paint.Mix(t.Floor, t.Wall, 0.5), t.Wall)
}

// wallImage is a picture of a true map.
type wallImage struct {
	cellImage
	shown *mapping.Map
	theme *Theme
}

// update makes the image show a map, for a scale in points to the metre.
func (s *wallImage) update(m *mapping.Map, t *Theme, scale float64) {
	const minThickness = 0.5 // points
	step := stepFor(m.Bounds(), minThickness/(scale*m.Resolution))
	if m == s.shown && t == s.theme && step == s.step {
		return
	}
	if s.cells != m.Bounds() || step != s.step {
		s.cover(m.Bounds(), step)
	}
	s.shown, s.theme = m, t
	s.repaint(s.cells, shades{occupancyColours(t), func(first geom.Cell, ranks []uint8) {
		for i := range ranks {
			ranks[i] = max(ranks[i], occupancyRank(m.At(geom.C(first.X+i, first.Y))))
		}
	}})
}

// gridStyle is all that decides how a grid looks, other than the grid.
type gridStyle struct {
	theme                            *Theme
	colour                           paint.Colour
	inscribedRadius, inflationRadius float64
}

// gridImage is a picture of the robot's grid, which grows with it.
type gridImage struct {
	cellImage
	shown *mapping.Grid
	style gridStyle
}

// update makes the image show a grid, for a scale in points to the metre.
func (s *gridImage) update(g *mapping.Grid, style gridStyle, scale float64, shade func(*mapping.Grid, gridStyle) shades) {
	// The robot's walls are one cell thick, so from afar they need thickening.
	const minThickness = 1.4 // points
	minStep := minThickness / (scale * g.Resolution())
	rescaled := stepFor(s.cells, minStep) != s.step
	if g == s.shown && style == s.style && !rescaled {
		return
	}
	// The corner is on a multiple of any usual step, so pixels stay put as the image grows.
	const align = 64
	bounds := g.Bounds()
	spare := 32 + max(bounds.Width(), bounds.Height())/8
	padded := geom.Bounds{Min: geom.C((bounds.Min.X-spare)&-align, (bounds.Min.Y-spare)&-align), Max: bounds.Max.Add(geom.C(spare, spare))}
	outgrown := s.cells.Union(bounds) != s.cells
	oversized := s.cells.Width() > 2*padded.Width()
	if s.shown == nil || rescaled || outgrown || oversized || style != s.style || g.Resolution() != s.shown.Resolution() {
		s.cover(padded, stepFor(padded, minStep))
		s.shown = nil
	}
	look := shade(g, style)
	for block := range g.Changed(s.shown) {
		s.repaint(block, look)
	}
	s.shown, s.style = g, style
}

func occupancyShades(g *mapping.Grid, style gridStyle) shades {
	return shades{occupancyColours(style.theme), func(first geom.Cell, ranks []uint8) {
		for i := range ranks {
			ranks[i] = max(ranks[i], occupancyRank(g.At(geom.C(first.X+i, first.Y))))
		}
	}}
}

// clearanceShades tints free ground: strongly within the inscribed radius, and then
// less and less out to the inflation radius.
func clearanceShades(g *mapping.Grid, style gridStyle) shades {
	const levels, inflatedOpacity, inscribedOpacity = 8, 0.33, 0.62
	colours := make([]paint.Colour, levels+2)
	for i := range levels + 1 {
		colours[i] = paint.Fade(style.colour, inflatedOpacity*float64(i)/levels)
	}
	colours[levels+1] = paint.Fade(style.colour, inscribedOpacity)
	inflationRadius := min(style.inflationRadius, 0.999*g.Reach())
	return shades{premultiplied(colours...), func(first geom.Cell, ranks []uint8) {
		for i := range ranks {
			c := geom.C(first.X+i, first.Y)
			if g.At(c) != mapping.Free {
				continue
			}
			if clearance := g.Clearance(c); clearance < style.inscribedRadius {
				ranks[i] = levels + 1
			} else if clearance < inflationRadius {
				ranks[i] = max(ranks[i], uint8(0.99+levels*(inflationRadius-clearance)/(inflationRadius-style.inscribedRadius)))
			}
		}
	}}
}
