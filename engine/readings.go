package engine

import (
	"slices"
	"time"

	"gridrover/mapping/mcl"
)

// Reading is the main figures of a run at one tick, for charts.
type Reading struct {
	Tick int
	// Coverage, PoseError and OdometryError are 0 if there is no truth.
	Coverage, PoseError, OdometryError float64
	// Particles is the effective sample size of the particle filter.
	Particles float64
	Speed     float64
	// Stages holds the mean clock time, in ms, that each of StageNames has taken since the reading before.
	Stages [len(StageNames)]float64
}

// StageNames lists the stages of a tick.
var StageNames = [...]string{"tracking", "locating", "mapping", "deciding"}

// readEvery is the number of ticks between readings, until they are thinned.
const readEvery = 10

// Reading returns the main figures at the latest tick.
func (e *Engine) Reading() Reading {
	r := Reading{Tick: e.tick, Speed: e.command.Speed, Particles: mcl.Effective(e.DebugState().Particles), Stages: e.stages()}
	if s := e.sample; s.Truth != nil {
		r.PoseError = s.Truth.Robot.Pos().Dist(s.Estimate.Pos())
		r.OdometryError = s.Truth.Robot.Pos().Dist(s.Odometry.Pos())
		r.Coverage = e.keeper.RecentCoverage(e.pilot.Grid())
	}
	return r
}

func (e *Engine) stages() (ms [len(StageNames)]float64) {
	timing := e.pilot.Timing()
	for i, spent := range [...]time.Duration{timing.Tracking, timing.Locating, timing.Mapping, timing.Deciding} {
		ms[i] = 1000 * spent.Seconds()
	}
	return ms
}

// read takes a reading if one is due. When there are too many, the older half are
// thinned to every other one.
func (t *Timeline) read() {
	const maxReadings = 8192
	e := t.live
	for i, spent := range e.stages() {
		t.spent[i] += spent / readEvery
	}
	if e.tick%readEvery != 0 {
		return
	}
	r := e.Reading()
	r.Stages, t.spent = t.spent, [len(StageNames)]float64{}
	t.readings = append(t.readings, r)
	if len(t.readings) > maxReadings {
		kept := slices.Clone(t.readings)
		for i := range maxReadings / 4 {
			kept[i] = kept[2*i]
		}
		t.readings = slices.Delete(kept, maxReadings/4, maxReadings/2)
	}
}
