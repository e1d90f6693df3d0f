package pilot

import (
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/planning"
	"gridrover/planning/tour"
)

// serviceReach is how near, in metres, the robot must be able to get to a
// customer. A delivery counts within 0.25 m; the rest is left for error in the pose.
const serviceReach = 0.21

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

// planTour orders the customers that can be reached by the lengths of the real
// paths between them. It returns the indices of those that cannot.
func (p *Pilot) planTour() (t Tour, cutOff []int) { return p.planTourBy(tour.Shortest) }

func (p *Pilot) planTourBy(order func(dist [][]float64) tour.Route) (t Tour, cutOff []int) {
	flood, free := p.floodFromHere()
	var stops []Stop
	for i, c := range p.round.customers {
		if c.Status == Delivered {
			continue
		}
		if at, ok := p.servicePoint(c.At, reached(flood)); free && ok && c.failures < mostFailures {
			stops = append(stops, Stop{Customer: c.ID, At: at})
		} else {
			cutOff = append(cutOff, i)
		}
	}
	if len(stops) == 0 {
		return Tour{}, cutOff
	}

	costs := p.router.costs
	start, _ := p.foothold(costs)
	cells := []geom.Cell{start}
	for _, stop := range stops {
		cells = append(cells, p.grid.Lattice().Cell(stop.At))
	}
	route := order(distances(&p.router.flood, costs, cells))
	from := p.grid.Lattice().Centre(start)
	for _, i := range route.Order {
		stop := stops[i]
		stop.Leg, _ = p.route(costs, from, stop.At) // The flood has shown that there is one.
		t.Stops, from = append(t.Stops, stop), stop.At
	}
	t.Optimal = route.Optimal
	return t, cutOff
}

// servicePoint returns where to stand to deliver to a point, among the cells
// that pass a test. There is none for a point that is not on free ground.
func (p *Pilot) servicePoint(customer geom.Vec, test func(geom.Cell) bool) (geom.Vec, bool) {
	own := p.grid.Lattice().Cell(customer)
	if p.grid.At(own) != mapping.Free {
		return geom.Vec{}, false
	}
	c, ok := p.nearestCell(customer, serviceReach, test)
	if c == own && p.grid.Clearance(c) > p.tariff().berth+p.grid.Resolution() {
		return customer, ok
	}
	return p.grid.Lattice().Centre(c), ok
}

// distances returns the length of the shortest path between each two cells.
func distances(flood *planning.Flood, costs *planning.Costmap, cells []geom.Cell) [][]float64 {
	lengths := make([][]float64, len(cells))
	for i := range cells {
		lengths[i] = make([]float64, len(cells))
		if i > 0 {
			flood.Fill(costs, cells[i], cells[:i]...)
		}
		for j := range i {
			lengths[i][j] = flood.Length(cells[j])
			lengths[j][i] = lengths[i][j]
		}
	}
	return lengths
}
