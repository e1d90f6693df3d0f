package main

import (
	"gridrover/robot/pilot"
	"gridrover/robot/pilot/navigation"
)

func init() {
	pilot.MissionTypes.Register("visit-first", pilot.MissionType{New: func(pilot.Config) pilot.Behaviour { return new(visitFirst) }, VisitsCustomers: true})
}

// visitFirst explores, and then serves the first customer only.
type visitFirst struct{ outcome pilot.Outcome }

func (m *visitFirst) Step(c *pilot.Context) pilot.Activity {
	if activity, busy := c.Explore(); busy {
		return activity
	}
	customers := c.Customers()
	if len(customers) == 0 || m.outcome.Result == pilot.Succeeded {
		return c.Wait("Nothing to do")
	}
	if _, hasGoal := c.Navigator.Goal(); !hasGoal && !c.SetOutFor(customers[0].At) {
		m.outcome = pilot.Outcome{Result: pilot.Failed, Reason: "no path leads to the first customer"}
		return c.Wait("Waiting for a way to open")
	}
	progress := c.Navigator.Advance()
	if progress.State == navigation.Arrived {
		c.ReportDelivered(customers[0].ID)
		m.outcome = pilot.Outcome{Result: pilot.Succeeded, Reason: "the first customer is served"}
	}
	if !progress.Underway() {
		c.Navigator.Cancel() // After a failure, the next step sets out again.
	}
	return pilot.Activity{Phase: pilot.Delivering, Status: "Going to " + customers[0].Label() + progress.Note}
}

func (m *visitFirst) Outcome(*pilot.Context) pilot.Outcome { return m.outcome }

func (m *visitFirst) Clone() pilot.Behaviour { return new(*m) }
