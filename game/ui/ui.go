// Package ui is a small set of immediate-mode widgets, and the only code that
// knows how widgets are drawn. It needs no display.
//
// Each frame, call [UI.Begin], then one method for each widget, and then
// [UI.End]. A widget draws itself and returns what the user did to it. Its id
// tells it from the others from one frame to the next.
package ui

import (
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
)

// The fonts. None is too small to read from the back of a room.
var (
	Small  = paint.Font{Size: 14}
	Body   = paint.Font{Size: 15}
	Strong = paint.Font{Size: 15, Bold: true}
	Large  = paint.Font{Size: 17}
	Title  = paint.Font{Size: 22, Bold: true}
)

// corner is the radius of a control's corners.
const corner = 6

// UI holds what widgets remember between frames. The zero value is ready for Begin.
type UI struct {
	paint.Pen
	Theme *render.Theme
	// In is the frame's input, less any keys that a widget has taken.
	In Input

	window, clip geom.Rect
	// active is the widget that the left button went down on, while it stays down.
	active string
	// floats are to be drawn at the end of the frame, over all else. covers are the
	// areas that those of the last frame hid, and depth counts the ones drawn so far.
	floats []float
	covers []geom.Rect
	depth  int

	menu    string
	field   field
	tip     tip
	scrolls map[string]*scroll
	toggled map[string]bool
}

type float struct {
	cover geom.Rect
	draw  func()
}

// Begin starts a frame in a window of a size in points.
func (u *UI) Begin(c paint.Canvas, size geom.Vec, theme *render.Theme, in Input) {
	if u.scrolls == nil {
		u.scrolls, u.toggled = map[string]*scroll{}, map[string]bool{}
	}
	u.Canvas, u.Theme, u.In = c, theme, in
	u.window = geom.Rect{Max: size}
	u.floats, u.depth = u.floats[:0], 0
	u.tip.text = ""
	u.field.seen = false
	if in.Left.Pressed {
		u.active = ""
	}
	u.Clip(u.window)
	u.field.takeKeys(&u.In)
	if u.menu != "" && len(in.Pressed) > 0 {
		u.menu, u.In.Pressed = "", nil
	}
}

// End draws what floats over the frame.
func (u *UI) End() {
	for u.depth < len(u.floats) {
		u.depth++
		u.Clip(u.window)
		u.floats[u.depth-1].draw()
	}
	u.covers = u.covers[:0]
	for _, f := range u.floats {
		u.covers = append(u.covers, f.cover)
	}
	u.Clip(u.window)
	u.drawTip()
	if !u.In.Left.Down {
		u.active = ""
	}
	if !u.field.seen {
		u.field = field{}
	}
}

// Window returns the whole area.
func (u *UI) Window() geom.Rect { return u.window }

// Clip confines drawing, and the pointer's reach, to a rectangle.
func (u *UI) Clip(r geom.Rect) {
	u.clip = r
	u.Canvas.Clip(r)
}

// Float draws something at the end of the frame, over what was drawn or floated
// before it. None of that feels the pointer while it is in cover.
func (u *UI) Float(cover geom.Rect, draw func()) { u.floats = append(u.floats, float{cover, draw}) }

// Over reports whether the pointer is in r, with nothing in the way.
func (u *UI) Over(r geom.Rect) bool {
	for _, cover := range u.covers[min(u.depth, len(u.covers)):] {
		if paint.Inside(u.In.Pointer, cover) {
			return false
		}
	}
	return paint.Inside(u.In.Pointer, r) && paint.Inside(u.In.Pointer, u.clip)
}

// Touch is what the pointer is doing to an area.
type Touch struct {
	// Hover is set while it is over the area, and not busy with another.
	Hover bool
	// A press that begins in the area is Began in its first frame, Held in every
	// one, wherever the pointer goes, and Ended in its last.
	Began, Held, Ended bool
}

// Clicked reports whether a press both began and has now ended in the area.
func (t Touch) Clicked() bool { return t.Ended && t.Hover }

// Sense returns what the pointer is doing to an area.
func (u *UI) Sense(id string, r geom.Rect) Touch {
	var t Touch
	over := u.Over(r)
	if over && u.In.Left.Pressed && u.active == "" {
		u.active, t.Began = id, true
	}
	t.Held = u.active == id
	t.Ended = t.Held && !u.In.Left.Down
	t.Hover = over && (t.Held || u.active == "")
	return t
}

// Accent returns the colour of what is chosen or switched on.
func (u *UI) Accent() paint.Colour { return u.Theme.Hues[render.Blue] }

// Card draws the background of something that floats.
func (u *UI) Card(r geom.Rect) {
	for spread := 2.0; spread <= 6; spread += 2 {
		u.Rect(paint.Shift(paint.Inset(r, -spread, -spread), geom.V(0, 2)), 8+spread, paint.Colour{A: 12})
	}
	u.Rect(paint.Inset(r, -1, -1), 9, u.Theme.Rule)
	u.Rect(r, 8, u.Theme.Paper)
}
