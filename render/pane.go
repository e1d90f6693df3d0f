package render

import (
	"math"

	"gridrover/engine/stepper"
	"gridrover/geom"
	"gridrover/render/paint"
)

var roleHues = map[stepper.Role]Hue{
	stepper.Earlier: Grey, stepper.Latest: Vermilion, stepper.Path: Blue, stepper.Frontier: Green, stepper.Guess: Purple, stepper.Route: Vermilion,
}

// PanePainter draws the panes of an algorithm's steps. The zero value is ready for use.
type PanePainter struct {
	painter Painter
	// search is the picture of the search state, if it has been made since Forget.
	search *SearchPicture
}

// Forget must be called before drawing another step, which may have changed the same search state.
func (p *PanePainter) Forget() { p.search = nil }

// Draw draws a pane, and leaves the canvas clipped to the view's area.
func (p *PanePainter) Draw(c paint.Canvas, v View, pane stepper.Pane, t *Theme) {
	v.Subject = Belief
	f := p.painter.begin(c, v, Scene{Snapshot: pane.Scene, Theme: t})
	drawGrid(f)
	if pane.Sketch != nil {
		if p.search == nil || p.search.colour != t.Hues[Tan] {
			p.search = NewSearchPicture(pane.Sketch, t.Hues[Tan])
		}
		p.search.Draw(c, f.Point)
	}
	for _, figure := range pane.Figures {
		f.colour = t.Hues[roleHues[figure.Role]]
		drawFigure(f, figure)
	}
	drawCustomers(f)
}

func drawFigure(f *frame, figure stepper.Figure) {
	cells := f.project(len(figure.Cells), func(i int) geom.Vec { return figure.Cells[i] })
	drawCells(f, cells)
	for _, line := range figure.Lines {
		if width := lineWidth(figure.Role); figure.Role == stepper.Route {
			f.Dashes(f.trace(line), 7, 13, width, f.Area, f.colour)
		} else {
			f.Stroke(f.trace(line), width, f.colour)
		}
	}
	for _, p := range figure.Poses {
		poseMark(f.Pen, f.Point(p.Pos()), p, figure.Role, f.colour)
	}
	for _, at := range figure.Rings {
		f.Ring(f.Point(at), 9, 2.5, f.colour)
	}
}

func lineWidth(role stepper.Role) float64 {
	if role == stepper.Path || role == stepper.Route {
		return tourWidth
	}
	return 1.8
}

// poseMark draws a particle: a disc whose area is its weight, with a short line for its heading.
func poseMark(pen *paint.Pen, at geom.Vec, p stepper.Pose, role stepper.Role, c paint.Colour) {
	radius := geom.Clamp(3.2*math.Sqrt(p.Weight), 1, 16)
	if role == stepper.Earlier {
		pen.Ring(at, radius, 1, paint.Fade(c, 0.7))
		return
	}
	pen.Disc(at, radius, paint.Fade(c, 0.5))
	pen.Line(at, at.Add(geom.Polar(radius+5, -p.Theta)), 1, c)
}

// Key is an entry of a legend.
type Key struct {
	Label string
	// Sample draws a little of the thing, 24 points wide and 18 high.
	Sample func(pen *paint.Pen, centre geom.Vec)
}

// Legend returns a key for each thing that there is to see in some panes.
func Legend(panes []stepper.Pane, t *Theme) (keys []Key) {
	listed := map[string]bool{}
	add := func(label string, sample func(*paint.Pen, geom.Vec)) {
		if !listed[label] {
			listed[label] = true
			keys = append(keys, Key{label, sample})
		}
	}
	for _, pane := range panes {
		if pane.Sketch != nil {
			sample := searchSample
			if len(pane.Sketch.Nodes()) > 0 {
				sample = graphSample
			}
			add(pane.SketchLabel, func(pen *paint.Pen, at geom.Vec) { sample(pen, at, t.Hues[Tan], t) })
		}
		for _, f := range pane.Figures {
			c := t.Hues[roleHues[f.Role]]
			switch {
			case len(f.Poses) > 0:
				add(f.Label, func(pen *paint.Pen, at geom.Vec) { poseMark(pen, at, stepper.Pose{Weight: 1.5}, f.Role, c) })
			case len(f.Cells) > 0:
				add(f.Label, func(pen *paint.Pen, at geom.Vec) { cellsSample(pen, at, c, t) })
			case len(f.Rings) > 0:
				add(f.Label, func(pen *paint.Pen, at geom.Vec) { pen.Ring(at, 7, 2.5, c) })
			case len(f.Lines) > 0 && f.Role == stepper.Route:
				add(f.Label, func(pen *paint.Pen, at geom.Vec) { dashedSample(pen, at, c, t) })
			case len(f.Lines) > 0:
				add(f.Label, func(pen *paint.Pen, at geom.Vec) { pen.Stroke(offsets(at, -10, 0, 10, 0), lineWidth(f.Role), c) })
			}
		}
	}
	return keys
}
