package pilot

import (
	"fmt"
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/planning"
	"gridrover/robot"
)

// watchTime is how long, in seconds, the robot watches from one lookout.
const watchTime = 4.0

// inquiry is the last resort before giving up on customers that no path leads
// to. The map may be out of date, or the way blocked only for now, so the robot
// goes to look at what is in the way, again and again until its patience ends.
type inquiry struct {
	// customer is the ID of the one whose way is being looked at, if active.
	customer int
	active   bool
	// obstacle is what to look at, and watched how long the robot has done so.
	obstacle geom.Vec
	watched  float64
	// giveUpAt is zero until the first look.
	giveUpAt float64
	// lookouts are the places looked from lately.
	lookouts []geom.Vec
	looks    int
	// roving is set while the robot looks elsewhere than at the likeliest place, where it will give up.
	roving bool
}

// inquire carries the inquiry on for one tick. It reports false when every
// customer who is cut off has been given up on.
func (p *Pilot) inquire() (command robot.Command, busy bool) {
	q := &p.round.inquiry
	if _, err := p.round.find(q.customer); (!q.active || err != nil) && !p.nextInquiry() {
		return command, false
	}
	i, _ := p.round.find(q.customer)
	c := &p.round.customers[i]
	p.phase = Delivering
	if p.now >= p.exploration.idleUntil && (!p.exploration.spared || p.grid.At(p.grid.Lattice().Cell(c.At)) == mapping.Unknown) {
		if p.resumeExploring() {
			q.active = false
			return command, true
		}
	}
	if p.trip.active {
		command, state, note := p.travel()
		if state == underway {
			p.status = fmt.Sprintf("No way to %s: going to look again, %.1f m away%s", c.Label(), p.trip.path.Length(), note)
			return command, true
		}
		p.trip = trip{}
	}
	if q.giveUpAt == 0 {
		q.giveUpAt = p.now + p.settings.Patience
	}
	p.status = fmt.Sprintf("No way to %s: watching for one to open", c.Label())
	command, _ = p.lookAt(q.obstacle)
	if q.watched += robot.Tick; q.watched >= watchTime {
		q.active, c.abandonedAt = false, p.now
		if c.abandoned = !q.roving && (c.Status == Unreachable || p.now >= q.giveUpAt); c.abandoned && c.Status == Pending {
			p.settle(c, Unreachable, c.excuse())
		}
	}
	return command, true
}

func (c *Customer) excuse() string {
	if c.failures >= mostFailures {
		return "the robot keeps getting stuck on the way"
	}
	return "no way leads there"
}

// nextInquiry sets out to look at the way to the next customer in turn, and
// reports whether there is one.
func (p *Pilot) nextInquiry() bool {
	q := &p.round.inquiry
	waiting := slices.DeleteFunc(p.Customers(), func(c Customer) bool { return c.Status == Delivered || c.abandoned })
	if len(waiting) == 0 {
		*q = inquiry{lookouts: q.lookouts, looks: q.looks}
		return false
	}
	c := waiting[max(slices.IndexFunc(waiting, func(c Customer) bool { return c.ID > q.customer }), 0)]
	q.customer, q.active, q.obstacle, q.watched, p.trip = c.ID, true, c.At, 0, trip{}
	flood, free := p.floodFromHere()
	if !free {
		return true
	}
	// The likeliest place may be the wrong one, so every other look is somewhere new.
	q.looks++
	lookout, obstacle, ok := p.blockage(p.hopefulMap(), flood, c.At)
	if q.roving = ok && q.looks%2 == 0; ok && !q.roving {
		q.obstacle = obstacle
	} else {
		lookout, ok = p.nearestLookout(flood, c.At)
	}
	if ok {
		const remembered = 8
		q.lookouts = append(slices.Clip(q.lookouts[max(len(q.lookouts)-remembered+1, 0):]), lookout)
		p.decided(NewGoal, "No way to %s: going to look again at what blocks it", c.Label())
		p.setOut(lookout, p.spec.Radius)
	}
	return true
}

// nearestLookout returns the roomy, reachable place nearest to a point, away from
// those looked from lately. A closed door can be anywhere in the walls around it.
func (p *Pilot) nearestLookout(flood *planning.Flood, to geom.Vec) (lookout geom.Vec, ok bool) {
	least, apart := math.Inf(1), p.spec.Lidar.Range/2
	for c := range p.grid.Bounds().Cells() {
		at := p.grid.Lattice().Centre(c)
		cost := at.Dist(to) - 2*p.grid.Clearance(c)
		if cost >= least || !reached(flood)(c) {
			continue
		}
		if slices.ContainsFunc(p.round.inquiry.lookouts, func(old geom.Vec) bool { return old.Dist(at) < apart && p.grid.Sees(old, at) }) {
			cost += 4 * apart
		}
		if cost < least {
			lookout, least, ok = at, cost, true
		}
	}
	return lookout, ok
}
