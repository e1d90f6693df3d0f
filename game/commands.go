package game

import (
	"slices"
	"strings"

	"gridrover/game/ui"
	"gridrover/render"
)

// shortcut is a key, with what the help and the tooltips say of it.
type shortcut struct {
	key  ui.Key
	help string
}

// command is what a key does.
type command struct {
	shortcut
	do func()
}

// The shortcuts that a button or a menu has too, or that the editor shares with the run.
var (
	pauseKey      = shortcut{ui.Space, "Pause or resume"}
	stepKey       = shortcut{".", "Step by one tick"}
	backKey       = shortcut{",", "Step back by one tick"}
	nowKey        = shortcut{"N", "Back to now"}
	slowerKey     = shortcut{"[", "Slower"}
	fasterKey     = shortcut{"]", "Faster"}
	resetKey      = shortcut{"R", "Start the scenario again"}
	fitKey        = shortcut{"F", "Fit the whole world in view"}
	followKey     = shortcut{"C", "Follow the robot"}
	overlayKey    = shortcut{"O", "Lay the belief over the truth"}
	releaseKey    = shortcut{ui.Enter, "Stop driving by hand"}
	saveMapKey    = shortcut{"S", "Save the robot’s map"}
	themeKey      = shortcut{"T", "Light or dark theme"}
	panelKey      = shortcut{"P", "Hide or show the panel"}
	editKey       = shortcut{"E", "Edit the scenario"}
	openKey       = shortcut{"Ctrl+O", "Open a file"}
	exportKey     = shortcut{"X", "Export a PNG or a GIF"}
	presentKey    = shortcut{"V", "Present: large text, no panel"}
	fullScreenKey = shortcut{ui.F11, "Full screen"}
	helpKey       = shortcut{"?", "Help"}
)

// runCommands lists the keys of a run, in the order of the help.
func (a *app) runCommands() []command {
	return slices.Concat([]command{
		{pauseKey, a.togglePause},
		{stepKey, a.stepOn},
		{backKey, a.stepBack},
		{nowKey, a.timeline.backToNow},
		{slowerKey, func() { changeSpeed(a.env, -1) }},
		{fasterKey, func() { changeSpeed(a.env, 1) }},
		{resetKey, a.restart},
	}, a.views.commands(), []command{
		{releaseKey, a.driver.release},
		{saveMapKey, func() { saveMap(a.env) }},
		{themeKey, a.toggleTheme},
		{panelKey, a.panel.toggle},
		{editKey, a.editor.open},
		{openKey, a.opener.chooseFile},
		{exportKey, a.export},
		{presentKey, a.togglePresenting},
		{fullScreenKey, func() { a.toggleFullScreen = true }},
		foundFoodCommand(a.runner),
		{shortcut{ui.Escape, "Cancel; stop a real robot"}, a.escape},
		{helpKey, a.help.toggle},
	})
}

// editorCommands lists the keys of the editor, in the order of its help.
func (a *app) editorCommands() []command {
	return append(a.editor.commands(command{openKey, a.opener.chooseFile}), []command{
		{themeKey, a.toggleTheme},
		{fullScreenKey, func() { a.toggleFullScreen = true }},
		{shortcut{ui.Escape, "Cancel"}, func() {
			a.editor.escape(a.help.isOpen())
			a.help.close()
		}},
		{helpKey, a.help.toggle},
	}...)
}

func (a *app) helpPage() helpPage {
	if a.editor.isOpen() {
		return editorHelp(a.editorCommands())
	}
	return runHelp(len(a.tools.all()), a.runCommands())
}

// handleKey does the command that a key has, if it has one.
func handleKey(commands []command, key ui.Key) {
	if key == "=" { // This is plus, with no need for Shift.
		key = "+"
	}
	for _, c := range commands {
		if strings.EqualFold(string(key), string(c.key)) {
			c.do()
		}
	}
}

func (a *app) handleRunKeys() {
	for _, key := range a.ui.In.Pressed {
		covered := a.connection.isDialogOpen() || a.editor.isOpen() || a.modal.isOpen()
		if covered && key != ui.Escape {
			continue // Space must not start a robot that is out of sight.
		}
		handleKey(a.runCommands(), key)
		a.tools.chooseByKey(key)
	}
	a.driver.handleArrowKeys()
}

func (a *app) handleEditorKeys() {
	for _, key := range a.ui.In.Pressed {
		if a.editor.isOpen() && !a.modal.isOpen() {
			a.editor.chooseToolByKey(key)
			handleKey(a.editorCommands(), key)
		}
	}
}

// escape backs out of one thing.
func (a *app) escape() {
	switch {
	case a.help.isOpen():
		a.help.close()
	case a.connection.isDialogOpen():
		a.connection.closeDialog()
	case a.stepping.isOpen():
		a.stepping.close()
	case a.tools.inGesture():
		a.tools.cancel()
	default:
		a.tools.chooseSelect()
	}
}

// stepOn and stepBack go by one step of an algorithm while one is shown, and otherwise by one tick.
func (a *app) stepOn() {
	if a.stepping.isShown() {
		a.stepping.move(1)
	} else {
		a.timeline.stepOn()
	}
}

func (a *app) stepBack() {
	if a.stepping.isShown() {
		a.stepping.move(-1)
	} else {
		a.timeline.stepBack()
	}
}

func (a *app) restart()          { a.runner.Load(a.scene.Scenario) }
func (a *app) export()           { a.exporter.choose(a.views.subjects()) }
func (a *app) togglePresenting() { a.presenting = !a.presenting }

func (a *app) toggleTheme() {
	if a.theme == render.Light {
		a.theme = render.Dark
	} else {
		a.theme = render.Light
	}
}
