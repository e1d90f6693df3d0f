package planning

import "gridrover/geom"

// dijkstra finds a cheapest path by always expanding the open cell that is
// cheapest to reach, wherever the goal lies (Dijkstra, "A note on two problems in
// connexion with graphs", 1959). No step is cheaper than a bucket of the queue is
// wide, so a cell's gscore is final when it leaves the open set.
type dijkstra struct {
	Reporter
	tree searchTree
	open bucketQueue
}

func newDijkstra(Settings, uint64) Planner { return new(dijkstra) }

func (d *dijkstra) Clone() Planner { return new(dijkstra) }

func (d *dijkstra) Plan(m *Costmap, from, to geom.Vec) (Path, error) {
	start, goal, err := m.EndCells(from, to)
	if err != nil {
		return nil, err
	}
	offsets, goalIndex := m.offsets(), m.index(goal)
	d.tree.reset(m, m.index(start))
	d.open.reset(m.index(start), 0)

	for d.open.size > 0 {
		current := d.open.pop()
		node := d.tree.labels[current]
		if node.isClosed() {
			continue
		}
		d.tree.close(current)
		d.reportCell(m, Closed, current, current)
		if current == goalIndex {
			return d.tree.path(nil, m, from, to), nil
		}
		for move := range m.neighbours(current).successors(node.arrival()).all {
			neighbour := current + offsets[move]
			gscore := node.gscore() + m.stepCost(move, neighbour)
			if d.tree.relax(neighbour, gscore, move) {
				d.open.push(neighbour, gscore)
				d.reportCell(m, Opened, neighbour, current)
			}
		}
	}
	return nil, ErrNoPath
}
