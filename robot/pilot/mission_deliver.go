package pilot

import (
	"fmt"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/planning/tour"
	"gridrover/robot/pilot/navigation"
	"gridrover/robot/pilot/perception"
)

const (
	inAWall = "it is in a wall, or too close to one"
	// A path that grows by more than maxDetourRadii may change the best order.
	maxDetourRadii = 6
)

// delivery is the mission Deliver.
type delivery struct {
	tour Tour
	// stale is set when the tour must be planned again.
	stale bool
	// reviewTime is when to check the tour, or the lack of one, again.
	reviewTime float64
	check      blockageCheck
	fix        positionFix
}

func newDelivery(Config) Behaviour { return new(delivery) }

func (d *delivery) Step(c *Context) Activity {
	if activity, busy := c.Explore(); busy {
		return activity
	}
	if progress, busy := d.fix.step(c); busy {
		return Activity{Delivering, fmt.Sprintf("Going to a wall to make sure of its position, %.1f m away%s", progress.Remaining, progress.Note)}
	}
	if c.now() >= d.reviewTime {
		d.reviewTime = c.now() + reviewPeriod
		d.stale = d.stale || d.tourOutdated(c)
	}
	if d.stale {
		d.replanTour(c)
	}
	if len(d.tour.Stops) > 0 {
		return Activity{Delivering, d.driveToNextStop(c)}
	}
	if activity, busy := d.check.step(c); busy {
		return activity
	}
	if activity, busy := c.ReturnHomeIfAsked(); busy {
		return activity
	}
	return d.wait(c)
}

// driveToNextStop drives the tour on for one tick, and returns the status.
func (d *delivery) driveToNextStop(c *Context) (status string) {
	stop := d.tour.Stops[0]
	customer, _ := c.orders.find(stop.Customer) // Removing a customer empties the tour.
	if goal, ok := c.Navigator.Goal(); !ok || goal != stop.At {
		c.Log(NewGoal, "Heading for %s, first on a tour of %.1f m", customer.Label(), d.tour.Length())
		c.setGoalAt(stop.At, customer.At)
	}
	progress := c.Navigator.Advance()
	switch {
	case progress.Underway():
		d.stale = len(d.tour.Stops) > 1 && progress.Detour > maxDetourRadii*c.Spec.Radius
		return fmt.Sprintf("Delivering to %s, %.1f m away, %s%s", customer.Label(), progress.Remaining, stopsAfter(len(d.tour.Stops)-1), progress.Note)
	case progress.State == navigation.Failed:
		// A path that has only become blocked is no sign that the customer is hard to reach.
		if progress.Reason != navigation.PathBlocked {
			customer.failures++
		}
		d.stale = true
	case progress.State == navigation.Arrived && c.Belief.State == perception.Redrawing:
		return "Redrawing the map, to be sure of the place"
	case progress.State == navigation.Arrived && !c.SureToBeAt(customer.At):
		if d.fix.start(c, customer) {
			return "Not sure of its position at " + customer.Label()
		}
		// The customer stays off the tour until the robot next retries those that it gave up on.
		customer.failures, customer.abandoned, customer.abandonTime = maxFailures, true, c.now()
		c.ReportUnreachable(customer.ID, Unsure)
		d.fix, d.stale = positionFix{}, true
	case progress.State == navigation.Arrived:
		c.ReportDelivered(customer.ID)
		status = "Delivered to " + customer.Label()
		// What is left of a shortest route is the shortest route through the rest.
		d.tour.Stops = d.tour.Stops[1:]
		d.stale = len(d.tour.Stops) == 0
	}
	c.Navigator.Cancel()
	return status
}

func stopsAfter(stops int) string {
	if stops == 0 {
		return "the last stop"
	}
	return fmt.Sprintf("then %d more", stops)
}

// tourOutdated reports whether a leg has become blocked or much longer, or a customer
// who is not on the tour might now be reached.
func (d *delivery) tourOutdated(c *Context) bool {
	const maxGrowth = 1.1 // of the leg's length
	stops := d.tour.Stops
	if len(stops) == 0 {
		return c.orders.count(Delivered) < len(c.orders.customers)
	}
	if len(stops) > 1 && c.Navigator.View().Path.Length() > maxGrowth*stops[0].Leg.Length()+maxDetourRadii*c.Spec.Radius {
		return true
	}
	return slices.ContainsFunc(stops[1:], func(s Stop) bool { return !c.Navigator.Passable(s.Leg) })
}

// replanTour plans the tour afresh, and gives up on the customers who are in walls.
func (d *delivery) replanTour(c *Context) {
	var cutOff []Customer
	d.tour, cutOff = planTour(c, tour.Shortest)
	d.stale = false
	for _, stop := range d.tour.Stops {
		customer, _ := c.orders.find(stop.Customer)
		*customer = Customer{ID: customer.ID, Name: customer.Name, At: customer.At, Status: Pending, failures: customer.failures}
		d.check = blockageCheck{}
	}
	for _, customer := range cutOff {
		if customer.Status == Pending && isInWall(c, customer.At) {
			c.ReportUnreachable(customer.ID, inAWall)
		}
	}
}

// isInWall reports whether static walls alone keep the robot from serving a point.
func isInWall(c *Context, point geom.Vec) bool {
	grid := c.Belief.Grid
	cell := grid.Lattice().Cell(point)
	switch {
	case grid.At(cell) == mapping.Free:
		return !staticMap(c).Fits(point, serviceDistance)
	case grid.StaticWall(cell):
		return true
	case grid.At(cell) == mapping.Occupied:
		return false
	}
	// The inside of a wall is unknown, so this looks for its surface.
	surface, near := grid.Nearest(point)
	behindSurface := surface.Point.Sub(surface.Facing.Scale(grid.Resolution() / 2))
	return near && surface.Point.Dist(point) < c.Spec.Radius && grid.StaticWall(grid.Lattice().Cell(behindSurface))
}

// staticMap returns the map with only the walls that have always been there.
func staticMap(c *Context) navigation.OptimisticMap {
	return c.Navigator.OptimisticMap(func(cell geom.Cell) bool { return !c.Belief.Grid.StaticWall(cell) })
}

// wait is Context.Wait for a robot that has done all that it can.
func (d *delivery) wait(c *Context) Activity {
	// A way may open again out of sight, so now and then the robot goes to look.
	const minRetryDelay = 30 // s
	customers := c.orders.customers
	for i := range customers {
		customer := &customers[i]
		if customer.abandoned && customer.Reason != inAWall && c.now() > customer.abandonTime+max(c.Settings.Patience, minRetryDelay) {
			customer.abandoned, customer.failures = false, 0
		}
	}
	switch missed := c.orders.count(Unreachable); {
	case len(customers) == 0:
		return c.Wait("Waiting for a customer")
	case missed > 0:
		return c.Wait(fmt.Sprintf("Delivered to %d of %d customers; %d cannot be reached", len(customers)-missed, len(customers), missed))
	default:
		return c.Wait("All delivered: waiting for the next customer")
	}
}

// Handle has the tour planned again after anything that may change it.
func (d *delivery) Handle(_ *Context, event Event) {
	switch event {
	case Observed:
		return
	case Relocalised:
		d.check = blockageCheck{}
	case CustomerRemoved:
		d.tour = Tour{}
	default:
	}
	d.stale = true
}

func (d *delivery) Outcome(c *Context) Outcome {
	total, missed := len(c.orders.customers), c.orders.count(Unreachable)
	switch {
	case c.Stranded():
		return noWayHome
	case c.orders.count(Pending) > 0:
		return Outcome{}
	case missed > 0:
		return Outcome{Result: Failed, Reason: fmt.Sprintf("%d of %d customers cannot be reached", missed, total)}
	case total == 0:
		return Outcome{Result: Succeeded, Reason: "there is no customer to deliver to"}
	default:
		return Outcome{Result: Succeeded, Reason: "every customer is served"}
	}
}

func (d *delivery) Show(v *View) { v.Tour = d.tour }

func (d *delivery) Clone() Behaviour { return new(*d) }
