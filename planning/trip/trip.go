// Package trip plans the shortest route through several points of a known map:
// it measures the path between each pair, finds the best order, and joins up the
// paths. All points are in the world's frame, however the map lies in it.
package trip

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/planning"
	"gridrover/planning/tour"
)

// Trip is a route from a start through some stops, which does not return.
type Trip struct {
	// Order lists the stops, numbered from 0, as they are visited.
	Order []int
	// Optimal is set when no other order is shorter, from cell centre to cell centre.
	Optimal bool
	// Legs[i] is the path that ends at stop Order[i].
	Legs []planning.Path
}

// Path returns the legs joined together.
func (t Trip) Path() planning.Path {
	var path planning.Path
	for _, leg := range t.Legs {
		path = append(path[:max(len(path)-1, 0)], leg...)
	}
	return path
}

// Router plans for a disc on one map. It is not safe for concurrent use.
type Router struct {
	world   *mapping.Map
	radius  float64
	costmap *planning.Costmap
	planner planning.Planner
}

// NewRouter returns a router for a disc of the given radius, with no cost for
// passing close to a wall.
func NewRouter(m *mapping.Map, radius float64, planner planning.Planner) *Router {
	return &Router{m, radius, planning.Inflate(m, radius), planner}
}

// Fits reports whether the disc's centre may be in a cell of the map.
func (r *Router) Fits(c geom.Cell) bool { return r.costmap.At(c) != planning.Blocked }

// Watch returns a state to which the steps of every later search are added. It is
// in the frame of the map's origin.
func (r *Router) Watch() *planning.SearchState {
	state := planning.NewSearchState(r.costmap.Lattice(), r.costmap.Bounds())
	r.planner.Watch(state.Add)
	return state
}

// Path returns the planner's own path between two points. An error wraps one of
// those that package planning names, and says which point is at fault.
func (r *Router) Path(from, to geom.Vec) (planning.Path, error) {
	if err := r.check(from, to); err != nil {
		return nil, err
	}
	frame := r.world.Origin.Frame()
	path, err := r.planner.Plan(r.costmap, frame.Local(from), frame.Local(to))
	if err != nil {
		return nil, between(err, from, to)
	}
	for i, p := range path {
		path[i] = frame.Apply(p)
	}
	path[0], path[len(path)-1] = from, to // The change of frame may have rounded them.
	return path, nil
}

// Trip returns the shortest route from a point through all the stops. It fails
// as Path does, naming every point that is at fault.
func (r *Router) Trip(from geom.Vec, stops []geom.Vec) (Trip, error) {
	if err := r.check(from, stops...); err != nil {
		return Trip{}, err
	}
	dist, err := r.distances(slices.Concat([]geom.Vec{from}, stops))
	if err != nil {
		return Trip{}, err
	}
	route := tour.Shortest(dist)
	trip := Trip{Order: route.Order, Optimal: route.Optimal}
	for _, stop := range route.Order {
		leg, err := r.Path(from, stops[stop])
		if err != nil {
			return Trip{}, err
		}
		trip.Legs = append(trip.Legs, leg)
		from = stops[stop]
	}
	return trip, nil
}

// distances returns the length of the shortest path between each pair of points.
func (r *Router) distances(points []geom.Vec) ([][]float64, error) {
	cells := make([]geom.Cell, len(points))
	dist := make([][]float64, len(points))
	for i, p := range points {
		cells[i] = r.world.Cell(p)
		dist[i] = make([]float64, len(points))
	}
	var flood planning.Flood
	for i := range len(points) - 1 {
		flood.Fill(r.costmap, cells[i], cells[i+1:]...)
		var cutOff []error
		for j := i + 1; j < len(points); j++ {
			dist[i][j] = flood.Length(cells[j])
			dist[j][i] = dist[i][j]
			if math.IsInf(dist[i][j], 1) {
				cutOff = append(cutOff, between(planning.ErrNoPath, points[i], points[j]))
			}
		}
		if cutOff != nil {
			return nil, errors.Join(cutOff...)
		}
	}
	return dist, nil
}

func (r *Router) check(start geom.Vec, goals ...geom.Vec) error {
	faults := []error{r.checkPoint(start, "start", planning.ErrStartBlocked)}
	for _, goal := range goals {
		faults = append(faults, r.checkPoint(goal, "goal", planning.ErrGoalBlocked))
	}
	return errors.Join(faults...)
}

// checkPoint says why the disc cannot be at p, if it cannot.
func (r *Router) checkPoint(p geom.Vec, role string, blocked error) error {
	if !r.costmap.Contains(r.world.Origin.Frame().Local(p)) {
		extent := r.world.Extent(r.world.Bounds())
		return fmt.Errorf("the %s %s is %w, which lies within x %.6g to %.6g and y %.6g to %.6g",
			role, format(p), planning.ErrOutsideMap, extent.Min.X, extent.Max.X, extent.Min.Y, extent.Max.Y)
	}
	switch cell := r.world.Cell(p); {
	case r.Fits(cell):
		return nil
	case r.world.At(cell) == mapping.Unknown:
		return fmt.Errorf("%w: %s is in unknown space", blocked, format(p))
	case r.world.At(cell).Solid():
		return fmt.Errorf("%w: %s is in a wall", blocked, format(p))
	}
	return fmt.Errorf("%w: %s is too near a wall for a radius of %g m", blocked, format(p), r.radius)
}

func between(err error, from, to geom.Vec) error {
	return fmt.Errorf("%w from %s to %s", err, format(from), format(to))
}

// format writes a point as it is typed.
func format(p geom.Vec) string { return fmt.Sprintf("%g,%g", p.X, p.Y) }
