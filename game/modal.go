package game

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render/paint"
)

// modal shows one dialog at a time, which takes all the input.
type modal struct {
	*env
	onOpen func()
	// draw draws the dialog. It is nil if none is open.
	draw func()
	// title is that of the dialog, once it has been drawn.
	title string
	// entered and escaped are set if those keys were pressed for the dialog in this frame.
	entered, escaped bool
}

// open shows a dialog. A real robot is stopped, since nobody is watching it.
func (m *modal) open(draw func()) {
	*m = modal{env: m.env, onOpen: m.onOpen, draw: draw}
	m.onOpen()
	if m.isReal() {
		m.pause()
	}
}

func (m *modal) isOpen() bool    { return m.draw != nil }
func (m *modal) close()          { m.draw, m.title = nil, "" }
func (m *modal) heading() string { return m.title }

// setEntered overrides whether Enter counts as pressed in this frame.
func (m *modal) setEntered(entered bool) { m.entered = entered }

// takeKeys keeps the keys from the rest of the window while a dialog is open. in is the
// input before any widget took from it.
func (m *modal) takeKeys(in ui.Input) {
	m.entered = m.isOpen() && slices.Contains(in.Pressed, ui.Enter)
	m.escaped = m.isOpen() && slices.Contains(in.Pressed, ui.Escape)
	if m.isOpen() {
		m.ui.In.Pressed, m.ui.In.Held = nil, nil
	}
}

// show floats the dialog, if there is one.
func (m *modal) show() {
	if m.escaped {
		m.close()
	}
	if m.isOpen() {
		m.ui.Float(m.ui.Window(), m.draw)
	}
}

// choice is a button at the foot of a dialog. It closes the dialog, and then does its job.
type choice struct {
	label string
	do    func()
}

// card draws a dialog's card and title, and returns the room for its content and for its buttons.
func (m *modal) card(title string, content geom.Vec) (body, foot geom.Rect) {
	const pad, heading, buttons = 20, 40, 48
	u := &m.ui
	m.title = title
	size := content.Add(geom.V(2*pad, 2*pad+heading+buttons))
	body = paint.Inset(centredCard(u, geom.V(size.X, min(size.Y, u.Window().Max.Y-24))), pad, pad)
	u.Label(title, paint.CutTop(&body, heading-8), paint.Left, ui.Title, u.Theme.Ink)
	body.Min.Y += 8
	foot = paint.CutBottom(&body, buttons)
	foot.Min.Y += 14
	return body, foot
}

// showChoices shows a dialog's buttons from the right, and then Cancel. Enter takes the first.
func (m *modal) showChoices(foot geom.Rect, choices ...choice) {
	for i, c := range append(choices, choice{"Cancel", func() {}}) {
		face := ui.Face{Label: c.label, On: i == 0 && len(choices) > 0}
		if m.ui.Button("choice "+c.label, paint.CutRight(&foot, max(face.Width()+12, 90)), face) || face.On && m.entered {
			m.close()
			c.do()
			return
		}
		foot.Max.X -= 8
	}
}

// confirm asks a question.
func (m *modal) confirm(title, text string, choices ...choice) {
	const width, line = 500, 22
	lines := ui.Body.Wrap(text, width)
	m.open(func() {
		body, foot := m.card(title, geom.V(width, line*float64(len(lines))))
		writeLines(&m.ui, &body, lines, line, ui.Body, m.ui.Theme.Ink)
		m.showChoices(foot, choices...)
	})
}

// numberField shows a number that can be typed over.
func (m *modal) numberField(column *geom.Rect, label string, x *float64) {
	typed, changed := m.ui.Field(label, formRow(&m.ui, column, label, 150), strconv.FormatFloat(*x, 'f', -1, 64))
	if !changed {
		return
	}
	if value, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(typed), ",", ".", 1), 64); err == nil {
		*x = value
	} else {
		m.warn(fmt.Sprintf("%q is not a number.", typed))
		m.entered = false // Enter must not go on with the old number.
	}
}
