package pilot

import (
	"fmt"

	"gridrover/geom"
	"gridrover/robot/pilot/navigation"
)

// maxFailures is how many trips to one place may fail before the robot gives it up.
const maxFailures = 4

var noWayHome = Outcome{Result: Failed, Reason: "there is no way home"}

// homing is the state of the trip back to the start.
type homing struct {
	place    geom.Vec
	arrived  bool
	failures int
	// retryTime is when to try again, after a failure.
	retryTime float64
}

// Stranded reports whether the robot was to return to its start, and could not.
func (p *Pilot) Stranded() bool { return p.context().Stranded() }

// Stranded reports whether ReturnHomeIfAsked has given up.
func (c *Context) Stranded() bool { return c.home.failures >= maxFailures }

// ReturnHomeIfAsked drives back to the start for this tick, if the parameter return_home asks
// for that. It reports whether the robot is still on its way.
func (c *Context) ReturnHomeIfAsked() (activity Activity, busy bool) {
	h, tolerance := &c.home, c.goalTolerance()
	// Once it is home it stays there, until it is sent away again.
	h.arrived = c.Belief.Pose.Pos().Dist(h.place) <= tolerance || h.arrived && c.lastPhase == Waiting
	if h.arrived || c.Settings.ReturnHome != "yes" || c.Stranded() {
		return activity, false
	}
	if goal, ok := c.Navigator.Goal(); !ok || goal != h.place {
		c.Navigator.SetGoal(h.place, tolerance)
	}
	if c.now() < h.retryTime {
		return Activity{Phase: Returning}, true
	}
	progress := c.Navigator.Advance()
	if progress.State == navigation.Failed {
		h.fail(c)
		c.Navigator.Cancel()
		return Activity{Returning, "No way home: watching for one to open"}, true
	}
	return Activity{Returning, fmt.Sprintf("Going home, %.1f m away%s", progress.Remaining, progress.Note)}, true
}

// fail counts a failed trip. The tries are spread over the robot's patience.
func (h *homing) fail(c *Context) {
	h.failures++
	h.retryTime = c.now() + c.Settings.Patience/(maxFailures-1)
}

func (h *homing) succeed() { h.failures = 0 }

// goalTolerance returns how near the robot gets to a place that it must stop at.
func (c *Context) goalTolerance() float64 {
	const (
		tolerancesPerRadius = 3
		maxTolerance        = 0.06 // m
	)
	return min(c.Spec.Radius/tolerancesPerRadius, maxTolerance)
}
