package engine

import (
	"fmt"
	"slices"

	"gridrover/engine/edit"
	"gridrover/engine/scenario"
	"gridrover/engine/score"
	"gridrover/robot"
	"gridrover/robot/pilot"
)

// Mark is something that happened at a tick, in plain words.
type Mark struct {
	Tick int
	Kind pilot.Kind
	Text string
}

// The kinds of mark that come from outside the pilot.
const (
	Contact pilot.Kind = "contact"
	Edited  pilot.Kind = "edit"
)

// Marks returns what happened at the latest tick, and the edits made since.
func (e *Engine) Marks() []Mark { return e.marks }

// Edits returns those made at the latest tick and since, each with the time of the first observation to follow it.
func (e *Engine) Edits() []scenario.Event { return e.edits }

func (e *Engine) mark(kind pilot.Kind, text string) {
	// The slice is shared with clones, so it is never appended to in place.
	e.marks = append(slices.Clip(e.marks), Mark{e.tick, kind, text})
}

// markContacts marks those that a tally has and an earlier one had not.
func (e *Engine) markContacts(before, now score.Tally) {
	switch {
	case now.AtFaultContacts > before.AtFaultContacts:
		e.mark(Contact, "Ran into a person")
	case now.MoverContacts > before.MoverContacts:
		e.mark(Contact, "Was walked into")
	}
	if now.WallContacts > before.WallContacts {
		e.mark(Contact, "Touched a wall")
	}
}

// markEdit marks an edit, unless it is one of the many that driving by hand makes.
func (e *Engine) markEdit(change edit.Edit) {
	e.edits = append(slices.Clip(e.edits), scenario.Event{Time: e.Time() + robot.Tick, Edit: change})
	if _, driving := change.(edit.Drive); !driving {
		e.mark(Edited, fmt.Sprint("Edit: ", edit.Describe(change)))
	}
}
