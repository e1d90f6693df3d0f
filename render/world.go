package render

import (
	"gridrover/engine"
	"gridrover/geom"
	"gridrover/render/paint"
	"gridrover/robot"
)

// This file has the layers of what is really there.

// Sizes, in points.
const trailWidth, minRobotRadius = 2, 10

func drawWalls(f *frame) {
	const overlayOpacity = 0.45
	f.painter.walls.update(f.Truth.Map, f.Theme, f.Scale)
	f.painter.walls.draw(f, f.Truth.Map.Origin.Frame(), f.Truth.Map.Resolution, f.opacity(overlayOpacity))
}

func drawBoxes(f *frame) {
	for _, box := range f.Truth.Boxes {
		BoxMark(f.Pen, f.View.Rect(box.Rect()), f.Theme)
	}
}

func drawPeople(f *frame) {
	for i, m := range f.Truth.Movers {
		pose := geom.P(m.At.X, m.At.Y, 0)
		if b := f.Before; b != nil && b.Truth != nil && i < len(b.Truth.Movers) && b.Truth.Movers[i].ID == m.ID {
			was := b.Truth.Movers[i].At
			pose = f.interpolate(pose, geom.P(was.X, was.Y, 0))
		}
		PersonMark(f.Pen, f.Point(pose.Pos()), f.Radius(m.Radius), f.Theme)
	}
}

func drawCustomers(f *frame) {
	for _, c := range f.Belief.Customers {
		// The robot's own view keeps the tick, since that is what it believes.
		if _, wrong := f.FalseDeliveries.Of(c); wrong && f.Subject.Shows(Truth) {
			WronglyServedMark(f.Pen, f.Point(c.At), CustomerRadius, f.Theme)
		} else {
			CustomerMark(f.Pen, f.Point(c.At), CustomerRadius, c, f.Theme)
		}
	}
}

func drawRobot(f *frame) {
	radius := max(f.Radius(f.Spec.Radius), minRobotRadius)
	if f.Subject.Shows(Belief) {
		pose := f.RobotPose(Belief)
		at := f.Point(pose.Pos())
		f.Disc(at, radius+halo, f.Theme.Floor)
		f.Ring(at, radius-1, 2.5, f.colour)
		arrowhead(f.Pen, at, radius-1, pose.Theta, f.colour)
	}
	if f.Subject.Shows(Truth) {
		pose := f.RobotPose(Truth)
		RobotMark(f.Pen, f.Point(pose.Pos()), radius, pose.Theta, f.Theme)
	}
}

// drawScan lays the scan out from the true pose as a fan, and from the believed
// one as the points that the robot has to go on.
func drawScan(f *frame) {
	returns := func(pose geom.Pose) []geom.Vec {
		frame, points := pose.Frame(), f.painter.points[:0]
		for i := range f.Scan.Ranges {
			if f.Scan.Returned(i) {
				points = append(points, f.Point(frame.Apply(f.Scan.Point(i))))
			}
		}
		f.painter.points = points
		return points
	}
	if f.Subject.Shows(Truth) && f.Scan.Origins != nil {
		drawCones(f)
	} else if f.Subject.Shows(Truth) {
		drawFan(f)
	}
	if !f.Subject.Shows(Belief) {
		f.Dots(returns(f.Truth.Robot), 1.6, f.colour)
		return
	}
	f.Dots(returns(f.Belief.Pose), 1.6, f.colour)
	f.Dots(f.project(len(f.Belief.Moving), func(i int) geom.Vec { return f.Belief.Moving[i] }), 2.4, f.Theme.Hues[Orange])
}

// drawFan shades the ground that the beams crossed. A beam that did not come
// back is drawn to the lidar's full range only among others like it: on its own
// it was most likely lost, and would seem to pass through a wall.
func drawFan(f *frame) {
	const maxDropouts = 2 // beams in a row
	scan, n := f.Scan, len(f.Scan.Ranges)
	if n == 0 {
		return
	}
	lidar, count := f.Truth.Robot.Compose(scan.Mount), n
	if scan.Circular() {
		count++
	}
	rim := f.project(count, func(i int) geom.Vec {
		i %= n
		reach := scan.Ranges[i]
		for d := 1; d <= maxDropouts && reach > scan.MaxRange; d++ {
			reach = min(scan.Ranges[(i+d)%n], scan.Ranges[(i+maxDropouts*n-d)%n])
		}
		return lidar.Pos().Add(geom.Polar(min(reach, scan.MaxRange), lidar.Theta+scan.Angle(i)))
	})
	f.Fan(f.Point(lidar.Pos()), rim, paint.Fade(f.colour, 0.24))
}

func drawTrueTrail(f *frame) { f.Stroke(f.trace(f.Trails.True), trailWidth, f.colour) }

const formerOpacity = 0.3

func hasFormerTrail(s *engine.Snapshot) bool { return len(s.History.Former) > 0 }

func drawFormerTrail(f *frame) {
	f.Stroke(f.trace(f.History.Former), 3*trailWidth, paint.Fade(f.colour, formerOpacity))
}

func formerSample(pen *paint.Pen, at geom.Vec, c paint.Colour, _ *Theme) {
	pen.Stroke(offsets(at, -9, 0, 9, 0), 3*trailWidth, paint.Fade(c, formerOpacity))
}

// drawCones is drawFan for a ring of separate sensors.
func drawCones(f *frame) {
	for i, length := range f.Scan.Ranges {
		beam := f.RobotPose(Truth).Compose(f.Scan.Beam(i))
		opacity := 0.15
		if f.Scan.Returned(i) {
			opacity = 0.5
		}
		rim := f.project(3, func(k int) geom.Vec {
			return beam.Pos().Add(geom.Polar(min(length, f.Scan.MaxRange), beam.Theta+float64(k-1)*robot.InfraredCone/2))
		})
		f.Fan(f.Point(beam.Pos()), rim, paint.Fade(f.colour, opacity))
	}
}
