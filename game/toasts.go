package game

import (
	"slices"
	"sync"
	"time"

	"gridrover/engine"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
)

const (
	toastLife = 6 * time.Second
	maxToasts = 3
)

// toast is a message that floats over the views for a while.
type toast struct {
	text    string
	warning bool
	// until is when it goes. It is set when it is first shown.
	until time.Duration
}

// toasts are the messages on show. Any goroutine may add one.
type toasts struct {
	mu   sync.Mutex
	list []toast
	// lastNotice is the last of the engine's notices that was added.
	lastNotice engine.Notice
}

// add shows a toast, in place of any that says the same.
func (t *toasts) add(message toast) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.list = append(slices.DeleteFunc(t.list, func(old toast) bool { return old.text == message.text }), message)
	t.list = t.list[max(len(t.list)-maxToasts, 0):]
}

// addNotices adds the notices that follow the last one added. If that is not among
// them they are of another run, and all are new.
func (t *toasts) addNotices(notices []engine.Notice) {
	fresh := notices[slices.Index(notices, t.lastNotice)+1:]
	if len(notices) == 0 {
		t.lastNotice = engine.Notice{}
	}
	for _, n := range fresh {
		t.add(toast{text: n.Text, warning: true})
		t.lastNotice = n
	}
}

// current returns the toasts to show now, oldest first.
func (t *toasts) current(now time.Duration) []toast {
	t.mu.Lock()
	defer t.mu.Unlock()
	for i := range t.list {
		if t.list[i].until == 0 {
			t.list[i].until = now + toastLife
		}
	}
	t.list = slices.DeleteFunc(t.list, func(old toast) bool { return old.until <= now })
	return slices.Clone(t.list)
}

// show stacks the toasts up from the bottom of an area. Clicks pass through them.
func (t *toasts) show(u *ui.UI, area geom.Rect) {
	const line, pad, gap, mark = 21, 10, 10, 20
	for _, message := range slices.Backward(t.current(u.In.Time)) {
		lines, width := ui.Body.Wrap(message.text, min(area.Size().X-100, 640)), 0.0
		for _, s := range lines {
			width = max(width, ui.Body.Width(s))
		}
		area.Max.Y -= gap
		strip := paint.CutBottom(&area, line*float64(len(lines))+2*pad)
		card := geom.RectAround(strip.Centre(), geom.V(width+mark+3*pad, strip.Size().Y))
		u.Float(geom.Rect{}, func() {
			hue, r := render.Blue, paint.Inset(card, 1.5*pad, pad)
			if message.warning {
				hue = render.Vermilion
			}
			u.Card(card)
			u.Disc(geom.V(r.Min.X+5, r.Min.Y+line/2), 5, u.Theme.Hues[hue])
			r.Min.X += mark
			writeLines(u, &r, lines, line, ui.Body, u.Theme.Ink)
		})
	}
}
