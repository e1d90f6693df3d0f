package render_test

import (
	"fmt"
	"log"

	"gridrover/engine"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
)

// A painter draws a snapshot on any canvas: here an image in memory, with no display.
func ExamplePainter() {
	s, err := scenario.Open("office", scenario.Options{})
	if err != nil {
		log.Fatal(err)
	}
	e, err := engine.New(s)
	if err != nil {
		log.Fatal(err)
	}
	snapshot, size := e.Snapshot(), geom.V(600, 400)
	view := render.View{Camera: render.Fit(render.Extent(snapshot), size), Subject: render.Truth, Area: geom.Rect{Max: size}}
	canvas := paint.NewSoftware(600, 400, render.Light.Paper)
	var painter render.Painter
	painter.Draw(canvas, view, render.Scene{Snapshot: snapshot, Theme: render.Light})

	// Behind its arrowhead, the robot is blue.
	back := view.Point(snapshot.Truth.Robot.Pos()).Sub(geom.Polar(8, -snapshot.Truth.Robot.Theta))
	pixel := canvas.Pixels().RGBAAt(int(back.X), int(back.Y))
	fmt.Printf("#%02x%02x%02x\n", pixel.R, pixel.G, pixel.B)
	// Output: #0072b2
}
