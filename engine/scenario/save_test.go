package scenario_test

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"gridrover/engine"
	"gridrover/engine/edit"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/mapping"
)

func must[T any](x T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return x
	}
}

// reopened saves a scenario and opens it again, and checks that every field came back.
func reopened(t *testing.T, s *scenario.Scenario) *scenario.Scenario {
	t.Helper()
	path := filepath.Join(t.TempDir(), "my world.yaml")
	if err := scenario.Save(path, s); err != nil {
		t.Fatal(err)
	}
	again := must(scenario.Open(path, scenario.Options{}))(t)
	for field, want := range reflect.ValueOf(*s).Fields() {
		if got := reflect.ValueOf(*again).FieldByIndex(field.Index); field.IsExported() && field.Name != "Name" && !reflect.DeepEqual(got.Interface(), want.Interface()) {
			t.Errorf("%s came back as\n%.400s, not\n%.400s", field.Name, fmt.Sprint(got), fmt.Sprint(want))
		}
	}
	return again
}

// traces returns trace.csv and movers.csv for the start of a run.
func traces(t *testing.T, s *scenario.Scenario) []byte {
	t.Helper()
	folder := t.TempDir()
	e, out := must(engine.New(s))(t), must(record.Create(folder))(t)
	for range 60 {
		out.Add(e.Sample())
		e.Step()
	}
	if err := out.Finish(e.Result()); err != nil {
		t.Fatal(err)
	}
	return append(must(os.ReadFile(filepath.Join(folder, "trace.csv")))(t), must(os.ReadFile(filepath.Join(folder, "movers.csv")))(t)...)
}

func TestASavedBuiltInRunsTheSame(t *testing.T) {
	for i, b := range scenario.Builtins() {
		t.Run(b.Name, func(t *testing.T) {
			t.Parallel()
			s := must(scenario.Open(b.Name, scenario.Options{Seed: new(rand.New(rand.NewPCG(1, uint64(i))).Uint64())}))(t)
			if want := traces(t, s); len(want) < 1000 || !bytes.Equal(traces(t, reopened(t, s)), want) {
				t.Error("the saved scenario gives another trace")
			}
		})
	}
}

func TestAParameterIsSavedUnderItsOldOrNewName(t *testing.T) {
	want := must(scenario.Open("office", scenario.Options{Set: []string{"tour.max_unexplored=0.1"}}))(t).Settings
	for _, set := range []string{"tour.spare=0.1", "tour.spare=0 tour.max_unexplored=0.1", "tour.spare=0 tour.max_unexplored=0.2 tour.spare=0.1"} {
		s := must(scenario.Open("office", scenario.Options{Set: strings.Fields(set)}))(t)
		if got := reopened(t, s).Settings; !reflect.DeepEqual(got, want) {
			t.Errorf("%s gives %+v", set, got.Explore)
		}
	}
}

const everyKey = `version: 1
title: "All: of # it, \"quoted\"\n é"
map: office
known_map: plaza
seed: 18446744073709551615
mission: forage
time_limit: 12.5
speed: 0.25
robot: {model: mbot, radius: 0.123456789, lidar: {fov: 200.123456789}}
start: [1.2, 4, 350.1]
explore_within: [0, 0, 11, 7]
nest: [1, 4]
food: [[2, 4], [3, 4]]
rounds: 7
customers: [[1, 2], {name: "null", at: [9, 1.2]}, {name: "a, b", at: [1e-9, 1]}]
boxes: [{name: crate, at: [9, 4.2], size: [0.5, 0.5]}, {at: [5, 4], size: [0.1, 0.2]}]
movers:
  - {kind: walk, count: 0}
  - {kind: patrol, count: 2, route: [[3, 4], [7, 4]], speed: 0}
  - {kind: crowd, count: 2, circle: [9, 5, 1]}
  - {kind: recorded, file: people.txt, offset: [0.1, 2], from: 0.3, radius: 0.1}
events:
  - {t: 0, add_person: [6, 4]}
  - {t: 0, add_person: {at: [7, 4], radius: 0.1, speed: 1}}
  - {t: 1, move_box: crate, to: [9, 4]}
  - {t: 2, remove_box: crate}
  - {t: 3, kidnap: [2, 4, -180]}
  - {t: 4, add_customer: {name: Late, at: [2, 2]}}
  - {t: 5, add_food: [4, 4]}
  - {t: 6, move_food: 3, to: [4, 4.2]}
  - {t: 7, remove_food: 1}
  - {t: 8, set: {planner: dijkstra}}
set: {planner.margin: 0.0123456789, return_home: "yes"}
captions:
  - {t: 5, try: "Drag it.", view: both}
  - {t: 0, text: "Look: here", show: [Odometry trail, Search], hide: [Scan], view: overlay, pause: true}
`

func openText(t *testing.T, text string) (*scenario.Scenario, error) {
	folder := t.TempDir()
	for name, content := range map[string]string{"s.yaml": text, "people.txt": "10 1 1 1\n70 1 2 1\n"} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return scenario.Open(filepath.Join(folder, "s.yaml"), scenario.Options{})
}

func TestEveryKeyIsSaved(t *testing.T) {
	s := must(openText(t, everyKey))(t)
	reopened(t, reopened(t, s))
	if got := s.CaptionsBy(4.9); len(got) != 1 || !got[0].Pause || got[0].Show[1] != "Search" || len(s.CaptionsBy(5)) != 2 {
		t.Errorf("the captions are %+v", s.Captions)
	}
	s.Spec.Lidar.Dropout, s.Settings.Planner = 0.2, "jps"
	reopened(t, s)
}

func TestBadCaptionsAndEventsAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"captions: [{t: 1}]":                                         "line 2: a caption needs a text",
		"captions: [{text: a}]":                                      "t is missing",
		"captions: [{t: 1, text: a, view: left}]":                    "view must be both or overlay",
		"captions: [{t: 1, text: a, show: Scan}]":                    "show must be a list",
		"captions: [{t: 1, text: " + strings.Repeat("a", 301) + "}]": "at most 300 characters",
		"events: [{t: 1, set: {planer: astar}}]":                     `the nearest is "planner"`,
		"events: [{t: 1, set: {robot.radius: 1}}]":                   "cannot change during a run",
		"events: [{t: 1, set: {}}]":                                  "one parameter",
	} {
		if _, err := openText(t, "map: office\n"+text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60s: the error is %v, want one with %q", text, err, want)
		}
	}
}

func TestSaveWritesOverNothing(t *testing.T) {
	s := must(scenario.Open("office", scenario.Options{}))(t)
	for _, name := range []string{"a.yaml", "a.floor.yaml", "a.floor.pgm"} {
		folder := t.TempDir()
		if err := os.WriteFile(filepath.Join(folder, name), []byte("mine"), 0o644); err != nil {
			t.Fatal(err)
		}
		path := filepath.Join(folder, "a.yaml")
		err := scenario.Save(path, s)
		if left := must(os.ReadDir(folder))(t); !errors.Is(err, fs.ErrExist) || len(left) != 1 || string(must(os.ReadFile(filepath.Join(folder, name)))(t)) != "mine" {
			t.Errorf("with %s there: %v, leaving %v", name, err, left)
		}
		if err := scenario.Replace(path, s); err != nil {
			t.Fatal(err)
		}
		must(scenario.Open(path, scenario.Options{}))(t)
	}
}

func TestWhatCannotBeSavedLeavesNoFile(t *testing.T) {
	for name, spoil := range map[string]func(*scenario.Scenario){
		"no map":           func(s *scenario.Scenario) { s.Map = nil },
		"an unknown event": func(s *scenario.Scenario) { s.Events = []scenario.Event{{Edit: edit.Release{}}} },
		"a flat box":       func(s *scenario.Scenario) { s.Boxes[0].Size.Y = 0 },
	} {
		s, folder := must(scenario.Open("office", scenario.Options{}))(t), t.TempDir()
		spoil(s)
		if err := scenario.Save(filepath.Join(folder, "a.yaml"), s); err == nil || len(must(os.ReadDir(folder))(t)) > 0 {
			t.Errorf("%s: the error is %v, and the folder should be empty", name, err)
		}
	}
}

func TestAFaintCellStaysSolid(t *testing.T) {
	m := mapping.NewMap(40, 40, 0.05, geom.Pose{})
	m.Set(geom.C(3, 3), 5)
	path := filepath.Join(t.TempDir(), "a.yaml")
	if err := scenario.Save(path, must(scenario.OnMap("m", m, scenario.Options{}))(t)); err != nil {
		t.Fatal(err)
	}
	if !must(scenario.Open(path, scenario.Options{}))(t).Map.At(geom.C(3, 3)).Solid() {
		t.Error("it became floor")
	}
}
