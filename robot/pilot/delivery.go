package pilot

import (
	"fmt"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/robot"
)

const (
	// mostFailures is how many trips to a customer may fail before it counts as cut off.
	mostFailures = 4
	// reviewEvery is how often, in seconds, a robot with nowhere to go thinks again.
	reviewEvery = 2.0

	inAWall = "it is in a wall, or too close to one"
)

// round is the state of the deliveries.
type round struct {
	customers []Customer
	lastID    int
	// settled are the customers whose status the latest step made final.
	settled []Customer
	tour    Tour
	// stale is set when the tour must be planned again.
	stale bool
	// reviewAt is when to check the tour, or the lack of one, again.
	reviewAt float64
	inquiry  inquiry
}

// deliver drives the tour on for one tick. It reports false when no customer is
// left that can be served.
func (p *Pilot) deliver() (command robot.Command, busy bool) {
	r := &p.round
	if p.now >= r.reviewAt {
		r.reviewAt = p.now + reviewEvery
		r.stale = r.stale || p.tourOutdated()
	}
	if r.stale {
		p.reorder()
	}
	if len(r.tour.Stops) == 0 {
		return p.inquire()
	}

	p.phase = Delivering
	stop := r.tour.Stops[0]
	i, _ := r.find(stop.Customer)
	customer := &r.customers[i]
	if !p.trip.active || p.trip.goal != stop.At {
		p.decided(NewGoal, "Heading for %s, first on a tour of %.1f m", customer.Label(), r.tour.Length())
		// Stop nearer to the mark, the further the mark is from the customer.
		p.setOut(stop.At, max(min(p.spec.Radius/3, 0.06)-stop.At.Dist(customer.At)/5, 0.02))
	}
	command, state, note := p.travel()
	switch state {
	case underway:
		p.status = fmt.Sprintf("Delivering to %s, %.1f m away, %s%s", customer.Label(), p.trip.path.Length(), more(len(r.tour.Stops)-1), note)
		r.stale = len(r.tour.Stops) > 1 && p.trip.detour > 6*p.spec.Radius
	case arrived:
		if p.redrawing {
			p.status = "Redrawing the map, to be sure of the place"
			break
		}
		p.settle(customer, Delivered, "")
		p.status = "Delivered to " + customer.Label()
		// What is left of a shortest route is the shortest route through the rest.
		r.tour.Stops, p.trip = r.tour.Stops[1:], trip{}
		r.stale = len(r.tour.Stops) == 0
	case failed:
		if len(p.trip.snags) > 0 || len(p.trip.path) == 0 {
			customer.failures++
		}
		r.stale, p.trip = true, trip{}
	}
	return command, true
}

// tourOutdated reports whether a leg has become blocked, or a customer
// who is not on the tour might now be reached.
func (p *Pilot) tourOutdated() bool {
	r := &p.round
	if len(r.tour.Stops) == 0 {
		return r.count(Delivered) < len(r.customers)
	}
	if len(r.tour.Stops) > 1 && p.trip.path.Length() > 1.1*r.tour.Stops[0].Leg.Length()+6*p.spec.Radius {
		return true
	}
	return slices.ContainsFunc(r.tour.Stops[1:], func(s Stop) bool { return !p.passable(s.Leg) })
}

// reorder plans the tour afresh.
func (p *Pilot) reorder() {
	r := &p.round
	r.stale = false
	var cutOff []int
	r.tour, cutOff = p.planTour()
	for _, stop := range r.tour.Stops {
		i, _ := r.find(stop.Customer)
		c := &r.customers[i]
		c.Status, c.Time, c.Reason, c.abandoned = Pending, 0, "", false
		r.inquiry = inquiry{}
	}
	for _, i := range cutOff {
		if c := &r.customers[i]; c.Status == Pending && p.inWall(c.At) {
			p.settle(c, Unreachable, inAWall)
		}
	}
}

// inWall reports whether firm walls alone keep the robot from serving a point.
func (p *Pilot) inWall(customer geom.Vec) bool {
	lattice := p.grid.Lattice()
	if own := lattice.Cell(customer); p.grid.At(own) != mapping.Free {
		wall, near := p.grid.Nearest(customer)
		return p.grid.Firm(own) || p.grid.At(own) == mapping.Unknown && near && wall.Point.Dist(customer) < p.spec.Radius &&
			p.grid.Firm(lattice.Cell(wall.Point.Sub(wall.Facing.Scale(p.grid.Resolution()/2))))
	}
	_, fits := p.hopefulMap().near(customer)
	return !fits
}

func more(stops int) string {
	if stops == 0 {
		return "the last stop"
	}
	return fmt.Sprintf("then %d more", stops)
}
