package planning

import (
	"iter"
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/internal/pqueue"
)

// roadmap is a graph of milestones, joined by straight edges that run both ways.
type roadmap struct {
	Reporter
	milestones pages[milestone]
	// count numbers have been given out, and unused lists those that are free again.
	count  int
	unused []int
}

type milestone struct {
	at    geom.Vec
	alive bool
	// links is replaced, never changed in place, since clones share it.
	links []int32
}

func (r *roadmap) clone() roadmap {
	return roadmap{milestones: r.milestones.clone(), count: r.count, unused: slices.Clone(r.unused)}
}

// all yields the milestones with their numbers.
func (r *roadmap) all() iter.Seq2[int, milestone] {
	return func(yield func(int, milestone) bool) {
		for id := range r.count {
			if node := r.milestones.at(id); node.alive && !yield(id, node) {
				return
			}
		}
	}
}

func (r *roadmap) place(id int) geom.Vec { return r.milestones.at(id).at }

func (r *roadmap) add(at geom.Vec) (id int) {
	if n := len(r.unused); n > 0 {
		id, r.unused = r.unused[n-1], r.unused[:n-1]
	} else {
		id = r.count
		r.count++
	}
	*r.milestones.edit(id) = milestone{at: at, alive: true}
	r.Report(Sampled, at, at)
	return id
}

func (r *roadmap) drop(id int) {
	for _, other := range r.milestones.at(id).links {
		r.cut(id, int(other))
	}
	r.Report(Dropped, r.place(id), r.place(id))
	*r.milestones.edit(id) = milestone{}
	r.unused = append(r.unused, id)
}

func (r *roadmap) link(a, b int) {
	for _, ends := range [2][2]int{{a, b}, {b, a}} {
		node := r.milestones.edit(ends[0])
		node.links = append(slices.Clip(node.links), int32(ends[1]))
	}
	r.Report(Linked, r.place(a), r.place(b))
}

func (r *roadmap) cut(a, b int) {
	for _, ends := range [2][2]int{{a, b}, {b, a}} {
		node := r.milestones.edit(ends[0])
		node.links = slices.DeleteFunc(slices.Clone(node.links), func(other int32) bool { return int(other) == ends[1] })
	}
	r.Report(Cut, r.place(a), r.place(b))
}

// reportKept lists the whole roadmap for a watcher, if there is one.
func (r *roadmap) reportKept() {
	if r.watcher == nil {
		return
	}
	for id, node := range r.all() {
		r.Report(KeptNode, node.at, node.at)
		for _, other := range node.links {
			if int(other) < id {
				r.Report(KeptEdge, node.at, r.place(int(other)))
			}
		}
	}
}

// shortestPath returns the cheapest chain of edges between two milestones, by A*, or nil
// if there is none. An edge costs what the cells along it do.
func (r *roadmap) shortestPath(m *Costmap, start, goal int) Path {
	gscore := slices.Repeat([]float64{math.Inf(1)}, r.count)
	parents := make([]int, r.count)
	closed := make([]bool, r.count)
	var open pqueue.Queue[int]
	gscore[start] = 0
	open.Push(start, 0)
	for open.Len() > 0 && !closed[goal] {
		id, _ := open.Pop()
		if closed[id] {
			continue
		}
		node := r.milestones.at(id)
		closed[id] = true
		r.Report(Closed, node.at, node.at)
		for _, next := range node.links {
			if closed[next] {
				continue
			}
			at := r.place(int(next))
			if cost := gscore[id] + m.traverse(node.at, at).cost; cost < gscore[next] {
				gscore[next], parents[next] = cost, id
				fscore := cost + clearWeight*at.Dist(r.place(goal))
				open.Push(int(next), fscore)
				r.Report(Opened, at, node.at)
			}
		}
	}
	if !closed[goal] {
		return nil
	}
	path := Path{r.place(goal)}
	for id := goal; id != start; id = parents[id] {
		path = append(path, r.place(parents[id]))
	}
	slices.Reverse(path)
	return path
}
