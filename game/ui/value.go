package ui

import (
	"strconv"
	"unicode/utf8"

	"gridrover/geom"
	"gridrover/render/paint"
)

// Slider shows a share from 0 to 1. It returns the share under the pointer while
// it is Held, and otherwise the one that it was given.
func (u *UI) Slider(id string, r geom.Rect, share float64) (float64, Touch) {
	const knob = 7
	t, y := u.Sense(id, r), r.Centre().Y
	from, to := geom.V(r.Min.X+knob, y), geom.V(r.Max.X-knob, y)
	if t.Held {
		share = geom.Clamp((u.In.Pointer.X-from.X)/(to.X-from.X), 0, 1)
	}
	at, radius := from.Lerp(to, share), knob-1.0
	if t.Hover || t.Held {
		radius += 2
	}
	u.Line(from, to, 4, u.Theme.Rule)
	u.Line(from, at, 4, u.Accent())
	u.Disc(at, radius, u.Accent())
	return share, t
}

// field is the text field that has the keyboard, if id is not empty.
type field struct {
	id, text string
	// selected is set until the first key, which replaces the whole text.
	selected, entered bool
	// seen is set once the field has been drawn in this frame.
	seen bool
}

func (f *field) takeKeys(in *Input) {
	if f.id == "" {
		return
	}
	for _, k := range in.Pressed {
		if k == Space {
			k = " "
		}
		typed := utf8.RuneCountInString(string(k)) == 1
		if f.selected && (typed || k == Backspace) {
			f.text, f.selected = "", false
		}
		switch {
		case typed:
			f.text += string(k)
		case k == Backspace:
			_, size := utf8.DecodeLastRuneInString(f.text)
			f.text = f.text[:len(f.text)-size]
		case k == Enter:
			f.entered = true
		case k == Escape:
			f.id = ""
		}
	}
	in.Pressed, in.Held = nil, nil
}

// Field shows a short text that the user can click on and type over. It returns
// a new text, and true, on Enter or on a click elsewhere. Escape keeps the old one.
func (u *UI) Field(id string, r geom.Rect, text string) (string, bool) {
	t, f, inner := u.Sense(id, r), &u.field, paint.Inset(r, 7, 0)
	if t.Clicked() && f.id != id {
		*f = field{id: id, text: text, selected: true}
	}
	// Numbers line up at the right, and words at the left.
	align := paint.Left
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		align = paint.Right
	}
	if f.id != id {
		u.Label(text, inner, align, Small, u.background(r, t, false, false))
		return text, false
	}
	f.seen = true
	u.Rect(r, corner, u.Accent())
	u.Rect(paint.Inset(r, 1.5, 1.5), corner-1.5, u.Theme.Paper)
	shown := Small.Tail(f.text, inner.Size().X)
	if align == paint.Left {
		inner.Max.X = inner.Min.X + Small.Width(shown)
	}
	if f.selected {
		all := paint.Inset(inner, 0, 3)
		u.Rect(paint.CutRight(&all, Small.Width(shown)), 0, paint.Fade(u.Accent(), 0.3))
	}
	u.Write(shown, geom.V(inner.Max.X, inner.Centre().Y), paint.Right, Small, u.Theme.Ink)
	u.Line(geom.V(inner.Max.X+1.5, r.Min.Y+5), geom.V(inner.Max.X+1.5, r.Max.Y-5), 1, u.Theme.Ink)
	if !f.entered && (!u.In.Left.Pressed || t.Began) {
		return text, false
	}
	typed, changed := f.text, !f.selected
	*f = field{}
	return typed, changed
}

// Focus gives the keyboard to a Field that is still to be drawn in this frame, as a click would.
func (u *UI) Focus(id, text string) { u.field = field{id: id, text: text, selected: true} }
