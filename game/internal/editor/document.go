// Package editor is a scenario being built, with its undo history. It needs no display.
//
// A [Document] is a list of versions, each a whole scenario that is never changed
// again. So any version can be run or saved as it is, and undo only moves an index.
package editor

import (
	"errors"
	"fmt"
	"slices"

	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/sim"
)

// The history is cut from its old end to stay within both of these.
const (
	maxVersions = 500
	maxCells    = 128 << 20
)

// Document is a scenario being edited. Each method that returns an error either
// makes one step of the history, or changes nothing.
type Document struct {
	versions []version
	now      int
	saved    *scenario.Scenario
}

// version is the scenario after a change.
type version struct {
	*scenario.Scenario
	change string
}

// Open begins with a simulated scenario. One that leaves the start open gets the
// start that it would have had.
func Open(s *scenario.Scenario) (*Document, error) {
	if s.Map == nil || s.Connect != nil {
		return nil, errors.New("only a simulated world can be edited")
	}
	first := *s
	if first.Start == nil {
		world, err := sim.New(sim.Config{Map: s.Map, Spec: s.Spec, Boxes: s.Boxes, Hazards: s.Hazards})
		if err != nil {
			return nil, err
		}
		first.Start = new(world.Truth().Robot)
	}
	return &Document{versions: []version{{Scenario: &first}}, saved: &first}, nil
}

// Blank begins with an empty room, whose sides are in metres and include its walls.
func Blank(width, height float64) (*Document, error) {
	const minSide, maxSide, cell = 2, 100, 0.05 // metres
	const wallCells = 3
	if !(minSide <= width && width <= maxSide && minSide <= height && height <= maxSide) {
		return nil, fmt.Errorf("each side of a room must be from %d to %d m", minSide, maxSide)
	}
	m := mapping.NewMap(int(width/cell+0.5), int(height/cell+0.5), cell, geom.Pose{})
	for c := range m.Bounds().Cells() {
		if min(c.X, c.Y, m.Width-1-c.X, m.Height-1-c.Y) < wallCells {
			m.Set(c, mapping.Occupied)
		}
	}
	s, err := scenario.OnMap("untitled", m, scenario.Options{Start: new(geom.P(1, 1, 0))})
	if err != nil {
		return nil, err
	}
	s.Title = ""
	return Open(s)
}

// Scenario returns the present version, which must not be changed. Its Start is never nil.
func (d *Document) Scenario() *scenario.Scenario { return d.versions[d.now].Scenario }

// Unsaved reports whether the present version is not the one that was opened or last saved.
func (d *Document) Unsaved() bool { return d.Scenario() != d.saved }

// MarkSaved notes that a version is now in a file.
func (d *Document) MarkSaved(s *scenario.Scenario) { d.saved = s }

// Last names the change that Undo would take back, or is empty.
func (d *Document) Last() string {
	if d.now == 0 {
		return ""
	}
	return d.versions[d.now].change
}

// Next names the change that Redo would make again, or is empty.
func (d *Document) Next() string {
	if d.now+1 == len(d.versions) {
		return ""
	}
	return d.versions[d.now+1].change
}

// Undo takes back the last change, if there is one.
func (d *Document) Undo() { d.now = max(d.now-1, 0) }

// Redo makes again the change that was last taken back, if nothing has been changed since.
func (d *Document) Redo() { d.now = min(d.now+1, len(d.versions)-1) }

// errNoChange is how a change says that it has nothing to do.
var errNoChange = errors.New("no change")

// change makes a new version. alter gets a copy whose lists are its own, but must
// replace what those point to, not write to it.
func (d *Document) change(name string, alter func(*scenario.Scenario) error) error {
	s := *d.Scenario()
	s.Customers, s.Boxes, s.Movers = slices.Clone(s.Customers), slices.Clone(s.Boxes), slices.Clone(s.Movers)
	s.Food, s.Events = slices.Clone(s.Food), slices.Clone(s.Events)
	if err := alter(&s); errors.Is(err, errNoChange) {
		return nil
	} else if err != nil {
		return err
	}
	d.versions = append(d.versions[:d.now+1], version{&s, name})
	first := len(d.versions) - 1
	for cells := 0; first > 0 && cells < maxCells && len(d.versions)-first < maxVersions; first-- {
		if m := d.versions[first-1].Map; m != d.versions[first].Map {
			cells += len(m.Cells)
		}
	}
	d.versions = slices.Delete(d.versions, 0, first)
	d.now = len(d.versions) - 1
	return nil
}
