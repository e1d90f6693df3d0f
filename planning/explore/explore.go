// Package explore decides which frontier to look at next, and from where.
package explore

import (
	"cmp"
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/frontier"
	"gridrover/param"
	"gridrover/planning"
	"gridrover/registry"
	"gridrover/robot"
)

// Option is one way to learn more: a place to go, to look at a frontier.
type Option struct {
	// Frontier is the index of the frontier among those that were surveyed.
	Frontier int
	// Target is a point of the frontier, and Viewpoint a reachable point that can see it.
	Target, Viewpoint geom.Vec
	// Distance is the length of the shortest path to the viewpoint.
	Distance float64
	// Peek is set if the viewpoint is far from the target, so that it may well not clear it.
	Peek bool
	// Provisional is set if the explorer wants to be asked again on the way, as the map grows.
	Provisional bool
	// Pocket is set if the unknown behind it is thought to end soon, so that it is best dealt with now.
	Pocket bool
}

// Choice is all that an explorer is told.
type Choice struct {
	Pose     geom.Pose
	Spec     robot.Spec
	Settings Settings
	Grid     *mapping.Grid
	Costs    *planning.Costmap
	// Area, unless it is empty, is the only part of the grid to plan in.
	Area geom.Bounds
	// Flood has measured the way from the robot to the options, and to all that is as near.
	Flood     *planning.Flood
	Frontiers []frontier.Frontier
	// Missed, unless it is nil, reports whether looking from afar has failed to clear a target.
	Missed func(target geom.Vec) bool
	// Wanted are points that the robot has business at, and knows no way to yet.
	Wanted []geom.Vec
	// Previous is what the explorer returned last time.
	Previous []Option
	// Options holds at least one.
	Options []Option
}

// Explorer returns the options that it means to take, in order. The robot sets out
// for the first, and then asks again. With none, the exploring is done.
type Explorer func(*Choice) []Option

// Explorers lists the explorers.
var Explorers = registry.Of[Explorer]{
	{Name: "tour", Value: byTour},
	{Name: "nearest", Value: nearest},
	{Name: "largest", Value: largest},
	{Name: "centroid", Value: centroid},
}

// cheapest returns the first option of least cost.
func (c *Choice) cheapest(cost func(Option) float64) []Option {
	return []Option{slices.MinFunc(c.Options, func(a, b Option) int { return cmp.Compare(cost(a), cost(b)) })}
}

// effort is the length of the way to an option. A turn counts as the distance that
// could be driven meanwhile, so that of two like frontiers the one ahead wins.
func (c *Choice) effort(o Option) float64 {
	return o.Distance + c.turning(o.Viewpoint)
}

// turning is the distance that could be driven in the time that it takes to face a point.
func (c *Choice) turning(to geom.Vec) float64 {
	return math.Abs(c.Pose.Frame().Local(to).Angle()) * c.Spec.MaxSpeed / c.Spec.MaxTurn
}

// nearest picks the frontier with the shortest path (Yamauchi, "A frontier-based
// approach for autonomous exploration", 1997).
func nearest(c *Choice) []Option {
	return c.cheapest(func(o Option) float64 { return c.effort(o) + c.swerving(o) })
}

// swerving is a toll for turning away from a goal that the robot had yet to reach. Without
// it, the robot would dither at a fork, as each arm's frontier recedes at the sight of it.
func (c *Choice) swerving(o Option) float64 {
	here := c.Pose.Pos()
	if len(c.Previous) == 0 || c.Previous[0].Viewpoint.Dist(here) < 2*c.Spec.Radius {
		return 0
	}
	against := -c.Previous[0].Viewpoint.Sub(here).Unit().Dot(o.Viewpoint.Sub(here).Unit())
	return max(against, 0) * desertion * c.Spec.Lidar.Range
}

// largest picks the longest frontier, wherever it is, and the nearest part of that.
func largest(c *Choice) []Option {
	const dwarfing = 1e6
	return c.cheapest(func(o Option) float64 { return c.effort(o) - dwarfing*float64(len(c.Frontiers[o.Frontier].Cells)) })
}

// centroid picks the frontier whose centroid is nearest as the crow flies, and goes
// there. A curved frontier's centroid may be in a wall or in the unknown, or have no
// view of it, so it searches outward from there for the first place that will do.
func centroid(c *Choice) []Option {
	const dwarfing = 1e6
	middle := func(o Option) geom.Vec { return c.Frontiers[o.Frontier].Centroid }
	o := c.cheapest(func(o Option) float64 { return dwarfing*middle(o).Dist(c.Pose.Pos()) + middle(o).Dist(o.Target) })[0]
	lattice, least := c.Grid.Lattice(), middle(o).Dist(o.Viewpoint)
	for cell := range lattice.Around(middle(o), least).Cells() {
		p := lattice.Centre(cell)
		if length := c.Flood.Length(cell); p.Dist(middle(o)) < least && !math.IsInf(length, 1) &&
			p.Dist(c.Pose.Pos()) > 2*c.Spec.Radius && p.Dist(o.Target) < c.Spec.Lidar.Range/2 && c.Grid.Sees(p, o.Target) {
			o.Viewpoint, o.Distance, least = p, length, p.Dist(middle(o))
		}
	}
	return []Option{o}
}

// Settings are the parameters of exploration.
type Settings struct {
	Explorer    string
	MinFrontier float64
	Retries     int
	Spare       float64
	// Extra holds the values of Parameters.
	Extra param.Values
}

// Parameters declares those of a registered explorer that has no fields in Settings.
var Parameters param.Keys

// Params declares the settings, with defaults that suit the robot.
func (s *Settings) Params(spec robot.Spec) param.List {
	return append(param.List{
		param.Choice(&s.Explorer, "explorer", Explorers[0].Name, Explorers.Names(), "How the robot chooses the next frontier."),
		param.Float(&s.MinFrontier, "explore.min_frontier", 1.5*spec.Radius, "m", 0, 5, "Shorter frontiers are ignored."),
		param.Float(&s.Spare, "tour.max_unexplored", 0.012, "", 0, 0.2, "The share of the floor that the tour explorer may leave unexplored, in small enclosed regions that need a long detour.").Formerly("tour.spare"),
		param.Int(&s.Retries, "explore.retries", 1, "", 0, 10, "How often the robot goes back to a frontier that it failed to clear."),
	}, Parameters.Bind(&s.Extra)...)
}
