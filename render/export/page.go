package export

import (
	"fmt"
	"image"
	"math"

	"gridrover/engine"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
)

// Sizes, in pixels.
const (
	gap           = 4
	headingHeight = 34
	statusHeight  = 36
	lineHeight    = 24
	margin        = 12
)

var font = paint.Font{Size: 17}

// page is the layout that all the frames of a clip share: views, any caption, and a status line.
type page struct {
	Clip
	views           []render.View
	caption, status geom.Rect
	painter         render.Painter
}

func newPage(c Clip, first *engine.Snapshot) *page {
	const minShape, maxShape, unknownShape = 0.3, 1.2, 0.7 // height over width
	p := &page{Clip: c}
	subjects, width := c.Subjects, float64(c.Width)
	extent := render.Extent(first)
	shape := extent.Size().Y / max(extent.Size().X, 1e-3)
	if first.Truth == nil { // There is no telling what shape the map will take.
		subjects, shape = []render.Subject{render.Belief}, unknownShape
	}
	across := math.Floor((width+gap)/float64(len(subjects))) - gap
	size := geom.V(across, math.Round((across-20)*geom.Clamp(shape, minShape, maxShape))+20)
	for i, subject := range subjects {
		area := paint.Box(float64(i)*(across+gap), headingHeight, size.X, size.Y)
		p.views = append(p.views, render.View{Camera: render.Fit(extent, size), Subject: subject, Area: area})
	}
	lines := 0
	for _, caption := range first.Scenario.Captions {
		lines = max(lines, len(font.Wrap(caption.Text, width-2*margin)))
	}
	p.status = paint.Box(margin, headingHeight+size.Y, width-2*margin, statusHeight)
	p.caption = paint.Box(margin, p.status.Max.Y, width-2*margin, float64(lines*lineHeight+min(lines, 1)*margin))
	return p
}

func (p *page) draw(s *engine.Snapshot) *image.RGBA {
	t := p.Theme
	canvas := paint.NewSoftware(p.Width, int(p.caption.Max.Y), t.Paper)
	pen, scene := &paint.Pen{Canvas: canvas}, render.Scene{Snapshot: s, Theme: t, Flipped: p.Flipped}
	captions := s.Scenario.CaptionsBy(s.Time)
	if scene.Flipped == nil {
		scene.Flipped = map[string]bool{}
		for _, c := range captions {
			_ = render.Switch(scene.Flipped, c.Show, c.Hide) // The caller has warned of any wrong name.
		}
	}
	if n := len(captions); n > 0 {
		r := p.caption
		for _, line := range font.Wrap(captions[n-1].Text, r.Size().X) {
			pen.Label(line, paint.CutTop(&r, lineHeight), paint.Left, font, t.Ink)
		}
	}

	r, seconds := p.status, int(s.Time+1e-6)
	figures := fmt.Sprintf("%02d:%02d", seconds/60, seconds%60)
	if s.Truth != nil {
		figures = render.Percent(s.Coverage) + " mapped   " + figures
	}
	small := paint.Font{Size: 15}
	pen.Label(figures, paint.CutRight(&r, small.Width(figures)+margin), paint.Right, small, t.Faint)
	pen.Label(s.Belief.Status, r, paint.Left, small, t.Ink)

	for _, v := range p.views {
		if s.Truth == nil {
			v.Camera = render.Fit(render.Extent(s), v.Area.Size())
		}
		strip := paint.Box(v.Area.Min.X, 0, v.Area.Size().X, headingHeight)
		canvas.Clip(strip)
		v.Heading(pen, strip, t)
		p.painter.Draw(canvas, v, scene)
	}
	return canvas.Pixels()
}
