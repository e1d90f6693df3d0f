package game

import (
	"fmt"
	"slices"

	"gridrover/engine"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/hardware"
	"gridrover/render/paint"
)

// robotControls are what only a real robot has: its stop button, its state and its links.
type robotControls struct {
	*env
	connection *connection
	// status is as of this frame.
	status hardware.Status
	// stopButton is where that was last drawn.
	stopButton geom.Rect
	traffic    trafficView
}

// update acts on the stop button, before any widget can take its key or its click.
func (c *robotControls) update(in ui.Input) {
	if !c.isReal() {
		c.stopButton = geom.Rect{}
		return
	}
	if slices.Contains(in.Pressed, ui.Escape) || in.Left.Pressed && paint.Inside(in.Pointer, c.stopButton) {
		c.body.Latch(true)
		c.runner.SetPace(engine.Pace{Paused: true, Speed: 1})
	}
	c.status = c.body.Status()
}

// show takes the top of an area for the stop button, the state of the robot, and the
// button for what to do next.
func (c *robotControls) show(area *geom.Rect) {
	const stopWidth, height, margin = 150, 60, 8
	const line, maxLines = 19, 3
	if !c.isReal() && !c.connection.isConnecting() {
		return
	}
	u := &c.ui
	strip := paint.Inset(paint.CutTop(area, height+2*margin), margin, margin)
	if c.isReal() {
		stop := paint.CutRight(&strip, stopWidth)
		c.stopButton = stop
		u.Float(stop, func() { u.StopButton(stop, c.status.Latched) })
		strip.Max.X -= margin
	}
	text, face, do := c.state()
	floatCard(u, strip, func() {
		row := paint.Inset(strip, 12, 2)
		if do != nil && u.Button("robot action", paint.Inset(paint.CutRight(&row, face.Width()+16), 0, 11), face) {
			do()
		}
		lines := ui.Body.Wrap(text, row.Size().X-12)
		if len(lines) > maxLines {
			u.Tip(row, text, "")
			lines = lines[:maxLines]
		}
		row.Min.Y = row.Centre().Y - line/2.0*float64(len(lines))
		writeLines(u, &row, lines, line, ui.Body, u.Theme.Ink)
	})
}

// state says whether the robot may move and why not, and returns the button for what to do next, if there is one.
func (c *robotControls) state() (text string, face ui.Face, do func()) {
	s := c.status
	switch {
	case !c.isReal() || c.runner.Loading():
		return "Connecting…", face, nil
	case s.Closed:
		return "The robot is disconnected. Its map can still be saved.", ui.Face{Label: "Connect…", On: true}, c.connection.openDialog
	case s.Latched:
		return "Stopped by the stop button. Nothing moves until you release it and press Start.",
			ui.Face{Label: "Release"}, func() { c.body.Latch(false) }
	case s.Trouble != "":
		return "Stopped: " + s.Trouble + ". The map is kept.", face, nil
	case c.isPaused():
		text = "The robot is ready, and stays still until you press Start."
		if s.Held != "" && s.Held != hardware.Paused {
			text = "The robot is ready again, and waits for Start. It stopped because " + s.Held + "."
		}
		return text, ui.Face{Label: "Start", Icon: ui.PlayIcon, On: true, Tip: "Let the robot move", Key: ui.Space}, c.togglePause
	default:
		return fmt.Sprintf("The robot may move, at up to %.2g m/s.", min(c.scene.Spec.MaxSpeed, c.body.Spec().MaxSpeed)), face, nil
	}
}
