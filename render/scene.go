// Package render draws a snapshot as named layers, on any canvas. It holds no
// robot logic and needs no display.
//
// To add a layer, write a function that draws it and add a line to [Layers]. The
// window then has a switch and a legend for it.
package render

import (
	"gridrover/engine"
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/render/paint"
	"gridrover/sim"
)

// Scene is what there is to draw.
type Scene struct {
	*engine.Snapshot
	Theme *Theme
	// Flipped holds the names of the layers that are switched from their usual state.
	Flipped map[string]bool
	// Before, if not nil, is the snapshot of the tick before. The robot and people
	// are then drawn a share Lag of the way back to where they were in it.
	Before *engine.Snapshot
	Lag    float64
}

// Shows reports whether a layer is switched on.
func (s *Scene) Shows(l *Layer) bool {
	if flipped, given := s.Flipped[l.formerName]; given && l.formerName != "" {
		return l.Off == flipped
	}
	return l.Off == s.Flipped[l.Name]
}

// Painter draws scenes. It keeps the pictures of the maps from one to the next,
// and repaints only what has changed. The zero value is ready for use.
type Painter struct {
	pen             paint.Pen
	walls           wallImage
	grid, clearance gridImage
	search          cachedSearch
	greedy          greedyTour
	points          []geom.Vec
}

// Draw draws a view of a scene, and leaves the canvas clipped to its area. A scene
// with no truth shows only the belief.
func (p *Painter) Draw(c paint.Canvas, v View, s Scene) {
	if s.Truth == nil {
		v.Subject &^= Truth
	}
	f := p.begin(c, v, s)
	for i := range Layers {
		if l := &Layers[i]; v.Subject.Shows(l.in) && s.Shows(l) {
			f.colour = s.Theme.Hues[l.hue]
			l.draw(f)
		}
	}
}

// begin clips the canvas to a view, and blanks that.
func (p *Painter) begin(c paint.Canvas, v View, s Scene) *frame {
	p.pen.Canvas = c
	c.Clip(v.Area)
	p.pen.Rect(paint.Inset(v.Area, -1, -1), 0, s.Theme.Unknown)
	return &frame{Pen: &p.pen, View: v, Scene: s, painter: p}
}

// frame is all that a layer needs to draw itself.
type frame struct {
	*paint.Pen
	View
	Scene
	// colour is the layer's own.
	colour  paint.Colour
	painter *Painter
}

// opacity returns that of a map, which is see-through only in an overlay.
func (f *frame) opacity(inOverlay float64) float64 {
	if f.Subject == Overlay {
		return inOverlay
	}
	return 1
}

// project returns where n points of the world are on the canvas. The result is
// good until the next call of project or trace.
func (f *frame) project(n int, world func(i int) geom.Vec) []geom.Vec {
	points := f.painter.points[:0]
	for i := range n {
		points = append(points, f.Point(world(i)))
	}
	f.painter.points = points
	return points
}

// trace is project for a line. It leaves out the points that are too near the
// one before to be told from it.
func (f *frame) trace(line []geom.Vec) []geom.Vec {
	const step = 3 // points
	points := f.painter.points[:0]
	minSquared := step * step / (f.Scale * f.Scale)
	var last geom.Vec
	for i, p := range line {
		if d := p.Sub(last); i == 0 || i == len(line)-1 || d.Dot(d) >= minSquared {
			points, last = append(points, f.Point(p)), p
		}
	}
	f.painter.points = points
	return points
}

// interpolate returns the pose to draw something at, given where it was a tick ago.
// What has jumped further than anything travels is not interpolated.
func (s *Scene) interpolate(now, before geom.Pose) geom.Pose {
	const maxJump = 0.6 // metres
	if now.Pos().Dist(before.Pos()) > maxJump {
		return now
	}
	at := now.Pos().Lerp(before.Pos(), s.Lag)
	return geom.P(at.X, at.Y, now.Theta+s.Lag*geom.Wrap(before.Theta-now.Theta))
}

// RobotPose returns where the robot is drawn in a view of a subject: in truth if
// the view shows that, and otherwise where it believes that it is.
func (s *Scene) RobotPose(subject Subject) geom.Pose {
	pose := func(s *engine.Snapshot) geom.Pose {
		if subject.Shows(Truth) && s.Truth != nil {
			return s.Truth.Robot
		}
		return s.Belief.Pose
	}
	if s.Before == nil {
		return pose(s.Snapshot)
	}
	return s.interpolate(pose(s.Snapshot), pose(s.Before))
}

// DrawFloor draws the walls of a world that is not running, and leaves the canvas
// clipped to the view's area.
func (p *Painter) DrawFloor(c paint.Canvas, v View, m *mapping.Map, t *Theme) {
	drawWalls(p.begin(c, v, Scene{Snapshot: &engine.Snapshot{Truth: &sim.Truth{Map: m}}, Theme: t}))
}
