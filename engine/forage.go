package engine

import (
	"errors"
	"fmt"
	"slices"

	"gridrover/engine/record"
	"gridrover/robot"
	"gridrover/robot/pilot"
)

// foraging is the engine's part in a foraging mission.
type foraging struct {
	// reported is set from an edit.FindFood until the next observation.
	reported bool
	// hauls is replaced, never changed in place.
	hauls []record.Haul
}

// placeFood puts the scenario's food in the world, and checks the nest.
func (e *Engine) placeFood() error {
	s := e.scenario
	if e.world == nil {
		return nil
	}
	if nest := s.Forage.Nest; nest != nil && s.Mission == pilot.Forage && s.Map.At(s.Map.Cell(*nest)).Solid() {
		return fmt.Errorf("the nest cannot be at %g,%g: that is in a wall, or off the map", nest.X, nest.Y)
	}
	if s.Mission == pilot.Forage && len(s.Food) == 0 {
		e.notify("This world starts with no food: list some under food in a scenario file")
	}
	for _, at := range s.Food {
		if err := e.world.AddFood(at); err != nil {
			return err
		}
	}
	return nil
}

// findFood flags food in the next observation.
func (e *Engine) findFood() error {
	switch {
	case e.scenario.Mission != pilot.Forage:
		return errors.New("only a foraging robot looks for food")
	case e.world != nil:
		return errors.New("a simulated robot finds food by itself, by driving over it")
	}
	e.foraging.reported = true
	return nil
}

// withFood returns an observation with any food that the user has reported.
func (f *foraging) withFood(o robot.Observation) robot.Observation {
	o.Food = o.Food || f.reported
	f.reported = false
	return o
}

// scoreRound scores a round that has just ended, and fills the sources for the next.
func (e *Engine) scoreRound() {
	f := e.pilot.Foraging()
	if len(f.Hauls) == len(e.foraging.hauls) {
		return
	}
	last := f.Hauls[len(f.Hauls)-1]
	haul := record.Haul{Time: record.Round(last.Time), Collected: last.Units}
	if e.world != nil {
		haul.NestError = new(record.Round(e.sample.Truth.Robot.Pos().Dist(f.Nest)))
		if len(f.Hauls) < f.Rounds {
			e.world.Restock()
		}
	}
	e.foraging.hauls = append(slices.Clip(e.foraging.hauls), haul)
}

// forageSummary returns nil on any other mission.
func (e *Engine) forageSummary() *record.Forage {
	if e.scenario.Mission != pilot.Forage {
		return nil
	}
	f := e.pilot.Foraging()
	summary := &record.Forage{
		Nest: [2]float64{record.Round(f.Nest.X), record.Round(f.Nest.Y)}, RoundsOrdered: f.Rounds, Rounds: append([]record.Haul{}, e.foraging.hauls...),
		Collected: f.Brought(), SourcesKnown: len(f.Sources),
	}
	if e.world != nil {
		summary.Sources = new(len(e.world.Truth().Food))
	}
	return summary
}

// checkForage returns a mission's outcome, unless it is that of a forager whose rounds
// are all done, and some of them did not end at the true nest.
func (e *Engine) checkForage(claimed pilot.Outcome) pilot.Outcome {
	if claimed.Result == pilot.Unfinished || e.world == nil {
		return claimed
	}
	f := e.forageSummary()
	if f == nil || len(f.Rounds) < f.RoundsOrdered || f.AtNest() == len(f.Rounds) {
		return claimed
	}
	reason := fmt.Sprintf("%d of %d rounds ended over %g m from the true nest", len(f.Rounds)-f.AtNest(), len(f.Rounds), record.NestRadius)
	return pilot.Outcome{Result: pilot.Failed, Reason: reason}
}
