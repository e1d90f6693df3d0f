// Manual draws the pictures of the planners, the tour and the wall segments for
// docs/algorithms.md.
//
//	go run ./internal/planpic/manual docs/images/algorithms
package main

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"slices"

	"gridrover/assets/maps"
	"gridrover/engine"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/internal/atomicfile"
	"gridrover/internal/planpic"
	"gridrover/mapping"
	"gridrover/mapping/mapio"
	"gridrover/planning"
	"gridrover/planning/trip"
	"gridrover/render"
	"gridrover/render/paint"
)

const (
	side   = 560 // pixels
	radius = 0.2 // m
)

// The ends are cell centres, so that all the shortest paths are equally long.
var from, to = geom.V(1.025, 1.825), geom.V(9.025, 6.625)

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: manual FOLDER")
		os.Exit(2)
	}
	if err := drawAll(os.Args[1]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func drawAll(folder string) error {
	office, err := mapio.LoadFS(maps.FS, "floors/office.yaml", mapio.Options{})
	if err != nil {
		return err
	}
	pictures := map[string]func() (*image.RGBA, error){
		"tour":  func() (*image.RGBA, error) { return drawTour(office) },
		"lines": drawLines,
	}
	settings := planning.DefaultSettings()
	settings.Milestones = 300
	for _, planner := range planning.Planners {
		pictures[planner.Name] = func() (*image.RGBA, error) { return drawSearch(office, planner.Value.New(settings, 1)) }
	}
	faults := []error{os.MkdirAll(folder, 0o755)}
	for name, picture := range pictures {
		img, err := picture()
		if err == nil {
			encoder := png.Encoder{CompressionLevel: png.BestCompression}
			err = atomicfile.Write(filepath.Join(folder, name+".png"), func(w io.Writer) error { return encoder.Encode(w, reduce(img)) })
		}
		faults = append(faults, err)
	}
	return errors.Join(faults...)
}

// reduce keeps the commonest of a picture's colours, which makes its file several times smaller.
func reduce(img *image.RGBA) *image.Paletted {
	const kept = 64
	// Shades that differ only in their low bits count as one, so that rare hues keep a place.
	type shade [3]uint8
	counts, palette := map[shade]int{}, color.Palette{}
	of := func(c color.Color) shade {
		rgba := color.RGBAModel.Convert(c).(color.RGBA)
		return shade{rgba.R >> 3, rgba.G >> 3, rgba.B >> 3}
	}
	for y := range img.Rect.Dy() {
		for x := range img.Rect.Dx() {
			c := img.RGBAAt(x, y)
			counts[of(c)]++
			if counts[of(c)] == 1 {
				palette = append(palette, c)
			}
		}
	}
	slices.SortStableFunc(palette, func(a, b color.Color) int { return counts[of(b)] - counts[of(a)] })
	reduced := image.NewPaletted(img.Rect, palette[:min(kept, len(palette))])
	draw.Draw(reduced, img.Rect, img, image.Point{}, draw.Src)
	return reduced
}

func drawSearch(m *mapping.Map, planner planning.Planner) (*image.RGBA, error) {
	router := trip.NewRouter(m, radius, planner)
	state := router.Watch()
	t, err := router.Trip(from, []geom.Vec{to})
	if err != nil {
		return nil, err
	}
	return planpic.Picture{Map: m, Fits: router.Fits, Trip: t, Search: state, Side: side}.Image(), nil
}

func drawTour(m *mapping.Map) (*image.RGBA, error) {
	router := trip.NewRouter(m, radius, new(planning.AStar))
	t, err := router.Trip(geom.V(4, 4), []geom.Vec{from, to, {X: 9, Y: 1.2}, {X: 5.4, Y: 7.2}, {X: 1.2, Y: 4}, {X: 9, Y: 4.2}})
	if err != nil {
		return nil, err
	}
	return planpic.Picture{Map: m, Fits: router.Fits, Trip: t, Side: side}.Image(), nil
}

// drawLines draws the robot's belief after a minute in the office, with a roadmap on its wall segments.
func drawLines() (*image.RGBA, error) {
	s, err := scenario.Open("office", scenario.Options{Set: []string{"planner=prm", "planner.walls=lines", "prm.milestones=300"}})
	if err != nil {
		return nil, err
	}
	e, err := engine.New(s)
	if err != nil {
		return nil, err
	}
	for e.Time() < 60 {
		e.Step()
	}
	scene := render.Scene{Snapshot: e.Snapshot(), Theme: render.Light, Flipped: map[string]bool{}}
	for _, layer := range render.Layers {
		wanted := map[string]bool{"Grid": true, "Search": true, "Wall segments": true, "Path": true, "Robot": true}[layer.Name]
		scene.Flipped[layer.Name] = wanted == layer.Off
	}
	area := paint.Box(0, 0, side+48, 0.8*side+48)
	canvas := paint.NewSoftware(int(area.Max.X), int(area.Max.Y), render.Light.Paper)
	new(render.Painter).Draw(canvas, render.View{Camera: render.Fit(render.Extent(scene.Snapshot), area.Size()), Subject: render.Belief, Area: area}, scene)
	return canvas.Pixels(), e.Close()
}
