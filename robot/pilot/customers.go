package pilot

import (
	"fmt"
	"slices"

	"gridrover/geom"
	"gridrover/planning/tour"
)

// Status is how a customer's delivery stands.
type Status string

// The statuses.
const (
	Pending   Status = "pending"
	Delivered Status = "delivered"
	// Unreachable customers become pending again if a way to them opens.
	Unreachable Status = "unreachable"
)

// Customer is a place to deliver to.
type Customer struct {
	// ID counts from 1, in the order given.
	ID     int
	Name   string
	At     geom.Vec
	Status Status
	// Time is when the customer was delivered to, or was found unreachable.
	Time float64
	// Reason says why the customer is unreachable.
	Reason string

	// failures counts the trips to the customer on which the robot got stuck.
	failures int
	// abandoned is set once the robot has stopped looking for a way to the customer.
	abandoned   bool
	abandonTime float64
}

// Label returns the customer's name, or else "customer" and the ID.
func (c Customer) Label() string {
	if c.Name != "" {
		return c.Name
	}
	return fmt.Sprintf("customer %d", c.ID)
}

// orders are the customers that the robot has been given.
type orders struct {
	customers []Customer
	lastID    int
	// settled are the customers whose status the latest step made final.
	settled []Customer
}

// Customers returns the customers, in the order given.
func (p *Pilot) Customers() []Customer { return slices.Clone(p.blackboard.orders.customers) }

// Settled returns the customers that the latest step delivered to or gave up on.
func (p *Pilot) Settled() []Customer { return p.blackboard.orders.settled }

// AddCustomer orders a delivery. It fails if tour.MaxStops are waiting already.
func (p *Pilot) AddCustomer(at geom.Vec, name string) error {
	o := &p.blackboard.orders
	if err := o.checkRoom(); err != nil {
		return err
	}
	o.lastID++
	o.customers = append(o.customers, Customer{ID: o.lastID, Name: name, At: at, Status: Pending})
	p.notify(ConditionsChanged)
	return nil
}

// MoveCustomer moves a customer, who then waits for a delivery again.
func (p *Pilot) MoveCustomer(id int, to geom.Vec) error {
	customer, err := p.blackboard.orders.find(id)
	if err == nil && customer.Status == Delivered {
		err = p.blackboard.orders.checkRoom()
	}
	if err != nil {
		return err
	}
	*customer = Customer{ID: id, Name: customer.Name, At: to, Status: Pending}
	p.notify(ConditionsChanged)
	return nil
}

// RemoveCustomer cancels a delivery.
func (p *Pilot) RemoveCustomer(id int) error {
	o := &p.blackboard.orders
	if _, err := o.find(id); err != nil {
		return err
	}
	o.customers = slices.DeleteFunc(o.customers, func(c Customer) bool { return c.ID == id })
	p.notify(CustomerRemoved)
	return nil
}

// Customers returns the customers, in the order given.
func (c *Context) Customers() []Customer { return slices.Clone(c.orders.customers) }

// ReportDelivered says that the robot is at a customer. A simulated run checks that against the truth.
func (c *Context) ReportDelivered(id int) { c.settle(id, Delivered, "") }

// ReportUnreachable says that the robot has given up on a customer, and why.
func (c *Context) ReportUnreachable(id int, reason string) { c.settle(id, Unreachable, reason) }

// settle gives a customer a final status. A customer who has been delivered to stays so.
func (c *Context) settle(id int, status Status, reason string) {
	customer, err := c.orders.find(id)
	if err != nil || customer.Status == status || customer.Status == Delivered {
		return
	}
	customer.Status, customer.Time, customer.Reason = status, c.now(), reason
	c.orders.settled = append(slices.Clip(c.orders.settled), *customer)
	if status == Delivered {
		c.Log(Delivery, "Delivered to %s", customer.Label())
	} else {
		c.Log(Delivery, "Gave up on %s: %s", customer.Label(), reason)
	}
}

func (o *orders) find(id int) (*Customer, error) {
	if i := slices.IndexFunc(o.customers, func(c Customer) bool { return c.ID == id }); i >= 0 {
		return &o.customers[i], nil
	}
	return nil, fmt.Errorf("there is no customer %d", id)
}

func (o *orders) count(status Status) (n int) {
	for _, c := range o.customers {
		if c.Status == status {
			n++
		}
	}
	return n
}

func (o *orders) checkRoom() error {
	if len(o.customers)-o.count(Delivered) >= tour.MaxStops {
		return fmt.Errorf("at most %d customers can wait at once", tour.MaxStops)
	}
	return nil
}
