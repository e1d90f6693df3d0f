package render

import (
	"fmt"

	"gridrover/geom"
	"gridrover/mapping/frontier"
	"gridrover/planning"
	"gridrover/planning/tour"
	"gridrover/render/paint"
	"gridrover/robot/pilot"
)

// This file has the layers of what the robot believes and intends.

const (
	pathWidth = 4
	tourWidth = 3
)

func drawGrid(f *frame) {
	const overlayOpacity = 0.85
	f.painter.grid.update(f.Belief.Grid, gridStyle{theme: f.Theme}, f.Scale, occupancyShades)
	f.painter.grid.draw(f, geom.Pose{}.Frame(), f.Belief.Grid.Resolution(), f.opacity(overlayOpacity))
}

func drawClearance(f *frame) {
	f.painter.clearance.update(f.Belief.Grid, gridStyle{f.Theme, f.colour, f.Belief.InscribedRadius, f.Belief.InflationRadius}, f.Scale, clearanceShades)
	f.painter.clearance.draw(f, geom.Pose{}.Frame(), f.Belief.Grid.Resolution(), 1)
}

func drawBelievedTrail(f *frame) { f.Stroke(f.trace(f.Trails.Believed), trailWidth, f.colour) }

func drawOdometryTrail(f *frame) {
	f.Dashes(f.trace(f.Trails.Odometry), 0, 6, 3.2, f.Area, f.colour)
	f.Ring(f.Point(f.Odometry.Pos()), f.Radius(f.Spec.Radius)+4, 2, f.colour) // Wider than the robot, which would hide it.
}

// drawCells marks cells of the grid, given where their centres are on the canvas.
func drawCells(f *frame, centres []geom.Vec) {
	const radius, minRadius = 0.55, 2 // in cells, and in points
	f.Dots(centres, max(radius*f.Belief.Grid.Resolution()*f.Scale, minRadius), f.colour)
}

// drawFrontiers leaves out the cells that the robot has since seen beyond.
func drawFrontiers(f *frame) {
	grid, points := f.Belief.Grid, f.painter.points[:0]
	for _, found := range f.Belief.Frontiers {
		for _, cell := range found.Cells {
			if frontier.Is(grid, cell) {
				points = append(points, f.Point(grid.Lattice().Centre(cell)))
			}
		}
	}
	f.painter.points = points
	drawCells(f, points)
	// The explorer's later stops, joined by straight lines.
	if path, later := f.Belief.Path, f.Belief.Viewpoints; len(path) > 0 && len(later) > 0 {
		f.Dashes(f.trace(append([]geom.Vec{path[len(path)-1]}, later...)), 5, 11, 1.5, f.Area, f.colour)
		for _, at := range later {
			f.Ring(f.Point(at), 6, 2, f.colour)
		}
	}
}

func drawTour(f *frame) {
	path := f.Belief.Path
	for i, stop := range f.Belief.Tour.Stops {
		// Of the leg that is being driven, only the path is still to come.
		if i == 0 && len(path) > 0 && path[len(path)-1].Dist(stop.At) < f.Spec.Radius {
			stop.Leg = path
		}
		f.Dashes(f.trace(stop.Leg), 7, 13, tourWidth, f.Area, f.colour)
	}
}

func drawPath(f *frame) {
	line := f.trace(f.Belief.Path)
	f.Stroke(line, pathWidth+2*halo, f.Theme.Floor)
	f.Stroke(line, pathWidth, f.colour)
}

func drawGoal(f *frame) {
	if path := f.Belief.Path; len(path) > 0 {
		goalMark(f.Pen, f.Point(path[len(path)-1]), f.colour, f.Theme)
	}
}

func drawParticles(f *frame) {
	// The particles are interpolated with the robot.
	particles, shift := f.Belief.Particles, f.RobotPose(Belief).Pos().Sub(f.Belief.Pose.Pos())
	f.Dots(f.project(len(particles), func(i int) geom.Vec { return particles[i].Pose.Pos().Add(shift) }), 1.6, paint.Fade(f.colour, 0.75))
}

// drawSegments draws each straight wall, inside its outline in configuration space.
func drawSegments(f *frame) {
	for _, wall := range f.Belief.Walls {
		outline := wall.Outline(f.Belief.InscribedRadius)
		f.Stroke(f.project(len(outline), func(i int) geom.Vec { return outline[i] }), 1, paint.Fade(f.colour, 0.6))
		f.Line(f.Point(wall.A), f.Point(wall.B), 2.5, f.colour)
	}
}

func outlineSample(pen *paint.Pen, at geom.Vec, c paint.Colour, _ *Theme) {
	pen.Frame(geom.RectAround(at, geom.V(23, 12)), 6, 1, paint.Fade(c, 0.6))
	pen.Stroke(offsets(at, -6, 0, 6, 0), 2.5, c)
}

// greedyTour is what [pilot.View.NearestFirst] last gave.
type greedyTour struct {
	// of is the tour's first stop, which tells it from other tours.
	of     *pilot.Stop
	legs   []planning.Path
	excess float64
}

func drawGreedyTour(f *frame) {
	stops := f.Belief.Tour.Stops
	if len(stops) < 2 || len(stops) > tour.MaxExact || len(stops[0].Leg) == 0 {
		return
	}
	g := &f.painter.greedy
	if g.of != &stops[0] {
		g.of = &stops[0]
		g.legs, g.excess = f.Belief.NearestFirst(f.Spec.Radius)
	}
	for _, leg := range g.legs {
		f.Stroke(f.trace(leg), 2.5, f.colour)
	}
	text, font := fmt.Sprintf("Nearest first: %.0f %% longer", 100*g.excess), paint.Font{Size: 15, Bold: true}
	if g.legs == nil {
		text = "Nearest first: a customer is cut off"
	}
	label := paint.Box(f.Area.Min.X+8, f.Area.Min.Y+8, font.Width(text)+16, 26)
	f.Pen.Rect(label, 5, f.Theme.Paper)
	f.Frame(label, 5, 2, f.colour)
	f.Label(text, label, paint.Centre, font, f.Theme.Ink)
}
