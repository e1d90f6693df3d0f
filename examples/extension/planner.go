package main

import (
	"slices"

	"gridrover/geom"
	"gridrover/planning"
)

func init() {
	planning.Planners.Register("bfs", planning.Algorithm{New: func(planning.Settings, uint64) planning.Planner { return new(bfs) }})
}

// bfs is breadth-first search. What it reports is drawn in the window's layer Search.
type bfs struct{ planning.Reporter }

func (b *bfs) Plan(m *planning.Costmap, from, to geom.Vec) (planning.Path, error) {
	start, goal, err := m.EndCells(from, to)
	if err != nil {
		return nil, err
	}
	centre := m.Lattice().Centre
	parent := map[geom.Cell]geom.Cell{start: start}
	for queue := []geom.Cell{start}; len(queue) > 0; queue = queue[1:] {
		cell := queue[0]
		b.Report(planning.Closed, centre(cell), centre(parent[cell]))
		if cell == goal {
			path := planning.Path{to}
			for c := parent[goal]; c != start; c = parent[c] {
				path = append(path, centre(c))
			}
			path = append(path, from)
			slices.Reverse(path)
			return path, nil
		}
		for _, next := range cell.Sides() {
			if _, seen := parent[next]; !seen && m.At(next) != planning.Blocked {
				parent[next] = cell
				queue = append(queue, next)
			}
		}
	}
	return nil, planning.ErrNoPath
}

func (*bfs) Clone() planning.Planner { return new(bfs) }
