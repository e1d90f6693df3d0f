package pilot

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/locate"
	"gridrover/planning"
	"gridrover/planning/control"
	"gridrover/robot"
	"gridrover/robot/pilot/forage"
)

// This file has what a robot with only infrared sensors does in place of perceive and travel.

// equip gives the pilot a locator for infrared sensors, if that is what the robot has.
func (p *Pilot) equip(c Config) error {
	switch {
	case c.Spec.Sensor != robot.InfraredSensor:
		return nil
	case c.Mission != Forage:
		return fmt.Errorf("the %s mission needs a lidar, and this %s has only infrared sensors that reach 7 cm: "+
			"add --set robot.sensor=lidar to give it one (--lidar, if it is real), or use --mission forage", c.Mission, c.Spec.Model)
	case c.Spec.Radius < 0.03 || c.Spec.Radius > 0.04:
		return fmt.Errorf("infrared sensors sit as on a Khepera, so they need a radius from 0.03 to 0.04 m, not %g: use --robot khepera", c.Spec.Radius)
	case c.Settings.Locate.StartPose == locate.UnknownStart:
		return errors.New("start_pose=unknown needs a lidar: add --set robot.sensor=lidar, or --lidar on a real robot")
	}
	p.sparse = locate.NewSparse(locate.Start{Pose: c.Start, Seed: c.Seed}, c.Spec, c.KnownMap, p.grid)
	return nil
}

// feel brings the pose and the map up to date.
func (p *Pilot) feel(motion geom.Pose, o robot.Observation) {
	f := &p.foraging
	fix := p.sparse.Update(locate.SparseStep{Motion: motion, Scan: o.Scan, Grid: p.grid, Spec: p.spec, Settings: p.settings.Locate})
	switch jump := fix.Pose.Pos().Dist(p.pose.Compose(motion).Pos()); {
	case fix.Lost && !f.lost:
		p.decided(Astray, "Lost: what it feels has not fitted the map for a long way")
	case f.lost && !fix.Lost:
		p.decided(Astray, "Found: only one place on the map fits the walls that it has followed")
	case fix.Grid != nil && jump > p.spec.Radius:
		p.decided(Closure, "Knew a wall again: moved its pose by %.0f cm, and redrew the map", 100*jump)
	}
	p.pose, f.lost = fix.Pose, fix.Lost
	if fix.Grid != nil {
		p.grid, p.trip.replanAt = fix.Grid, 0
		f.larder.Revise(p.sparse.Revised)
	}
	p.timing = Timing{Locating: p.clock.lap()}
	// The guard needs these when someone else is driving.
	p.obstacles = nil
	for i, length := range o.Scan.Ranges {
		if length <= o.Scan.Vouched {
			p.obstacles = append(p.obstacles, control.Obstacle{At: o.Scan.Point(i)})
		}
	}
}

// coastalCosts prices the grid so that paths run along walls, where the robot can
// tell where it is, and cross open floor only where that saves much (Roy, Burgard,
// Fox and Thrun, "Coastal navigation", 1999). Ground that it has not felt is dearer still.
func (p *Pilot) coastalCosts() *planning.Costmap {
	const open, unfelt, tight = 32, 80, 200
	radius, bounds := p.spec.Radius, p.grid.Bounds()
	bounds = bounds.Union(bounds.Min.Around(8)).Union(bounds.Max.Around(8))
	costs := planning.NewCostmap(p.grid.Lattice(), bounds)
	for c := range bounds.Cells() {
		gap, occupancy := p.grid.Clearance(c)/radius-1, p.grid.At(c)
		switch {
		case gap < 0 || occupancy == mapping.Occupied || !p.tariff().covers(p.grid.Lattice().Centre(c)):
		case gap < forage.WallGap/2:
			costs.Set(c, tight)
		case occupancy == mapping.Unknown && p.exploration.spared: // On a known map, that is off the floor.
		case occupancy == mapping.Unknown:
			costs.Set(c, unfelt)
		default:
			costs.Set(c, planning.Cost(min(1.5*open*math.Abs(gap-forage.WallGap), open)))
		}
		costs.Set(c, p.fenced(c, costs.At(c)))
	}
	return costs
}

// footing returns the unblocked place nearest to a point, if there is one close by.
func (p *Pilot) footing(costs *planning.Costmap, at geom.Vec) (place geom.Vec, ok bool) {
	lattice, least := p.grid.Lattice(), 2*p.spec.Radius
	if costs.At(lattice.Cell(at)) != planning.Blocked {
		return at, true
	}
	for c := range lattice.Around(at, least).Cells() {
		if centre := lattice.Centre(c); costs.At(c) != planning.Blocked && centre.Dist(at) < least {
			place, least, ok = centre, centre.Dist(at), true
		}
	}
	return place, ok
}

// planCoast returns a path along the walls, to as near the trip's goal as the robot fits.
func (p *Pilot) planCoast() (planning.Path, error) {
	costs := p.coastalCosts()
	from, ok := p.footing(costs, p.pose.Pos())
	if !ok {
		return nil, planning.ErrStartBlocked
	}
	to, ok := p.footing(costs, p.trip.goal)
	if !ok {
		return nil, planning.ErrGoalBlocked
	}
	return p.route(costs, from, to)
}

// grope is travel by feel. Where the robot gets no nearer, its pose or its map is
// wrong, so it follows the wall for a while, which puts both right.
func (p *Pilot) grope() (command robot.Command, state progress, note string) {
	const patience, detour = 20, 15 // The times to drive so many radii.
	t, f, radius := &p.trip, &p.foraging, p.spec.Radius
	radiusTime := radius / p.spec.MaxSpeed
	if p.pose.Pos().Dist(t.goal) <= t.tolerance {
		return command, arrived, ""
	}
	if p.now < t.backOffUntil {
		command, _ = p.wander()
		return command, underway, " (blocked, feeling for a way round)"
	}
	if len(t.path) == 0 || p.now >= t.replanAt {
		t.path, _ = p.planCoast() // With no path it is as stuck as with one that it cannot follow.
		t.replanAt = p.now + replanEvery
	}
	if len(t.path) > 0 {
		t.path = control.Remaining(t.path, p.pose.Pos(), 3*radius)
		left := t.path.Length() + t.path[0].Dist(p.pose.Pos())
		// The goal may be too near a wall to stand on.
		if t.stalled += robot.Tick; left <= t.tolerance || left < radius && t.stalled > patience*radiusTime/2 {
			return command, arrived, ""
		}
		if t.least == 0 || left < t.least-radius {
			t.least, t.stalled = left, 0
		}
		if t.stalled < patience*radiusTime+math.Pi/p.spec.MaxTurn {
			return f.feelers.Towards(p.pose.Frame().Local(control.Along(t.path, 1.5*radius)), p.spec), underway, ""
		}
	}
	if len(t.snags) == mostRecoveries {
		return command, failed, ""
	}
	p.decided(Replan, "Getting no nearer: following the wall for a while, to find a way round")
	t.snags = append(slices.Clip(t.snags), p.pose.Pos())
	t.path, t.least, t.stalled, t.backOffUntil = nil, 0, 0, p.now+detour*radiusTime
	f.wanderer.Restart()
	return command, underway, ""
}
