package pilot

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/planning"
	"gridrover/planning/control"
	"gridrover/robot"
)

const (
	// replanEvery is how often, in seconds, a sound path is planned again, to
	// make use of what has been seen since.
	replanEvery = 3.0
	// stallTime is how long the robot may make no headway before it counts as
	// stuck, beyond the time for a half turn. Waiting for people counts at waitRate.
	stallTime = 2.0
	waitRate  = 0.15
	// backOffTime is how long it then backs off for, at most mostRecoveries times a trip.
	backOffTime    = 1.5
	mostRecoveries = 3
)

// trip is the journey to one goal. The zero value is no trip.
type trip struct {
	active bool
	goal   geom.Vec
	// tolerance is how near to the goal is near enough.
	tolerance float64
	path      planning.Path
	replanAt  float64
	// detour is how much longer the latest replanning made the way.
	detour float64

	// mark is where the robot last was when it made headway, and stalled how long ago.
	mark         geom.Vec
	stalled      float64
	backOffUntil float64
	// least is what was left of the path when the robot last got nearer, waited seconds ago.
	least, waited float64
	// snags are the places where it got stuck. Paths avoid them if they can.
	snags []geom.Vec
}

// progress is how a trip stands.
type progress int

const (
	underway progress = iota
	arrived
	// failed means that there is no path, or that the robot cannot get along it.
	failed
)

func (p *Pilot) setOut(goal geom.Vec, tolerance float64) {
	p.trip = trip{active: true, goal: goal, tolerance: tolerance, mark: p.pose.Pos()}
}

// travel drives the trip on for one tick. While it is underway, note is the end
// of a sentence that says what holds the robot up, if anything does.
func (p *Pilot) travel() (command robot.Command, state progress, note string) {
	t := &p.trip
	if p.pose.Pos().Dist(t.goal) <= t.tolerance {
		return command, arrived, ""
	}
	if p.bumped && p.now >= t.backOffUntil || t.stalled > stallTime+math.Pi/p.spec.MaxTurn {
		if len(t.snags) == mostRecoveries {
			return command, failed, ""
		}
		t.snags = append(slices.Clip(t.snags), p.pose.Frame().Apply(geom.V(p.spec.Radius, 0)))
		p.decided(Replan, "Stuck: backing off, to try a way round this spot")
		t.stalled, t.backOffUntil, t.replanAt = 0, p.now+backOffTime, 0
	}
	if p.now < t.backOffUntil {
		return p.backOff(), underway, " (stuck, backing off)"
	}
	if !p.keepPath() {
		return command, failed, ""
	}

	command, verdict := p.steer(p.situation())
	if t.waited += robot.Tick; t.least == 0 || t.path.Length() < t.least-2*p.spec.Radius || verdict == control.Passed && len(p.rollouts) == 0 {
		t.least, t.waited = t.path.Length(), 0
	}
	switch {
	case p.pose.Pos().Dist(t.mark) > p.spec.Radius/2:
		t.mark, t.stalled = p.pose.Pos(), 0
	case verdict == control.StoppedByMover:
		t.stalled += waitRate * robot.Tick
	default:
		t.stalled += robot.Tick
	}
	return command, underway, hindrance(verdict)
}

// steer asks the controller, and then the guard.
func (p *Pilot) steer(s *control.Situation) (robot.Command, control.Verdict) {
	wish := p.controller.Steer(s)
	command, verdict := control.Guard(s, wish)
	if verdict == control.StoppedByWall {
		p.rememberClose()
	}
	if p.steered, p.rollouts = true, s.Rollouts; s.Yielding {
		verdict = control.StoppedByMover
	}
	// Once at rest, it can always turn.
	if command.Speed == 0 && p.velocity.Speed == 0 && s.Yielding {
		command.Turn = wish.Turn
	}
	return command, verdict
}

func (p *Pilot) backOff() robot.Command {
	s := p.situation()
	command, _ := guardOrTurn(s, control.BackOff(s))
	return command
}

// guardOrTurn passes a wish through the guard. If that stops the robot, it still turns as wished.
func guardOrTurn(s *control.Situation, wish robot.Command) (robot.Command, control.Verdict) {
	command, verdict := control.Guard(s, wish)
	if command.Speed == 0 {
		command.Turn = wish.Turn
	}
	return command, verdict
}

// keepPath trims the path to what is left of it, and plans a new one if it is
// old or no longer safe. It reports whether there is a path.
func (p *Pilot) keepPath() bool {
	t := &p.trip
	t.detour = 0
	if len(t.path) > 0 {
		t.path = control.Remaining(t.path, p.pose.Pos(), 2*p.spec.Radius+p.spec.MaxSpeed*robot.Tick)
		astray := t.path[0].Dist(p.pose.Pos()) > 2*p.spec.Radius && p.now > t.replanAt-replanEvery+0.5
		if p.now < t.replanAt && !astray && p.passable(t.path) {
			return true
		}
	}
	path, err := p.planTrip()
	if err != nil {
		p.decided(Replan, "Dropped the goal: %v", err)
		return false
	}
	if len(t.path) > 0 {
		t.detour = path.Length() - t.path.Length()
		if math.Abs(t.detour) > 3*p.spec.Radius && !p.passable(t.path) {
			p.decided(Replan, "Replanned: a wall came into view on the path; the new one is %+.1f m", t.detour)
		} else if math.Abs(t.detour) > 6*p.spec.Radius {
			p.decided(Replan, "Replanned: another way has become better; it is %+.1f m", t.detour)
		}
	}
	t.path, t.replanAt = path, p.now+replanEvery
	return true
}

func (p *Pilot) planTrip() (planning.Path, error) {
	costs, lattice := p.costmap(), p.grid.Lattice()
	start, ok := p.foothold(costs)
	if !ok {
		return nil, planning.ErrStartBlocked
	}
	from := p.pose.Pos()
	if start != lattice.Cell(from) {
		from = lattice.Centre(start)
	}
	// Places to keep out of if there is another way. The costs are put back after,
	// since the router keeps them for as long as the grid stays the same.
	type price struct {
		cell geom.Cell
		cost planning.Cost
	}
	var raised []price
	shun := func(centre geom.Vec, radius float64) {
		for c := range lattice.Around(centre, radius).Cells() {
			if old := costs.At(c); old < planning.Blocked-1 && lattice.Centre(c).Dist(centre) <= radius {
				raised = append(raised, price{c, old})
				costs.Set(c, planning.Blocked-1)
			}
		}
	}
	defer func() {
		for _, old := range raised {
			costs.Set(old.cell, old.cost)
		}
	}()
	for _, snag := range p.trip.snags {
		shun(snag, p.spec.Radius)
	}
	for _, person := range p.people {
		if person.Standing {
			shun(person.At, person.Radius+p.spec.Radius+1.5*p.settings.Control.PeopleGap)
		}
	}
	path, err := p.search(costs, from, p.trip.goal)
	if err != nil {
		return nil, err
	}
	return p.centred(path), nil
}

func (p *Pilot) situation() *control.Situation {
	return &control.Situation{
		Spec: p.spec, Settings: p.settings.Control, Pose: p.pose, Velocity: p.velocity,
		Path: p.trip.path, Grid: p.grid, Obstacles: p.withFences(slices.Clip(p.obstacles)), People: p.people, Waited: p.trip.waited,
	}
}

func hindrance(v control.Verdict) string {
	switch v {
	case control.StoppedByMover:
		return " (giving way)"
	case control.StoppedByWall:
		return " (stopped: too close to a wall)"
	default:
		return ""
	}
}
