package ui_test

import (
	"fmt"

	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
)

// A click is a press in one frame and a release in a later one.
func Example() {
	var u ui.UI
	canvas := paint.NewSoftware(200, 100, render.Light.Paper)
	for _, left := range []ui.Button{{Pressed: true, Down: true}, {}} {
		u.Begin(canvas, geom.V(200, 100), render.Light, ui.Input{Pointer: geom.V(50, 25), Left: left})
		fmt.Println("clicked:", u.Button("go", paint.Box(10, 10, 80, 30), ui.Face{Label: "Go"}))
		u.End()
	}
	// Output:
	// clicked: false
	// clicked: true
}
