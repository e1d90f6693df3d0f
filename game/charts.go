package game

import (
	"fmt"
	"math"
	"sort"

	"gridrover/engine"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
)

// chart plots some of the readings against time, on one scale.
type chart struct {
	title, help string
	needsTruth  bool
	// minTop is the lowest that the top of the scale may be.
	minTop float64
	format func(float64) string
	curves []series
}

// series is one line of a chart. Those of one chart differ in dash as well as colour.
type series struct {
	name  string
	hue   render.Hue
	dash  dash
	value func(*engine.Reading) float64
}

// dash is the length of a dash and the distance from one to the next. The zero value is a solid line.
type dash struct{ length, period float64 }

func formatted(layout string) func(float64) string {
	return func(x float64) string { return fmt.Sprintf(layout, x) }
}

var charts = []chart{
	{"Coverage", "The share of the reachable floor that is mapped.", true, 1, render.Percent, []series{
		{hue: render.Green, value: func(r *engine.Reading) float64 { return r.Coverage }},
	}},
	{"Pose error", "How far the believed position is from the true one, and how far that by the wheels alone is.", true, 0.05, length, []series{
		{"believed", render.Blue, dash{}, func(r *engine.Reading) float64 { return r.PoseError }},
		{"odometry", render.Purple, dash{0, 4}, func(r *engine.Reading) float64 { return r.OdometryError }},
	}},
	{"Effective particles", "How many particles of equal weight the filter is worth. It resamples below half of their number.", false, 10, formatted("%.0f"), []series{
		{hue: render.Purple, value: func(r *engine.Reading) float64 { return r.Particles }},
	}},
	{"Speed", "The speed that the wheels were asked for, forwards or back.", false, 0.05, formatted("%.2f m/s"), []series{
		{hue: render.Blue, value: func(r *engine.Reading) float64 { return math.Abs(r.Speed) }},
	}},
	{"Time per stage", "The milliseconds that each stage of a tick took on the computer that ran it.", false, 0.5, formatted("%.1f ms"), stageCurves()},
}

func stageCurves() (curves []series) {
	hues := [len(engine.StageNames)]render.Hue{render.Orange, render.Purple, render.Green, render.Blue}
	dashes := [len(engine.StageNames)]dash{{3, 7}, {0, 4}, {8, 12}, {}}
	for i, name := range engine.StageNames {
		curves = append(curves, series{name, hues[i], dashes[i], func(r *engine.Reading) float64 { return r.Stages[i] }})
	}
	return curves
}

// roundUp returns the smallest of 1, 2 or 5 times a power of ten that is no less than x, which is above 0.
func roundUp(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, factor := range [...]float64{1, 2, 5} {
		if factor*power >= x*(1-1e-9) {
			return factor * power
		}
	}
	return 10 * power
}

// chartList is the tab that holds the charts.
type chartList struct {
	*env
	timeline *timeline
}

func (l chartList) show(column *geom.Rect) {
	h := l.scene.History
	upTo := func(tick int) int {
		return sort.Search(len(h.Readings), func(i int) bool { return h.Readings[i].Tick > tick })
	}
	readings := h.Readings[upTo(h.First-1):]
	column.Min.Y += 6
	if len(readings) == 0 {
		l.ui.Paragraph(column, "The charts begin after the first second.")
		return
	}
	viewed := &h.Readings[max(upTo(l.scene.Tick)-1, 0)]
	for i := range charts {
		if c := &charts[i]; l.scene.Truth != nil || !c.needsTruth {
			l.showChart(column, c, readings, viewed)
		}
	}
}

// showChart draws a chart, with its values at the viewed tick. Pressing on it seeks.
func (l chartList) showChart(column *geom.Rect, c *chart, readings []engine.Reading, viewed *engine.Reading) {
	const plotHeight, line = 58, 19
	u, heading := &l.ui, paint.CutTop(column, 24)
	u.Label(c.title, heading, paint.Left, ui.Strong, u.Theme.Ink)
	u.Tip(heading, c.help, "")
	for _, curve := range c.curves {
		row, font := heading, ui.Body
		if curve.name != "" {
			row, font = paint.CutTop(column, line), ui.Small
			y := row.Centre().Y
			curve.draw(u, []geom.Vec{geom.V(row.Min.X+1, y), geom.V(row.Min.X+22, y)}, row)
			u.Write(curve.name, geom.V(row.Min.X+30, y), paint.Left, font, u.Theme.Faint)
		}
		u.Label(c.format(curve.value(viewed)), row, paint.Right, font, u.Theme.Ink)
	}
	area := paint.Inset(paint.CutTop(column, plotHeight+4), 0, 2)
	times := paint.CutTop(column, line)
	column.Min.Y += 8
	if !u.Visible(geom.Rect{Min: area.Min, Max: times.Max}) {
		return
	}

	top := c.minTop
	for _, curve := range c.curves {
		for i := range readings {
			top = max(top, curve.value(&readings[i]))
		}
	}
	top = roundUp(top)
	scale := paint.CutLeft(&area, 64)
	scale.Max.X -= 5
	u.Label(c.format(top), paint.CutTop(&scale, 14), paint.Right, ui.Small, u.Theme.Faint)
	u.Label("0", paint.CutBottom(&scale, 14), paint.Right, ui.Small, u.Theme.Faint)
	u.Rect(area, 3, paint.Fade(u.Theme.Well, 0.6))
	plot, h := paint.Inset(area, 2, 2), l.scene.History
	axis := axisOf(h, plot)
	times.Min.X = area.Min.X
	u.Label(clockAt(h.First), times, paint.Left, ui.Small, u.Theme.Faint)
	u.Label(clockAt(h.Last), times, paint.Right, ui.Small, u.Theme.Faint)
	for _, curve := range c.curves {
		curve.draw(u, curve.trace(readings, axis, plot, top), area)
	}
	l.timeline.scrub(u.Sense("chart "+c.title, area), axis.tick(u.In.Pointer.X))
	x := axis.x(l.timeline.viewedTick())
	u.Line(geom.V(x, area.Min.Y), geom.V(x, area.Max.Y), 1.5, u.Theme.Ink)
}

// trace returns the curve's points in a plot. Of the readings that are too close to
// tell apart it keeps the highest, so that no spike is lost.
func (c series) trace(readings []engine.Reading, axis timeAxis, plot geom.Rect, top float64) (points []geom.Vec) {
	const spacing = 2 // points
	for i := range readings {
		p := geom.V(axis.x(readings[i].Tick), plot.Max.Y-plot.Size().Y*max(c.value(&readings[i]), 0)/top)
		if last := len(points) - 1; last >= 0 && p.X-points[last].X < spacing {
			points[last].Y = min(points[last].Y, p.Y)
		} else {
			points = append(points, p)
		}
	}
	return points
}

func (c series) draw(u *ui.UI, points []geom.Vec, visible geom.Rect) {
	if colour := u.Theme.Hues[c.hue]; c.dash == (dash{}) {
		u.Stroke(points, 1.8, colour)
	} else {
		u.Dashes(points, c.dash.length, c.dash.period, 2, visible, colour)
	}
}
