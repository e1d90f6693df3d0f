package pilot

import "fmt"

// wait is what the robot does when its work is done. It keeps an eye out for new
// ground to explore, as when a box is taken from a doorway.
func (p *Pilot) wait() {
	r, e := &p.round, &p.exploration
	p.phase, p.trip = Waiting, trip{}
	switch lost := r.count(Unreachable); {
	case p.mission == Explore:
		p.status = "Everything within reach is mapped"
	case p.mission == Escape && p.escape.done:
		p.status = "Escaped"
	case p.mission == Escape:
		p.status = "There is no way out"
	case len(r.customers) == 0:
		p.status = "Waiting for a customer"
	case lost > 0:
		p.status = fmt.Sprintf("Delivered to %d of %d customers; %d cannot be reached", len(r.customers)-lost, len(r.customers), lost)
	default:
		p.status = "All delivered: waiting for the next customer"
	}
	// A way may reopen out of sight, so now and then the robot goes to look again.
	for i := range r.customers {
		if c := &r.customers[i]; c.abandoned && c.Reason != inAWall && p.now > c.abandonedAt+max(p.settings.Patience, 30) {
			c.abandoned, c.failures = false, 0
		}
	}
	if !e.spared && p.now >= e.idleUntil {
		p.resumeExploring()
	}
}

// resumeExploring sets out for a frontier, if one has come within reach.
func (p *Pilot) resumeExploring() bool {
	e := &p.exploration
	e.resumed, e.finished, e.idleUntil = true, false, p.now+reviewEvery
	if p.chooseFrontier(); !e.finished {
		p.phase = Exploring
	}
	return !e.finished
}
