package render

import (
	"gridrover/engine"
	"gridrover/geom"
	"gridrover/render/paint"
)

// This file has the layers of what a lidar does not show: glass, low obstacles and keep-out zones.

func hasGlass(s *engine.Snapshot) bool { return s.Truth != nil && len(s.Truth.Hazards.Glass) > 0 }

func hasLowObstacles(s *engine.Snapshot) bool {
	return s.Truth != nil && len(s.Truth.Hazards.LowObstacles) > 0
}

func hasZones(s *engine.Snapshot) bool { return len(s.Belief.Zones) > 0 }

func drawGlass(f *frame) {
	for _, pane := range f.Truth.Hazards.Glass {
		GlassMark(f.Pen, f.Point(pane.A), f.Point(pane.B), f.Theme)
	}
}

func drawLowObstacles(f *frame) {
	for _, low := range f.Truth.Hazards.LowObstacles {
		LowObstacleMark(f.Pen, f.View.Rect(low), f.Theme)
	}
}

func drawZones(f *frame) {
	for _, zone := range f.Belief.Zones {
		ZoneMark(f.Pen, f.View.Rect(zone.Rect), f.Theme)
	}
}

// GlassMark draws a pane of glass, as a double line.
func GlassMark(pen *paint.Pen, from, to geom.Vec, t *Theme) {
	pen.Line(from, to, 5, t.Hues[Blue])
	pen.Line(from, to, 2, t.Floor)
}

// LowObstacleMark draws a low obstacle, as a pale slab with an edge.
func LowObstacleMark(pen *paint.Pen, r geom.Rect, t *Theme) {
	pen.Rect(r, 0, paint.Fade(t.Hues[Tan], 0.4))
	pen.Frame(r, 0, 2, t.Hues[Tan])
}

// ZoneMark draws a keep-out zone, with a label if there is room for one.
func ZoneMark(pen *paint.Pen, r geom.Rect, t *Theme) {
	const label = "Keep out"
	font, colour := paint.Font{Size: 14}, t.Hues[Vermilion]
	pen.Rect(r, 0, paint.Fade(colour, 0.25))
	pen.Frame(r, 0, 2, colour)
	if r.Size().X > font.Width(label)+8 && r.Size().Y > 20 {
		pen.Label(label, r, paint.Centre, font, t.Ink)
	}
}

func glassSample(pen *paint.Pen, at geom.Vec, _ paint.Colour, t *Theme) {
	GlassMark(pen, at.Add(geom.V(-9, 0)), at.Add(geom.V(9, 0)), t)
}

func lowObstacleSample(pen *paint.Pen, at geom.Vec, _ paint.Colour, t *Theme) {
	LowObstacleMark(pen, geom.RectAround(at, geom.V(18, 10)), t)
}

func zoneSample(pen *paint.Pen, at geom.Vec, _ paint.Colour, t *Theme) {
	ZoneMark(pen, geom.RectAround(at, geom.V(18, 14)), t)
}
