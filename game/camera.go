package game

import (
	"math"

	"gridrover/geom"
	"gridrover/render"
)

// camera is shared by some views. Its mode says how it moves when the user does not move it.
type camera struct {
	render.Camera
	mode cameraMode
	// world is what fitting shows, and fitted the scale at which it does.
	world  geom.Rect
	fitted float64
	// robotRadius, in metres, decides how far the camera zooms in.
	robotRadius float64
}

type cameraMode int

const (
	fitting cameraMode = iota
	following
	still
)

func (c *camera) commands() []command {
	const notches = 2
	return []command{
		{shortcut{"+", "Zoom in"}, func() { c.zoom(notches, c.Centre) }},
		{shortcut{"-", "Zoom out"}, func() { c.zoom(-notches, c.Centre) }},
		{fitKey, c.fit},
	}
}

func (c *camera) fit() { c.mode = fitting }

// toggleFollow starts or stops following, from near enough to see the robot well.
func (c *camera) toggleFollow() {
	const minRobotRadius = 12 // points
	if c.mode == following {
		c.mode = still
		return
	}
	c.mode = following
	c.Scale = max(c.Scale, minRobotRadius/c.robotRadius)
}

// aim moves the camera as its mode asks, for views of a size.
func (c *camera) aim(size, robotAt geom.Vec) {
	fit := render.Fit(c.world, size)
	c.fitted = fit.Scale
	switch c.mode {
	case fitting:
		c.Camera = fit
	case following:
		c.Centre = robotAt
	case still:
	}
}

// pan drags the world by some points on the canvas.
func (c *camera) pan(by geom.Vec) {
	c.mode = still
	c.Centre = c.Centre.Sub(geom.V(by.X, -by.Y).Scale(1 / c.Scale))
}

// zoomByWheel is zoom for one frame's turn of the mouse wheel.
func (c *camera) zoomByWheel(notches float64, about geom.Vec) {
	const maxNotches = 4
	if notches != 0 {
		c.zoom(geom.Clamp(notches, -maxNotches, maxNotches), about)
	}
}

// zoom goes in by some notches, or out if they are negative. A point of the world
// stays where it is, unless the camera is following the robot.
func (c *camera) zoom(notches float64, about geom.Vec) {
	const (
		factor         = 1.2  // for each notch
		minWorldShare  = 0.25 // of the fitted scale
		maxRobotRadius = 200  // points
	)
	if c.Scale == 0 {
		return // Nothing has been shown yet.
	}
	scale := geom.Clamp(c.Scale*math.Pow(factor, notches), min(c.fitted*minWorldShare, c.Scale), max(maxRobotRadius/c.robotRadius, c.Scale))
	if c.mode != following {
		c.mode = still
		c.Centre = about.Lerp(c.Centre, c.Scale/scale)
	}
	c.Scale = scale
}
