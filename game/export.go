package game

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"

	"gridrover/engine"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render/export"
	"gridrover/render/paint"
	"gridrover/robot"
)

// exportJob is a picture being made behind the window.
type exportJob struct {
	path   string
	frames int
	drawn  atomic.Int32
	cancel func()
}

// chooseExport offers the views and layers as they are, and the run up to the moment on show.
func (a *app) chooseExport() {
	if !a.hasFiles() {
		return
	}
	if a.studio.export != nil {
		a.warn("An export is under way already.")
		return
	}
	a.pause()
	seconds := func(tick int) float64 { return math.Round(10*float64(tick)*robot.Tick) / 10 }
	first, last, now := seconds(a.scene.History.First), seconds(max(a.scene.History.Last, a.scene.Tick)), seconds(a.scene.Tick)
	clip := export.Clip{From: first, To: now, Speed: max(math.Ceil((now-first)/20), 1), Rate: 10, Theme: a.theme, Flipped: maps.Clone(a.scene.Flipped)}
	for _, v := range a.views {
		clip.Subjects = append(clip.Subjects, v.Subject)
	}
	width := 1200.0
	var sheet func()
	begin := func(extension string) {
		c := clip
		if c.Path, c.Width = "clip"+extension, int(geom.Clamp(width, 0, 1e6)); !c.Animated() {
			c.From, c.To, c.Speed = now, now, 1
		}
		ticks, err := c.Ticks()
		if err == nil && (c.From < first || c.To > last) {
			err = fmt.Errorf("the run so far is from %g to %g s", first, last)
		}
		if a.allowed(err) {
			a.startExport(c, ticks)
		} else {
			a.ask(sheet)
		}
	}
	sheet = func() {
		body, foot := a.sheetCard("Export a picture", geom.V(440, 68+4*36))
		words := paint.CutTop(&body, 68)
		a.ui.Paragraph(&words, fmt.Sprintf("It has the views, layers and theme that you see, and the whole world. "+
			"A PNG is of this moment. A GIF is of any stretch from %g to %g s.", first, last))
		a.numberField(&body, "GIF from, in s", &clip.From)
		a.numberField(&body, "GIF to, in s", &clip.To)
		a.numberField(&body, "GIF speed, ×", &clip.Speed)
		a.numberField(&body, "Width, in pixels", &width)
		a.studio.keys = slices.DeleteFunc(slices.Clone(a.studio.keys), func(k ui.Key) bool { return k == ui.Enter }) // It only ends a field here.
		a.showChoices(foot, choice{"Save a GIF", func() { begin(".gif") }}, choice{"Save a PNG", func() { begin(".png") }})
	}
	a.ask(sheet)
}

func (a *app) startExport(clip export.Clip, ticks []int) {
	var err error
	if clip.Path, err = claim(a.fileStem(), filepath.Ext(clip.Path)); !a.allowed(err) {
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	job, collected := &exportJob{path: clip.Path, frames: len(ticks), cancel: cancel}, a.runner.Collect(ticks)
	a.studio.export = job
	a.behind(func() func() {
		defer cancel()
		err := clip.Write(ctx, func(yield func(*engine.Snapshot) bool) {
			select {
			case snapshots := <-collected:
				for i := 0; i < len(snapshots) && yield(snapshots[i]); i++ {
					snapshots[i] = nil
					job.drawn.Add(1)
				}
			case <-ctx.Done():
			}
		})
		if err != nil {
			_ = os.Remove(clip.Path) // It is the empty file that held the name.
		}
		return func() {
			if a.studio.export = nil; !errors.Is(err, context.Canceled) && a.allowed(err) {
				a.tell("Saved as " + clip.Path)
			}
		}
	})
}

func (a *app) stopExport() {
	if job := a.studio.export; job != nil {
		job.cancel()
	}
}

// showExport floats the progress of an export in the top right corner of an area.
func (a *app) showExport(area geom.Rect) {
	u, job := &a.ui, a.studio.export
	if job == nil {
		return
	}
	card := paint.Box(area.Max.X-300, area.Min.Y+10, 290, 44)
	u.Float(card, func() {
		u.Card(card)
		r := paint.Inset(card, 6, 6)
		if u.Button("stop export", paint.CutRight(&r, 70), ui.Face{Label: "Cancel"}) {
			job.cancel()
		}
		u.Label(fmt.Sprintf("Exporting: %d of %d", job.drawn.Load(), job.frames), paint.Inset(r, 8, 0), paint.Left, ui.Body, u.Theme.Ink)
	})
}
