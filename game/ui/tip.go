package ui

import (
	"time"

	"gridrover/geom"
	"gridrover/render/paint"
)

// tipDelay is how long the pointer must rest on a widget before its tooltip shows.
const tipDelay = 450 * time.Millisecond

type tip struct {
	text   string
	key    Key
	anchor geom.Rect
	// The pointer has been on the widget at resting since a time.
	resting geom.Rect
	since   time.Duration
}

// Tip gives an area a tooltip, which names a key unless that is empty.
func (u *UI) Tip(r geom.Rect, text string, key Key) {
	if u.Over(r) && u.active == "" {
		u.tip.text, u.tip.key, u.tip.anchor = text, key, r
	}
}

func (u *UI) drawTip() {
	const widest, pad, line = 290, 10, 20
	t := &u.tip
	if t.text == "" {
		t.anchor = geom.Rect{}
	}
	if t.anchor != t.resting {
		t.resting, t.since = t.anchor, u.In.Time
	}
	if t.text == "" || u.In.Time-t.since < tipDelay {
		return
	}
	lines, width := Small.Wrap(t.text, widest), 0.0
	for _, s := range lines {
		width = max(width, Small.Width(s))
	}
	if t.key != "" {
		width += keyWidth(t.key) + pad
	}
	r := u.beside(t.anchor, geom.V(width+2*pad, line*float64(len(lines))+14))
	u.Card(r)
	r = paint.Inset(r, pad, 7)
	if t.key != "" {
		u.KeyCap(geom.V(r.Max.X-keyWidth(t.key), r.Min.Y+line/2), t.key)
	}
	for _, s := range lines {
		u.Label(s, paint.CutTop(&r, line), paint.Left, Small, u.Theme.Ink)
	}
}

// beside places a rectangle under an anchor or, for want of room, above it, and
// keeps it in the window.
func (u *UI) beside(anchor geom.Rect, size geom.Vec) geom.Rect {
	const gap = 6
	x, y := max(min(anchor.Min.X, u.window.Max.X-size.X-gap), gap), anchor.Max.Y+gap
	if y+size.Y > u.window.Max.Y-gap {
		y = max(anchor.Min.Y-gap-size.Y, gap)
	}
	return paint.Box(x, y, size.X, size.Y)
}

// keyWidth returns the width of a KeyCap.
func keyWidth(k Key) float64 { return max(Small.Width(string(k))+12, 22) }

// KeyCap draws a key, from the middle of its left side.
func (u *UI) KeyCap(at geom.Vec, k Key) {
	r := paint.Box(at.X, at.Y-10, keyWidth(k), 20)
	u.Rect(paint.Shift(r, geom.V(0, 1.5)), 4, u.Theme.Rule)
	u.Rect(r, 4, u.Theme.Well)
	u.Label(string(k), r, paint.Centre, Small, u.Theme.Ink)
}
