package render

import (
	"image/color"

	"gridrover/geom"
	"gridrover/planning"
	"gridrover/render/paint"
)

// SearchPicture is a state of a planner's work, made ready for drawing.
type SearchPicture struct {
	state  *planning.SearchState
	colour paint.Colour
	// cells has a pixel for each searched cell. It is nil for a roadmap or a tree.
	cells *paint.Bitmap
}

// NewSearchPicture returns the picture of a state, which must not change while that is in use.
func NewSearchPicture(s *planning.SearchState, colour paint.Colour) *SearchPicture {
	p, area := &SearchPicture{state: s, colour: colour}, s.Searched
	if area.Empty() || len(s.Nodes()) > 0 {
		return p
	}
	shade := func(opacity float64) color.RGBA {
		return color.RGBAModel.Convert(paint.Fade(colour, opacity)).(color.RGBA)
	}
	shades := [...]color.RGBA{planning.InClosedSet: shade(0.3), planning.InOpenSet: shade(1)}
	p.cells = paint.NewBitmap(area.Width(), area.Height())
	row := make([]color.RGBA, area.Width())
	for y := range area.Height() {
		for x := range row {
			row[x] = shades[s.At(area.Min.Add(geom.C(x, y)))]
		}
		p.cells.SetRow(0, y, row)
	}
	return p
}

// Draw draws closed cells faint and open ones strong, edges as lines and nodes as
// dots. place says where a point of the state is on the canvas.
func (p *SearchPicture) Draw(c paint.Canvas, place func(geom.Vec) geom.Vec) {
	s := p.state
	if p.cells != nil {
		corner, side := s.Lattice.Rect(s.Searched).Min, float64(s.Lattice)
		origin := place(corner)
		c.Image(p.cells, paint.Placement{
			Origin: origin, Across: place(corner.Add(geom.V(side, 0))).Sub(origin), Down: place(corner.Add(geom.V(0, side))).Sub(origin),
		}, 1)
	}
	edges, nodes := make([]geom.Segment, len(s.Edges())), make([]geom.Vec, len(s.Nodes()))
	for i, edge := range s.Edges() {
		edges[i] = geom.Segment{A: place(edge.A), B: place(edge.B)}
	}
	for i, node := range s.Nodes() {
		nodes[i] = place(node)
	}
	c.Lines(edges, 1, paint.Fade(p.colour, 0.7))
	c.Dots(nodes, 1.8, p.colour)
}

// cachedSearch is the picture of a search, which is kept for as long as that is the latest.
type cachedSearch struct {
	search *planning.Search
	*SearchPicture
}

func drawSearch(f *frame) {
	search, last := f.Belief.Search, &f.painter.search
	if search == nil {
		return
	}
	if last.search != search || last.colour != f.colour {
		state := search.NewState()
		for step := range search.Steps() {
			state.Add(step)
		}
		*last = cachedSearch{search, NewSearchPicture(state, f.colour)}
	}
	last.Draw(f.Canvas, f.Point)
}

func searchSample(pen *paint.Pen, at geom.Vec, c paint.Colour, _ *Theme) {
	pen.Rect(geom.RectAround(at, geom.V(20, 14)), 0, paint.Fade(c, 0.3))
	pen.Stroke(offsets(at, 3, -6, 9, -6, 9, 6, 3, 6), 2.5, c)
}
