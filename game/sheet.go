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

// ask gives the window over to a sheet. A real robot is stopped, since nobody is watching it.
func (a *app) ask(sheet func()) {
	if a.studio.sheet, a.studio.keys, a.studio.asking, a.help, a.gesture = sheet, nil, "", false, nil; a.isReal() {
		a.pause()
	}
}

// showSheet floats the sheet, if there is one, over the progress of any export.
func (a *app) showSheet() {
	a.showExport(a.toastArea)
	if slices.Contains(a.studio.keys, ui.Escape) {
		a.studio.sheet = nil
	}
	if a.studio.sheet != nil {
		a.ui.Float(a.ui.Window(), a.studio.sheet)
	}
}

// choice is a button at the foot of a sheet. It closes the sheet, and then does its job.
type choice struct {
	label string
	do    func()
}

// sheetCard draws a sheet's card and title, and returns the room for its content and for its buttons.
func (a *app) sheetCard(title string, content geom.Vec) (body, foot geom.Rect) {
	const pad, heading, buttons = 20, 40, 48
	u := &a.ui
	a.studio.asking = title
	size := content.Add(geom.V(2*pad, 2*pad+heading+buttons))
	card := geom.RectAround(u.Window().Centre(), geom.V(size.X, min(size.Y, u.Window().Max.Y-24)))
	u.Rect(paint.Inset(u.Window(), -1, -1), 0, paint.Colour{A: 110})
	u.Card(card)
	body = paint.Inset(card, pad, pad)
	u.Label(title, paint.CutTop(&body, heading-8), paint.Left, ui.Title, u.Theme.Ink)
	body.Min.Y += 8
	foot = paint.CutBottom(&body, buttons)
	foot.Min.Y += 14
	return body, foot
}

// showChoices shows a sheet's buttons from the right, and then Cancel. Enter takes the first.
func (a *app) showChoices(foot geom.Rect, choices ...choice) {
	for i, c := range append(choices, choice{"Cancel", func() {}}) {
		face := ui.Face{Label: c.label, On: i == 0 && len(choices) > 0}
		if a.ui.Button("choice "+c.label, paint.CutRight(&foot, max(face.Width()+12, 90)), face) || face.On && slices.Contains(a.studio.keys, ui.Enter) {
			a.studio.sheet = nil
			c.do()
			return
		}
		foot.Max.X -= 8
	}
}

// confirm asks a question.
func (a *app) confirm(title, text string, choices ...choice) {
	const width, line = 500, 22
	lines := ui.Body.Wrap(text, width)
	a.ask(func() {
		body, foot := a.sheetCard(title, geom.V(width, line*float64(len(lines))))
		for _, s := range lines {
			a.ui.Label(s, paint.CutTop(&body, line), paint.Left, ui.Body, a.ui.Theme.Ink)
		}
		a.showChoices(foot, choices...)
	})
}

// formRow takes a labelled row off the top of a column, and returns the room for its control.
func (a *app) formRow(column *geom.Rect, label string, labelWidth float64) geom.Rect {
	r := paint.Inset(paint.CutTop(column, 36), 0, 3)
	a.ui.Label(label, paint.CutLeft(&r, labelWidth), paint.Left, ui.Body, a.ui.Theme.Ink)
	return r
}

// numberField shows a number that can be typed over.
func (a *app) numberField(column *geom.Rect, label string, x *float64) {
	typed, changed := a.ui.Field(label, a.formRow(column, label, 150), strconv.FormatFloat(*x, 'f', -1, 64))
	if !changed {
		return
	}
	if value, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(typed), ",", ".", 1), 64); err == nil {
		*x = value
	} else {
		a.warn(fmt.Sprintf("%q is not a number.", typed))
		a.studio.keys = nil // Enter must not go on with the old one.
	}
}
