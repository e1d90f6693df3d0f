package pilot

import (
	"fmt"
	"slices"

	"gridrover/planning/explore"
)

// Verdict says what became of a frontier when the robot last chose one.
type Verdict struct {
	// Reachable is set if the robot could get to a place with a view of it, and Way is then the length of the path there.
	Reachable bool    `json:",omitempty"`
	Way       float64 `json:",omitempty"`
	// Why it was chosen or passed over, as a sentence.
	Why string
}

// criterion says why an explorer chooses a frontier, and why it passes over one.
type criterion struct{ chosen, passed string }

var criteria = map[string]criterion{
	"nearest":  {"the nearest, counting turns", "another is nearer, counting turns"},
	"largest":  {"the longest", "another is longer, or as long and nearer"},
	"centroid": {"the one whose middle is nearest in a straight line", "another’s middle is nearer in a straight line"},
	"tour":     {"first on a short tour of the frontiers", "it has no stop of its own on the tour of the frontiers"},
}

// explainChoice notes why each frontier was chosen or passed over, and logs the choice.
func (e *exploration) explainChoice(c *Context, s survey) {
	by, known := criteria[c.Settings.Explore.Explorer]
	if !known {
		by = criterion{"the explorer’s first choice", "the explorer preferred another"}
	}
	if len(e.plan) == 0 {
		by.passed = "the explorer expects too little information for the distance"
	}
	e.giveVerdicts(s.options, "Put off: the robot has tried to clear it, and failed.")
	for _, o := range s.offered {
		e.verdicts[o.Frontier].Why = "Passed over: " + by.passed + "."
	}
	for i, o := range slices.Backward(e.plan) {
		if i > 0 {
			e.verdicts[o.Frontier].Why = fmt.Sprintf("Kept for later: it is stop %d of the explorer’s plan.", i+1)
			continue
		}
		e.verdicts[o.Frontier] = Verdict{true, o.Distance, "Chosen: it is " + by.chosen + "."}
		c.Log(NewGoal, "Chose frontier %d of %d, %.1f m away: %s", o.Frontier+1, len(e.frontiers), o.Distance, by.chosen)
	}
}

// giveVerdicts gives one verdict to all the frontiers that have options, and another to the rest.
func (e *exploration) giveVerdicts(options []explore.Option, why string) {
	e.verdicts = nil
	for range e.frontiers {
		e.verdicts = append(e.verdicts, Verdict{Why: "Passed over: no reachable place has a view of it, or it is too short, or out of bounds."})
	}
	for _, o := range options {
		if v := &e.verdicts[o.Frontier]; !v.Reachable || o.Distance < v.Way {
			*v = Verdict{true, o.Distance, why}
		}
	}
}
