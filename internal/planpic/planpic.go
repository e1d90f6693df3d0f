// Package planpic draws a planned trip, and the search for it, on its map, with no window.
package planpic

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"
	"strconv"

	"gridrover/geom"
	"gridrover/internal/atomicfile"
	"gridrover/mapping"
	"gridrover/planning"
	"gridrover/planning/trip"
	"gridrover/render"
	"gridrover/render/paint"
)

// Sizes in pixels.
const (
	mapSide       = 1200 // the longer side of the map
	minWidth      = 560  // leaves room for the caption beside a tall map
	margin        = 24
	footer        = 44
	routeWidth    = 4
	markerRadius  = 14
	scaleBarWidth = 160
)

// The map is in greys. The route and its markers are in Okabe and Ito's colours.
var (
	paper        = paint.RGB(0xffffff)
	ink          = paint.RGB(0x303030)
	routeColour  = paint.RGB(0x0072b2)
	startColour  = paint.RGB(0x009e73)
	searchColour = paint.RGB(0xe69f00)
	stopColour   = paint.RGB(0xd55e00)
)

var font = paint.Font{Size: 16}

const (
	wallGrey    = 48
	unknownGrey = 205
	tightGrey   = 232 // floor that is too near a wall
	floorGrey   = 255
)

// Picture is a trip on its map, with x to the right and y up. Stops are numbered
// from 1 as they are visited.
type Picture struct {
	Map *mapping.Map
	// Fits says where the robot may be. The rest of the floor is shaded.
	Fits func(geom.Cell) bool
	// Trip has at least one leg.
	Trip trip.Trip
	// Search, unless nil, is the planner's work, in the frame of the map's origin.
	Search *planning.SearchState
	// Side is the longer side of the map in pixels, or 0 for the usual size.
	Side int
}

// Save writes the picture as a PNG file.
func (p Picture) Save(path string) error {
	return atomicfile.Write(path, func(w io.Writer) error { return png.Encode(w, p.Image()) })
}

// view places a rectangle of the world in the picture.
type view struct {
	world geom.Rect
	area  image.Rectangle
	scale float64 // pixels to the metre
}

// newView frames the known part of the map.
func newView(m *mapping.Map, side int) view {
	world := m.Extent(m.Known())
	scale := float64(cmp.Or(side, mapSide)) / max(world.Size().X, world.Size().Y)
	size := image.Pt(int(math.Round(world.Size().X*scale)), int(math.Round(world.Size().Y*scale)))
	corner := image.Pt(margin+max(minWidth-size.X, 0)/2, margin)
	return view{world, image.Rectangle{corner, corner.Add(size)}, scale}
}

func (v view) pixel(p geom.Vec) geom.Vec {
	return geom.V(float64(v.area.Min.X)+(p.X-v.world.Min.X)*v.scale, float64(v.area.Min.Y)+(v.world.Max.Y-p.Y)*v.scale)
}

func (v view) point(pixel geom.Vec) geom.Vec {
	return geom.V(v.world.Min.X+(pixel.X-float64(v.area.Min.X))/v.scale, v.world.Max.Y-(pixel.Y-float64(v.area.Min.Y))/v.scale)
}

// Image draws the picture.
func (p Picture) Image() *image.RGBA {
	v := newView(p.Map, p.Side)
	canvas := paint.NewSoftware(max(v.area.Dx(), minWidth)+2*margin, v.area.Max.Y+footer+margin/2, paper)
	pen, img := &paint.Pen{Canvas: canvas}, canvas.Pixels()
	paintMap(img, v, p.Map, p.Fits)
	if p.Search != nil {
		frame := p.Map.Origin.Frame()
		render.NewSearchPicture(p.Search, searchColour).Draw(canvas, func(at geom.Vec) geom.Vec { return v.pixel(frame.Apply(at)) })
	}
	path := p.Trip.Path()
	route := make([]geom.Vec, len(path))
	for i, at := range path {
		route[i] = v.pixel(at)
	}
	pen.Stroke(route, routeWidth+3, paper)
	pen.Stroke(route, routeWidth, routeColour)
	for i, leg := range slices.Backward(p.Trip.Legs) {
		marker(pen, v.pixel(leg[len(leg)-1]), 1, stopColour, strconv.Itoa(i+1))
	}
	marker(pen, route[0], 0, startColour, "S")

	line := float64(v.area.Max.Y + footer*2/3)
	pen.Write(fmt.Sprintf("%.2f m from S, with stops numbered as visited", path.Length()), geom.V(margin, line), paint.Left, font, ink)
	pen.ScaleBar(geom.V(float64(img.Rect.Max.X-margin), line), scaleBarWidth, v.scale, font, ink)
	return img
}

// paintMap gives each pixel the mean of a grid of samples, close enough together
// that no thin wall slips between them.
func paintMap(img *image.RGBA, v view, m *mapping.Map, fits func(geom.Cell) bool) {
	greys := make([]uint8, len(m.Cells))
	for cell := range m.Bounds().Cells() {
		greys[m.Bounds().Index(cell)] = greyOf(m.At(cell), fits(cell))
	}
	samples := max(2, int(math.Ceil(1/(v.scale*m.Resolution))))
	frame, lattice, bounds := m.Origin.Frame(), m.Lattice(), m.Bounds()
	gap := 1 / float64(samples)
	for y := v.area.Min.Y; y < v.area.Max.Y; y++ {
		for x := v.area.Min.X; x < v.area.Max.X; x++ {
			sum := 0
			for i := range samples * samples {
				sample := geom.V(float64(x)+(float64(i%samples)+0.5)*gap, float64(y)+(float64(i/samples)+0.5)*gap)
				if cell := lattice.Cell(frame.Local(v.point(sample))); bounds.Contains(cell) {
					sum += int(greys[bounds.Index(cell)])
				} else {
					sum += unknownGrey
				}
			}
			grey := uint8(sum / (samples * samples))
			img.SetRGBA(x, y, color.RGBA{grey, grey, grey, 255})
		}
	}
}

func greyOf(o mapping.Occupancy, fits bool) uint8 {
	switch {
	case fits:
		return floorGrey
	case o == mapping.Unknown:
		return unknownGrey
	case o.Solid():
		return wallGrey
	}
	return tightGrey
}

// marker draws a label on a square whose corners are rounded by a share from 0 to 1.
func marker(pen *paint.Pen, at geom.Vec, roundness float64, colour paint.Colour, label string) {
	radius := max(markerRadius, font.Width(label)/2+3)
	pen.Rect(geom.RectAround(at, geom.V(2*radius+4, 2*radius+4)), roundness*(radius+2), paper)
	pen.Rect(geom.RectAround(at, geom.V(2*radius, 2*radius)), roundness*radius, colour)
	pen.Write(label, at, paint.Centre, paint.Font{Size: font.Size, Bold: true}, paper)
}
