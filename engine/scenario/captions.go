package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	"gridrover/engine/edit"
	"gridrover/robot"
	"gridrover/sim"
)

// The most captions in a scenario, and the most characters and layers in one caption.
const maxCaptions, maxCaptionLength, maxLayers = 100, 300, 100

// Caption is a step of a lesson. It is shown from its time until the next one's, and
// has no effect on what the robot does.
type Caption struct {
	Time float64
	// Text says what to look at, and Try what to do. Either may be empty.
	Text, Try string
	// Show and Hide name the layers that it switches on and off.
	Show, Hide []string
	// View is BothViews, OverlayView, or empty to leave the views as they are.
	View string
	// Pause is set if the window waits here.
	Pause bool
}

// The views that a caption can ask for.
const (
	BothViews   = "both"
	OverlayView = "overlay"
)

// CaptionsBy returns the captions that have come up by a time. The last is the one to show.
func (s *Scenario) CaptionsBy(time float64) []Caption {
	n := 0
	for n < len(s.Captions) && s.Captions[n].Time < time+robot.Tick/2 {
		n++
	}
	return s.Captions[:n]
}

func readCaptions(list node) []Caption {
	words := func(n node) string {
		if utf8.RuneCountInString(n.text()) > maxCaptionLength {
			n.mustBe(fmt.Sprintf("at most %d characters", maxCaptionLength))
		}
		return n.text()
	}
	layers := func(list node) (names []string) {
		for _, n := range list.items("a layer", maxLayers) {
			names = append(names, n.text())
		}
		return names
	}
	var captions []Caption
	for _, n := range list.items("a caption", maxCaptions) {
		n.allow("t", "text", "try", "show", "hide", "view", "pause")
		c := Caption{
			Time: n.key("t").number(0, maxTime), Text: words(n.key("text")), Try: words(n.key("try")),
			Show: layers(n.key("show")), Hide: layers(n.key("hide")),
			View: n.key("view").oneOf(BothViews, OverlayView), Pause: n.key("pause").oneOf("true", "false") == "true",
		}
		if c.Text == "" && c.Try == "" {
			n.check(errors.New("a caption needs a text, or something to try"))
		}
		captions = append(captions, c)
	}
	slices.SortStableFunc(captions, func(a, b Caption) int { return cmp.Compare(a.Time, b.Time) })
	return captions
}

// oneOf returns one of two words, or "" if the value is absent.
func (n node) oneOf(a, b string) string {
	if n.given() && n.text() != a && n.text() != b {
		n.mustBe(a + " or " + b)
	}
	return n.text()
}

// readPerson reads [x, y], or a mapping with a size and a speed.
func readPerson(n node) edit.AddWalker {
	at := n
	if n.key("at").given() {
		n.allow("at", "radius", "speed")
		at = n.key("at")
	}
	person := edit.AddWalker{At: at.point()}
	person.Radius, person.Speed = readRadiusAndSpeed(n, sim.Walkers(1))
	return person
}

// readSet reads a mapping of one parameter to its value.
func readSet(n node) edit.Set {
	entries := n.entries()
	if len(entries) != 1 {
		n.mustBe("one parameter with its value, such as {planner: astar}")
		return edit.Set{}
	}
	return edit.Set{Name: entries[0].name, Value: entries[0].text()}
}

// checkSets refuses an event that gives a parameter a bad value, or changes a fixed one.
func (d *draft) checkSets(Options) error {
	spec, settings, realism := d.Spec, d.Settings, d.Realism
	params := slices.Concat(settings.Params(spec), spec.Params(), realism.Params())
	for _, event := range d.Events {
		if set, ok := event.Edit.(edit.Set); ok {
			if err := params.Tune(set.Name, set.Value); err != nil {
				return fmt.Errorf("%s: the event at %g s: %w", d.Name, event.Time, err)
			}
		}
	}
	return nil
}
