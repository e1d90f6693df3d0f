package web

import (
	"bytes"
	"context"
	"fmt"
	"syscall/js"
	"time"

	"gridrover/engine"
	"gridrover/engine/scenario"
	"gridrover/game"
	"gridrover/mapping"
	"gridrover/mapping/mapio"
	"gridrover/render"
)

// Main shows the run that the page's address asks for. It talks to the object
// "page" of site/page.js, and returns only after it has told that of a failure.
func Main(version string) {
	page, query := js.Global().Get("page"), js.Global().Get("location").Get("search").String()
	first, err := Open(query)
	var e *engine.Engine
	if err == nil {
		e, err = engine.New(first)
	}
	if err != nil {
		page.Call("fail", "This link is not right", err.Error())
		return
	}
	runner := engine.Start(e, nil, nil)
	go describe(page, runner)
	err = game.Run(context.Background(), runner, game.Options{
		Version: version,
		Open: func(name string) (*scenario.Scenario, error) {
			// The address was meant for the scenario that it came with.
			if name == first.Name {
				return first, nil
			}
			return scenario.Open(name, scenario.Options{})
		},
		Download: func(stem string, m *mapping.Map) (string, error) { return download(page, stem, m) },
	})
	page.Call("fail", "gridrover has stopped", fmt.Sprint(err))
}

// describe keeps up the text that stands for the picture, for screen readers.
func describe(page js.Value, runner *engine.Runner) {
	for range time.Tick(250 * time.Millisecond) {
		s := runner.Snapshot()
		page.Call("describe", fmt.Sprintf("%s, seed %d, at %.1f s: %d of %d customers served. %s",
			s.Scenario.Name, s.Scenario.Seed, s.Time, render.Delivered(s), len(s.Belief.Customers), s.Belief.Status))
	}
}

// download offers a map's two files as one archive, since browsers hold back a second download.
func download(page js.Value, stem string, m *mapping.Map) (name string, err error) {
	var archive bytes.Buffer
	if err := mapio.WriteArchive(&archive, stem, m); err != nil {
		return "", err
	}
	data := js.Global().Get("Uint8Array").New(archive.Len())
	js.CopyBytesToJS(data, archive.Bytes())
	name = stem + ".zip"
	page.Call("download", name, data)
	return name, nil
}
