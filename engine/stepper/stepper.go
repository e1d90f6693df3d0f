// Package stepper takes one of the robot's algorithms apart at a tick, into steps
// that can be shown in any order, each with a caption.
//
// The steps are the real implementation's own. They are got by watching it work on
// a copy of the run, so looking at them never changes the run.
package stepper

import (
	"errors"
	"fmt"

	"gridrover/engine"
	"gridrover/geom"
	"gridrover/planning"
)

// Algorithm is something that can be stepped through.
type Algorithm struct {
	Name string
	// Help says what will be shown, in a sentence.
	Help    string
	explain func(*engine.Timeline) (*Walkthrough, error)
}

// Algorithms lists them. It must not be changed.
var Algorithms = []Algorithm{
	{"Path search", "The latest one’s open and closed sets.", explainSearch},
	{"Roadmap", "Built afresh for the latest search’s ends.", explainRoadmap},
	{"Frontiers", "A wave, and the frontiers that it grows.", explainFrontiers},
	{"Particle filter", "Move, weigh and resample.", explainFilter},
	{"Loop closure", "The latest one, before and after.", explainClosure},
	{"Tour", "The best order, beside nearest first.", explainTours},
}

// Explain returns the algorithm's walkthrough at a timeline's viewed tick, or says in plain words
// why there is none. A nil timeline stands for a recording.
func (a Algorithm) Explain(t *engine.Timeline) (*Walkthrough, error) {
	if t == nil {
		return nil, errors.New("a recording holds what was shown, not the internal state of the algorithms")
	}
	return a.explain(t)
}

// Walkthrough is an algorithm's work, as a row of steps. It is not safe for concurrent use.
type Walkthrough struct {
	// Steps is how many there are, which is at least one.
	Steps int
	// Focus is the part of the world that they happen in.
	Focus geom.Rect
	step  func(i int) Step
}

// Step returns a step, counting from 0, or the nearest that there is. It is good until the next call.
func (s *Walkthrough) Step(i int) Step { return s.step(min(max(i, 0), s.Steps-1)) }

// Step is the state of an algorithm at one point.
type Step struct {
	Caption string
	// Panes holds one picture, or two to be set side by side. Every step of a walkthrough has as many.
	Panes []Pane
}

// Pane is a picture over the robot's map.
type Pane struct {
	Title string
	// Scene has the map and the customers.
	Scene *engine.Snapshot
	// Sketch is nil unless there is a search to show, which SketchLabel then explains.
	Sketch      *planning.SearchState
	SketchLabel string
	Figures     []Figure
}

// Figure is some things of one kind, in the world's frame.
type Figure struct {
	// Label explains it in the legend.
	Label string
	Role  Role
	// Cells are the centres of cells of the map, and Rings are places to single out.
	Cells, Rings []geom.Vec
	Lines        [][]geom.Vec
	Poses        []Pose
}

// Pose is a particle or a keyframe. Weight is 1 for one of the usual size.
type Pose struct {
	geom.Pose
	Weight float64
}

// Role is a figure's part in a picture, which decides its colour.
type Role int

// The roles.
const (
	// Earlier is for what has been left behind or set aside.
	Earlier Role = iota
	// Latest is for what the step has just done.
	Latest
	Path
	Frontier
	Guess
	Route
)

// listed returns the walkthrough of some steps that are all at hand.
func listed(steps []Step, focus geom.Rect) *Walkthrough {
	return &Walkthrough{len(steps), focus, func(i int) Step { return steps[i] }}
}

// mapped returns the extent of the robot's map.
func mapped(s *engine.Snapshot) geom.Rect {
	return s.Belief.Grid.Lattice().Rect(s.Belief.Grid.Bounds())
}

// count writes a number of things.
func count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}

// searchReplay adds up a planner's steps, to any point. Going on from the last point costs
// only the steps between.
type searchReplay struct {
	blank func() *planning.SearchState
	steps []planning.Step
	state *planning.SearchState
	done  int
	// open and closed are the sizes of the two sets.
	open, closed int
}

func (s *searchReplay) upTo(n int) *planning.SearchState {
	if s.state == nil || n < s.done {
		s.state, s.done, s.open, s.closed = s.blank(), 0, 0, 0
	}
	for ; s.done < n; s.done++ {
		cell := s.state.Lattice.Cell(s.steps[s.done].At)
		s.tally(s.state.At(cell), -1)
		s.state.Add(s.steps[s.done])
		s.tally(s.state.At(cell), 1)
	}
	return s.state
}

func (s *searchReplay) tally(m planning.Mark, change int) {
	switch m {
	case planning.InOpenSet:
		s.open += change
	case planning.InClosedSet:
		s.closed += change
	case planning.Unseen:
	}
}
