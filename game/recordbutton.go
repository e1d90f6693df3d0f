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

// recordButton records the run to a new file.
type recordButton struct {
	*env
	// path is the file of the recording that the button began, or is empty.
	path string
	// started is set once the runner has been seen to write it.
	started bool
}

var recordFace = ui.Face{Label: "Record", Icon: ui.PlayIcon, Tip: "Record the run from now on, in a new file"}

// isAvailable is false for a recording, and in a browser, which has no files to append to.
func (b *recordButton) isAvailable() bool {
	return !b.scene.History.Playback && b.options.Download == nil
}

func (b *recordButton) show(r geom.Rect) {
	face, red, on := recordFace, b.ui.Theme.Hues[render.Vermilion], b.runner.Recording()
	face.Icon = func(pen *paint.Pen, at geom.Vec, _ paint.Colour) { pen.Disc(at, 6, red) }
	if on {
		face = ui.Face{Label: "Finish", Tip: "The run is being recorded. Finish the recording.", On: true}
		face.Icon = func(pen *paint.Pen, at geom.Vec, c paint.Colour) { pen.Rect(geom.RectAround(at, geom.V(11, 11)), 1, c) }
	}
	switch clicked := b.ui.Button("record", r, face); {
	case clicked && on:
		b.runner.Record(nil)
	case clicked:
		b.start()
	}
}

func (b *recordButton) start() {
	path, err := claim(b.fileStem(), recording.Extension)
	if err != nil {
		b.warn(fmt.Sprint("Cannot record: ", err))
		return
	}
	writer, err := recording.Create(path)
	if err != nil {
		b.warn(capital(errors.Join(err, os.Remove(path)).Error()))
		return
	}
	b.runner.Record(writer)
	b.path, b.started = path, false
	b.tell("Recording to " + path)
}

// update says where the recording is once it has ended, whatever ended it.
func (b *recordButton) update() {
	if b.path != "" && b.runner.Recording() {
		b.started = true
	} else if b.started {
		b.tell("The recording is in " + b.path)
		b.path, b.started = "", false
	}
}
