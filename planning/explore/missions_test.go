package explore_test

import (
	"math"
	"path/filepath"
	"testing"

	"gridrover/engine"
	"gridrover/engine/edit"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/internal/floorplan"
	"gridrover/internal/testkit"
	"gridrover/mapping"
	"gridrover/mapping/mapio"
	"gridrover/planning/explore"
	"gridrover/robot/pilot"
)

var wall = floorplan.Wall

func begin(t *testing.T, floor *mapping.Map, start geom.Pose, mission, explorer string, customers ...geom.Vec) *engine.Engine {
	t.Helper()
	t.Parallel()
	s, err := scenario.OnMap(t.Name(), floor, scenario.Options{
		Start: &start, Mission: mission, Customers: customers, TimeLimit: 400, Set: []string{"explorer=" + explorer},
	})
	if err != nil {
		t.Fatal(err)
	}
	e, err := engine.New(s)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func finish(t *testing.T, e *engine.Engine, each func()) record.Summary {
	t.Helper()
	e.Run(t.Context(), each)
	s, _ := e.Result()
	if s.Outcome != record.Complete || s.Coverage < 0.98 || s.WallRecall < 0.95 || s.Delivered < len(s.Customers) {
		t.Errorf("%s (%s): %+v", s.Outcome, s.Reason, s.Scores)
	}
	return s
}

func TestEveryExplorerMapsAFlatAndItsCloneDoesTheSame(t *testing.T) {
	floor := floorplan.Room(9, 6, wall(0, 3, 2, 3.1), wall(2.9, 3, 6, 3.1), wall(5.9, 1, 6, 5), wall(7, 2, 7.6, 2.6))
	for _, name := range explore.Explorers.Names() {
		t.Run(name, func(t *testing.T) {
			e := begin(t, floor, geom.P(1, 1, 0), "explore", name)
			for range 70 {
				e.Step()
			}
			clone := e.Clone()
			if a, b := finish(t, e, nil), finish(t, clone, nil); a.Scores != b.Scores {
				t.Errorf("the run gave %+v, and its clone %+v", a.Scores, b.Scores)
			}
		})
	}
}

func TestNeitherNearestNorTourOscillatesAtAJunction(t *testing.T) {
	floor := floorplan.Room(30, 6, wall(0, 0, 14.3, 4.6), wall(15.7, 0, 30, 4.6))
	for _, name := range []string{"nearest", "tour"} {
		t.Run(name, func(t *testing.T) {
			e, side, entries := begin(t, floor, geom.P(15, 1, math.Pi/2), "explore", name), 0.0, 0
			finish(t, e, func() {
				if x := e.Sample().Truth.Robot.X - 15; math.Abs(x) > 0.4 && x*side <= 0 {
					side, entries = x, entries+1
				}
			})
			if entries != 2 {
				t.Errorf("it entered an arm %d times", entries)
			}
		})
	}
}

func TestACustomerInASkippedRegionIsServed(t *testing.T) {
	// A booth that opens away from all the rest.
	floor := floorplan.Room(14, 12, wall(12.4, 0.8, 12.5, 1.8), wall(12.4, 0.8, 13.3, 0.9), wall(12.4, 1.7, 13.3, 1.8))
	start, inside := geom.P(2, 2, 0), geom.V(12.8, 1.3)
	t.Run("ordered at the start", func(t *testing.T) { finish(t, begin(t, floor, start, "deliver", "tour", inside), nil) })
	t.Run("ordered after exploring", func(t *testing.T) {
		e := begin(t, floor, start, "deliver", "tour", geom.V(2, 3))
		for e.Step(); e.Sample().Phase == pilot.Exploring && !e.Over(); {
			e.Step()
		}
		if g := e.Snapshot().Belief.Grid; g.At(g.Lattice().Cell(inside)) != mapping.Unknown {
			t.Fatal("the booth was not skipped")
		}
		if err := e.Apply(edit.AddCustomer{At: inside}); err != nil {
			t.Fatal(err)
		}
		if s := finish(t, e, nil); s.Delivered != 2 {
			t.Errorf("%d delivered", s.Delivered)
		}
	})
}

// The door of one room in this maze is seen only from along its wall, so a wall is predicted across it.
func TestARoomBehindAPredictedWallIsExplored(t *testing.T) {
	floor, err := mapio.Load(filepath.Join(testkit.Shared(t, "data"), "floors", "newmaze.yml"), mapio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s, err := scenario.OnMap(t.Name(), floor, scenario.Options{Start: new(geom.P(2.8, 2.2, 0)), Mission: "explore", Set: []string{"lidar.noise=0.03"}})
	if err != nil {
		t.Fatal(err)
	}
	e, err := engine.New(s)
	if err != nil {
		t.Fatal(err)
	}
	finish(t, e, nil)
}
