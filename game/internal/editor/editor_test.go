package editor

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"testing"

	"gridrover/engine/edit"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/robot/pilot"
)

func check(t *testing.T, errs ...error) {
	t.Helper()
	for _, err := range errs {
		if err != nil {
			t.Fatal(err)
		}
	}
}

func blank(t *testing.T) *Document {
	d, err := Blank(6, 4)
	check(t, err)
	return d
}

// text writes out all that the editor can change.
func text(s *scenario.Scenario) string {
	return fmt.Sprint(s.Title, s.Mission, s.Seed, s.Map.Cells, s.KnowsMap(), *s.Start, s.Forage.Nest, s.Customers, s.Boxes, s.Movers, s.Food, s.Events)
}

func changeAtRandom(d *Document, r *rand.Rand) error {
	point := func() geom.Vec { return geom.V(7*r.Float64()-0.5, 5*r.Float64()-0.5) }
	items, p := d.Items(), point()
	item := items[r.IntN(len(items))]
	changes := []func() error{
		func() error { return d.Paint(geom.Segment{A: p, B: point()}, 0.1, r.IntN(2) == 0) },
		func() error { return d.AddBox(geom.RectAround(p, geom.V(r.Float64(), r.Float64()))) },
		func() error { return d.AddCustomer(p) },
		func() error { return d.AddPerson(p) },
		func() error { return d.AddPatrol([]geom.Vec{p, point(), point()}) },
		func() error { return d.SetStart(geom.P(p.X, p.Y, 20*r.Float64())) },
		func() error { return d.AddFood(p) },
		func() error { return d.SetNest(p) },
		func() error { return d.SetWalkers(r.IntN(4) - 1) },
		func() error { return d.Move(item, p) },
		func() error { return d.Move(item, p) },
		func() error { return d.Remove(item) },
		func() error { d.SetKnownMap(r.IntN(2) == 0); d.SetMission(pilot.Forage); return nil },
	}
	return changes[r.IntN(len(changes))]()
}

func TestRandomWorkIsUndoneRedoneAndSavedExactly(t *testing.T) {
	for seed := range uint64(6) {
		d, r := blank(t), rand.New(rand.NewPCG(seed, 0))
		seen := map[*scenario.Scenario]string{d.Scenario(): text(d.Scenario())}
		for range 80 {
			before := d.Scenario()
			if err := changeAtRandom(d, r); err != nil && d.Scenario() != before {
				t.Fatalf("seed %d: a change was both made and refused: %v", seed, err)
			}
			seen[d.Scenario()] = text(d.Scenario())
		}
		last := d.Scenario()
		for d.Last() != "" {
			if d.Undo(); seen[d.Scenario()] != "" && text(d.Scenario()) != seen[d.Scenario()] {
				t.Fatalf("seed %d: the version before %q was changed later", seed, d.Next())
			}
		}
		if d.Unsaved() || len(seen) < 30 {
			t.Errorf("seed %d: undoing %d versions did not lead back to the first", seed, len(seen))
		}
		for d.Next() != "" {
			d.Redo()
		}
		path := filepath.Join(t.TempDir(), "a.yaml")
		check(t, scenario.Save(path, d.Scenario()))
		again, err := scenario.Open(path, scenario.Options{})
		if check(t, err); text(again) != seen[last] {
			t.Errorf("seed %d: the redone and saved scenario differs", seed)
		}
	}
}

func TestAChangeAfterUndoDropsWhatWasUndone(t *testing.T) {
	d := blank(t)
	check(t, d.AddCustomer(geom.V(2, 2)))
	d.MarkSaved(d.Scenario())
	if d.Undo(); !d.Unsaved() || d.Next() != "add a customer" {
		t.Errorf("after undo: unsaved %v, next %q", d.Unsaved(), d.Next())
	}
	check(t, d.AddFood(geom.V(2, 2)), d.Paint(geom.Segment{A: geom.V(3, 2), B: geom.V(3, 2)}, 0.1, false))
	if d.Redo(); d.Last() != "add food" || len(d.Scenario().Customers) != 0 {
		t.Errorf("the last change is %q: erasing nothing should not count, nor redo do anything", d.Last())
	}
}

func TestTheHistoryIsBounded(t *testing.T) {
	d := blank(t)
	for seed := range uint64(2 * maxVersions) {
		d.SetSeed(seed + 2)
	}
	if len(d.versions) != maxVersions || d.Scenario().Seed != 2*maxVersions+1 {
		t.Errorf("%d versions, ending with seed %d", len(d.versions), d.Scenario().Seed)
	}
}

func TestBoxesAreResizedAndKeepTheirEvents(t *testing.T) {
	d := blank(t)
	check(t, d.AddBox(geom.RectAround(geom.V(2, 2), geom.V(1, 1))), d.AddBox(geom.RectAround(geom.V(4, 2), geom.V(1, 1))))
	s := *d.Scenario()
	s.Events = []scenario.Event{{Time: 1, Edit: edit.RemoveBox{ID: 1}}, {Time: 2, Edit: edit.MoveBox{ID: 2}}}
	d, err := Open(&s)
	first := d.Items()[0]
	check(t, err, d.Remove(first))
	if want := []scenario.Event{{Time: 2, Edit: edit.MoveBox{ID: 1}}}; !reflect.DeepEqual(d.Scenario().Events, want) {
		t.Errorf("the events are %v, want %v", d.Scenario().Events, want)
	}
	if d.Remove(first) == nil {
		t.Error("an item of an earlier version was taken")
	}
	check(t, d.Move(d.Items()[1], geom.V(5.5, 1))) // The lower left corner, past the right side.
	if got, want := d.Scenario().Boxes[0].Rect(), (geom.Rect{Min: geom.V(4.5, 1), Max: geom.V(5.5, 2.5)}); got != want {
		t.Errorf("the box is %v, want %v", got, want)
	}
}
