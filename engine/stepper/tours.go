package stepper

import (
	"errors"
	"fmt"

	"gridrover/engine"
	"gridrover/geom"
	"gridrover/robot/pilot"
)

// explainTours goes along both tours at once, a leg at a step.
func explainTours(t *engine.Timeline) (*Walkthrough, error) {
	scene := t.Viewed().Snapshot()
	best, greedy := t.Viewed().Pilot().Tours()
	stops := len(best.Stops)
	if stops < 2 {
		return nil, errors.New("a tour needs two or more waiting customers that the robot knows a path to")
	}
	const minSaving = 0.05 // m; less would be shown as 0.0
	title := "Best found"
	if best.Optimal {
		title = "Best"
	}
	soFar := func(tour pilot.Tour, legs int) float64 { return pilot.Tour{Stops: tour.Stops[:legs]}.Length() }
	pane := func(name string, tour pilot.Tour, legs int, done bool) Pane {
		route, leg := Figure{Label: "The tour", Role: Route}, Figure{Label: "This leg", Role: Path}
		for i, stop := range tour.Stops[:legs] {
			if i == legs-1 && !done {
				leg.Lines = append(leg.Lines, stop.Leg)
			} else {
				route.Lines = append(route.Lines, stop.Leg)
			}
		}
		start := Figure{Label: "Start", Role: Guess, Rings: []geom.Vec{scene.Belief.Pose.Pos()}}
		return Pane{Title: fmt.Sprintf("%s: %.1f m", name, soFar(tour, legs)), Scene: scene, Figures: []Figure{start, route, leg}}
	}
	return &Walkthrough{stops + 2, mapped(scene), func(i int) Step {
		legs, done := min(i, stops), i > stops
		var caption string
		switch saved := greedy.Length() - best.Length(); {
		case i == 0:
			caption = fmt.Sprintf("%d customers are waiting. One robot always goes to the nearest that is left. The other plans the whole order first.", stops)
		case !done:
			g, b := greedy.Stops[i-1], best.Stops[i-1]
			caption = fmt.Sprintf("Leg %d: nearest first goes %.1f m to customer %d. The planned tour goes %.1f m to customer %d.", i, g.Leg.Length(), g.Customer, b.Leg.Length(), b.Customer)
		case saved < minSaving:
			caption = fmt.Sprintf("Here planning gains nothing: nearest first takes %.1f m, and the planned tour %.1f m. Add or move a customer, and try again.", greedy.Length(), best.Length())
		default:
			caption = fmt.Sprintf("Planning saves %.1f m, or %.0f %%. Nearest first takes the short legs early, and pays for them later.", saved, 100*saved/greedy.Length())
		}
		return Step{caption, []Pane{pane("Nearest first", greedy, legs, done), pane(title, best, legs, done)}}
	}}, nil
}
