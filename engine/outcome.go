package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"gridrover/engine/edit"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/mapping"
	"gridrover/robot"
	"gridrover/robot/pilot"
)

// Run steps until the run is over or ctx is done. It calls each, unless that is
// nil, after every tick.
func (e *Engine) Run(ctx context.Context, each func()) {
	for !e.Over() && ctx.Err() == nil {
		e.Step()
		if e.rideOut(ctx) && each != nil && e.fault == nil {
			each()
		}
	}
}

// Over reports whether the run has come to an end of its own. It can still be
// stepped, and an edit may give the robot more to do.
func (e *Engine) Over() bool {
	outcome, _ := e.Outcome()
	return outcome != record.Stopped
}

// Outcome returns how the run would be said to have ended if it ended now, and why.
func (e *Engine) Outcome() (record.Outcome, string) {
	if errors.Is(e.fault, robot.ErrEnded) {
		return e.outcomeOfLog()
	}
	if e.fault != nil {
		return record.Fault, e.fault.Error()
	}
	limited := e.Time() > e.scenario.TimeLimit-robot.Tick/2
	if outcome, reason, final := e.missionOutcome(); final {
		// A scenario's later events may bring new customers, or open a way.
		moreToCome := slices.ContainsFunc(e.scenario.Events[e.nextEvent:], func(event scenario.Event) bool {
			_, order := event.Edit.(edit.AddCustomer)
			return event.Time < e.scenario.TimeLimit && (order || outcome == record.Incomplete)
		})
		// The robot takes a moment to notice what the latest of them did.
		const moment = 15 // s
		if outcome == record.Incomplete && e.nextEvent > 0 && e.Time() < e.scenario.Events[e.nextEvent-1].Time+moment {
			moreToCome = true
		}
		if limited || !moreToCome {
			return outcome, reason
		}
	}
	if limited {
		return record.TimeLimit, fmt.Sprintf("the time limit of %g s was reached", e.scenario.TimeLimit)
	}
	return record.Stopped, "stopped before the mission was over"
}

// outcomeOfLog is Outcome for a log or a recording that has no more to give.
func (e *Engine) outcomeOfLog() (record.Outcome, string) {
	if e.scenario.Mission == pilot.Observe {
		return record.Complete, e.fault.Error()
	}
	if outcome, reason, final := e.missionOutcome(); final {
		return outcome, reason
	}
	return record.Incomplete, "the recording ended before the mission was over"
}

func (e *Engine) missionOutcome() (outcome record.Outcome, reason string, final bool) {
	if e.pilot.Phase() != pilot.Waiting {
		return "", "", false
	}
	switch {
	case e.scenario.Mission == pilot.Forage:
		return e.forageOutcome()
	case e.pilot.Stranded():
		return record.Incomplete, "there is no way home", true
	case e.scenario.Mission == pilot.Escape && e.pilot.Escaped():
		return record.Complete, "the robot is outside", true
	case e.scenario.Mission == pilot.Escape:
		return record.Incomplete, "there is no way out", true
	case e.scenario.Mission == pilot.Explore:
		return record.Complete, "everything within reach is mapped", true
	}
	customers, missed := e.pilot.Customers(), 0
	for _, c := range customers {
		if c.Status == pilot.Pending {
			return "", "", false
		}
		if c.Status == pilot.Unreachable {
			missed++
		}
	}
	switch {
	case missed > 0:
		return record.Incomplete, fmt.Sprintf("%d of %d customers cannot be reached", missed, len(customers)), true
	case len(customers) == 0:
		return record.Complete, "there is no customer to deliver to", true
	default:
		return record.Complete, "every customer is served", true
	}
}

// Result returns the summary of the run so far, with its scores, and the robot's map.
func (e *Engine) Result() (record.Summary, *mapping.Map) {
	belief := e.pilot.View().Grid.Map()
	summary := newSummary(e.scenario, e.spec, e.Time())
	summary.ExploreTime, summary.Forage = e.pilot.ExploreTime(), e.forageSummary()
	summary.Distance, summary.Unscored = record.Round(e.driven), e.keeper == nil
	if e.keeper != nil {
		summary.Scores = e.keeper.Scores(belief)
	}
	summary.Outcome, summary.Reason = e.Outcome()
	for _, c := range e.pilot.Customers() {
		summary.Customers = append(summary.Customers, record.NewCustomer(c))
	}
	return summary, belief
}

// newSummary returns a summary that says only what was run, and for how long.
func newSummary(s *scenario.Scenario, spec robot.Spec, time float64) record.Summary {
	return record.Summary{
		Version: record.SummaryVersion, Scenario: s.Name, Mission: s.Mission, Seed: s.Seed, Time: time,
		Robot: record.Robot{Model: spec.Model, Radius: spec.Radius, MaxSpeed: spec.MaxSpeed}, Customers: []record.Customer{},
	}
}
