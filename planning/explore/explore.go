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
	// Peek is set for a distant view: the viewpoint is so far from the target that it may not clear it.
	Peek bool
	// Provisional is set if the explorer wants to be asked again on the way, as the map grows.
	Provisional bool
	// Pocket is set if the unknown region behind it seems to be enclosed, so that it is best explored now.
	Pocket bool
}

// Choice is all that an explorer is told. Points are in the frame of the grid.
type Choice struct {
	Pose     geom.Pose
	Spec     robot.Spec
	Settings Settings
	Grid     *mapping.Grid
	Costs    *planning.Costmap
	// Area, unless it is empty, is the only part of the grid to plan in.
	Area geom.Bounds
	// Flood has measured the path from the robot to the options, and to all that is as near.
	Flood     *planning.Flood
	Frontiers []frontier.Frontier
	// Missed, unless it is nil, reports whether distant views have failed to clear a target.
	Missed func(target geom.Vec) bool
	// Wanted are goals, such as customers, to which the robot knows no path yet.
	Wanted []geom.Vec
	// Previous is what the explorer returned last time.
	Previous []Option
	// Options holds at least one.
	Options []Option
}

// Explorer returns the options that it means to take, in order. The robot sets out
// for the first, and then asks again. It may move an option's Viewpoint to any point
// that Flood has reached. If it wants none, it may be offered other options, such as
// more distant ones; exploration ends when it wants none of those either.
//
// Runs are rewound, and several may go on at once. So an explorer must not change the
// Choice or keep any state: Previous is its only memory.
type Explorer func(*Choice) []Option

// Explorers lists the explorers. The first is the default. To add one, call
// Explorers.Register from an init function, and declare its parameters in [Parameters].
var Explorers = registry.Of[Explorer]{
	{Name: "tour", Value: byTour},
	{Name: "nearest", Value: nearest},
	{Name: "largest", Value: largest},
	{Name: "centroid", Value: centroid},
}

const (
	// primaryWeight is so large that the other term of a cost only breaks ties.
	primaryWeight = 1e6
	// arrivalDistance is how near a viewpoint must be for the robot to count as there, in robot radii.
	arrivalDistance = 2
)

// cheapest returns the first option of lowest cost.
func (c *Choice) cheapest(cost func(Option) float64) []Option {
	return []Option{slices.MinFunc(c.Options, func(a, b Option) int { return cmp.Compare(cost(a), cost(b)) })}
}

// travelCost is the length of the path to an option. A turn counts as the distance that
// could be driven meanwhile, so that of two similar frontiers the one ahead wins.
func (c *Choice) travelCost(o Option) float64 {
	return o.Distance + c.turnCost(o.Viewpoint)
}

// turnCost is the distance that could be driven in the time that it takes to face a point.
func (c *Choice) turnCost(to geom.Vec) float64 {
	return math.Abs(c.Pose.Frame().Local(to).Angle()) * c.Spec.MaxSpeed / c.Spec.MaxTurn
}

// nearest picks the frontier with the shortest path (Yamauchi, "A frontier-based
// approach for autonomous exploration", 1997).
func nearest(c *Choice) []Option {
	return c.cheapest(func(o Option) float64 { return c.travelCost(o) + c.reversalCost(o) })
}

// reversalCost is a penalty for turning away from a goal that the robot had yet to reach. Without
// it, the robot would oscillate at a junction, since a frontier moves away as the robot nears it.
func (c *Choice) reversalCost(o Option) float64 {
	here := c.Pose.Pos()
	if len(c.Previous) == 0 || c.Previous[0].Viewpoint.Dist(here) < arrivalDistance*c.Spec.Radius {
		return 0
	}
	against := -c.Previous[0].Viewpoint.Sub(here).Unit().Dot(o.Viewpoint.Sub(here).Unit())
	return max(against, 0) * switchCost * c.Spec.Lidar.Range
}

// largest picks the longest frontier, wherever it is, and the nearest part of that.
func largest(c *Choice) []Option {
	return c.cheapest(func(o Option) float64 {
		return c.travelCost(o) - primaryWeight*float64(len(c.Frontiers[o.Frontier].Cells))
	})
}

// centroid picks the frontier whose centroid is nearest in a straight line, and goes
// there. A curved frontier's centroid may be in a wall or in the unknown, or have no
// view of it, so it searches outward from there for the first place that will do.
func centroid(c *Choice) []Option {
	middle := func(o Option) geom.Vec { return c.Frontiers[o.Frontier].Centroid }
	o := c.cheapest(func(o Option) float64 { return primaryWeight*middle(o).Dist(c.Pose.Pos()) + middle(o).Dist(o.Target) })[0]
	lattice := c.Grid.Lattice()
	minDist := middle(o).Dist(o.Viewpoint)
	for cell := range lattice.Around(middle(o), minDist).Cells() {
		p := lattice.Centre(cell)
		length := c.Flood.Length(cell)
		if p.Dist(middle(o)) >= minDist || math.IsInf(length, 1) || p.Dist(c.Pose.Pos()) <= arrivalDistance*c.Spec.Radius {
			continue
		}
		if p.Dist(o.Target) < maxViewRange*c.Spec.Lidar.Range && c.Grid.Sees(p, o.Target) {
			o.Viewpoint, o.Distance = p, length
			minDist = p.Dist(middle(o))
		}
	}
	return []Option{o}
}

// Settings are the parameters of exploration. Params says what each one means.
type Settings struct {
	Explorer    string
	MinFrontier float64
	Retries     int
	// Spare is the largest share of the floor that may stay unexplored.
	Spare float64
	// Extra holds the values of Parameters.
	Extra param.Values[Settings]
}

// Parameters declares the parameters of explorers from other packages. Such an explorer
// keeps each [param.Key] in a package-level variable, and reads it with key.In(c.Settings.Extra).
var Parameters param.Keys[Settings]

// Params declares the settings, with defaults that suit the robot.
func (s *Settings) Params(spec robot.Spec) param.List {
	return append(param.List{
		param.Choice(&s.Explorer, "explorer", Explorers[0].Name, Explorers.Names(), "How the robot chooses the next frontier."),
		param.Float(&s.MinFrontier, "explore.min_frontier", 1.5*spec.Radius, "m", 0, 5, "Shorter frontiers are ignored."),
		param.Float(&s.Spare, "tour.max_unexplored", 0.012, "", 0, 0.2, "The share of the floor that the tour explorer may leave unexplored, in small enclosed regions that need a long detour.").Formerly("tour.spare"),
		param.Int(&s.Retries, "explore.retries", 1, "", 0, 10, "How often the robot goes back to a frontier that it failed to clear."),
	}, Parameters.Bind(&s.Extra)...)
}
