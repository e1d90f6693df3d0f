package game

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gridrover/engine/edit"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/param"
	"gridrover/render/paint"
)

// paramControls are made from the parameters' declarations, whatever their names: a choice
// is a menu, and a number is a slider with a field.
type paramControls struct{ *env }

// paramID keeps a parameter's widgets apart from any other of the same name.
func paramID(p param.Info) string { return "parameter " + p.Name }

// paramLabel turns a part of a parameter's name into a label.
func paramLabel(name string) string {
	return capital(strings.NewReplacer("_", " ", ".", " ").Replace(name))
}

func paramTip(p param.Info) string {
	tip := fmt.Sprintf("%s\n%s, default %s", p.Help, p.Name, strings.TrimSpace(p.Default+" "+p.Unit))
	if p.Fixed {
		tip += "\nFixed once a run has begun: use --set."
	}
	return tip
}

func (c paramControls) showChoices(column *geom.Rect) {
	u := &c.ui
	for _, p := range c.scene.Params {
		if p.Choices == nil {
			continue
		}
		r := paint.Inset(paint.CutTop(column, 32), 0, 2)
		if p.Fixed {
			u.Pair(r, paramLabel(p.Name), p.Value)
		} else {
			menu := paint.CutRight(&r, 150)
			u.Label(paramLabel(p.Name), r, paint.Left, ui.Body, u.Theme.Faint)
			u.Menu(paramID(p), menu, ui.Face{Label: p.Value, Tip: paramTip(p)}, p.Choices, slices.Index(p.Choices, p.Value), func(i int) {
				c.runner.Apply(edit.Set{Name: p.Name, Value: p.Choices[i]})
			})
		}
		u.Tip(r, paramTip(p), "")
	}
}

// showNumbers lists the numbers under the first parts of their names.
func (c paramControls) showNumbers(column *geom.Rect) {
	heading := ""
	for _, p := range c.scene.Params {
		if p.Choices != nil {
			continue
		}
		group, name, grouped := strings.Cut(p.Name, ".")
		if !grouped {
			name = group
		}
		if group != heading {
			heading = group
			c.ui.Label(paramLabel(group), paint.CutTop(column, 28), paint.Left, ui.Strong, c.ui.Accent())
		}
		c.showNumber(column, paramLabel(name), p)
	}
}

func (c paramControls) showNumber(column *geom.Rect, label string, p param.Info) {
	u, row := &c.ui, paint.CutTop(column, 24)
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
	share, touch := u.Slider("slider of "+paramID(p), paint.CutTop(column, 22), shareOf(p, number))
	if touch.Held {
		value = valueAt(p, share)
	}
	value, typed := u.Field(paramID(p), box, value)
	if typed || touch.Ended {
		c.runner.Apply(edit.Set{Name: p.Name, Value: value})
	}
}

// curve returns the power that a slider's travel is raised to. Where the default
// is near the bottom of a wide range, this gives small values most of the room.
func curve(p param.Info) float64 {
	const defaultShare, maxPower = 0.25, 3 // The default is put at that share of the travel.
	usual, _ := strconv.ParseFloat(p.Default, 64)
	if share := (usual - p.Min) / (p.Max - p.Min); share > 0 && share < defaultShare {
		return min(math.Log(share)/math.Log(defaultShare), maxPower)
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
