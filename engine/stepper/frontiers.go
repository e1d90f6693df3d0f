package stepper

import (
	"errors"
	"fmt"
	"slices"

	"gridrover/engine"
	"gridrover/geom"
	"gridrover/mapping/frontier"
	"gridrover/planning"
)

// cellGroup is a connected group of frontier cells, and whether the detector kept it.
type cellGroup struct {
	cells []geom.Vec
	kept  bool
}

// frontierStep is how far the detector has got. It counts the search steps, the wavefronts,
// the finished groups, and the cells of the group that is growing.
type frontierStep struct{ searchSteps, waves, finished, cells int }

func explainFrontiers(t *engine.Timeline) (*Walkthrough, error) {
	scene := t.Viewed().Snapshot()
	lattice, bounds := scene.Belief.Grid.Lattice(), scene.Belief.Grid.Bounds()
	s := &searchReplay{blank: func() *planning.SearchState { return planning.NewSearchState(lattice, bounds) }}
	var (
		groups []cellGroup
		steps  []frontierStep
		front  []geom.Cell
		waves  int
	)
	state := func(kind planning.StepKind) {
		for _, c := range front {
			s.steps = append(s.steps, planning.Step{Kind: kind, At: lattice.Centre(c), From: lattice.Centre(c)})
		}
	}
	ok := t.Viewed().Pilot().WatchFrontiers(frontier.Watcher{
		Spread: func(wave []geom.Cell) {
			state(planning.Closed)
			front, waves = slices.Clone(wave), waves+1
			state(planning.Opened)
			steps = append(steps, frontierStep{len(s.steps), waves, len(groups), 0})
		},
		Grown: func(f frontier.Frontier, kept bool) {
			g := cellGroup{kept: kept}
			for i, c := range f.Cells {
				g.cells, steps = append(g.cells, lattice.Centre(c)), append(steps, frontierStep{len(s.steps), waves, len(groups), i + 1})
			}
			groups = append(groups, g)
		},
	})
	if !ok || len(steps) == 0 {
		return nil, errors.New("the robot has no known floor to start a wave from")
	}
	state(planning.Closed)
	steps = append(steps, frontierStep{len(s.steps), waves, len(groups), 0})

	return &Walkthrough{len(steps), mapped(scene), func(i int) Step {
		at := steps[i]
		kept, short := Figure{Label: "Frontiers", Role: Frontier}, Figure{Label: "Too short", Role: Earlier}
		found := 0
		for _, g := range groups[:at.finished] {
			if g.kept {
				kept.Cells, found = append(kept.Cells, g.cells...), found+1
			} else {
				short.Cells = append(short.Cells, g.cells...)
			}
		}
		pane := Pane{Title: "Finding frontiers", Scene: scene, Sketch: s.upTo(at.searchSteps), SketchLabel: "The wave", Figures: []Figure{kept, short}}
		var caption string
		switch {
		case i == len(steps)-1:
			caption = fmt.Sprintf("The wave has covered all the floor that joins the robot’s. It found %s, and passed over %d as too short.", count(found, "frontier"), at.finished-found)
		case i == 0:
			caption = "A wave sets out from the robot over the known floor, to look for cells that border on the unknown."
		case at.cells == 0:
			caption = fmt.Sprintf("The wave spreads by one cell, to %s from the robot. So far it has found %s.", count(at.waves-1, "cell"), count(found, "frontier"))
		default:
			g := groups[at.finished]
			caption = g.describe(at.cells)
			pane.Figures = append(pane.Figures, Figure{Label: "Growing", Role: Latest, Cells: g.cells[:at.cells], Rings: g.cells[at.cells-1 : at.cells]})
		}
		return Step{caption, []Pane{pane}}
	}}, nil
}

// describe returns the caption for the moment when the group has this number of cells.
func (g cellGroup) describe(cells int) string {
	switch {
	case cells == len(g.cells) && g.kept:
		return fmt.Sprintf("No more frontier cells touch it. With %s, it is kept as a frontier.", count(cells, "cell"))
	case cells == len(g.cells):
		return fmt.Sprintf("No more frontier cells touch it. With only %s, it is too short to count.", count(cells, "cell"))
	case cells == 1:
		return "The wave has met a free cell beside the unknown. It waits, while a frontier is grown from that seed."
	default:
		return fmt.Sprintf("The frontier takes in another such cell that touches it, by a side or a corner. It now has %d.", cells)
	}
}
