package ui

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
)

// user plays the user of some widgets, and notes the texts of the last frame.
type user struct {
	UI
	in      Input
	widgets func()
	texts   map[string]geom.Vec
}

type textCanvas struct {
	paint.Canvas
	texts map[string]geom.Vec
}

func (c textCanvas) Text(s string, at geom.Vec, a paint.Align, f paint.Font, _ paint.Colour) {
	c.texts[s] = at.Sub(geom.V(float64(a)*f.Width(s), 0))
}

func (u *user) frame() {
	u.texts = map[string]geom.Vec{}
	u.Begin(textCanvas{paint.NewSoftware(1, 1, paint.Colour{}), u.texts}, geom.V(400, 300), render.Light, u.in)
	u.widgets()
	u.End()
	u.in = Input{Time: u.in.Time + 20*time.Millisecond, Pointer: u.in.Pointer, Left: Button{Down: u.in.Left.Down}}
}

func (u *user) mouse(at geom.Vec, left Button) {
	u.in.Pointer, u.in.Left = at, left
	u.frame()
}

func (u *user) drag(from, to geom.Vec) {
	u.mouse(from, Button{Pressed: true, Down: true})
	u.mouse(to, Button{Down: true})
	u.mouse(to, Button{})
	u.frame()
}

func (u *user) click(at geom.Vec) { u.drag(at, at) }

func (u *user) press(keys ...Key) {
	u.in.Pressed = keys
	u.frame()
}

var (
	slot      = paint.Box(10, 10, 114, 30)
	elsewhere = geom.V(300, 250)
)

func TestButtonNeedsPressAndReleaseOnIt(t *testing.T) {
	var u user
	clicks, on := 0, slot.Centre()
	u.widgets = func() {
		if u.Button("b", slot, Face{Label: "Go"}) {
			clicks++
		}
	}
	u.drag(on, elsewhere)
	u.drag(elsewhere, on)
	if clicks != 0 {
		t.Errorf("%d clicks from drags on and off", clicks)
	}
	u.click(on)
	u.mouse(on, Button{Pressed: true})
	if clicks != 2 {
		t.Errorf("%d clicks from a slow one and a quick one", clicks)
	}
}

func TestMenuPicksAndShieldsWhatIsUnderIt(t *testing.T) {
	var u user
	chosen, under := 0, 0
	u.widgets = func() {
		u.Menu("m", slot, Face{Label: "Fruit"}, []string{"apple", "pear"}, chosen, func(i int) { chosen = i })
		if u.Button("under", paint.Box(0, 45, 400, 255), Face{Label: "Under"}) {
			under++
		}
	}
	for name, dismiss := range map[string]func(){
		"a pick":          func() { u.click(u.texts["pear"]) },
		"a click outside": func() { u.click(elsewhere) },
		"Escape":          func() { u.press(Escape) },
	} {
		u.frame()
		u.click(slot.Centre())
		if _, open := u.texts["pear"]; !open {
			t.Fatal("the menu did not open")
		}
		dismiss()
		if _, open := u.texts["pear"]; open {
			t.Errorf("the menu is open after %s", name)
		}
	}
	if chosen != 1 || under != 0 {
		t.Errorf("chose %d, with %d clicks on what was under the menu", chosen, under)
	}
}

func TestSliderFollowsThePointerToItsEnds(t *testing.T) {
	var u user
	value := 0.0
	u.widgets = func() {
		if share, touch := u.Slider("s", slot, value); touch.Ended {
			value = share
		}
	}
	for x, want := range map[float64]float64{42: 0.25, 390: 1, 0: 0} {
		if u.drag(slot.Centre(), geom.V(x, 200)); value != want {
			t.Errorf("let go at %g, the share is %g, want %g", x, value, want)
		}
	}
}

func TestFieldTakesTheKeyboard(t *testing.T) {
	var u user
	var entered []string
	leaked := 0
	u.widgets = func() {
		if text, ok := u.Field("f", slot, "150"); ok {
			entered = append(entered, text)
		}
		leaked += len(u.In.Pressed)
	}
	u.click(slot.Centre())
	u.press("2", "°", Backspace, "5", Enter)
	u.click(slot.Centre())
	u.press("9", Escape)
	u.click(slot.Centre())
	u.click(elsewhere)
	u.click(slot.Centre())
	u.press("7")
	u.click(elsewhere)
	u.press("r")
	if !slices.Equal(entered, []string{"25", "7"}) || leaked != 1 {
		t.Errorf("entered %q, and %d keys got past the field", entered, leaked)
	}
}

func TestScrollStopsAtItsEndsAndHidesRows(t *testing.T) {
	var u user
	clicked := -1
	u.widgets = func() {
		u.Scroll("s", paint.Box(0, 0, 200, 100), func(column *geom.Rect) {
			for i := range 10 {
				if u.Button(fmt.Sprint(i), paint.CutTop(column, 30), Face{Label: "Row"}) {
					clicked = i
				}
			}
		})
	}
	if u.click(geom.V(50, 150)); clicked != -1 {
		t.Errorf("hidden row %d was clicked", clicked)
	}
	u.in.Pointer, u.in.Wheel = geom.V(50, 50), -100
	u.frame()
	if u.click(geom.V(50, 95)); clicked != 9 {
		t.Errorf("at the end, the last row is %d", clicked)
	}
	u.drag(geom.V(195, 90), geom.V(195, -50))
	if u.click(geom.V(50, 5)); clicked != 0 {
		t.Errorf("with the bar at the top, the first row is %d", clicked)
	}
}

func TestTooltipWaitsAndStaysInTheWindow(t *testing.T) {
	var u user
	const tip = "Says what it does"
	u.widgets = func() { u.Button("b", paint.Box(370, 270, 30, 30), Face{Icon: HelpIcon, Tip: tip, Key: Space}) }
	u.mouse(geom.V(380, 280), Button{})
	if _, shown := u.texts[tip]; shown {
		t.Error("the tooltip did not wait")
	}
	u.in.Time += tipDelay
	u.frame()
	for _, text := range []string{tip, "Space"} {
		if at, shown := u.texts[text]; !shown || !paint.Inside(at.Add(geom.V(Small.Width(text), 0)), u.Window()) {
			t.Errorf("%q: shown = %v, at %v", text, shown, at)
		}
	}
}

func TestMenuUsesTheWindowsHeightAndThenScrolls(t *testing.T) {
	for _, c := range []struct {
		items int
		wheel float64
	}{{8, 0}, {30, -100}} {
		var u user
		items, chosen := make([]string, c.items), -1
		for i := range items {
			items[i] = fmt.Sprint("item ", i)
		}
		u.widgets = func() { u.Menu("m", slot, Face{Label: "Many"}, items, chosen, func(i int) { chosen = i }) }
		u.click(slot.Centre())
		u.in.Wheel = c.wheel
		u.mouse(u.texts[items[0]], Button{})
		u.frame()
		if u.click(u.texts[items[c.items-1]]); chosen != c.items-1 {
			t.Errorf("a click on the last of %d items chose item %d", c.items, chosen)
		}
	}
}

func TestFieldSetsWordsLeftAndNumbersRight(t *testing.T) {
	for text, want := range map[string]float64{"room": slot.Min.X + 7, "1.5": slot.Max.X - 7 - Small.Width("1.5")} {
		var u user
		u.widgets = func() { u.Field("f", slot, text) }
		for _, at := range []geom.Vec{elsewhere, slot.Centre()} {
			u.click(at)
			if got := u.texts[text].X; got < want-0.01 || got > want+0.01 {
				t.Errorf("after a click at %v, %q begins at %g, want %g", at, text, got, want)
			}
		}
	}
}
