package game

import (
	"fmt"
	"math"
	"sort"
	"time"

	"gridrover/engine"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
	"gridrover/robot"
)

// timeline is the strip above the status line, by which the user moves in time.
type timeline struct {
	*env
	record *recordButton
	// sought is the tick that was last asked for. The timeline shows it until the runner gets there, or until soughtUntil.
	sought      int
	soughtUntil time.Duration
}

// viewedTick returns the tick that is shown or, while the runner is still seeking
// another, that one. So quick presses of a key add up.
func (t *timeline) viewedTick() int {
	if t.ui.In.Time < t.soughtUntil && t.sought != t.scene.Tick {
		return t.sought
	}
	t.soughtUntil = 0
	return t.scene.Tick
}

// seek pauses, and shows the nearest tick that is kept.
func (t *timeline) seek(tick int) {
	const timeout = time.Second
	h := t.scene.History
	tick = min(max(tick, h.First), h.Last)
	t.sought, t.soughtUntil = tick, t.ui.In.Time+timeout
	t.runner.Seek(tick)
}

func (t *timeline) stepBack() { t.seek(t.viewedTick() - 1) }

func (t *timeline) stepOn() {
	t.soughtUntil = 0
	t.runner.StepOnce()
}

func (t *timeline) backToNow() {
	if t.viewedTick() < t.scene.History.Last {
		t.seek(t.scene.History.Last)
	}
}

// pastNote says how far back the view is, and what can be done there.
func pastNote(s *engine.Snapshot) string {
	const minute = 600 // ticks
	h := s.History
	ago := fmt.Sprintf("%.1f s", float64(h.Last-s.Tick)*robot.Tick)
	if h.Last-s.Tick >= minute {
		ago = moment(h.Last - s.Tick)
	}
	switch {
	case h.Playback:
		return fmt.Sprintf("A recording, at %s of %s. It can be viewed, but not changed.", moment(s.Tick), moment(h.Last))
	case s.Tick >= h.Last:
		return "Now. Drag the timeline to go back."
	case h.Fixed:
		return fmt.Sprintf("In the past, %s ago. It really happened, so it can be viewed, but not changed.", ago)
	default:
		return fmt.Sprintf("In the past, %s ago. An edit here starts a new branch, in place of what came after.", ago)
	}
}

// timeAxis lays the ticks of a history across a stretch of the window.
type timeAxis struct {
	first, last int
	left, right float64
}

func axisOf(h engine.History, r geom.Rect) timeAxis {
	return timeAxis{h.First, max(h.Last, h.First+1), r.Min.X, r.Max.X}
}

// density returns the ticks to a point.
func (t timeAxis) density() float64 { return float64(t.last-t.first) / max(t.right-t.left, 1) }

func (t timeAxis) x(tick int) float64 { return t.left + float64(tick-t.first)/t.density() }

func (t timeAxis) tick(x float64) int {
	return min(max(t.first+int(math.Round((x-t.left)*t.density())), t.first), t.last)
}

func (t *timeline) show(r geom.Rect) {
	const gap = 4
	u, h := &t.ui, t.scene.History
	backdrop(u, r)
	past := t.inPast() && !h.Playback
	if past {
		u.Rect(r, 0, paint.Fade(u.Theme.Hues[render.Orange], 0.18))
	}
	rule(u, paint.CutTop(&r, 1))
	r = paint.Inset(r, 10, 0)
	slot := func(cut func(*geom.Rect, float64) geom.Rect, width float64) geom.Rect {
		return paint.Inset(cut(&r, width+gap), gap/2, 10.5)
	}
	button(u, slot(paint.CutLeft, 36), backKey, ui.Face{Icon: ui.StepBackIcon}, t.stepBack)
	if u.Button("tick on", slot(paint.CutLeft, 36), ui.Face{Icon: ui.StepIcon, Tip: stepKey.help, Key: stepKey.key}) {
		t.stepOn()
	}
	if t.record.isAvailable() {
		t.record.show(slot(paint.CutRight, recordFace.Width()))
	}
	now := ui.Face{Label: "Back to now", On: past}
	if h.Playback {
		now.Label = "To the end"
	}
	if place := slot(paint.CutRight, now.Width()); t.inPast() {
		button(u, place, nowKey, now, t.backToNow)
	} else {
		u.Label(now.Label, place, paint.Centre, ui.Body, paint.Fade(u.Theme.Faint, 0.5))
	}
	r = paint.Inset(r, 16, 0)
	t.showSlider(r)

	font, ink := ui.Small, u.Theme.Faint
	if past || h.Playback {
		font.Bold, ink = past, u.Theme.Ink
	}
	u.Label(pastNote(t.scene.Snapshot), paint.Box(r.Min.X-4, r.Min.Y+2, r.Size().X+8, 20), paint.Left, font, ink)
}

// showSlider draws the marks above a line with a knob on it, and seeks where it is pressed.
func (t *timeline) showSlider(r geom.Rect) {
	u, h := &t.ui, t.scene.History
	axis := axisOf(h, r)
	marksY, lineY := r.Min.Y+30, r.Min.Y+44
	touch := u.Sense("timeline", paint.Inset(r, -10, 0))
	target := axis.tick(u.In.Pointer.X)

	kept := h.Marks[sort.Search(len(h.Marks), func(i int) bool { return h.Marks[i].Tick >= h.First }):]
	for _, m := range thinMarks(kept, markWidth*axis.density()) {
		at, style := geom.V(axis.x(m.Tick), marksY), &markStyles[rankOf(m.Kind)]
		style.draw(u, at)
		if area := geom.RectAround(at, geom.V(markWidth, 16)); u.Over(area) {
			target = m.Tick
			u.Tip(area, style.name+" at "+moment(m.Tick)+"\n"+m.Text, "")
		}
	}
	t.scrub(touch, target)

	knob, radius := geom.V(axis.x(t.viewedTick()), lineY), 6.0
	if touch.Hover || touch.Held {
		radius += 1.5
	}
	u.Line(geom.V(axis.left, lineY), geom.V(axis.right, lineY), 4, u.Theme.Rule)
	u.Line(geom.V(axis.left, lineY), knob, 4, u.Accent())
	u.Disc(knob, radius, u.Accent())
}

// scrub seeks when a press begins, and whenever it moves on to another tick. So
// Space can play on from there even before the button is up.
func (t *timeline) scrub(touch ui.Touch, tick int) {
	if touch.Began || touch.Held && tick != t.sought {
		t.seek(tick)
	}
}

// framePast draws a border round the views while they do not show the present.
func (t *timeline) framePast(area geom.Rect) {
	if u := &t.ui; t.inPast() && !t.scene.History.Playback {
		u.Clip(area)
		u.Frame(paint.Inset(area, 1.5, 1.5), 0, 3, u.Theme.Hues[render.Orange])
	}
}
