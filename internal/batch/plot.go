package batch

import (
	"bytes"
	"html/template"
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// The hues are Okabe and Ito's.
var (
	ink       = color.NRGBA{0x1f, 0x26, 0x2e, 0xff}
	rule      = color.NRGBA{0xe2, 0xe5, 0xe9, 0xff}
	blue      = color.NRGBA{0x00, 0x72, 0xb2, 0x80}
	vermilion = color.NRGBA{0xd5, 0x5e, 0x00, 0xd0}
)

// strip is a row of a plot: a group's values, and what they estimate.
type strip struct {
	label string
	estimate
	// values are those of the runs, and complete says which of these were complete.
	values   []float64
	complete []bool
}

// plotStrips returns an SVG element with the strips from the top down. The axis
// takes in the given values, as well as the data.
func plotStrips(strips []strip, include ...float64) (template.HTML, error) {
	p := plot.New()
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Vertical.Width, grid.Horizontal.Color = rule, 0.75, nil
	p.Add(grid)
	var labels plot.ConstantTicks
	for i, s := range strips {
		y := -float64(i)
		labels = append(labels, plot.Tick{Value: y, Label: shorten(s.label)})
		marks, err := s.marks(y)
		if err != nil {
			return "", err
		}
		p.Add(marks...)
	}
	for _, x := range include {
		p.X.Min, p.X.Max = min(p.X.Min, x), max(p.X.Max, x)
	}
	margin := (p.X.Max - p.X.Min) / 25
	p.X.Min, p.X.Max = p.X.Min-margin, p.X.Max+margin
	p.Y.Min, p.Y.Max = 0.5-float64(len(strips)), 0.5
	p.X.Tick.Marker, p.Y.Tick.Marker = plot.TickerFunc(roundTicks), labels
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Tick.Label.Font, axis.Tick.Label.Color = font.Font{Typeface: "Liberation", Variant: "Sans", Size: 10.5}, ink
		axis.Color, axis.Tick.Color, axis.Tick.Length = rule, rule, 0
	}
	p.Y.Width = 0

	const width, axisHeight, stripHeight = 280, 20, 26 // points
	canvas := vgsvg.New(width, vg.Length(axisHeight+stripHeight*len(strips)))
	p.Draw(draw.Crop(draw.New(canvas), 2, -2, 2, 0))
	var svg bytes.Buffer
	if _, err := canvas.WriteTo(&svg); err != nil {
		return "", err
	}
	// The canvas has escaped the labels.
	return template.HTML(svg.Bytes()[bytes.Index(svg.Bytes(), []byte("<svg")):]), nil
}

// marks returns a mark for each run, under the estimate and its interval.
func (s strip) marks(y float64) ([]plot.Plotter, error) {
	const maxMarks = 100
	var complete, other plotter.XYs
	for i, x := range s.values[:min(len(s.values), maxMarks)] {
		// Steps of the golden ratio spread the marks evenly across the strip.
		_, spread := math.Modf(0.5 + float64(i)*math.Phi)
		if at := (plotter.XY{X: x, Y: y + 0.6*(spread-0.5)}); s.complete[i] {
			complete = append(complete, at)
		} else {
			other = append(other, at)
		}
	}
	interval, err := plotter.NewLine(plotter.XYs{{X: s.low, Y: y}, {X: s.high, Y: y}})
	if err != nil {
		return nil, err
	}
	interval.Color, interval.Width = ink, 1.8
	return []plot.Plotter{
		&plotter.Scatter{XYs: complete, GlyphStyle: draw.GlyphStyle{Color: blue, Radius: 2.2, Shape: draw.CircleGlyph{}}},
		&plotter.Scatter{XYs: other, GlyphStyle: draw.GlyphStyle{Color: vermilion, Radius: 3.2, Shape: draw.PyramidGlyph{}}},
		interval,
		&plotter.Scatter{XYs: plotter.XYs{{X: s.value, Y: y}}, GlyphStyle: draw.GlyphStyle{Color: ink, Radius: 3.6, Shape: draw.BoxGlyph{}}},
	}, nil
}

// roundTicks returns up to five ticks, a step of 1, 2 or 5 times a power of ten apart.
func roundTicks(low, high float64) (ticks []plot.Tick) {
	minStep := (high - low) / 4.5
	step := math.Pow(10, math.Floor(math.Log10(minStep)))
	for _, factor := range []float64{1, 2, 5, 10} {
		if factor*step >= minStep {
			step *= factor
			break
		}
	}
	decimals := max(int(math.Ceil(-math.Log10(step)-1e-9)), 0)
	for i := int(math.Ceil(low / step)); float64(i)*step <= high; i++ {
		x := float64(i) * step
		ticks = append(ticks, plot.Tick{Value: x, Label: strconv.FormatFloat(x, 'f', decimals, 64)})
	}
	return ticks
}

// shorten cuts the middle out of a long label, which the table has in full.
func shorten(label string) string {
	const kept = 13
	if r := []rune(label); len(r) > 2*kept+1 {
		return string(r[:kept]) + "…" + string(r[len(r)-kept:])
	}
	return label
}
