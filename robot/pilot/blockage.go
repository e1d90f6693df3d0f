package pilot

import (
	"fmt"
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/robot"
	"gridrover/robot/pilot/navigation"
)

// blockageCheck is what a delivery does before it gives up on customers that no path
// leads to. The map may be out of date, or the way blocked only for now. So the robot
// goes to look at what is in the way, again and again until its patience ends.
type blockageCheck struct {
	state checkState
	// customer is the ID of the one whose way is being looked at, or was last.
	customer int
	// blockage is what to look at, and watchedFor how long the robot has done so.
	blockage   geom.Vec
	watchedFor float64
	// giveUpTime is zero until the first look.
	giveUpTime float64
	// looks counts the looks so far, and viewpoints are where the latest few were from.
	looks      int
	viewpoints []geom.Vec
}

type checkState int

const (
	betweenLooks checkState = iota
	// The robot gives up only after a look at the likeliest place of the blockage.
	lookingAtLikeliest
	lookingElsewhere
)

// step carries the check on for one tick. It reports false when the robot has given up
// on every customer who is cut off.
func (k *blockageCheck) step(c *Context) (activity Activity, busy bool) {
	const watchTime = 4.0 // s at one viewpoint
	if _, err := c.orders.find(k.customer); k.state == betweenLooks || err != nil {
		k.startNextLook(c)
	}
	if k.state == betweenLooks {
		return activity, false
	}
	customer, _ := c.orders.find(k.customer)
	e, grid := &c.exploration, c.Belief.Grid
	if c.now() >= e.idleUntil && (!e.optional || grid.At(grid.Lattice().Cell(customer.At)) == mapping.Unknown) {
		if activity, resumed := e.resume(c); resumed {
			k.state = betweenLooks
			return activity, true
		}
	}
	if progress := c.Navigator.Advance(); progress.Underway() {
		return Activity{Delivering, fmt.Sprintf("No way to %s: going to look again, %.1f m away%s", customer.Label(), progress.Remaining, progress.Note)}, true
	}
	c.Navigator.Cancel()
	if k.giveUpTime == 0 {
		k.giveUpTime = c.now() + c.Settings.Patience
	}
	c.Navigator.LookAt(k.blockage)
	k.watchedFor += robot.Tick
	if k.watchedFor >= watchTime {
		k.endLook(c, customer)
	}
	return Activity{Delivering, fmt.Sprintf("No way to %s: watching for one to open", customer.Label())}, true
}

// endLook gives up on the customer, if the robot's patience has ended.
func (k *blockageCheck) endLook(c *Context, customer *Customer) {
	customer.abandoned = k.state == lookingAtLikeliest && (customer.Status == Unreachable || c.now() >= k.giveUpTime)
	customer.abandonTime = c.now()
	k.state = betweenLooks
	switch {
	case !customer.abandoned || customer.Status != Pending:
	case customer.failures >= maxFailures:
		c.ReportUnreachable(customer.ID, "the robot keeps getting stuck on the way")
	default:
		c.ReportUnreachable(customer.ID, "no way leads there")
	}
}

// startNextLook sets out to look at the way to the next customer in turn, if there is one.
func (k *blockageCheck) startNextLook(c *Context) {
	const maxViewpoints = 8
	waiting := slices.DeleteFunc(c.Customers(), func(c Customer) bool { return c.Status == Delivered || c.abandoned })
	if len(waiting) == 0 {
		*k = blockageCheck{viewpoints: k.viewpoints, looks: k.looks}
		return
	}
	next := max(slices.IndexFunc(waiting, func(c Customer) bool { return c.ID > k.customer }), 0)
	customer := waiting[next]
	k.state, k.customer = lookingAtLikeliest, customer.ID
	k.blockage, k.watchedFor = customer.At, 0
	c.Navigator.Cancel()
	reach, ok := c.Navigator.Reach()
	if !ok {
		return
	}
	// The likeliest place may be the wrong one, so every other look is from somewhere new.
	k.looks++
	likeliest, ok := reach.Blockage(staticMap(c), customer.At, serviceDistance)
	if ok && k.looks%2 == 0 {
		k.state = lookingElsewhere
	}
	viewpoint := likeliest.Viewpoint
	if ok && k.state == lookingAtLikeliest {
		k.blockage = likeliest.At
	} else {
		viewpoint, ok = k.newViewpoint(c, reach, customer.At)
	}
	if ok {
		k.viewpoints = append(slices.Clip(k.viewpoints[max(len(k.viewpoints)-maxViewpoints+1, 0):]), viewpoint)
		c.Log(NewGoal, "No way to %s: going to look again at what blocks it", customer.Label())
		c.Navigator.SetGoal(viewpoint, c.Spec.Radius)
	}
}

// newViewpoint returns a reachable place that is near a point, clear of walls, and away from
// the latest viewpoints. A closed door can be anywhere in the walls around the point.
func (k *blockageCheck) newViewpoint(c *Context, reach navigation.Reach, near geom.Vec) (viewpoint geom.Vec, ok bool) {
	const (
		clearanceGain = 2 // metres of distance that a metre of clearance is worth
		repeatPenalty = 4 // times the spacing of viewpoints
	)
	grid, spacing := c.Belief.Grid, c.Spec.Lidar.Range/2
	minCost := math.Inf(1)
	for cell := range grid.Bounds().Cells() {
		at := grid.Lattice().Centre(cell)
		cost := at.Dist(near) - clearanceGain*grid.Clearance(cell)
		if cost >= minCost || !reach.Contains(cell) {
			continue
		}
		if slices.ContainsFunc(k.viewpoints, func(old geom.Vec) bool { return old.Dist(at) < spacing && grid.Sees(old, at) }) {
			cost += repeatPenalty * spacing
		}
		if cost < minCost {
			viewpoint, minCost, ok = at, cost, true
		}
	}
	return viewpoint, ok
}

// SetGoalAtBlockage gives the navigator a goal with a view of what most likely blocks the way
// to a customer at a point. It reports false, and changes nothing, if only static walls do.
func (c *Context) SetGoalAtBlockage(customer geom.Vec) bool {
	reach, ok := c.Navigator.Reach()
	if !ok {
		return false
	}
	blockage, ok := reach.Blockage(staticMap(c), customer, serviceDistance)
	if ok {
		c.Navigator.SetGoal(blockage.Viewpoint, c.Spec.Radius)
	}
	return ok
}
