package game

import (
	"gridrover/engine/edit"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render/paint"
	"gridrover/robot"
	"gridrover/robot/pilot"
)

// manualDriver lets the user drive the robot with the arrow keys.
type manualDriver struct {
	*env
	// last is the command that the keys last gave.
	last robot.Command
}

// handleArrowKeys turns the arrow keys into commands for the wheels. Letting go of them stops
// the robot, which then waits to be released.
func (d *manualDriver) handleArrowKeys() {
	// At the full rate of turn, a tap of a key would be too coarse to steer by.
	const turnShare = 0.6
	axis := func(plus, minus ui.Key) (x float64) {
		if d.ui.In.Holds(plus) {
			x++
		}
		if d.ui.In.Holds(minus) {
			x--
		}
		return x
	}
	spec := d.scene.Spec
	wanted := robot.Command{Speed: axis(ui.Up, ui.Down) * spec.MaxSpeed, Turn: axis(ui.Left, ui.Right) * turnShare * spec.MaxTurn}
	if wanted == d.last {
		return
	}
	d.last = wanted
	d.runner.Apply(edit.Drive{Command: wanted})
	switch pace := d.runner.Pace(); {
	case wanted == robot.Command{}:
	case pace.Paused:
		d.warn("The run is paused. Press Space to drive.")
	case pace.Speed > 1 && d.scene.Belief.Phase != pilot.Manual:
		d.setSpeed(1)
		d.tell("Slowed to 1× for driving by hand.")
	}
}

// release lets the robot go on with its mission.
func (d *manualDriver) release() { d.runner.Apply(edit.Release{}) }

// showCard takes the top of an area to say that the user is driving, while that is so.
func (d *manualDriver) showCard(area *geom.Rect) {
	const text = "You are driving, with the arrow keys."
	if d.scene.Belief.Phase != pilot.Manual {
		return
	}
	u, face := &d.ui, ui.Face{Label: "Resume the mission (Enter)", On: true}
	card := geom.RectAround(paint.CutTop(area, 64).Centre(), geom.V(ui.Body.Width(text)+face.Width()+36, 44))
	floatCard(u, card, func() {
		row := paint.Inset(card, 6, 6)
		rightButton(u, &row, releaseKey, face, d.release)
		u.Label(text, row, paint.Centre, ui.Body, u.Theme.Ink)
	})
}
