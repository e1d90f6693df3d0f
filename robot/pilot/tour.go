package pilot

import (
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/planning"
	"gridrover/planning/tour"
	"gridrover/robot/pilot/navigation"
)

// serviceDistance is how near, in metres, the robot must be able to get to a
// customer. The rest of deliveryDistance is left for error in the pose.
const serviceDistance = 0.21

// Tour is the order in which the waiting customers will be visited.
type Tour struct {
	Stops []Stop
	// Optimal is set when no other order is shorter. Beyond tour.MaxExact
	// customers the order is a good one, but not proven the best.
	Optimal bool
}

// Stop is one visit of a tour.
type Stop struct {
	// Customer is the ID of the customer.
	Customer int
	// At is where the robot will stand: at the customer, or as near as it fits.
	At geom.Vec
	// Leg is the way there from the stop before, as planned.
	Leg planning.Path
}

// Length returns the length of all the legs.
func (t Tour) Length() float64 {
	length := 0.0
	for _, stop := range t.Stops {
		length += stop.Leg.Length()
	}
	return length
}

// planTour puts the waiting customers in order, by the lengths of the real paths between
// them. It also returns those that cannot be reached.
func planTour(c *Context, order func(lengths [][]float64) tour.Route) (t Tour, cutOff []Customer) {
	lattice := c.Belief.Grid.Lattice()
	reach, canMove := c.Navigator.Reach()
	var stops []Stop
	cells := []geom.Cell{reach.Start}
	for _, customer := range c.orders.customers {
		if customer.Status == Delivered {
			continue
		}
		at, ok := geom.Vec{}, false
		if canMove && customer.failures < maxFailures {
			at, ok = c.servicePoint(reach, customer.At)
		}
		if ok {
			stops = append(stops, Stop{Customer: customer.ID, At: at})
			cells = append(cells, lattice.Cell(at))
		} else {
			cutOff = append(cutOff, customer)
		}
	}
	if len(stops) == 0 {
		return Tour{}, cutOff
	}
	route := order(reach.Distances(cells))
	from := lattice.Centre(reach.Start)
	for _, i := range route.Order {
		stops[i].Leg = reach.Path(from, stops[i].At)
		t.Stops = append(t.Stops, stops[i])
		from = stops[i].At
	}
	t.Optimal = route.Optimal
	return t, cutOff
}

// SetGoalAtCustomer gives the navigator the goal from which a customer at a point can be served.
// It reports false, and changes nothing, if no path leads there.
func (c *Context) SetGoalAtCustomer(customer geom.Vec) bool {
	reach, ok := c.Navigator.Reach()
	if !ok {
		return false
	}
	stop, ok := c.servicePoint(reach, customer)
	if ok {
		c.setGoalAt(stop, customer)
	}
	return ok
}

// servicePoint returns where to stand to serve a point. There is none for a point that is not on free ground.
func (c *Context) servicePoint(reach navigation.Reach, customer geom.Vec) (geom.Vec, bool) {
	grid := c.Belief.Grid
	own := grid.Lattice().Cell(customer)
	if grid.At(own) != mapping.Free {
		return geom.Vec{}, false
	}
	cell, ok := reach.Nearest(customer, serviceDistance)
	if cell == own && grid.Clearance(cell) > c.Navigator.InscribedRadius()+grid.Resolution() {
		return customer, ok
	}
	return grid.Lattice().Centre(cell), ok
}

// setGoalAt sends the robot to a customer's service point. The further that is from
// the customer, the more exactly the robot must stop on it.
func (c *Context) setGoalAt(stop, customer geom.Vec) {
	const (
		distancePerTolerance = 5
		minTolerance         = 0.02 // m
	)
	c.Navigator.SetGoal(stop, max(c.goalTolerance()-stop.Dist(customer)/distancePerTolerance, minTolerance))
}
