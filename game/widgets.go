package game

import (
	"cmp"

	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render/paint"
)

// This file has the pieces of layout that several parts of the window use.

// backdrop clips to a part of the window, and blanks it.
func backdrop(u *ui.UI, r geom.Rect) {
	u.Clip(r)
	u.Rect(paint.Inset(r, -1, -1), 0, u.Theme.Paper)
}

// rule draws a dividing line.
func rule(u *ui.UI, r geom.Rect) { u.Rect(r, 0, u.Theme.Rule) }

// beginToolbar, beginPanel and beginStatus each blank an area, and return the room for its content.
func beginToolbar(u *ui.UI, r geom.Rect) geom.Rect {
	backdrop(u, r)
	rule(u, paint.CutBottom(&r, 1))
	return paint.Box(r.Min.X+10, r.Min.Y+8, r.Size().X-20, 34)
}

func beginPanel(u *ui.UI, r geom.Rect) geom.Rect {
	backdrop(u, r)
	rule(u, paint.CutLeft(&r, 1))
	return r
}

func beginStatus(u *ui.UI, r geom.Rect) geom.Rect {
	backdrop(u, r)
	rule(u, paint.CutTop(&r, 1))
	return paint.Inset(r, 14, 0)
}

// centredCard dims the window, and draws a card of a size in its middle.
func centredCard(u *ui.UI, size geom.Vec) geom.Rect {
	card := geom.RectAround(u.Window().Centre(), size)
	u.Rect(paint.Inset(u.Window(), -1, -1), 0, paint.Colour{A: 110})
	u.Card(card)
	return card
}

// floatCard floats a card over the frame. fill draws what is on it.
func floatCard(u *ui.UI, card geom.Rect, fill func()) {
	u.Float(card, func() {
		u.Card(card)
		fill()
	})
}

// writeLines takes a row of a height off the top of a column for each line.
func writeLines(u *ui.UI, column *geom.Rect, lines []string, height float64, font paint.Font, ink paint.Colour) {
	for _, line := range lines {
		u.Label(line, paint.CutTop(column, height), paint.Left, font, ink)
	}
}

// formRow takes a labelled row off the top of a column, and returns the room for its control.
func formRow(u *ui.UI, column *geom.Rect, label string, labelWidth float64) geom.Rect {
	r := paint.Inset(paint.CutTop(column, 36), 0, 3)
	u.Label(label, paint.CutLeft(&r, labelWidth), paint.Left, ui.Body, u.Theme.Ink)
	return r
}

// button shows a button that does the same as a key. Its tip is the key's help, unless it has its own.
func button(u *ui.UI, r geom.Rect, s shortcut, face ui.Face, do func()) {
	face.Tip, face.Key = cmp.Or(face.Tip, s.help), s.key
	if u.Button(s.help, r, face) {
		do()
	}
}

// rightButton is button in as much room as it needs, taken off the right of a row.
func rightButton(u *ui.UI, row *geom.Rect, s shortcut, face ui.Face, do func()) {
	button(u, paint.CutRight(row, face.Width()), s, face, do)
}
