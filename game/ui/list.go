package ui

import (
	"gridrover/geom"
	"gridrover/render/paint"
)

// Menu is a button that opens a list. The item at index chosen, if there is one,
// is marked. When the user picks one, pick is called before the frame ends.
func (u *UI) Menu(id string, r geom.Rect, f Face, items []string, chosen int, pick func(int)) {
	t := u.Sense(id, r)
	ink, inner := u.background(r, t, false, false), paint.Inset(r, buttonPad, 0)
	chevronDown(&u.Pen, paint.CutRight(&inner, 10).Centre(), u.Theme.Faint)
	inner.Max.X -= 4
	u.Label(f.Label, inner, paint.Left, Body, ink)
	u.Tip(r, f.Tip, f.Key)
	if u.menu == id {
		u.Float(u.window, func() { u.list(id, r, items, chosen, pick) })
	} else if t.Clicked() {
		u.menu = id
	}
}

// MenuWidth returns the room that a Menu needs for a label.
func MenuWidth(label string) float64 { return float64(int(Body.Width(label))) + 2*buttonPad + 16 }

// list shows a Menu's items, which scroll if the window has no room for them all.
func (u *UI) list(id string, anchor geom.Rect, items []string, chosen int, pick func(int)) {
	const row, pad, margin = 30, 5, 8
	width := anchor.Size().X
	for _, item := range items {
		width = max(width, Body.Width(item)+56)
	}
	room := max(anchor.Min.Y, u.window.Max.Y-anchor.Max.Y) - 2*margin
	size := geom.V(min(width, 0.8*u.window.Max.X), min(row*float64(len(items))+2*pad, room))
	card := u.beside(anchor, size)
	u.Card(card)
	u.Scroll(id+" list", paint.Inset(card, 0, pad), func(column *geom.Rect) {
		for i, item := range items {
			r := paint.Inset(paint.CutTop(column, row), pad, 0)
			t := u.Sense(id+" item "+item, r)
			ink := u.background(r, t, false, true)
			if mark := paint.CutLeft(&r, 30); i == chosen {
				tick(&u.Pen, mark.Centre(), u.Accent())
			}
			u.Label(item, r, paint.Left, Body, ink)
			if t.Clicked() {
				u.menu = ""
				pick(i)
			}
		}
	})
	if u.Sense(id+" outside", u.window).Began && !u.Over(card) {
		u.menu = ""
	}
}

// Entry is a line of a list, which may be the chosen one. It reports whether it was clicked.
func (u *UI) Entry(id string, r geom.Rect, label string, chosen bool) bool {
	t := u.Sense(id, r)
	u.Label(label, paint.Inset(r, buttonPad, 0), paint.Left, Body, u.background(r, t, chosen, true))
	return t.Clicked()
}

// BlankRow is a row of a list that the caller draws on. It lights up under the pointer, and reports whether it was clicked.
func (u *UI) BlankRow(id string, r geom.Rect, chosen bool) bool {
	t := u.Sense(id, r)
	u.background(r, t, false, true)
	if chosen {
		u.Rect(r, corner, paint.Fade(u.Accent(), 0.18))
	}
	return t.Clicked()
}

// Tabs shares a row among some pages, and returns the index of the one that is now chosen.
func (u *UI) Tabs(r geom.Rect, pages []Face, chosen int) int {
	spare := r.Size().X
	for _, page := range pages {
		spare -= Strong.Width(page.Label)
	}
	next := chosen
	for i, page := range pages {
		slot := paint.CutLeft(&r, Strong.Width(page.Label)+spare/float64(len(pages)))
		t, font, ink := u.Sense("tab "+page.Label, slot), Body, u.Theme.Faint
		u.background(paint.Inset(slot, 1, 5), t, false, true)
		if i == chosen {
			font, ink = Strong, u.Accent()
			u.Rect(paint.Box(slot.Min.X+4, slot.Max.Y-3, slot.Size().X-8, 3), 1, ink)
		}
		u.Label(page.Label, slot, paint.Centre, font, ink)
		u.Tip(slot, page.Tip, page.Key)
		if t.Clicked() {
			next = i
		}
	}
	return next
}
