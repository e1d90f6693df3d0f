package stepper

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"gridrover/engine"
	"gridrover/engine/edit"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
	"gridrover/mapping/frontier"
	"gridrover/planning"
	"gridrover/robot"
	"gridrover/robot/pilot"
)

// room has customers for whom nearest first is a poor order.
func room(known bool) *scenario.Scenario {
	spec := rig.Courier()
	s := &scenario.Scenario{
		Name: "room", Map: testkit.Room(12, 5, testkit.Wall(6, 0, 6.5, 2.5)), Mission: pilot.Deliver, TimeLimit: 600, Speed: 1,
		Spec: spec, Settings: pilot.DefaultSettings(spec), Start: new(geom.P(4, 4, 0)),
		Customers: []edit.AddCustomer{{At: geom.V(5.5, 4)}, {At: geom.V(1, 4)}, {At: geom.V(9, 4)}, {At: geom.V(11, 1)}},
	}
	if known {
		s.KnownMap = s.Map
	}
	return s
}

func run(t *testing.T, s *scenario.Scenario, ticks int) *engine.Timeline {
	t.Helper()
	e, err := engine.New(s)
	if err != nil {
		t.Fatal(err)
	}
	line := engine.NewTimeline(e)
	for range ticks {
		line.Step()
	}
	return line
}

func must(t *testing.T, explain func(*engine.Timeline) (*Walkthrough, error), line *engine.Timeline) *Walkthrough {
	t.Helper()
	walkthrough, err := explain(line)
	if err != nil {
		t.Fatal(err)
	}
	return walkthrough
}

func TestWatchingNeverChangesARun(t *testing.T) {
	for _, planner := range []string{"astar", "dstarlite", "prm", "rrt"} {
		s := room(planner == "dstarlite")
		s.Settings.Planner = planner
		watched, plain := run(t, s, 0), run(t, s, 0)
		for tick := range 45 {
			for _, a := range Algorithms {
				if tick%15 == 5 {
					if walkthrough, err := a.Explain(watched); err == nil {
						walkthrough.Step(walkthrough.Steps)
					}
				}
			}
			watched.Step()
			if plain.Step(); !reflect.DeepEqual(watched.Live().Sample(), plain.Live().Sample()) {
				t.Fatalf("with %s, the runs differ at tick %d", planner, tick+1)
			}
		}
	}
}

func TestAStepIsTheSameFromEitherSide(t *testing.T) {
	line := run(t, room(false), 20)
	for _, explain := range []func(*engine.Timeline) (*Walkthrough, error){explainSearch, explainRoadmap, explainFrontiers, explainFilter} {
		onward, back := must(t, explain, line), must(t, explain, line)
		for i := range onward.Steps / 2 {
			onward.Step(i)
		}
		back.Step(back.Steps)
		a, b := onward.Step(onward.Steps/2), back.Step(back.Steps/2)
		if a.Caption == "" || a.Caption != b.Caption || !reflect.DeepEqual(a.Panes[0].Sketch, b.Panes[0].Sketch) || !reflect.DeepEqual(a.Panes[0].Figures, b.Panes[0].Figures) {
			t.Errorf("going on gives %q, and going back %q, or their pictures differ", a.Caption, b.Caption)
		}
	}
}

func TestSearchHasAStepForEachExpansion(t *testing.T) {
	line := run(t, room(true), 10)
	walkthrough, closed := must(t, explainSearch, line), 0
	path, err := line.Snapshot().Belief.Search.Replay(func(s planning.Step) {
		if s.Kind == planning.Closed {
			closed++
		}
	})
	if got := walkthrough.Step(walkthrough.Steps).Panes[0].Figures[0].Lines[0]; err != nil || walkthrough.Steps != closed+2 || !slices.Equal(got, path) {
		t.Errorf("%d steps for %d expansions end in %v, want %v (%v)", walkthrough.Steps, closed, got, path, err)
	}
	roadmap := must(t, explainRoadmap, line)
	if first, last := len(roadmap.Step(0).Panes[0].Sketch.Nodes()), len(roadmap.Step(roadmap.Steps).Panes[0].Sketch.Nodes()); first != 0 || last < 3 {
		t.Errorf("the roadmap grows from %d nodes to %d", first, last)
	}
}

func TestFrontiersEndAsTheDetectorFindsThem(t *testing.T) {
	line := run(t, room(false), 5)
	walkthrough, b := must(t, explainFrontiers, line), line.Snapshot().Belief
	var want []geom.Vec
	for _, f := range frontier.Find(b.Grid, b.Grid.Lattice().Cell(b.Pose.Pos()), 1) {
		for _, c := range f.Cells {
			want = append(want, b.Grid.Lattice().Centre(c))
		}
	}
	figures := walkthrough.Step(walkthrough.Steps).Panes[0].Figures
	got := slices.Concat(figures[0].Cells, figures[1].Cells)
	if len(figures[0].Cells) == 0 || len(got) != len(want) || slices.ContainsFunc(got, func(p geom.Vec) bool { return !slices.Contains(want, p) }) {
		t.Errorf("the walkthrough ends with %d frontier cells, want %d", len(got), len(want))
	}
}

func TestFilterEndsWithTheParticlesOfTheViewedTick(t *testing.T) {
	line := run(t, room(true), 70)
	line.Seek(33)
	walkthrough := must(t, explainFilter, line)
	for i, stage := range []string{"The filter holds", "Resample", "Move", "Weigh", "Match", "Resample"} {
		if caption := walkthrough.Step(i).Caption; !strings.HasPrefix(caption, stage) {
			t.Errorf("step %d says %q, want %s", i, caption, stage)
		}
	}
	if got := walkthrough.Step(walkthrough.Steps).Panes[0].Figures[1].Poses; !slices.Equal(got, weighted(line.Snapshot().Belief.Particles)) {
		t.Error("the last step's particles are not those of the run")
	}
}

func TestBestTourBeatsNearestFirst(t *testing.T) {
	line := run(t, room(true), 1)
	walkthrough := must(t, explainTours, line)
	if first := walkthrough.Step(1).Caption; !strings.Contains(first, "to customer 1. The planned") || !strings.HasSuffix(first, "to customer 2.") {
		t.Errorf("the first legs are told as %q", first)
	}
	if last := walkthrough.Step(walkthrough.Steps).Caption; !strings.HasPrefix(last, "Planning saves") {
		t.Errorf("the last step says %q", last)
	}
}

func TestClosureSetsItsTickBesideTheOneBefore(t *testing.T) {
	s := room(false)
	s.Start = new(geom.P(3, 1.5, 0))
	line := run(t, s, 5)
	if err := line.Apply(edit.Drive{Command: robot.Command{Speed: 0.4, Turn: 0.8}}); err != nil {
		t.Fatal(err)
	}
	// The robot drives in a circle until it has closed a long loop.
	for !slices.ContainsFunc(line.Live().Marks(), func(m engine.Mark) bool { return m.Kind == pilot.Closure }) {
		if line.Step(); line.Live().Tick() > 1500 {
			t.Fatal("no loop was closed")
		}
	}
	tick := line.Live().Tick()
	line.Step()
	walkthrough := must(t, explainClosure, line)
	if panes := walkthrough.Step(walkthrough.Steps).Panes; panes[0].Scene.Tick != tick-1 || panes[1].Scene.Tick != tick {
		t.Errorf("the closure at tick %d shows ticks %d and %d", tick, panes[0].Scene.Tick, panes[1].Scene.Tick)
	}
	panes := walkthrough.Step(2).Panes
	if before, after := len(panes[0].Figures[1].Lines), len(panes[1].Figures[2].Lines); before == 0 || before != after {
		t.Errorf("%d constraints are shown before optimising, and %d after", before, after)
	}
	line.Seek(tick - 1)
	if _, err := explainClosure(line); err == nil {
		t.Error("there is a walkthrough before the closure")
	}
}

func TestWithNothingToShowTheReasonIsGiven(t *testing.T) {
	line := run(t, room(false), 0)
	for _, a := range Algorithms {
		if _, err := a.Explain(nil); err == nil {
			t.Errorf("%s has a walkthrough for a recording", a.Name)
		}
		if _, err := a.Explain(line); err == nil && a.Name != "Frontiers" && a.Name != "Tour" {
			t.Errorf("%s has a walkthrough before the robot has done anything", a.Name)
		}
	}
}
