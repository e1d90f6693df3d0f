package game

import (
	"slices"
	"strconv"
	"strings"

	"gridrover/game/ui"
)

var (
	undoCommand      = command{"Ctrl+Z", "Undo", (*app).undo}
	redoCommand      = command{"Ctrl+Y", "Redo", func(a *app) { a.studio.bench.Redo() }}
	saveSceneCommand = command{"Ctrl+S", "Save the scenario", func(a *app) { a.finishRoute(); a.saveScene(func() {}) }}
	runSceneCommand  = command{"R", "Run what you have built", (*app).runScene}
	leaveCommand     = command{"E", "Back to the run; E returns", func(a *app) { a.finishRoute(); a.studio.editing = false }}
	fitSceneCommand  = command{"F", "Fit the whole world in view", func(a *app) { a.studio.bench.camera.fit() }}
)

// benchCommands are the editor's keys, as its help lists them.
var benchCommands = []command{
	undoCommand, redoCommand, saveSceneCommand, openCommand, runSceneCommand, leaveCommand,
	{ui.Enter, "Finish a patrol", (*app).finishRoute},
	{"+", "Zoom in", func(a *app) { a.studio.bench.zoom(2, a.studio.bench.camera.Centre) }},
	{"-", "Zoom out", func(a *app) { a.studio.bench.zoom(-2, a.studio.bench.camera.Centre) }},
	fitSceneCommand, themeCommand,
	{ui.F11, "Full screen", func(a *app) { a.flipFullScreen = true }},
	{ui.Escape, "Cancel", func(a *app) {
		if b := a.studio.bench; a.help || b.stroke != nil || b.route != nil {
			a.help, b.stroke, b.route = false, nil, nil
		} else {
			b.tool = &benchTools[0]
		}
	}},
	helpCommand,
}

const aboutBench = `The editor shows the world as a run begins. Choose a tool at the right: the line at the bottom says how to use it.

Run tries out what you have built, and E comes back here. A saved scenario runs the same with no window.`

var benchMouseHelp = []fact{
	{"Drag a thing", "Move it"},
	{"Drag a corner", "Resize a box"},
	{"Right-click", "Remove a thing"},
	{"Right-drag", "Pan"},
	{"Wheel", "Zoom"},
}

// helpOnOffer returns the editor's help while that is open, and otherwise the usual one.
func (a *app) helpOnOffer(keys []command) (string, []fact, []command) {
	if a.studio.editing {
		return aboutBench, benchMouseHelp, append([]command{{key: "1–9, 0", help: "Choose a tool"}}, benchCommands...)
	}
	return about, mouseHelp, keys
}

func benchKey(i int) ui.Key { return ui.Key(strconv.Itoa((i + 1) % 10)) }

func (a *app) obeyEditorKeys() {
	for _, key := range a.ui.In.Pressed {
		if key == "=" {
			key = "+"
		}
		if !a.studio.editing || a.studio.sheet != nil {
			return
		}
		for i := range benchTools {
			if key == benchKey(i) {
				a.takeTool(&benchTools[i])
			}
		}
		if i := slices.IndexFunc(benchCommands, func(c command) bool { return strings.EqualFold(string(key), string(c.key)) }); i >= 0 {
			benchCommands[i].do(a)
		}
	}
}
