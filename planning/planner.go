// Package planning finds paths across a grid of costs.
//
// A [Costmap] says where the robot's centre may be, and what it costs to be
// there. A [Planner] finds a [Path] across one, [Smooth] straightens the
// path, and a [Flood] measures the distance from one cell to all the others. A
// [Search] keeps one call of a planner, to be replayed [Step] by Step.
//
// Every grid search here makes the same moves: to any of the eight neighbours,
// but diagonally only when both cells beside the move are open.
package planning

import (
	"errors"

	"gridrover/geom"
	"gridrover/registry"
)

// The reasons why planning fails.
var (
	ErrStartBlocked = errors.New("the start is blocked")
	ErrGoalBlocked  = errors.New("the goal is blocked")
	ErrOutsideMap   = errors.New("outside the map")
	ErrNoPath       = errors.New("no path")
)

// Planner finds paths. One goroutine uses it at a time, but its clones may run in
// others, so they must share nothing that either of them changes.
//
// Runs are rewound and replayed. So a result must depend only on the settings, the seed
// and the calls made so far, never on a clock, a global random source or the order of a Go map.
type Planner interface {
	// Plan returns a path of at least two points that starts exactly at from,
	// ends exactly at to and enters no blocked cell. It finds one whenever the
	// grid's moves allow one. Any error is one of the four that this package names;
	// [Costmap.EndCells] gives the first three. Points are in metres. Plan must not
	// change m, which may be another costmap in each call. The caller owns the path.
	Plan(m *Costmap, from, to geom.Vec) (Path, error)
	// Watch has every later step of the planner's work passed to a function, in
	// order, or to nobody if that is nil. Embed a [Reporter] to get this method.
	Watch(func(Step))
	// Clone returns an unwatched planner that goes on exactly as this one would,
	// independently of it. It is called for every [Search], so it should not copy working space.
	Clone() Planner
}

// Algorithm is one kind of planner.
type Algorithm struct {
	// New returns a planner. It is called again when the settings change.
	New func(s Settings, seed uint64) Planner
	// Cheapest is set if, by default, its paths have the minimum cost that the grid's
	// moves allow. Other planners' paths should be given to [Refine].
	Cheapest bool
}

// Planners lists the planners by name. The first is the default. To add one, call
// Planners.Register from an init function, and declare its parameters in [Parameters].
var Planners = registry.Of[Algorithm]{
	{Name: "astar", Value: Algorithm{New: newAStar, Cheapest: true}},
	{Name: "dijkstra", Value: Algorithm{New: newDijkstra, Cheapest: true}},
	{Name: "wavefront", Value: Algorithm{New: newWavefront}},
	{Name: "jps", Value: Algorithm{New: newJumpPoints, Cheapest: true}},
	{Name: "dstarlite", Value: Algorithm{New: newDStarLite, Cheapest: true}},
	{Name: "prm", Value: Algorithm{New: newPRM}},
	{Name: "rrt", Value: Algorithm{New: newRRT}},
}

// Path is a chain of points joined by straight lines.
type Path []geom.Vec

// Length returns the distance along p.
func (p Path) Length() float64 {
	length := 0.0
	for i := 1; i < len(p); i++ {
		length += p[i-1].Dist(p[i])
	}
	return length
}

// EndCells returns the cells at the two ends of a path, or the reason why no
// path can have them.
func (m *Costmap) EndCells(from, to geom.Vec) (start, goal geom.Cell, err error) {
	start, goal = m.lattice.Cell(from), m.lattice.Cell(to)
	switch {
	case !m.Contains(from) || !m.Contains(to):
		err = ErrOutsideMap
	case m.At(start) == Blocked:
		err = ErrStartBlocked
	case m.At(goal) == Blocked:
		err = ErrGoalBlocked
	}
	return start, goal, err
}
