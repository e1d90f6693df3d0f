package pilot

import (
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/locate"
	"gridrover/mapping/track"
	"gridrover/planning/control"
	"gridrover/robot"
)

// perceive brings the pose, the map and the tracks up to date.
func (p *Pilot) perceive(o robot.Observation) {
	motion := p.motionTo(o)
	p.now, p.odometry, p.sweeps = o.Time, o.Odometry, p.sweeps+1
	if p.bumped = o.Bump; o.Bump {
		p.velocity.Speed = 0
	}

	sweep := mapping.NewSweep(o.Scan, p.grid.Resolution())
	labels, expected := make([]track.Label, len(sweep.Returns)), p.pose.Compose(motion)
	// A log's scans do not come a tick apart, and a lost robot has no map to compare them with.
	if p.mission != Observe && p.scout == nil {
		labels = p.tracker.Update(track.Step{Pose: expected, Sweep: sweep, Grid: p.grid, Spec: p.spec, Settings: p.settings.Track})
	} else if p.scout != nil {
		p.scout.perceive(o)
		labels = p.scout.labels
	}
	still := sweep.Only(func(i int) bool { return !labels[i].Passing })
	p.timing.Tracking = p.clock.lap()
	fix := p.locator.Update(locate.Step{
		Motion: motion, Sweep: still, Grid: p.grid, Growing: !p.exploration.finished, Settings: p.locateSettings(), Watcher: p.filterWatcher,
	})
	p.pose, p.rivals, p.redrawing, p.labels = fix.Pose, fix.Rivals, fix.Redrawing, labels
	p.timing.Locating = p.clock.lap()
	p.explain(fix)
	if fix.Grid != nil {
		p.grid = fix.Grid
		p.tracker.Carry(p.pose.Compose(expected.Inverse()))
		p.trip, p.round.stale = trip{}, true
	}
	if p.setLost(fix.Lost, o); fix.Lost {
		return
	}
	p.grid.Tread(p.pose.Compose(motion.Inverse()).Pos(), p.pose.Pos())
	if p.sweeps == 1 {
		p.grid.InsertKey(p.pose, still) // So that there are walls to match to at once.
	} else {
		p.grid.Insert(p.pose, still)
	}
	p.traceWalls(still, fix.Grid != nil)
	p.timing.Mapping, p.moving = p.clock.lap(), nil
	for i, r := range sweep.Returns {
		if labels[i].Passing {
			p.moving = append(p.moving, p.pose.Frame().Apply(r.Point))
		}
	}
	p.people = control.Forecasts(p.tracker.Tracks(), p.grid, p.settings.Control)
	p.obstacles = control.Obstacles(sweep, p.pose, p.grid, p.people, p.spec.Lidar.Noise, control.GuardReach(p.spec, p.settings.Control))
	p.recallClose()
}

// motionTo returns how odometry says that the robot has moved since the observation before o.
func (p *Pilot) motionTo(o robot.Observation) geom.Pose {
	if p.sweeps == 0 {
		return geom.Pose{}
	}
	return p.odometry.Between(o.Odometry)
}

// explain notes what is worth telling of a fix.
func (p *Pilot) explain(fix locate.Fix) {
	switch {
	case fix.Lost && p.scout == nil && p.sweeps > 1:
		p.decided(Astray, "Lost: the scan contradicts the map here")
	case !fix.Lost && p.scout != nil:
		p.decided(Astray, "Found: only one place on the map fits all that it has seen")
	case fix.Loop > 0:
		p.decided(Closure, "Closed a loop: it knows this place from %.0f m back", fix.Loop)
	case fix.Grid != nil && !fix.Lost:
		p.decided(Closure, "Redrew the map, straightened by its loop closures")
	}
}

// locateSettings turns the alarm off where being lost is no risk: in a log, which
// nobody can kidnap, and for a scout, which is lost already.
func (p *Pilot) locateSettings() locate.Settings {
	s := p.settings.Locate
	if p.mission == Observe || p.isScout {
		s.Alarm = 2
	}
	return s
}
