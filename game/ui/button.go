package ui

import (
	"gridrover/geom"
	"gridrover/render/paint"
)

// Face describes a button. It needs a label, an icon or both.
type Face struct {
	Label string
	Icon  Icon
	// Tip and Key make its tooltip.
	Tip string
	Key Key
	// On marks it as chosen, and Flat leaves out its background until it is pointed at.
	On, Flat bool
}

const (
	buttonPad = 10
	iconSide  = 16
	iconGap   = 6
)

func (f Face) content() float64 {
	switch {
	case f.Icon == nil:
		return Body.Width(f.Label)
	case f.Label == "":
		return iconSide
	default:
		return iconSide + iconGap + Body.Width(f.Label)
	}
}

// Width returns the room that the button needs.
func (f Face) Width() float64 { return float64(int(f.content())) + 2*buttonPad }

// background draws the background of a control, and returns the colour for what is on it.
func (u *UI) background(r geom.Rect, t Touch, on, flat bool) paint.Colour {
	back, front := u.Theme.Well, u.Theme.Ink
	if on {
		back, front = u.Accent(), u.Theme.Paper
	}
	switch {
	case t.Hover && t.Held:
		u.Rect(r, corner, paint.Mix(back, u.Theme.Ink, 0.2))
	case t.Hover:
		u.Rect(r, corner, paint.Mix(back, u.Theme.Ink, 0.08))
	case on || !flat:
		u.Rect(r, corner, back)
	}
	return front
}

// Button reports whether it was clicked.
func (u *UI) Button(id string, r geom.Rect, f Face) bool {
	t := u.Sense(id, r)
	ink, at := u.background(r, t, f.On, f.Flat), r.Centre().Sub(geom.V(f.content()/2, 0))
	if f.Icon != nil {
		f.Icon(&u.Pen, at.Add(geom.V(iconSide/2, 0)), ink)
		at.X += iconSide + iconGap
	}
	u.Write(f.Label, at, paint.Left, Body, ink)
	u.Tip(r, f.Tip, f.Key)
	return t.Clicked()
}

// Switch is a row with a label, indented by some room, and a switch at its right.
// It reports whether it was flipped.
func (u *UI) Switch(id string, r geom.Rect, indent float64, label string, on bool) bool {
	t := u.Sense(id, r)
	u.background(paint.Inset(r, -6, 0), t, false, true)
	track := geom.RectAround(paint.CutRight(&r, 30).Centre(), geom.V(30, 16))
	back, ink, knob := u.Theme.Rule, u.Theme.Faint, -7.0
	if on {
		back, ink, knob = u.Accent(), u.Theme.Ink, 7
	}
	u.Line(track.Centre().Sub(geom.V(7, 0)), track.Centre().Add(geom.V(7, 0)), 16, back)
	u.Disc(track.Centre().Add(geom.V(knob, 0)), 6, paint.RGB(0xffffff))
	r.Min.X += indent
	u.Label(label, r, paint.Left, Body, ink)
	return t.Clicked()
}

// StopButton draws a large red button, or the same held down. It senses nothing, since
// a stop must get through whatever else has the pointer.
func (u *UI) StopButton(r geom.Rect, down bool) {
	red, white, label := paint.RGB(0xc62828), paint.RGB(0xffffff), "STOP"
	if down {
		red, label = paint.RGB(0x7a1a1a), "STOPPED"
	}
	u.Card(r)
	u.Rect(r, 8, red)
	u.Tip(r, "Stop the robot, and keep it stopped", Escape)
	r = paint.Inset(r, 0, 6)
	u.Label(string(Escape), paint.CutBottom(&r, 18), paint.Centre, Small, white)
	u.Label(label, r, paint.Centre, Title, white)
}
