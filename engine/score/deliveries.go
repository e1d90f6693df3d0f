package score

import (
	"fmt"
	"math"

	"gridrover/engine/record"
	"gridrover/geom"
	"gridrover/robot"
	"gridrover/robot/pilot"
)

// FalseDelivery is a report of a delivery that the robot made from the wrong place.
type FalseDelivery struct {
	Customer geom.Vec
	// Time is when the report was made, and Distance how far the robot truly was from the customer.
	Time, Distance float64
}

// FalseDeliveries are those of a run, oldest first.
type FalseDeliveries []FalseDelivery

// Of reports whether a customer who counts as delivered was wrongly served, and if so says how.
func (list FalseDeliveries) Of(c pilot.Customer) (reason string, wrong bool) {
	for _, f := range list {
		if c.Status == pilot.Delivered && f.Customer == c.At && math.Abs(f.Time-c.Time) < robot.Tick/2 {
			return fmt.Sprintf("the robot was truly %.2f m away", f.Distance), true
		}
	}
	return "", false
}

// Summarise returns what a summary says of some customers. One who was wrongly served
// keeps the status that the robot reported, and gets a reason.
func (list FalseDeliveries) Summarise(customers []pilot.Customer) []record.Customer {
	summaries := make([]record.Customer, len(customers))
	for i, c := range customers {
		summaries[i] = record.NewCustomer(c)
		if reason, wrong := list.Of(c); wrong {
			summaries[i].Reason = reason
		}
	}
	return summaries
}
