package planning

import (
	"math"

	"gridrover/geom"
)

// AStar finds a cheapest path through cell centres (Hart, Nilsson and Raphael,
// "A formal basis for the heuristic determination of minimum cost paths", 1968).
// The zero value is ready to use, and a result never depends on earlier calls.
//
// A cell's gscore is the cost of the cheapest known path to it from the start. Its
// fscore adds a heuristic estimate of the cost from there to the goal. A* always
// expands the cell of the open set that has the lowest fscore.
type AStar struct {
	Reporter
	tree searchTree
	open bucketQueue
}

func newAStar(s Settings, _ uint64) Planner {
	if s.Weight != 1 {
		return &weightedAStar{weight: s.Weight}
	}
	return new(AStar)
}

// Clone implements Planner.
func (a *AStar) Clone() Planner { return new(AStar) }

// Plan implements Planner.
func (a *AStar) Plan(m *Costmap, from, to geom.Vec) (Path, error) {
	return a.PlanInto(nil, m, from, to)
}

// PlanInto is Plan, but it writes the path over an old one if there is room. Once
// its buffers have grown, it allocates nothing.
func (a *AStar) PlanInto(old Path, m *Costmap, from, to geom.Vec) (Path, error) {
	start, goal, err := m.EndCells(from, to)
	if err != nil {
		return nil, err
	}
	if !a.search(m, start, goal) {
		return nil, ErrNoPath
	}
	return a.tree.path(old, m, from, to), nil
}

// search reports whether there is a path, and leaves a cheapest one in the tree.
//
// For speed, it differs from the textbook in two ways:
//   - The open set sorts fscores only roughly, so a cheaper path to a closed cell may still
//     be found. That cell is then opened again, and the search ends only when no open cell
//     could give a cheaper path to the goal.
//   - successors leaves out a neighbour if another path reaches it at no more cost.
func (a *AStar) search(m *Costmap, start, goal geom.Cell) bool {
	offsets, goalIndex := m.offsets(), m.index(goal)
	a.tree.reset(m, m.index(start))
	a.open.reset(m.index(start), heuristic(start, goal))

	goalScore := int64(math.MaxInt64)
	for a.open.size > 0 && a.open.lowerBound() < goalScore {
		current := a.open.pop()
		node := a.tree.labels[current]
		if node.isClosed() {
			continue // The cell was in the open set more than once.
		}
		a.tree.close(current)
		a.reportCell(m, Closed, current, current)
		if current == goalIndex {
			goalScore = node.gscore()
		}
		cell := m.cell(current)
		if node.gscore()+heuristic(cell, goal) >= goalScore {
			continue // No path through this cell is cheaper than the one already found.
		}
		moves := m.neighbours(current).successors(node.arrival())
		for move := range moves.all {
			neighbour := current + offsets[move]
			gscore := node.gscore() + m.stepCost(move, neighbour)
			if a.tree.relax(neighbour, gscore, move) { // This is the cheapest path to it so far.
				fscore := gscore + heuristic(cell.Add(steps[move]), goal)
				a.open.push(neighbour, fscore)
				a.reportCell(m, Opened, neighbour, current)
			}
		}
	}
	return a.tree.contains(goalIndex)
}

// heuristic returns the octile distance: the cost of going from a to b if all cells
// were Clear. No path costs less, so it is admissible. It is also consistent.
// straight and diagonal are the lengths of the two kinds of step.
func heuristic(a, b geom.Cell) int64 {
	dx, dy := a.X-b.X, a.Y-b.Y
	x, y := int64(max(dx, -dx)), int64(max(dy, -dy))
	return clearWeight * (straight*max(x, y) + (diagonal-straight)*min(x, y))
}
