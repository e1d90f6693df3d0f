package game

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"sync/atomic"

	"gridrover/engine"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/export"
	"gridrover/render/paint"
	"gridrover/robot"
)

// exporter makes a picture or an animation of the run, in the background.
type exporter struct {
	*env
	modal *modal
	// job is nil unless an export is under way.
	job *exportJob
}

type exportJob struct {
	path   string
	frames int
	drawn  atomic.Int32
	cancel func()
}

// choose offers to export views of some subjects, with the layers as they are, up to the moment that is shown.
func (x *exporter) choose(subjects []render.Subject) {
	const (
		usualSeconds = 20   // The speed is chosen so that a GIF lasts no longer.
		usualRate    = 10   // frames a second
		usualWidth   = 1200 // pixels
	)
	if !x.requireFiles() {
		return
	}
	if x.job != nil {
		x.warn("An export is under way already.")
		return
	}
	x.pause()
	seconds := func(tick int) float64 { return math.Round(10*float64(tick)*robot.Tick) / 10 }
	s := &x.scene
	first, last, now := seconds(s.History.First), seconds(max(s.History.Last, s.Tick)), seconds(s.Tick)
	clip := export.Clip{
		From: first, To: now, Speed: max(math.Ceil((now-first)/usualSeconds), 1), Rate: usualRate,
		Subjects: subjects, Theme: s.Theme, Flipped: maps.Clone(s.Flipped),
	}
	width := float64(usualWidth)
	var form func()
	begin := func(extension string) {
		c := clip
		c.Path = "clip" + extension
		c.Width = int(geom.Clamp(width, 0, 1e6))
		if !c.Animated() {
			c.From, c.To, c.Speed = now, now, 1
		}
		ticks, err := c.Ticks()
		if err == nil && (c.From < first || c.To > last) {
			err = fmt.Errorf("the run so far is from %g to %g s", first, last)
		}
		if x.succeeded(err) {
			x.start(c, ticks)
		} else {
			x.modal.open(form)
		}
	}
	form = func() {
		body, foot := x.modal.card("Export a picture", geom.V(440, 68+4*36))
		words := paint.CutTop(&body, 68)
		x.ui.Paragraph(&words, fmt.Sprintf("It has the views, layers and theme that you see, and the whole world. "+
			"A PNG is of this moment. A GIF is of any stretch from %g to %g s.", first, last))
		x.modal.numberField(&body, "GIF from, in s", &clip.From)
		x.modal.numberField(&body, "GIF to, in s", &clip.To)
		x.modal.numberField(&body, "GIF speed, ×", &clip.Speed)
		x.modal.numberField(&body, "Width, in pixels", &width)
		x.modal.setEntered(false) // Enter only ends a field here.
		x.modal.showChoices(foot, choice{"Save a GIF", func() { begin(".gif") }}, choice{"Save a PNG", func() { begin(".png") }})
	}
	x.modal.open(form)
}

func (x *exporter) start(clip export.Clip, ticks []int) {
	path, err := claim(x.fileStem(), filepath.Ext(clip.Path))
	if !x.succeeded(err) {
		return
	}
	clip.Path = path
	ctx, cancel := context.WithCancel(context.Background())
	job := &exportJob{path: clip.Path, frames: len(ticks), cancel: cancel}
	collected := x.runner.Collect(ticks)
	x.job = job
	x.jobs.start(func() func() {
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
			x.job = nil
			if !errors.Is(err, context.Canceled) && x.succeeded(err) {
				x.tell("Saved as " + clip.Path)
			}
		}
	})
}

func (x *exporter) stop() {
	if x.job != nil {
		x.job.cancel()
	}
}

// confirmClose goes on to close the window, but asks first if an export is under way.
func (x *exporter) confirmClose(then func()) {
	if x.job == nil {
		then()
		return
	}
	x.modal.confirm("An export is not finished", filepath.Base(x.job.path)+" will not be written if you close the window now.", choice{"Close anyway", then})
}

// showProgress floats the progress of an export in the top right corner of an area.
func (x *exporter) showProgress(area geom.Rect) {
	u, job := &x.ui, x.job
	if job == nil {
		return
	}
	card := paint.Box(area.Max.X-300, area.Min.Y+10, 290, 44)
	floatCard(u, card, func() {
		r := paint.Inset(card, 6, 6)
		if u.Button("stop export", paint.CutRight(&r, 70), ui.Face{Label: "Cancel"}) {
			job.cancel()
		}
		u.Label(fmt.Sprintf("Exporting: %d of %d", job.drawn.Load(), job.frames), paint.Inset(r, 8, 0), paint.Left, ui.Body, u.Theme.Ink)
	})
}
