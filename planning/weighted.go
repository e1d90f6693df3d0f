package planning

import (
	"gridrover/geom"
	"gridrover/internal/pqueue"
)

// weightedAStar is A* with its heuristic multiplied by a weight (Pohl, "Heuristic
// search viewed as path finding in a graph", 1970). Up to a weight of 1 its path is
// a cheapest one. Above, the search is greedier, and the path costs at most that
// many times the minimum.
type weightedAStar struct {
	Reporter
	weight float64
	tree   searchTree
	open   pqueue.Queue[int]
}

func (a *weightedAStar) Clone() Planner { return &weightedAStar{weight: a.weight} }

func (a *weightedAStar) Plan(m *Costmap, from, to geom.Vec) (Path, error) {
	start, goal, err := m.EndCells(from, to)
	if err != nil {
		return nil, err
	}
	offsets := m.offsets()
	a.tree.reset(m, m.index(start))
	a.open.Clear()
	a.open.Push(m.index(start), 0)

	for a.open.Len() > 0 {
		current, _ := a.open.Pop()
		node := a.tree.labels[current]
		if node.isClosed() {
			continue
		}
		a.tree.close(current)
		a.reportCell(m, Closed, current, current)
		cell := m.cell(current)
		if cell == goal {
			return a.tree.path(nil, m, from, to), nil
		}
		for move := range m.neighbours(current).legal().all {
			neighbour := current + offsets[move]
			if a.tree.contains(neighbour) && a.tree.labels[neighbour].isClosed() {
				continue // The bound on the cost holds even if no closed cell is opened again.
			}
			gscore := node.gscore() + m.stepCost(move, neighbour)
			if a.tree.relax(neighbour, gscore, move) {
				h := heuristic(cell.Add(steps[move]), goal)
				fscore := gscore + int64(a.weight*float64(h))
				a.open.PushKey(neighbour, key(fscore, h))
				a.reportCell(m, Opened, neighbour, current)
			}
		}
	}
	return nil, ErrNoPath
}

// key returns a heap's key for two costs. The cost of any path is exact as a float64.
func key(priority, tieBreak int64) pqueue.Key {
	return pqueue.Key{Priority: float64(priority), TieBreak: float64(tieBreak)}
}
