package render

import (
	"fmt"

	"gridrover/planning"
	"gridrover/planning/tour"
	"gridrover/render/paint"
	"gridrover/robot/pilot"
)

// greedyTour is what [pilot.View.NearestFirst] last gave.
type greedyTour struct {
	// of is the tour's first stop, which tells it from other tours.
	of     *pilot.Stop
	legs   []planning.Path
	excess float64
}

func drawGreedyTour(f *frame) {
	stops := f.Belief.Tour.Stops
	if len(stops) < 2 || len(stops) > tour.MaxExact || len(stops[0].Leg) == 0 {
		return
	}
	g := &f.painter.greedy
	if g.of != &stops[0] {
		g.of = &stops[0]
		g.legs, g.excess = f.Belief.NearestFirst(f.Spec.Radius)
	}
	for _, leg := range g.legs {
		f.Stroke(f.trace(leg), 2.5, f.colour)
	}
	text, font := fmt.Sprintf("Nearest first: %.0f %% longer", 100*g.excess), paint.Font{Size: 15, Bold: true}
	if g.legs == nil {
		text = "Nearest first: a customer is cut off"
	}
	label := paint.Box(f.Area.Min.X+8, f.Area.Min.Y+8, font.Width(text)+16, 26)
	f.Pen.Rect(label, 5, f.Theme.Paper)
	f.Frame(label, 5, 2, f.colour)
	f.Label(text, label, paint.Centre, font, f.Theme.Ink)
}
