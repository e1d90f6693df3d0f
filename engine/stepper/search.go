package stepper

import (
	"errors"
	"fmt"
	"slices"

	"gridrover/engine"
	"gridrover/geom"
	"gridrover/planning"
)

var errNoSearch = errors.New("the robot has not planned a path yet")

func explainSearch(t *engine.Timeline) (*Walkthrough, error) {
	scene := t.Viewed().Snapshot()
	return searchWalkthrough("The latest search", scene.Belief.Search, scene)
}

// explainRoadmap starts from nothing, since a roadmap that is in use mostly answers from what it has.
func explainRoadmap(t *engine.Timeline) (*Walkthrough, error) {
	search, err := t.Viewed().Pilot().SearchBy("prm")
	if err != nil {
		return nil, err
	}
	return searchWalkthrough("A new roadmap", search, t.Viewed().Snapshot())
}

// searchWalkthrough has a step for each expansion, node and edge, after one for the query and before one for the result.
func searchWalkthrough(title string, search *planning.Search, scene *engine.Snapshot) (*Walkthrough, error) {
	if search == nil {
		return nil, errNoSearch
	}
	s := &searchReplay{blank: search.NewState}
	path, failure := search.Replay(func(step planning.Step) { s.steps = append(s.steps, step) })
	from, to := search.Ends()
	// ends[i] is the number of the planner's steps that step i of the walkthrough has seen.
	var ends []int
	focus, label := geom.Rect{Min: from, Max: from}.Include(to), "Open set strong, closed set faint"
	for i, step := range s.steps {
		if step.Kind != planning.Opened && step.Kind != planning.KeptNode && step.Kind != planning.KeptEdge {
			ends = append(ends, i)
		}
		if step.Kind == planning.Sampled || step.Kind == planning.KeptNode {
			label = "Nodes and edges"
		}
		focus = focus.Include(step.At)
	}
	ends = append(ends, len(s.steps), len(s.steps))
	const marginRadii = 8
	margin := marginRadii * scene.Spec.Radius
	focus = geom.RectAround(focus.Centre(), focus.Size().Add(geom.V(margin, margin)))

	return &Walkthrough{len(ends), focus, func(i int) Step {
		pane := Pane{Title: title, Scene: scene, Sketch: s.upTo(ends[i]), SketchLabel: label}
		pane.Figures = []Figure{
			{Label: "The path found", Role: Path}, {Label: "Start", Role: Guess, Rings: []geom.Vec{from}}, {Label: "Goal", Role: Path, Rings: []geom.Vec{to}},
		}
		var caption string
		switch last := i == len(ends)-1; {
		case i == 0:
			caption = fmt.Sprintf("The planner is asked for a path to a goal that is %.1f m away in a straight line.", from.Dist(to))
			if kept := len(pane.Sketch.Nodes()); kept > 0 {
				caption += fmt.Sprintf(" It has %s from earlier searches.", count(kept, "node"))
			}
		case last && failure != nil:
			caption = fmt.Sprintf("The search has failed: %v.", failure)
		case last:
			caption = fmt.Sprintf("It has found a path of %.1f m, after closing %s. The robot straightens that before it drives.", path.Length(), count(s.closed, noun(pane.Sketch)))
			pane.Figures[0].Lines = [][]geom.Vec{path}
		default:
			steps := s.steps[ends[i-1]:ends[i]]
			caption = s.describe(steps)
			pane.Figures = append(pane.Figures, latest(steps))
		}
		return Step{caption, []Pane{pane}}
	}}, nil
}

// noun returns what a search goes through.
func noun(s *planning.SearchState) string {
	if len(s.Nodes()) > 0 {
		return "node"
	}
	return "cell"
}

// describe puts into words the latest step and the openings that followed it.
func (s *searchReplay) describe(steps []planning.Step) string {
	first := steps[0]
	at := fmt.Sprintf("%.2f, %.2f", first.At.X, first.At.Y)
	size := fmt.Sprintf("Now %s and %s.", count(len(s.state.Nodes()), "node"), count(len(s.state.Edges()), "edge"))
	switch first.Kind {
	case planning.Sampled:
		return fmt.Sprintf("Adds a node at %s, where the robot fits. %s", at, size)
	case planning.Linked:
		return fmt.Sprintf("Joins two nodes %.2f m apart, since the straight line between them is clear. %s", first.At.Dist(first.From), size)
	case planning.Dropped:
		return fmt.Sprintf("Drops the node at %s, which is now blocked. %s", at, size)
	case planning.Cut:
		return "Cuts an edge that is now blocked, or no longer needed. " + size
	default:
		return fmt.Sprintf("Takes the next %s from the open set, at %s, and closes it. From there it finds a new or better path to %s. Now %d open and %d closed.",
			noun(s.state), at, count(len(steps)-1, noun(s.state)), s.open, s.closed)
	}
}

// latest singles out what some steps did.
func latest(steps []planning.Step) Figure {
	f := Figure{Label: "This step", Role: Latest, Rings: []geom.Vec{steps[0].At}}
	for _, step := range slices.Backward(steps) {
		if step.At != step.From && step.Kind != planning.Closed {
			f.Lines = append(f.Lines, []geom.Vec{step.From, step.At})
		}
	}
	return f
}
