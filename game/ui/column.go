package ui

import (
	"math"

	"gridrover/geom"
	"gridrover/render/paint"
)

type scroll struct {
	// offset is how much is hidden above, of content as tall as height.
	offset, height float64
	// grip is where the thumb is held, from its top.
	grip float64
}

// Scroll shows a column that may be taller than r. fill takes its rows off the
// top of the column, with paint.CutTop.
func (u *UI) Scroll(id string, r geom.Rect, fill func(column *geom.Rect)) {
	const notch, barWidth = 48, 12
	s := u.scrolls[id]
	if s == nil {
		s = &scroll{}
		u.scrolls[id] = s
	}
	room := r.Size().Y
	hidden := max(s.height-room, 0)
	if u.Over(r) {
		s.offset -= notch * u.In.Wheel
	}
	var bar Touch
	length := max(room*room/max(s.height, room), 30)
	thumbTop := func() float64 { return r.Min.Y + (room-length)*s.offset/hidden }
	if hidden > 0 {
		bar = u.Sense(id+" bar", paint.Box(r.Max.X-barWidth, r.Min.Y, barWidth, room))
		if bar.Began {
			s.grip = u.In.Pointer.Y - thumbTop()
			if s.grip < 0 || s.grip > length {
				s.grip = length / 2
			}
		}
		if bar.Held {
			s.offset = hidden * (u.In.Pointer.Y - s.grip - r.Min.Y) / (room - length)
		}
	}
	s.offset = geom.Clamp(s.offset, 0, hidden)

	outer, top := u.clip, r.Min.Y-math.Round(s.offset)
	u.Clip(r)
	column := geom.Rect{Min: geom.V(r.Min.X, top), Max: geom.V(r.Max.X, math.Inf(1))}
	fill(&column)
	s.height = column.Min.Y - top
	if hidden > 0 {
		colour := paint.Fade(u.Theme.Faint, 0.5)
		if bar.Hover || bar.Held {
			colour = u.Theme.Faint
		}
		x := r.Max.X - 5
		u.Line(geom.V(x, thumbTop()+5), geom.V(x, thumbTop()+length-5), 5, colour)
	}
	u.Clip(outer)
}

// Section takes a heading off the top of a column, with a note at its right. A
// click folds or unfolds it. It reports whether what follows should be shown.
func (u *UI) Section(column *geom.Rect, title, note string, startOpen bool) bool {
	r := paint.CutTop(column, 34)
	t := u.Sense("section "+title, r)
	if t.Clicked() {
		u.toggled[title] = !u.toggled[title]
	}
	open, icon := startOpen != u.toggled[title], chevronRight
	if open {
		icon = chevronDown
	}
	u.background(paint.Inset(r, -6, 3), t, false, true)
	icon(&u.Pen, geom.V(r.Min.X+5, r.Centre().Y), u.Theme.Faint)
	r.Min.X += 18
	u.Label(title, paint.CutLeft(&r, Strong.Width(title)+8), paint.Left, Strong, u.Theme.Ink)
	u.Label(note, r, paint.Right, Small, u.Theme.Faint)
	return open
}

// Pair writes a name at the left of a row, and its value at the right.
func (u *UI) Pair(r geom.Rect, name, value string) {
	u.Label(name, paint.CutLeft(&r, Body.Width(name)+8), paint.Left, Body, u.Theme.Faint)
	u.Label(value, r, paint.Right, Body, u.Theme.Ink)
}

// Paragraph takes as many lines off the top of a column as a quiet text needs.
func (u *UI) Paragraph(column *geom.Rect, text string) {
	for _, line := range Small.Wrap(text, column.Size().X) {
		u.Label(line, paint.CutTop(column, 20), paint.Left, Small, u.Theme.Faint)
	}
}

// Visible reports whether any of r is within the clip.
func (u *UI) Visible(r geom.Rect) bool { return paint.Overlap(r, u.clip) }

// Reveal scrolls the column that is being filled, which has an id, so that r is in sight from the next frame.
func (u *UI) Reveal(id string, r geom.Rect) {
	if s := u.scrolls[id]; s != nil {
		s.offset += max(r.Max.Y-u.clip.Max.Y, 0) + min(r.Min.Y-u.clip.Min.Y, 0)
	}
}
