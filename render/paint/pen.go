package paint

import (
	"fmt"
	"math"

	"gridrover/geom"
)

// Pen draws everyday shapes on a canvas. It reuses its working memory, so one
// pen should be kept from frame to frame.
type Pen struct {
	Canvas
	points   []geom.Vec
	segments []geom.Segment
}

// Align is the share of a text's width that lies to the left of its anchor.
type Align float64

// The usual alignments.
const (
	Left   Align = 0
	Centre Align = 0.5
	Right  Align = 1
)

// Write writes s with its capitals centred on the height of an anchor.
func (p *Pen) Write(s string, anchor geom.Vec, a Align, f Font, c Colour) {
	p.Text(s, geom.V(anchor.X, anchor.Y+capHeight*f.Size/2), a, f, c)
}

// Label writes s in a rectangle, shortened if it does not fit.
func (p *Pen) Label(s string, r geom.Rect, a Align, f Font, c Colour) {
	p.Write(f.shorten(s, r.Size().X), geom.V(r.Min.X+float64(a)*r.Size().X, r.Centre().Y), a, f, c)
}

// Rect fills a rectangle, with its corners rounded to a radius.
func (p *Pen) Rect(r geom.Rect, radius float64, c Colour) {
	p.Polygon(p.outline(r, radius), c)
}

// Frame draws the outline of a rectangle, with its corners rounded to a radius.
func (p *Pen) Frame(r geom.Rect, radius, width float64, c Colour) {
	corners := p.outline(r, radius)
	p.points = append(corners, corners[0])
	p.Stroke(p.points, width, c)
}

func (p *Pen) outline(r geom.Rect, radius float64) []geom.Vec {
	radius = max(min(radius, r.Size().X/2-0.01, r.Size().Y/2-0.01), 0)
	inner, steps := Inset(r, radius, radius), int(math.Ceil(1.5*math.Sqrt(radius)))
	p.points = p.points[:0]
	for quarter, centre := range [...]geom.Vec{inner.Max, {X: inner.Min.X, Y: inner.Max.Y}, inner.Min, {X: inner.Max.X, Y: inner.Min.Y}} {
		for i := range steps + 1 {
			turns := float64(quarter) + float64(i)/float64(max(steps, 1))
			p.points = append(p.points, centre.Add(geom.Polar(radius, turns*math.Pi/2)))
		}
	}
	return p.points
}

// Disc fills a circle.
func (p *Pen) Disc(centre geom.Vec, radius float64, c Colour) {
	p.points = append(p.points[:0], centre)
	p.Dots(p.points, radius, c)
}

// Ring draws the outline of a circle.
func (p *Pen) Ring(centre geom.Vec, radius, width float64, c Colour) {
	p.Arc(centre, radius, 0, 2*math.Pi, width, c)
}

// Arc draws the part of a circle between two angles, which run clockwise from the right.
func (p *Pen) Arc(centre geom.Vec, radius, from, to, width float64, c Colour) {
	steps := 1 + int(math.Abs(to-from)*math.Sqrt(radius+2))
	p.points = p.points[:0]
	for i := range steps + 1 {
		p.points = append(p.points, centre.Add(geom.Polar(radius, from+(to-from)*float64(i)/float64(steps))))
	}
	p.Stroke(p.points, width, c)
}

// Line draws a straight line with round ends.
func (p *Pen) Line(a, b geom.Vec, width float64, c Colour) {
	p.segments = append(p.segments[:0], geom.Segment{A: a, B: b})
	p.Lines(p.segments, width, c)
}

// Stroke draws a line through the points, with round joints and ends.
func (p *Pen) Stroke(points []geom.Vec, width float64, c Colour) {
	p.segments = p.segments[:0]
	for i := 1; i < len(points); i++ {
		p.segments = append(p.segments, geom.Segment{A: points[i-1], B: points[i]})
	}
	p.Lines(p.segments, width, c)
}

// Dashes is Stroke for a broken line, with a dash of the given length at the
// start of every period. Stretches that stay outside visible cost nothing.
func (p *Pen) Dashes(points []geom.Vec, dash, period, width float64, visible geom.Rect, c Colour) {
	p.segments = p.segments[:0]
	phase := 0.0
	for i := 1; i < len(points); i++ {
		a, b := points[i-1], points[i]
		length := a.Dist(b)
		if length > 0 && Overlap(geom.Rect{Min: a, Max: a}.Include(b), visible) {
			for start := -phase; start < length; start += period {
				if start+dash >= 0 {
					p.segments = append(p.segments, geom.Segment{A: a.Lerp(b, max(start, 0)/length), B: a.Lerp(b, min(start+dash, length)/length)})
				}
			}
		}
		phase += length
		phase -= period * math.Floor(phase/period)
	}
	p.Lines(p.segments, width, c)
}

// roundLength returns the greatest of 1, 2 or 5 times a power of ten that is no
// more than limit.
func roundLength(limit float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(limit)))
	for _, factor := range [...]float64{5, 2} {
		if factor*power <= limit {
			return factor * power
		}
	}
	return power
}

// ScaleBar draws a bar of a round number of metres that ends at a point, with
// its length written to the left of it. The scale is in points to the metre.
func (p *Pen) ScaleBar(end geom.Vec, longest, scale float64, f Font, c Colour) {
	metres := roundLength(longest / scale)
	start, tick := end.Sub(geom.V(metres*scale, 0)), geom.V(0, 4)
	p.Lines([]geom.Segment{{A: start, B: end}, {A: start.Sub(tick), B: start.Add(tick)}, {A: end.Sub(tick), B: end.Add(tick)}}, 2, c)
	p.Write(fmt.Sprintf("%.6g m", metres), start.Sub(geom.V(8, 0)), Right, f, c)
}
