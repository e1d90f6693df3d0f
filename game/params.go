package game

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"gridrover/engine/edit"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/param"
	"gridrover/render/paint"
)

// The controls in this file are made from the parameters' declarations: a choice
// is a menu among the algorithms, and a number is a slider with a field.

func capital(s string) string {
	first, size := utf8.DecodeRuneInString(s)
	if size == 0 {
		return s
	}
	return string(unicode.ToUpper(first)) + s[size:]
}

// words turns a part of a parameter's name into a label.
func words(name string) string { return capital(strings.NewReplacer("_", " ", ".", " ").Replace(name)) }

func paramTip(p param.Info) string {
	tip := fmt.Sprintf("%s\n%s, default %s", p.Help, p.Name, strings.TrimSpace(p.Default+" "+p.Unit))
	if p.Fixed {
		tip += "\nFixed once a run has begun: use --set."
	}
	return tip
}

func (a *app) showAlgorithms(column *geom.Rect) {
	u := &a.ui
	for _, p := range a.scene.Params {
		if p.Choices == nil {
			continue
		}
		r := paint.Inset(paint.CutTop(column, 32), 0, 2)
		if p.Fixed {
			u.Pair(r, words(p.Name), p.Value)
		} else {
			menu := paint.CutRight(&r, 150)
			u.Label(words(p.Name), r, paint.Left, ui.Body, u.Theme.Faint)
			u.Menu(p.Name, menu, ui.Face{Label: p.Value, Tip: paramTip(p)}, p.Choices, slices.Index(p.Choices, p.Value), func(i int) {
				a.runner.Apply(edit.Set{Name: p.Name, Value: p.Choices[i]})
			})
		}
		u.Tip(r, paramTip(p), "")
	}
}

// showParameters lists the numbers under the first parts of their names.
func (a *app) showParameters(column *geom.Rect) {
	heading := ""
	for _, p := range a.scene.Params {
		if p.Choices != nil {
			continue
		}
		group, name, grouped := strings.Cut(p.Name, ".")
		if !grouped {
			name = group
		}
		if group != heading {
			heading = group
			a.ui.Label(words(group), paint.CutTop(column, 28), paint.Left, ui.Strong, a.ui.Accent())
		}
		a.showNumber(column, words(name), p)
	}
}

func (a *app) showNumber(column *geom.Rect, label string, p param.Info) {
	u, row := &a.ui, paint.CutTop(column, 24)
	if p.Unit != "" {
		label += " (" + p.Unit + ")"
	}
	if u.Over(row) {
		u.Tip(row, paramTip(p), "")
	}
	box, value := paint.CutRight(&row, 76), p.Value
	u.Label(label, row, paint.Left, ui.Body, u.Theme.Ink)
	if p.Fixed {
		u.Label(value, paint.Inset(box, 7, 0), paint.Right, ui.Small, u.Theme.Faint)
		return
	}
	number, _ := strconv.ParseFloat(value, 64) // A number's Value is always one.
	share, touch := u.Slider(p.Name+" slider", paint.CutTop(column, 22), shareOf(p, number))
	if touch.Held {
		value = valueAt(p, share)
	}
	value, typed := u.Field(p.Name, box, value)
	if typed || touch.Ended {
		a.runner.Apply(edit.Set{Name: p.Name, Value: value})
	}
}

// curve returns the power that a slider's travel is raised to. Where the default
// is near the bottom of a wide range, this gives small values most of the room.
func curve(p param.Info) float64 {
	usual, _ := strconv.ParseFloat(p.Default, 64)
	if share := (usual - p.Min) / (p.Max - p.Min); share > 0 && share < 0.25 {
		return min(math.Log(share)/math.Log(0.25), 3)
	}
	return 1
}

// shareOf returns where on its slider a value is. It is the inverse of valueAt.
func shareOf(p param.Info, value float64) float64 {
	if p.Max <= p.Min {
		return 0
	}
	return math.Pow(geom.Clamp((value-p.Min)/(p.Max-p.Min), 0, 1), 1/curve(p))
}

// valueAt returns the value at a share of a slider, rounded to read well.
func valueAt(p param.Info, share float64) string {
	value := p.Min + (p.Max-p.Min)*math.Pow(share, curve(p))
	if share > 0 && share < 1 {
		// Two figures, though no finer than a ten-thousandth of the range.
		unit := math.Pow(10, max(math.Floor(math.Log10(math.Abs(value)))-1, math.Ceil(math.Log10(p.Max-p.Min))-4))
		if p.Whole {
			unit = max(unit, 1)
		}
		value = geom.Clamp(unit*math.Round(value/unit), p.Min, p.Max)
	}
	return strconv.FormatFloat(value, 'g', 6, 64)
}
