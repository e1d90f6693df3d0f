package game

import (
	"fmt"
	"slices"
	"strings"

	"gridrover/engine"
	"gridrover/engine/edit"
	"gridrover/engine/scenario"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/robot"
	"gridrover/robot/pilot"
)

// command is something that a key does, and perhaps a button too.
type command struct {
	key  ui.Key
	help string
	do   func(*app)
}

var (
	pauseCommand   = command{ui.Space, "Pause or resume", (*app).flipPause}
	stepCommand    = command{".", "Step by one tick", (*app).stepOn}
	slowerCommand  = command{"[", "Slower", func(a *app) { a.changeSpeed(-1) }}
	fasterCommand  = command{"]", "Faster", func(a *app) { a.changeSpeed(1) }}
	resetCommand   = command{"R", "Start the scenario again", func(a *app) { a.runner.Load(a.scene.Scenario) }}
	fitCommand     = command{"F", "Fit the whole world in view", func(a *app) { a.camera.fit() }}
	followCommand  = command{"C", "Follow the robot", func(a *app) { a.camera.flipFollow(a.scene.Spec) }}
	overlayCommand = command{"O", "Lay the belief over the truth", func(a *app) { a.overlay = !a.overlay }}
	releaseCommand = command{ui.Enter, "Give the wheel back", func(a *app) { a.runner.Apply(edit.Release{}) }}
	saveCommand    = command{"S", "Save the robot’s map", (*app).saveMap}
	themeCommand   = command{"T", "Light or dark theme", (*app).flipTheme}
	panelCommand   = command{"P", "Hide or show the panel", func(a *app) { a.noPanel = !a.noPanel }}
	helpCommand    = command{"?", "Help", func(a *app) { a.help = !a.help }}
)

// commands lists the commands as the help does.
var commands = []command{
	pauseCommand, stepCommand, backCommand, nowCommand, slowerCommand, fasterCommand, resetCommand,
	{"+", "Zoom in", func(a *app) { a.camera.zoom(2, a.camera.Centre, a.scene.Spec) }},
	{"-", "Zoom out", func(a *app) { a.camera.zoom(-2, a.camera.Centre, a.scene.Spec) }},
	fitCommand, followCommand, overlayCommand, releaseCommand, saveCommand, themeCommand, panelCommand,
	editCommand, openCommand, exportCommand, presentCommand,
	{ui.F11, "Full screen", func(a *app) { a.flipFullScreen = true }},
	{"G", "Tell a real robot it is on food", func(a *app) { a.runner.Apply(edit.FindFood{}) }},
	{ui.Escape, "Cancel; stop a real robot", (*app).escape},
	helpCommand,
}

// button shows a command as a button.
func (a *app) button(r geom.Rect, c command, face ui.Face) {
	face.Tip, face.Key = c.help, c.key
	if a.ui.Button(c.help, r, face) {
		c.do(a)
	}
}

func (a *app) obeyKeys() {
	for _, key := range a.ui.In.Pressed {
		if key == "=" { // Plus, with no need for Shift.
			key = "+"
		}
		if (a.dialog.open || a.studio.editing || a.studio.sheet != nil) && key != ui.Escape {
			continue // Space must not start a robot that is out of sight.
		}
		for _, c := range commands {
			if strings.EqualFold(string(key), string(c.key)) {
				c.do(a)
			}
		}
		for i := range tools {
			if key == toolKey(i) && a.canUse(&tools[i]) {
				a.tool, a.gesture = &tools[i], nil
			}
		}
	}
}

// escape backs out of one thing.
func (a *app) escape() {
	switch {
	case a.help:
		a.help = false
	case a.dialog.open:
		a.dialog.open = false
	case a.debug.stepping != nil:
		a.debug.stepping = nil
	case a.gesture != nil:
		a.gesture = nil
	default:
		a.tool = &tools[0]
	}
}

func (a *app) pause() { a.runner.SetPace(engine.Pace{Paused: true, Speed: a.runner.Pace().Speed}) }

func (a *app) flipPause() {
	pace := a.runner.Pace()
	pace.Paused = !pace.Paused
	a.runner.SetPace(pace)
}

func (a *app) flipTheme() {
	if a.theme == render.Light {
		a.theme = render.Dark
	} else {
		a.theme = render.Light
	}
}

var speeds = []float64{0.25, 0.5, 1, 2, 4, 8, 16, 32, engine.FlatOut}

func speedName(speed float64) string {
	if speed == engine.FlatOut {
		return "Flat out"
	}
	return fmt.Sprintf("%.3g×", speed)
}

func (a *app) setSpeed(speed float64) {
	a.runner.SetPace(engine.Pace{Paused: a.runner.Pace().Paused, Speed: speed})
}

// changeSpeed goes to the next of the speeds up (1) or down (-1), if there is one.
func (a *app) changeSpeed(way int) {
	i, listed := slices.BinarySearch(speeds, a.runner.Pace().Speed)
	if listed || way < 0 {
		i += way
	}
	if 0 <= i && i < len(speeds) {
		a.setSpeed(speeds[i])
	}
}

// open starts one of the picker's scenarios, at its own speed.
func (a *app) open(i int) {
	s, err := a.options.Open(a.worlds[i].name)
	if err != nil {
		a.warn(fmt.Sprint("Cannot open ", err))
		return
	}
	a.leaveWork(func() { a.load(s) })
}

// load sets a scenario going, unless its robot must wait for Start.
func (a *app) load(s *scenario.Scenario) {
	a.runner.Load(s)
	if a.dialog.connecting = backendOf(s.Rig.Wiring) != simulated; !a.dialog.connecting {
		a.runner.SetPace(engine.Pace{Speed: s.Speed})
	}
}

// drive turns the arrow keys into wishes for the wheels. Letting go of them stops
// the robot, which then waits to be given the wheel back.
func (a *app) drive() {
	axis := func(plus, minus ui.Key) (x float64) {
		if a.ui.In.Holds(plus) {
			x++
		}
		if a.ui.In.Holds(minus) {
			x--
		}
		return x
	}
	// At the full rate of turn, a tap of a key would be too coarse to steer by.
	const turnShare = 0.6
	spec := a.scene.Spec
	wish := robot.Command{Speed: axis(ui.Up, ui.Down) * spec.MaxSpeed, Turn: axis(ui.Left, ui.Right) * turnShare * spec.MaxTurn}
	if wish == a.wish {
		return
	}
	a.wish = wish
	a.runner.Apply(edit.Drive{Command: wish})
	if wish == (robot.Command{}) {
		return
	}
	if pace := a.runner.Pace(); pace.Paused {
		a.warn("The run is paused. Press Space to drive.")
	} else if pace.Speed > 1 && a.scene.Belief.Phase != pilot.Manual {
		a.setSpeed(1)
		a.tell("Slowed to 1× for driving by hand.")
	}
}
