package game

import (
	"fmt"
	"math"

	"gridrover/engine/scenario"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
	"gridrover/robot"
)

// lesson is how far the window has followed a scenario's captions.
type lesson struct {
	of   *scenario.Scenario
	done []scenario.Caption
}

// followLesson does what each caption asks as it comes up. Between captions, the
// layers and the views are the user's to change.
func (a *app) followLesson() {
	l, s := &a.studio.lesson, a.scene.Scenario
	due := s.CaptionsBy(a.scene.Time)
	// A run that has started again is news, and one that has been wound back is not.
	forwards := l.of != s || len(due) > len(l.done) || !a.inPast()
	if l.of != s || len(due) < len(l.done) {
		a.forgetLesson()
	}
	l.of = s
	for _, c := range due[len(l.done):] {
		l.done = append(l.done, c)
		if err := render.Switch(a.scene.Flipped, c.Show, c.Hide); err != nil && forwards {
			a.warn(fmt.Sprintf("In the caption at %g s, %v.", c.Time, err))
		}
		if c.View != "" {
			a.overlay = c.View == scenario.OverlayView
		}
		if c.Pause && forwards && !a.runner.Pace().Paused {
			a.pause()
			a.runner.Seek(int(math.Round(c.Time / robot.Tick))) // The runner stops by itself only on fresh ticks.
		}
	}
}

// forgetLesson puts back what the captions so far have switched.
func (a *app) forgetLesson() {
	touched := map[string]bool{}
	for _, c := range a.studio.lesson.done {
		_ = render.Switch(touched, c.Show, c.Hide) // A wrong name was told of then.
		a.overlay = a.overlay && c.View == ""
	}
	for name := range touched {
		delete(a.scene.Flipped, name)
	}
	a.studio.lesson.done = nil
}

// showCaption takes the top of an area for the caption, if the scenario has any. Each
// gets the room of the longest, so that the views keep still.
func (a *app) showCaption(area *geom.Rect) {
	const line, pad, side = 22, 8, 104
	u, all, done := &a.ui, a.scene.Scenario.Captions, a.studio.lesson.done
	if len(all) == 0 {
		return
	}
	wrap := func(text, lead string) []string {
		if text == "" {
			return nil
		}
		return ui.Large.Wrap(lead+text, area.Size().X-side-5*pad)
	}
	lines := 2
	for _, c := range all {
		lines = max(lines, len(wrap(c.Text, ""))+len(wrap(c.Try, "Try: ")))
	}
	strip := paint.CutTop(area, line*float64(lines)+2*pad+8)
	u.Float(strip, func() {
		u.Rect(strip, 0, paint.Mix(u.Theme.Paper, u.Accent(), 0.1))
		if len(done) == 0 {
			return
		}
		c, r := done[len(done)-1], paint.Inset(strip, 1.5*pad, pad)
		corner := paint.CutRight(&r, side)
		u.Label(fmt.Sprintf("Step %d of %d", len(done), len(all)), paint.CutTop(&corner, line), paint.Right, ui.Small, u.Theme.Faint)
		if a.runner.Pace().Paused && !a.isReal() && u.Button("continue", paint.CutBottom(&corner, 28), ui.Face{Label: "Continue", On: true, Tip: "Go on", Key: ui.Space}) {
			a.flipPause()
		}
		for _, s := range wrap(c.Text, "") {
			u.Label(s, paint.CutTop(&r, line), paint.Left, ui.Large, u.Theme.Ink)
		}
		r.Min.Y += 4
		for _, s := range wrap(c.Try, "Try: ") {
			u.Label(s, paint.CutTop(&r, line), paint.Left, ui.Large, u.Accent())
		}
	})
}
