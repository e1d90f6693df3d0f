package planning

import (
	"gridrover/geom"
	"gridrover/internal/pqueue"
)

// dStarLite searches from the goal to the start and keeps what it has learnt.
// When the start moves or costs change, it repairs only the part of the search that
// this affects (Koenig and Likhachev, "D* Lite", 2002, whose names these are). Its
// path is a cheapest one. A new goal, or new bounds, begin a new search.
type dStarLite struct {
	Reporter
	// known is the costmap of the last call.
	known       costSnapshot
	start, goal geom.Cell
	cells       pages[estimates]
	// open is the paper's queue U. It holds every inconsistent cell (g ≠ rhs), under a key
	// no higher than its present one. Entries that are out of date are dealt with as they come out.
	open pqueue.Queue[int]
	// km is how far the start has moved. Adding it to new keys saves lowering the old ones.
	km int64
}

// estimates are of the cost from a cell to the goal: g as of its last expansion,
// and rhs by the best of its neighbours' g.
type estimates struct{ g, rhs int64 }

const infinite = 1 << 60

func newDStarLite(Settings, uint64) Planner { return new(dStarLite) }

// Clone copies the open set and shares the rest.
func (d *dStarLite) Clone() Planner {
	return &dStarLite{known: d.known, start: d.start, goal: d.goal, cells: d.cells.clone(), open: d.open.Clone(), km: d.km}
}

func (d *dStarLite) sizeBeyond(old Planner) int {
	var shared pages[estimates]
	if earlier, ok := old.(*dStarLite); ok {
		shared = earlier.cells
	}
	return unshared(d.cells.table, shared.table) + d.open.Len()*(sizeOf[pqueue.Key]()+sizeOf[int]())
}

func (d *dStarLite) Plan(m *Costmap, from, to geom.Vec) (Path, error) {
	start, goal, err := m.EndCells(from, to)
	if err != nil {
		return nil, err
	}
	if goal != d.goal || m.layout != d.known.layout {
		d.start, d.goal = start, goal
		d.km = 0
		d.open.Clear()
		d.cells = pages[estimates]{blank: estimates{infinite, infinite}}
		d.setRHS(m, m.index(goal), 0, m.index(goal))
	} else {
		d.km += heuristic(d.start, start)
		d.start = start
		for c := range d.known.changes(m) {
			d.updateAround(m, c)
		}
	}
	d.known = takeSnapshot(m, d.known)
	d.computeShortestPath(m)
	if d.cells.at(m.index(start)).rhs == infinite {
		return nil, ErrNoPath
	}

	path := Path{from}
	for index := m.index(start); index != m.index(goal); {
		_, index = d.bestMove(m, index)
		path = append(path, m.centre(index))
	}
	return append(path[:max(len(path)-1, 1)], to), nil
}

// calculateKey returns [min(g, rhs) + h + km; min(g, rhs)].
func (d *dStarLite) calculateKey(m *Costmap, u int, e estimates) pqueue.Key {
	cost := min(e.g, e.rhs)
	return key(cost+heuristic(m.cell(u), d.start)+d.km, cost)
}

// computeShortestPath expands cells until none that is open could change the start's cost.
func (d *dStarLite) computeShortestPath(m *Costmap) {
	start, offsets := m.index(d.start), m.offsets()
	for d.open.Len() > 0 {
		oldKey := d.open.MinKey()
		if e := d.cells.at(start); e.g == e.rhs && !oldKey.Less(d.calculateKey(m, start, e)) {
			return
		}
		u, _ := d.open.Pop()
		e := d.cells.at(u)
		if e.g == e.rhs {
			continue
		}
		if newKey := d.calculateKey(m, u, e); oldKey.Less(newKey) {
			d.open.PushKey(u, newKey)
			continue
		}
		d.reportCell(m, Closed, u, u)
		if e.g < e.rhs {
			// u is underconsistent: its cost has risen, so the cells that relied on it are updated.
			d.cells.edit(u).g = infinite
			d.updateVertex(m, u, u)
			d.updateAround(m, m.cell(u))
			continue
		}
		// u is overconsistent: its cost has fallen. Moves are symmetric, so its neighbours are its predecessors.
		d.cells.edit(u).g = e.rhs
		for move := range m.neighbours(u).legal().all {
			s := u + offsets[move]
			if rhs := e.rhs + m.stepCost(move, u); rhs < d.cells.at(s).rhs {
				d.setRHS(m, s, rhs, u)
			}
		}
	}
}

// updateAround works out rhs afresh for every cell that has a move from, into or past c.
func (d *dStarLite) updateAround(m *Costmap, c geom.Cell) {
	for near := range c.Around(1).Intersect(m.bounds).Cells() {
		index := m.index(near)
		if rhs, next := d.bestMove(m, index); near != d.goal && rhs != d.cells.at(index).rhs {
			d.setRHS(m, index, rhs, next)
		}
	}
}

// bestMove returns the minimum cost to the goal through a neighbour, and that neighbour.
func (d *dStarLite) bestMove(m *Costmap, index int) (minCost int64, best int) {
	minCost, best = infinite, index
	if Cost(m.costs[index]) == Blocked {
		return minCost, best
	}
	for move := range m.neighbours(index).legal().all {
		next := index + steps[move].Y*m.stride + steps[move].X
		if cost := m.stepCost(move, next) + d.cells.at(next).g; cost < minCost {
			minCost, best = cost, next
		}
	}
	return minCost, best
}

func (d *dStarLite) setRHS(m *Costmap, index int, rhs int64, via int) {
	d.cells.edit(index).rhs = rhs
	d.updateVertex(m, index, via)
}

// updateVertex opens a cell if it is inconsistent. A consistent one counts as closed.
func (d *dStarLite) updateVertex(m *Costmap, index, via int) {
	if e := d.cells.at(index); e.g != e.rhs {
		d.open.PushKey(index, d.calculateKey(m, index, e))
		d.reportCell(m, Opened, index, via)
	} else {
		d.reportCell(m, Closed, index, index)
	}
}
