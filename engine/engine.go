// Package engine runs a scenario.
//
// Every tick, an [Engine] takes an observation from the backend, hands it to the
// pilot, and gives the pilot's command back to the backend. A run is a function
// of its scenario and of its edits with their ticks: no clock, frame rate or
// core count has a say in it.
//
// A [Timeline] keeps a run's past, so that it can be wound back. A [Runner] drives
// one at a chosen speed on its own goroutine, for watchers that must never wait for
// the robot.
package engine

import (
	"cmp"
	"errors"
	"fmt"

	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/engine/score"
	"gridrover/geom"
	"gridrover/mapping/locate"
	"gridrover/robot"
	"gridrover/robot/pilot"
	"gridrover/sim"
)

// Engine is one run. It is not safe for use by several goroutines at once.
type Engine struct {
	scenario *scenario.Scenario
	// world is nil unless the run is simulated.
	world   *sim.World
	realism sim.Realism
	agent

	tick int
	// nextEvent is the index of the first of the scenario's events that is still to come.
	nextEvent int
	notices   []Notice
	marks     []Mark
	edits     []scenario.Event
}

// New starts a run, and takes its first observation.
func New(s *scenario.Scenario) (*Engine, error) {
	e := &Engine{scenario: s, realism: s.Realism, agent: agent{spec: s.Spec, settings: s.Settings}}
	if err := e.connect(); err != nil {
		return nil, err
	}
	if err := e.startPilot(); err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", s.Name, err), e.Close())
	}
	e.observe()
	if e.fault != nil {
		return nil, errors.Join(e.fault, e.Close())
	}
	return e, nil
}

// connect sets up the backend.
func (e *Engine) connect() (err error) {
	s := e.scenario
	if s.Connect != nil {
		e.start = *cmp.Or(s.Start, &e.start)
		e.backend, err = s.Connect()
		return err
	}
	e.world, err = sim.New(s.World())
	if err != nil {
		return fmt.Errorf("%s: %w", s.Name, err)
	}
	e.backend, e.start = e.world, e.world.Truth().Robot
	e.keeper = score.NewKeeper(s.Spec.Radius, e.start.Pos())
	return nil
}

// startPilot sets up the pilot, and gives it its orders.
func (e *Engine) startPilot() (err error) {
	s := e.scenario
	e.believedStart = *cmp.Or(s.BelievedStart, &e.start)
	config := pilot.Config{Spec: s.Spec, Settings: s.Settings, Mission: s.Mission, KnownMap: s.KnownMap, Area: s.Area, Forage: s.Forage, Seed: s.Seed}
	if s.Settings.Locate.StartPose != locate.UnknownStart {
		config.Start = e.believedStart
	}
	e.pilot, err = pilot.New(config)
	if err != nil {
		return err
	}
	if err := e.placeFood(); err != nil {
		return err
	}
	for i, zone := range s.KeepOut {
		if err := e.pilot.AddZone(zone); err != nil {
			return fmt.Errorf("keep_out, zone %d: %w", i+1, err)
		}
	}
	for _, c := range s.Customers {
		if err := e.pilot.AddCustomer(c.At, c.Name); err != nil {
			return err
		}
	}
	return nil
}

// Step advances the run by one tick. After a fault of the backend it does nothing.
func (e *Engine) Step() {
	yield()
	if e.fault != nil {
		return
	}
	e.fault = e.backend.Drive(e.command)
	if e.fault == nil {
		e.tick++
		e.observe()
	}
}

// observe makes the edits that are due, lets the pilot see and decide, and takes
// note of the result.
func (e *Engine) observe() {
	e.marks, e.edits = nil, nil
	e.applyDueEvents()
	var o robot.Observation
	o, e.fault = e.backend.Observe()
	if e.fault != nil {
		e.tick = max(e.tick-1, 0) // The tick did not happen.
		return
	}
	before := e.tally()
	e.decide(o, e.tick, e.truth())
	for _, d := range e.pilot.Decisions() {
		e.mark(d.Kind, d.Text)
	}
	e.markContacts(before, e.tally())
	e.scoreRound()
	for _, c := range e.pilot.Settled() {
		if c.Status != pilot.Delivered {
			e.notify(fmt.Sprintf("Cannot reach %s: %s", c.Label(), c.Reason))
		} else if reason, wrong := e.falseDeliveries().Of(c); wrong {
			e.notify(fmt.Sprintf("Wrongly served %s: %s", c.Label(), reason))
		}
	}
}

// applyDueEvents makes the edits that the scenario has for this tick.
func (e *Engine) applyDueEvents() {
	for _, event := range e.scenario.Events[e.nextEvent:] {
		if event.Time >= e.Time()+robot.Tick/2 {
			break
		}
		if err := e.Apply(event.Edit); err != nil {
			e.notify(fmt.Sprintf("The event at %g s was skipped: %v", event.Time, err))
		}
		e.nextEvent++
	}
	for i := range e.edits {
		e.edits[i].Time = e.Time() // These came before the tick, not after it.
	}
}

// truth returns the state of the world, or nil if it is not simulated.
func (e *Engine) truth() *sim.Truth {
	if e.world == nil {
		return nil
	}
	return new(e.world.Truth())
}

// simulated reports whether the robot's body is simulated, so that a Clone can go its own way.
func (e *Engine) simulated() bool { return e.world != nil }

// Start returns the pose that the robot began at.
func (e *Engine) Start() geom.Pose { return e.start }

// Tick returns the number of steps since the start.
func (e *Engine) Tick() int { return e.tick }

// Time returns the robot time since the start, in seconds.
func (e *Engine) Time() float64 { return float64(e.tick) * robot.Tick }

// ExploreTime returns when exploration first ended, or the present time if it has not.
func (e *Engine) ExploreTime() float64 { return e.pilot.ExploreTime() }

// Observation returns what the robot sensed at the latest tick.
func (e *Engine) Observation() robot.Observation { return e.observation }

// RecentOdometry returns the odometry at each tick since the oldest beam of the latest scan,
// oldest first. It is empty if that scan needs no correction for the robot's motion.
func (e *Engine) RecentOdometry() []geom.Pose { return e.recentOdometry.For(e.observation.Scan) }

// Sample returns the state at the latest tick.
func (e *Engine) Sample() record.Sample { return e.sample }

// Pilot returns the robot's pilot. Its methods other than View may change it, so call those only on a clone.
func (e *Engine) Pilot() *pilot.Pilot { return e.pilot }

// DebugState returns what the estimator has to show, for less than a whole Snapshot costs.
func (e *Engine) DebugState() locate.DebugState { return e.pilot.DebugState() }

// Clone returns a run that goes on exactly as e would, independently of it. The
// clone of one that is not simulated has no body, and a Step of it ends in a fault.
func (e *Engine) Clone() *Engine {
	clone := *e
	clone.agent = e.clone()
	if e.world != nil {
		clone.world = e.world.Clone()
		clone.backend = clone.world
	}
	return &clone
}

// Close stops the robot and lets go of the backend.
func (e *Engine) Close() error { return e.backend.Close() }
