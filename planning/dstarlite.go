package planning

import (
	"slices"

	"gridrover/geom"
)

// dStarLite searches from the goal to the start and keeps what it has learnt.
// When the start moves or costs change, it repairs only the part of the search that
// this upsets (Koenig and Likhachev, "D* Lite", 2002, whose names these are). Its
// path is a cheapest one. A new goal, or new bounds, begin a new search.
type dStarLite struct {
	Reporter
	// known is the costmap of the last call.
	known       frozenCosts
	start, goal geom.Cell
	cells       pages[estimates]
	// open holds every cell whose two estimates differ, under a key no higher than
	// its present one. Entries that have gone out of date are dealt with as they come out.
	open keyHeap
	// km is how far the start has moved. It is added to new keys, to spare lowering the old ones.
	km int64
}

// estimates are of the cost from a cell to the goal: g as of its last expansion,
// and rhs by the best of its neighbours' g.
type estimates struct{ g, rhs int64 }

const infinite = 1 << 60

func newDStarLite(Settings, uint64) Planner { return new(dStarLite) }

// Clone implements Planner. It copies the open set and shares the rest.
func (d *dStarLite) Clone() Planner {
	return &dStarLite{known: d.known, start: d.start, goal: d.goal, cells: d.cells.clone(), open: slices.Clone(d.open), km: d.km}
}

func (d *dStarLite) sizeBeyond(old Planner) int {
	var shared pages[estimates]
	if earlier, ok := old.(*dStarLite); ok {
		shared = earlier.cells
	}
	return unshared(d.cells.table, shared.table) + len(d.open)*sizeOf[keyed]()
}

// Plan implements Planner.
func (d *dStarLite) Plan(m *Costmap, from, to geom.Vec) (Path, error) {
	start, goal, err := m.EndCells(from, to)
	if err != nil {
		return nil, err
	}
	if goal != d.goal || m.layout != d.known.layout {
		d.start, d.goal, d.km, d.open = start, goal, 0, d.open[:0]
		d.cells = pages[estimates]{blank: estimates{infinite, infinite}}
		d.setRHS(m, m.index(goal), 0, m.index(goal))
	} else {
		d.km, d.start = d.km+octile(start.X-d.start.X, start.Y-d.start.Y), start
		for c := range d.known.changes(m) {
			d.updateAround(m, c)
		}
	}
	d.known = freeze(m, d.known)
	if d.computeShortestPath(m); d.cells.at(m.index(start)).rhs == infinite {
		return nil, ErrNoPath
	}

	path := Path{from}
	for index := m.index(start); index != m.index(goal); {
		_, index = d.bestMove(m, index)
		path = append(path, m.centre(index))
	}
	return append(path[:max(len(path)-1, 1)], to), nil
}

func (d *dStarLite) key(m *Costmap, index int, e estimates) key {
	cell, least := m.cell(index), min(e.g, e.rhs)
	return key{least + octile(cell.X-d.start.X, cell.Y-d.start.Y) + d.km, least}
}

// computeShortestPath expands cells until none that is open could change the start's cost.
func (d *dStarLite) computeShortestPath(m *Costmap) {
	start, offsets := m.index(d.start), m.offsets()
	for len(d.open) > 0 {
		if e := d.cells.at(start); e.g == e.rhs && !d.open[0].key.less(d.key(m, start, e)) {
			return
		}
		index, old := d.open.pop()
		e := d.cells.at(index)
		if e.g == e.rhs {
			continue
		}
		if now := d.key(m, index, e); old.less(now) {
			d.open.push(index, now)
			continue
		}
		d.reportCell(m, Closed, index, index)
		if e.g < e.rhs {
			// The way has become dearer: forget it, and have all who relied on it look again.
			d.cells.edit(index).g = infinite
			d.enqueue(m, index, index)
			d.updateAround(m, m.cell(index))
			continue
		}
		// The way has become cheaper: pass that on. Moves are legal both ways alike.
		d.cells.edit(index).g = e.rhs
		for moves := m.ringAt(index).legal(); moves != 0; moves = moves.rest() {
			move := moves.first()
			if before, cost := index+offsets[move], e.rhs+m.stepCost(move, index); cost < d.cells.at(before).rhs {
				d.setRHS(m, before, cost, index)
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

// bestMove returns the least cost to the goal by way of a neighbour, and that neighbour.
func (d *dStarLite) bestMove(m *Costmap, index int) (least int64, best int) {
	least, best = infinite, index
	if Cost(m.costs[index]) == Blocked {
		return least, best
	}
	for moves := m.ringAt(index).legal(); moves != 0; moves = moves.rest() {
		move := moves.first()
		next := index + steps[move].Y*m.stride + steps[move].X
		if cost := m.stepCost(move, next) + d.cells.at(next).g; cost < least {
			least, best = cost, next
		}
	}
	return least, best
}

func (d *dStarLite) setRHS(m *Costmap, index int, rhs int64, via int) {
	d.cells.edit(index).rhs = rhs
	d.enqueue(m, index, via)
}

// enqueue opens a cell if its estimates differ. If they agree, it counts as closed.
func (d *dStarLite) enqueue(m *Costmap, index, via int) {
	if e := d.cells.at(index); e.g != e.rhs {
		d.open.push(index, d.key(m, index, e))
		d.reportCell(m, Opened, index, via)
	} else {
		d.reportCell(m, Closed, index, index)
	}
}
