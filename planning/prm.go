package planning

import (
	"cmp"
	"math"

	"gridrover/geom"
	"gridrover/internal/rng"
)

// prm scatters milestones over the floor, joins those that are near and visible
// to each other, and searches that roadmap (Kavraki, Švestka, Latombe and Overmars,
// "Probabilistic roadmaps for path planning in high-dimensional configuration
// spaces", 1996). It keeps the roadmap from call to call: new obstacles remove
// only what they touch, and new floor gets its share of milestones.
type prm struct {
	roadmap
	settings Settings
	random   rng.Source
	// known is the costmap that the roadmap fits. No edge is longer than radius.
	known  costSnapshot
	radius float64

	// The rest is working space. While the roadmap is being repaired, connected marks
	// the milestones that the start leads to.
	m         *Costmap
	index     spatialIndex
	connected map[int]bool
	wave      wavefront
}

const (
	// milestonesInRadius is how many milestones, by default, are near enough to each one for an edge.
	milestonesInRadius = 20
	// maxSamples bounds the work that a very small prm.area can ask for.
	maxSamples = 50_000
)

func newPRM(s Settings, seed uint64) Planner {
	return &prm{settings: s, random: rng.New(seed, rng.Sampling)}
}

// Clone shares the roadmap until either planner changes it.
func (p *prm) Clone() Planner {
	return &prm{roadmap: p.clone(), settings: p.settings, random: p.random, known: p.known, radius: p.radius}
}

func (p *prm) sizeBeyond(old Planner) int {
	var shared pages[milestone]
	if earlier, ok := old.(*prm); ok {
		shared = earlier.milestones
	}
	return unshared(p.milestones.table, shared.table)
}

func (p *prm) Plan(m *Costmap, from, to geom.Vec) (Path, error) {
	if _, _, err := m.EndCells(from, to); err != nil {
		return nil, err
	}
	p.update(m)
	start, goal := p.insert(from, math.MaxInt), p.insert(to, math.MaxInt)
	defer p.removeEnds(goal, start)

	path := p.shortestPath(m, start, goal)
	if path == nil {
		guide, err := p.wave.guidePath(m, from, to)
		if err != nil {
			return nil, err
		}
		p.connected = map[int]bool{}
		p.connect(start)
		growAlong(p, m, guide, to, p.radius, &p.random)
		path = p.shortestPath(m, start, goal)
	}
	return shortcut(m, path, linearSearch), nil
}

// update makes the roadmap fit a costmap.
func (p *prm) update(m *Costmap) {
	if m.lattice != p.known.lattice {
		*p = prm{roadmap: roadmap{Reporter: p.Reporter}, settings: p.settings, random: p.random}
	}
	p.reportKept()
	var blocked, freed []geom.Cell
	for c, old := range p.known.changes(m) {
		if m.At(c) == Blocked {
			blocked = append(blocked, c)
		} else if old == Blocked {
			freed = append(freed, c)
		}
	}
	p.m, p.known = m, takeSnapshot(m, p.known)

	side := float64(m.lattice)
	perCell := min(float64(p.settings.Milestones)*side*side/cmp.Or(p.settings.Area*p.settings.Area, m.openArea()), 1)
	p.radius = max(p.radius, cmp.Or(p.settings.Edge, side*math.Sqrt(milestonesInRadius/(math.Pi*perCell))), minConnectionRadius*side)
	p.prune(blocked)

	p.index.reset(m, p.radius)
	for id, node := range p.all() {
		p.index.add(id, node.at)
	}
	// The count is rounded at random, so that floor which opens a few cells at a time gets samples too.
	for range min(int(perCell*float64(len(freed))+p.random.Float()), maxSamples) {
		cell := freed[p.random.IntN(len(freed))]
		at := uniformIn(m.lattice.Rect(cell.Around(0)), &p.random)
		if m.isOpen(at) {
			p.insert(at, p.settings.Neighbours)
		}
	}
}

// prune drops the milestones and cuts the edges that newly blocked cells touch. It
// looks only at those in the same squares of a coarse grid, or in the next ones.
func (p *prm) prune(blocked []geom.Cell) {
	coarse := geom.Lattice(p.radius + float64(p.m.lattice))
	affected := map[geom.Cell]bool{}
	for _, c := range blocked {
		for square := range coarse.Cell(p.m.lattice.Centre(c)).Around(1).Cells() {
			affected[square] = true
		}
	}
	for id, node := range p.all() {
		switch {
		case !affected[coarse.Cell(node.at)]:
		case !p.m.isOpen(node.at):
			p.drop(id)
		default:
			for _, other := range node.links {
				if int(other) < id && !p.m.mutuallyVisible(node.at, p.place(int(other))) {
					p.cut(id, int(other))
				}
			}
		}
	}
}

// insert adds a milestone, with edges to the nearest visible ones.
func (p *prm) insert(at geom.Vec, maxEdges int) int {
	id := p.add(at)
	for _, near := range p.index.within(at, p.radius) {
		if maxEdges > 0 && p.m.mutuallyVisible(at, near.at) {
			p.link(id, near.id)
			maxEdges--
		}
	}
	p.index.add(id, at)
	return id
}

// removeEnds takes the ends of a path out of the roadmap again. That is no step of the search.
func (p *prm) removeEnds(ends ...int) {
	defer p.Watch(p.watcher)
	p.Watch(nil)
	for _, id := range ends {
		p.drop(id)
	}
}

// connect marks a milestone as connected to the start, with all that it leads to.
func (p *prm) connect(id int) {
	p.connected[id] = true
	for waiting := []int{id}; len(waiting) > 0; waiting = waiting[1:] {
		for _, next := range p.milestones.at(waiting[0]).links {
			if !p.connected[int(next)] {
				p.connected[int(next)] = true
				waiting = append(waiting, int(next))
			}
		}
	}
}

func (p *prm) reaches(at geom.Vec) bool {
	for _, near := range p.index.within(at, p.radius) {
		if p.connected[near.id] && p.m.mutuallyVisible(at, near.at) {
			return true
		}
	}
	return false
}

func (p *prm) join(at geom.Vec) { p.connect(p.insert(at, math.MaxInt)) }

// linearSearch returns the largest n, at most limit, that is either 1 or passes the test.
func linearSearch(limit int, passes func(n int) bool) int {
	n := limit
	for n > 1 && !passes(n) {
		n--
	}
	return n
}
