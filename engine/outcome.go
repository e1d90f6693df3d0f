package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"gridrover/engine/edit"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/engine/score"
	"gridrover/mapping"
	"gridrover/robot"
	"gridrover/robot/pilot"
)

// Run steps until the run is over or ctx is done. It calls each, unless that is
// nil, after every tick.
func (e *Engine) Run(ctx context.Context, each func()) {
	for !e.Over() && ctx.Err() == nil {
		e.Step()
		if e.awaitLink(ctx) && each != nil && e.fault == nil {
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
// A run with a false delivery ends as incomplete, whatever the robot believes.
func (e *Engine) Outcome() (record.Outcome, string) {
	outcome, reason := e.believedOutcome()
	wrong := e.falseDeliveries()
	if len(wrong) == 0 || outcome == record.Stopped || outcome == record.Fault {
		return outcome, reason
	}
	worst := slices.MaxFunc(wrong, func(a, b score.FalseDelivery) int { return cmp.Compare(a.Distance, b.Distance) })
	falsehood := fmt.Sprintf("%d of %d reported deliveries were false, by up to %.2f m", len(wrong), len(wrong)+e.tally().Delivered, worst.Distance)
	if outcome == record.Complete {
		return record.Incomplete, falsehood
	}
	return record.Incomplete, falsehood + ", and " + reason
}

// believedOutcome is Outcome with every delivery taken as reported.
func (e *Engine) believedOutcome() (record.Outcome, string) {
	ended := errors.Is(e.fault, robot.ErrEnded)
	if e.fault != nil && !ended {
		return record.Fault, e.fault.Error()
	}
	outOfTime := e.Time() > e.scenario.TimeLimit-robot.Tick/2
	mission := e.checkForage(e.pilot.Outcome())
	outcome := record.Incomplete
	if mission.Result == pilot.Succeeded {
		outcome = record.Complete
	}
	switch {
	case mission.Result != pilot.Unfinished && (ended || outOfTime || !mission.Provisional && !e.awaitsEvents(outcome)):
		return outcome, mission.Reason
	case ended && e.scenario.Mission == pilot.Observe:
		return record.Complete, e.fault.Error()
	case ended:
		return record.Incomplete, "the recording ended before the mission was over"
	case outOfTime:
		return record.TimeLimit, fmt.Sprintf("the time limit of %g s was reached", e.scenario.TimeLimit)
	default:
		return record.Stopped, "stopped before the mission was over"
	}
}

// awaitsEvents reports whether the scenario's events may yet change an outcome, by
// bringing a new customer or by opening a way.
func (e *Engine) awaitsEvents(outcome record.Outcome) bool {
	const noticeTime = 15 // s that the robot may take to notice what an event did
	events := e.scenario.Events
	if outcome == record.Incomplete && e.nextEvent > 0 && e.Time() < events[e.nextEvent-1].Time+noticeTime {
		return true
	}
	return slices.ContainsFunc(events[e.nextEvent:], func(event scenario.Event) bool {
		_, isOrder := event.Edit.(edit.AddCustomer)
		return event.Time < e.scenario.TimeLimit && (isOrder || outcome == record.Incomplete)
	})
}

// Result returns the summary of the run so far, with its scores, and the robot's map.
func (e *Engine) Result() (record.Summary, *mapping.Map) {
	belief := e.pilot.Grid().Map()
	summary := newSummary(e.scenario, e.spec, e.Time())
	summary.ExploreTime, summary.Forage = e.pilot.ExploreTime(), e.forageSummary()
	summary.Distance, summary.Unscored = record.Round(e.driven), e.keeper == nil
	if e.keeper != nil {
		summary.Scores = e.keeper.Scores(belief)
	}
	summary.Outcome, summary.Reason = e.Outcome()
	summary.Customers = e.falseDeliveries().Summarise(e.pilot.Customers())
	return summary, belief
}

// newSummary returns a summary that says only what was run, and for how long.
func newSummary(s *scenario.Scenario, spec robot.Spec, time float64) record.Summary {
	return record.Summary{
		Version: record.SummaryVersion, Scenario: s.Name, Mission: s.Mission, Seed: s.Seed, Time: time,
		Robot: record.Robot{Model: spec.Model, Radius: spec.Radius, MaxSpeed: spec.MaxSpeed}, Customers: []record.Customer{},
	}
}
