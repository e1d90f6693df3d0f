package planning

import (
	"cmp"
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/internal/rng"
)

// rrt grows a tree from the start: again and again it draws a random point, and
// takes one step towards it from the nearest node (LaValle, "Rapidly-exploring
// random trees: a new tool for path planning", 1998). The path is the branch that
// reaches the goal. It ignores length or cost.
type rrt struct {
	Reporter
	settings Settings
	random   rng.Source

	// The rest is working space. Node 0 is the start.
	m         *Costmap
	step      float64
	tree      []vertex
	index     spatialIndex
	freeCells []int32
	wave      wavefront
}

type vertex struct {
	at     geom.Vec
	parent int
}

// stepsAcross is how many steps, by default, span a square as large as the floor.
const stepsAcross = 25

func newRRT(s Settings, seed uint64) Planner {
	return &rrt{settings: s, random: rng.New(seed, rng.Sampling)}
}

func (r *rrt) Clone() Planner { return &rrt{settings: r.settings, random: r.random} }

func (r *rrt) Plan(m *Costmap, from, to geom.Vec) (Path, error) {
	if _, _, err := m.EndCells(from, to); err != nil {
		return nil, err
	}
	guide, err := r.wave.guidePath(m, from, to)
	if err != nil {
		return nil, err
	}
	r.initTree(m, from)
	done := r.reaches(to)
	for i := 0; i < r.settings.Samples && !done; i++ {
		at, grew := r.extend(r.sample(to))
		done = grew && at.Dist(to) <= r.step && m.Visible(at, to)
	}
	if !done {
		growAlong(r, m, guide, to, r.step, &r.random)
	}
	r.join(to)

	path := Path{to}
	for node := len(r.tree) - 1; node != 0; {
		node = r.tree[node].parent
		path = append(path, r.tree[node].at)
	}
	slices.Reverse(path)
	return path, nil
}

// initTree begins a new tree.
func (r *rrt) initTree(m *Costmap, root geom.Vec) {
	r.m = m
	r.freeCells = r.freeCells[:0]
	for index, cost := range m.costs {
		if Cost(cost) != Blocked {
			r.freeCells = append(r.freeCells, int32(index))
		}
	}
	r.step = cmp.Or(r.settings.Step, math.Sqrt(m.openArea())/stepsAcross)
	r.step = max(r.step, minConnectionRadius*float64(m.lattice))
	r.tree = append(r.tree[:0], vertex{at: root})
	r.index.reset(m, r.step)
	r.index.add(0, root)
	r.Report(Sampled, root, root)
}

// sample returns a random point of the floor or, now and then, the goal.
func (r *rrt) sample(goal geom.Vec) geom.Vec {
	if r.random.Float() < r.settings.GoalBias {
		return goal
	}
	cell := r.m.cell(int(r.freeCells[r.random.IntN(len(r.freeCells))]))
	return uniformIn(r.m.lattice.Rect(cell.Around(0)), &r.random)
}

// extend is the paper's EXTEND: it steps towards a point from the nearest node, unless a wall is between.
func (r *rrt) extend(towards geom.Vec) (at geom.Vec, grew bool) {
	near := r.index.nearest(towards)
	at = towards
	if near.dist > r.step {
		at = near.at.Lerp(towards, r.step/near.dist)
	}
	if !r.m.Visible(near.at, at) {
		return at, false
	}
	r.addVertex(near.id, at)
	return at, true
}

func (r *rrt) addVertex(parent int, at geom.Vec) {
	r.index.add(len(r.tree), at)
	r.tree = append(r.tree, vertex{at, parent})
	r.Report(Sampled, at, at)
	r.Report(Linked, at, r.tree[parent].at)
}

// parentFor returns the nearest node from which p is visible, within a step.
func (r *rrt) parentFor(p geom.Vec) (node int, ok bool) {
	for _, near := range r.index.within(p, r.step) {
		if r.m.Visible(near.at, p) {
			return near.id, true
		}
	}
	return 0, false
}

func (r *rrt) reaches(p geom.Vec) bool {
	_, ok := r.parentFor(p)
	return ok
}

func (r *rrt) join(p geom.Vec) {
	if parent, ok := r.parentFor(p); ok {
		r.addVertex(parent, p)
	}
}
