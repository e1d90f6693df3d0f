package game

import (
	"fmt"

	"gridrover/engine/scenario"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
)

// lesson shows a scenario's captions, and switches the layers and views as they ask.
// The runner makes their pauses.
type lesson struct {
	*env
	views *views
	// done holds the captions of the scenario that have come up so far.
	scenario *scenario.Scenario
	done     []scenario.Caption
}

// update does what each caption asks as it comes up. Between captions, the
// layers and the views are the user's to change.
func (l *lesson) update() {
	s := l.scene.Scenario
	due := s.CaptionsBy(l.scene.Time)
	// A wrong name is reported again if the run restarts, but not if it is rewound.
	forwards := l.scenario != s || len(due) > len(l.done) || !l.inPast()
	if l.scenario != s || len(due) < len(l.done) {
		l.undo()
	}
	l.scenario = s
	for _, c := range due[len(l.done):] {
		l.done = append(l.done, c)
		if err := render.Switch(l.scene.Flipped, c.Show, c.Hide); err != nil && forwards {
			l.warn(fmt.Sprintf("In the caption at %g s, %v.", c.Time, err))
		}
		if c.View != "" {
			l.views.setOverlay(c.View == scenario.OverlayView)
		}
	}
}

// undo puts back what the captions so far have switched.
func (l *lesson) undo() {
	touched := map[string]bool{}
	for _, c := range l.done {
		_ = render.Switch(touched, c.Show, c.Hide) // Any wrong name has been reported.
		if c.View != "" {
			l.views.setOverlay(false)
		}
	}
	for name := range touched {
		delete(l.scene.Flipped, name)
	}
	l.done = nil
}

// showCaption takes the top of an area for the caption, if the scenario has any. Each
// gets the room of the longest, so that the views keep still.
func (l *lesson) showCaption(area *geom.Rect) {
	const line, pad, side = 22, 8, 104
	u, all, done := &l.ui, l.scene.Scenario.Captions, l.done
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
		if l.isPaused() && !l.isReal() && u.Button("continue", paint.CutBottom(&corner, 28), ui.Face{Label: "Continue", On: true, Tip: "Go on", Key: ui.Space}) {
			l.togglePause()
		}
		writeLines(u, &r, wrap(c.Text, ""), line, ui.Large, u.Theme.Ink)
		r.Min.Y += 4
		writeLines(u, &r, wrap(c.Try, "Try: "), line, ui.Large, u.Accent())
	})
}
