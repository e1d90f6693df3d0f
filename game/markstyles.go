package game

import (
	"math"
	"slices"

	"gridrover/engine"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/render/paint"
	"gridrover/robot/pilot"
)

// markStyle says how one kind of mark is shown. Each has its own shape as well as its own colour.
type markStyle struct {
	kind pilot.Kind
	name string
	hue  render.Hue
	// shape is markWidth across.
	shape ui.Icon
	// pauseTip is set for a kind that the run can pause on.
	pauseTip string
}

const markWidth = 12

// markStyles lists the kinds, the most important first. A crowded timeline shows those.
var markStyles = []markStyle{
	{engine.Contact, "Contact", render.Vermilion, crossShape, "Pause when the robot touches a wall, a box or a person."},
	{pilot.Relocalisation, "Lost", render.Purple, ringShape, "Pause when the robot loses its pose, and when it finds it again."},
	{engine.Edited, "Edit", render.Grey, polygonShape(4, math.Pi/4), ""},
	{pilot.Delivery, "Delivery", render.Green, tickShape, ""},
	{pilot.Closure, "Closure", render.Tan, polygonShape(4, 0), "Pause when the robot closes a loop, and when it redraws its map."},
	{pilot.Replan, "Replan", render.Orange, polygonShape(3, -math.Pi/2), "Pause when the robot changes its path to a goal."},
	{pilot.NewGoal, "Goal", render.Blue, dotShape, ""},
}

// rankOf returns the index of a kind's style. A later release's recording may hold
// kinds that are not listed, and they are drawn like the last.
func rankOf(kind pilot.Kind) int {
	if i := slices.IndexFunc(markStyles, func(s markStyle) bool { return s.kind == kind }); i >= 0 {
		return i
	}
	return len(markStyles) - 1
}

func (s *markStyle) draw(u *ui.UI, at geom.Vec) { s.shape(&u.Pen, at, u.Theme.Hues[s.hue]) }

func polygonShape(sides int, first float64) ui.Icon {
	return func(pen *paint.Pen, at geom.Vec, c paint.Colour) {
		corners := make([]geom.Vec, sides)
		for i := range corners {
			corners[i] = at.Add(geom.Polar(markWidth/2, first+2*math.Pi*float64(i)/float64(sides)))
		}
		pen.Polygon(corners, c)
	}
}

func crossShape(pen *paint.Pen, at geom.Vec, c paint.Colour) {
	pen.Line(at.Add(geom.V(-4, -4)), at.Add(geom.V(4, 4)), 2.6, c)
	pen.Line(at.Add(geom.V(-4, 4)), at.Add(geom.V(4, -4)), 2.6, c)
}

func tickShape(pen *paint.Pen, at geom.Vec, c paint.Colour) {
	pen.Stroke([]geom.Vec{at.Add(geom.V(-4.5, 0)), at.Add(geom.V(-1.5, 4)), at.Add(geom.V(4.5, -4))}, 2.6, c)
}

func ringShape(pen *paint.Pen, at geom.Vec, c paint.Colour) { pen.Ring(at, 4.2, 2.4, c) }
func dotShape(pen *paint.Pen, at geom.Vec, c paint.Colour)  { pen.Disc(at, 3, c) }

// thinMarks chooses the marks to draw, so that no two are closer than some ticks. It
// prefers the kinds that are listed first. The marks must be in order of time.
func thinMarks(marks []engine.Mark, ticks float64) (kept []engine.Mark) {
	// Stretches of a power of two keep the choice steady while the run grows.
	stretch := 1
	for float64(2*stretch) <= ticks {
		stretch *= 2
	}
	var best []engine.Mark
	for _, m := range marks {
		if last := len(best) - 1; last < 0 || best[last].Tick/stretch != m.Tick/stretch {
			best = append(best, m)
		} else if m.Kind != best[last].Kind && rankOf(m.Kind) < rankOf(best[last].Kind) {
			best[last] = m
		}
	}
	slices.SortStableFunc(best, func(a, b engine.Mark) int { return rankOf(a.Kind) - rankOf(b.Kind) })
	for _, m := range best {
		if !slices.ContainsFunc(kept, func(k engine.Mark) bool { return math.Abs(float64(k.Tick-m.Tick)) < ticks }) {
			kept = append(kept, m)
		}
	}
	return kept
}
