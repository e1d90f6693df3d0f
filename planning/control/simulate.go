package control

import (
	"math"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/robot"
)

// trajectory is the forward simulation of a candidate.
type trajectory struct {
	candidate
	firstCommand robot.Command
	points       []geom.Vec
	// cost is the mean time still to go, plus the cost of meeting a wall, plus
	// collisionCost, which is for the risk of touching people. Both are in seconds.
	cost, collisionCost float64
}

// simulator holds what all the forward simulations of one tick share.
type simulator struct {
	*Situation
	// people are those who can come near within the horizon.
	people []*Forecast
	// waypoints sample the path, spacing apart, as far as the robot could get.
	waypoints []geom.Vec
	spacing   float64
	// minClearance is how near a trajectory's points may be to a wall.
	minClearance float64
}

// newSimulator reports false if nobody can come near within the horizon.
func newSimulator(s *Situation) (simulator, bool) {
	const (
		nearSigmas             = 3
		maxSpacing, minSpacing = 0.5, 1e-3 // robot radii, and m
	)
	sim := simulator{Situation: s}
	for i := range s.People {
		f := &s.People[i]
		for k, p := range f.Points {
			contactRange := s.Spec.MaxSpeed*timeStep*float64(k) + s.Spec.Radius + f.Radius
			if p.Dist(s.Pose.Pos()) < contactRange+nearSigmas*(f.Doubts[k]+s.Settings.PeopleGap) {
				sim.people = append(sim.people, f)
				break
			}
		}
	}
	if sim.people == nil {
		return sim, false
	}
	length := min(s.Path.Length(), s.Spec.MaxSpeed*s.Settings.Horizon+2*s.Settings.Lookahead)
	steps := int(math.Ceil(length / (maxSpacing * s.Spec.Radius)))
	sim.spacing = max(length/float64(max(steps, 1)), minSpacing)
	for i := range steps + 1 {
		sim.waypoints = append(sim.waypoints, Along(s.Path, float64(i)*sim.spacing))
	}
	sim.minClearance = min(s.Spec.Radius+s.Settings.WallGap+s.Grid.Resolution()/2, clearanceAt(s.Grid, s.Pose.Pos()))
	return sim, true
}

// simulate drives a candidate to the horizon, and scores it.
func (s *simulator) simulate(c candidate) trajectory {
	const (
		wallCost        = 0.5 // s, for meeting a wall now at top speed
		goalTolerance   = 0.5 // robot radii
		timeAtGoal      = 0.6 // s; after this the robot is free to leave, so later risks do not count
		halvingHorizons = 3   // Waiting for this many horizons halves the collision cost.
	)
	steps, spec := len(s.people[0].Points)-1, s.Spec
	t := trajectory{candidate: c, points: append(make([]geom.Vec, 0, steps+1), s.Pose.Pos())}
	pose, velocity := s.Pose, s.Velocity
	passed := 0 // the waypoint that was passed last
	metWall := false
	arrival := math.Inf(1)
	for k := range steps {
		time, from := float64(k)*timeStep, pose.Pos()
		command := s.command(c, time, pose, passed)
		if k == 0 {
			t.firstCommand = command
		}
		// A time step is two ticks.
		early := spec.Limit(velocity, command)
		velocity = spec.Limit(early, command)
		pose = pose.Arc((early.Speed+velocity.Speed)*robot.Tick, (early.Turn+velocity.Turn)*robot.Tick)
		// The path itself is known to be clear of walls.
		leavesPath := c.duration > 0 && c.speed != 0
		if leavesPath && s.obstructed(pose.Pos(), time >= c.duration) {
			if !metWall {
				t.cost += wallCost * math.Abs(velocity.Speed) / spec.MaxSpeed / (1 + time)
			}
			metWall = true
			pose.X, pose.Y = from.X, from.Y
			velocity.Speed = 0
		}
		for passed+1 < len(s.waypoints) && s.waypoints[passed+1].Dist(pose.Pos()) < s.waypoints[passed].Dist(pose.Pos()) {
			passed++
		}
		t.points = append(t.points, pose.Pos())
		t.cost += s.timeToGo(pose, passed) / float64(steps)
		if time <= arrival+timeAtGoal {
			t.collisionCost += s.risk(k, from, pose.Pos())
		}
		if len(s.Path) > 1 && pose.Pos().Dist(s.Path[len(s.Path)-1]) < goalTolerance*spec.Radius {
			arrival = min(arrival, time+timeStep)
		}
	}
	t.collisionCost *= s.Settings.Caution * timeStep / (1 + s.Waited/s.Settings.Horizon/halvingHorizons)
	t.cost += t.collisionCost
	return t
}

// command returns what a candidate does at a time and a pose. Its second part is a plain
// form of pure pursuit, from the waypoint that was passed last.
func (s *simulator) command(c candidate, time float64, pose geom.Pose, passed int) robot.Command {
	const (
		maxHeadingError = 1.3 // rad; beyond this the first part only turns
		lookaheadShare  = 0.7 // of Settings.Lookahead
	)
	if time < c.duration {
		headingError := geom.Wrap(c.heading - pose.Theta)
		return robot.Command{Speed: c.speed * alignment(headingError/maxHeadingError), Turn: Face(s.Spec, headingError).Turn}
	}
	last := len(s.waypoints) - 1
	goal := min(passed+int(lookaheadShare*s.Settings.Lookahead/s.spacing)+1, last)
	offset := s.waypoints[goal].Sub(pose.Pos())
	if goal == last && offset.Len() < arrivalTolerance*s.Spec.Radius {
		return robot.Command{}
	}
	bearing := geom.Wrap(offset.Angle() - pose.Theta)
	speed := min(c.pathSpeed*s.Spec.MaxSpeed, approachSpeed(offset.Len()+float64(last-goal)*s.spacing, s.Spec.MaxAccel))
	return robot.Command{Speed: speed * alignment(bearing), Turn: Face(s.Spec, bearing).Turn}
}

// obstructed reports whether the robot cannot be at a point. While it returns to the path
// it may come one cell closer to a wall, since the real controller steers better than this one.
func (s *simulator) obstructed(p geom.Vec, returning bool) bool {
	c, minClearance := s.Grid.Lattice().Cell(p), s.minClearance
	if returning {
		minClearance -= s.Grid.Resolution()
	}
	return s.Grid.Clearance(c) < minClearance || s.Grid.At(c) != mapping.Free && p.Dist(s.Pose.Pos()) > s.Spec.Radius
}

// timeToGo estimates the time from a pose to the last waypoint, at top speed.
func (s *simulator) timeToGo(pose geom.Pose, passed int) float64 {
	last := len(s.waypoints) - 1
	goal := min(passed+int(s.Settings.Lookahead/s.spacing), last)
	return (s.waypoints[goal].Dist(pose.Pos()) + float64(last-goal)*s.spacing) / s.Spec.MaxSpeed
}

// risk rates time step k, from one point to another. It is about 1 for a touch that
// is certain now, and falls with the gap, in standard deviations, and with time.
func (s *simulator) risk(k int, from, to geom.Vec) float64 {
	const (
		cutoffSigmas, spreadSigmas = 3.5, 3
		overlapGain                = 2   // the extra risk when the two centres meet
		decayTime                  = 0.5 // horizons
	)
	total := 0.0
	for _, f := range s.people {
		sigma := f.Doubts[k+1] + s.Settings.PeopleGap/2
		contact := s.Spec.Radius + f.Radius
		closest := geom.Segment{A: f.Points[k].Sub(from), B: f.Points[k+1].Sub(to)}.Nearest(geom.Vec{})
		gap := closest.Len() - contact
		if gap > cutoffSigmas*sigma {
			continue
		}
		// As sigma grows, the same probability is spread over more ground.
		peak := contact / (contact + spreadSigmas*sigma)
		if gap > 0 {
			total += peak * math.Exp(-gap*gap/(2*sigma*sigma))
		} else {
			total += peak * (1 - overlapGain*gap/contact)
		}
	}
	return total * math.Exp(-float64(k)*timeStep/(decayTime*s.Settings.Horizon))
}
