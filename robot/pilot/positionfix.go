package pilot

import (
	"math"

	"gridrover/geom"
	"gridrover/robot/pilot/navigation"
)

// deliveryDistance is how near to a customer, in metres, the robot must truly be.
const deliveryDistance = 0.25

// Unsure is the reason for giving up on a customer whom the robot reaches, but not with certainty.
const Unsure = "the robot cannot be sure enough of its position there"

// SureToBeAt reports whether the robot is near enough to a customer at a point, wherever it is
// within the uncertainty of its pose. With an estimator that does not know that, the pose alone decides.
func (c *Context) SureToBeAt(customer geom.Vec) bool {
	const sigmas, directions = 2.5, 16
	major, minor, axis := c.Belief.CovarianceOnMap().Ellipse()
	for i := range directions {
		unit := geom.Polar(sigmas, 2*math.Pi*float64(i)/directions)
		offset := axis.Scale(unit.X * math.Sqrt(major)).Add(axis.Perp().Scale(unit.Y * math.Sqrt(max(minor, 0))))
		if c.Belief.Pose.Pos().Add(offset).Dist(customer) > deliveryDistance {
			return false
		}
	}
	return true
}

// setGoalForFix sends the robot to where its lidar reaches a wall that would lower the uncertainty
// of its pose. It reports false if there is no such place, or if the robot is there already.
func (c *Context) setGoalForFix() bool {
	const (
		// The robot goes to within this share of its lidar's range of the wall.
		rangeShare = 0.75
		// A wall that lies along the direction of the largest uncertainty counts as further off, by up to 1/minFacing.
		minFacing = 0.3
	)
	grid, here := c.Belief.Grid, c.Belief.Pose.Pos()
	variance, _, axis := c.Belief.CovarianceOnMap().Ellipse()
	var best geom.Vec
	minCost := math.Inf(1)
	for _, wall := range grid.Walls() {
		surface, ok := grid.Nearest(wall)
		if cost := wall.Dist(here) / max(math.Abs(surface.Facing.Dot(axis)), minFacing); ok && cost < minCost {
			best, minCost = wall, cost
		}
	}
	// The wall may be a standard deviation further off than it seems.
	distance := best.Dist(here) - max(rangeShare*c.Spec.Lidar.Range-math.Sqrt(variance), c.Spec.Lidar.Range/2)
	reach, canMove := c.Navigator.Reach()
	if math.IsInf(minCost, 1) || distance <= 0 || !canMove {
		return false
	}
	cell, ok := reach.Nearest(here.Add(best.Sub(here).Unit().Scale(distance)), distance/2)
	if ok {
		c.Navigator.SetGoal(grid.Lattice().Centre(cell), c.Spec.Radius)
	}
	return ok
}

// positionFix is the state of a delivery's trips to make sure of the pose.
type positionFix struct {
	underway bool
	// tries counts the trips made for one customer.
	customer, tries int
}

// start sets out for a fix, and reports whether one may help.
func (f *positionFix) start(c *Context, customer *Customer) bool {
	const maxTries = 3
	if f.customer != customer.ID {
		*f = positionFix{customer: customer.ID}
	}
	f.tries++
	f.underway = f.tries <= maxTries && c.setGoalForFix()
	if f.underway {
		c.Log(NewGoal, "Not sure of its position at %s: going to a wall, to check", customer.Label())
	}
	return f.underway
}

// step drives on towards the fix, and reports whether the trip goes on.
func (f *positionFix) step(c *Context) (progress navigation.Progress, busy bool) {
	if f.underway {
		progress = c.Navigator.Advance()
		f.underway = progress.Underway()
	}
	return progress, f.underway
}
