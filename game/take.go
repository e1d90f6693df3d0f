package game

import (
	"errors"
	"fmt"
	"os"

	"gridrover/engine/recording"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
)

// take is the recording that the Record button began.
type take struct {
	// path is empty if there is none. rolling is set once the runner has been seen to write it.
	path    string
	rolling bool
}

var recordFace = ui.Face{Label: "Record", Icon: ui.PlayIcon, Tip: "Record the run from now on, in a new file"}

// canRecord is false for a recording, and in a browser, which has no files to append to.
func (a *app) canRecord() bool { return !a.scene.History.Film && a.options.Download == nil }

func (a *app) showRecord(r geom.Rect) {
	face, red, on := recordFace, a.ui.Theme.Hues[render.Vermilion], a.runner.Recording()
	face.Icon = func(pen *paint.Pen, at geom.Vec, _ paint.Colour) { pen.Disc(at, 6, red) }
	if on {
		face = ui.Face{Label: "Finish", Tip: "The run is being recorded. Finish the recording.", On: true}
		face.Icon = func(pen *paint.Pen, at geom.Vec, c paint.Colour) { pen.Rect(geom.RectAround(at, geom.V(11, 11)), 1, c) }
	}
	switch clicked := a.ui.Button("record", r, face); {
	case clicked && on:
		a.runner.Record(nil)
	case clicked:
		a.startTake()
	}
}

func (a *app) startTake() {
	path, err := claim(a.fileStem(), recording.Extension)
	if err != nil {
		a.warn(fmt.Sprint("Cannot record: ", err))
		return
	}
	tape, err := recording.Create(path)
	if err != nil {
		a.warn(capital(errors.Join(err, os.Remove(path)).Error()))
		return
	}
	a.runner.Record(tape)
	a.debug.take = take{path: path}
	a.tell("Recording to " + path)
}

// watchTake says where the recording is once it has ended, whatever ended it.
func (a *app) watchTake() {
	if t := &a.debug.take; t.path != "" && a.runner.Recording() {
		t.rolling = true
	} else if t.rolling {
		a.tell("The recording is in " + t.path)
		*t = take{}
	}
}
