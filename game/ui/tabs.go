package ui

import (
	"gridrover/geom"
	"gridrover/render/paint"
)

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
