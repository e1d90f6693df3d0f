package game

import (
	"testing"
	"time"

	"gridrover/engine"
	"gridrover/engine/edit"
	"gridrover/engine/scenario"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/gpu"
)

// busyRun is a runner at its most costly to draw: the community after two
// minutes, with 5,000 particles, and a new tick for every frame.
type busyRun struct {
	script
	ticks []*engine.Snapshot
	shown int
}

func newBusyRun(b *testing.B) *busyRun {
	s, err := scenario.Open("community", scenario.Options{})
	if err != nil {
		b.Fatal(err)
	}
	e, err := engine.New(s)
	if err != nil {
		b.Fatal(err)
	}
	for e.Time() < 120 {
		e.Step()
	}
	for _, name := range []string{"particles.max", "particles.min"} {
		if err := e.Apply(edit.Set{Name: name, Value: "5000"}); err != nil {
			b.Fatal(err)
		}
	}
	run := &busyRun{script: script{pace: engine.Pace{Speed: 1}}}
	for range 100 {
		e.Step()
		if snapshot := e.Snapshot(); len(snapshot.Belief.Particles) == 5000 {
			run.ticks = append(run.ticks, snapshot)
		}
	}
	if len(run.ticks) < 50 {
		b.Fatalf("only %d ticks have all the particles", len(run.ticks))
	}
	return run
}

// Snapshot plays the ticks forwards and backwards.
func (r *busyRun) Snapshot() *engine.Snapshot {
	last := len(r.ticks) - 1
	r.shown = (r.shown + 1) % (2 * last)
	return r.ticks[min(r.shown, 2*last-r.shown)]
}

func showAllLayers(a *app) {
	for _, l := range render.Layers {
		a.scene.Flipped[l.Name] = l.Off
	}
}

// BenchmarkFrame times the making of a frame at 1920 × 1080 with every layer on:
// input, layout, repainting the grids, and triangles. BenchmarkWindowFrame adds
// the handing over to Ebitengine.
func BenchmarkFrame(b *testing.B) {
	a, pixels := newApp(newBusyRun(b), Options{}), geom.V(1920, 1080)
	showAllLayers(a)
	var canvas gpu.Canvas
	var in ui.Input
	scale := magnification(pixels)
	b.ReportAllocs()
	for b.Loop() {
		in.Time += time.Second / 60
		canvas.Begin(pixels.Scale(1/scale), scale)
		a.frame(&canvas, pixels.Scale(1/scale), in)
	}
}
