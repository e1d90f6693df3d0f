package posegraph

import (
	"gridrover/geom"
	"gridrover/internal/pqueue"
)

// Projection is the estimate of a pose that the edges along one path through a graph give.
type Projection = Bearing

// Bearing declares the fields of Projection under the name that was released.
//
// Deprecated: Use Projection.
type Bearing struct {
	Index int
	// Pose is in the frame of the pose that the path starts from.
	Pose geom.Pose
	// Covariance is that of the start, in its own frame, with this pose held still.
	Covariance geom.Mat3
	// PathLength is the length of the path, in metres.
	PathLength float64
	// Deprecated: Use PathLength.
	Way float64
}

// Project returns the projections of the poses nearest to one through the graph, at
// most limit of them, nearest first. A closure counts as a path of the given length,
// and any other edge as its own length and a tenth of that, since even a turn on the
// spot adds uncertainty. links lists the edges to follow from each pose, by their indices.
//
// It is the Dijkstra projection of Olson, "Recognizing places using spectrally
// clustered local matches", 2009. It uses the edges alone, so it holds whether
// or not the poses have been optimised.
func Project(edges []Edge, links [][]int, start, limit int, closureLength float64) []Projection {
	const none = -1
	type arrival struct{ pose, edge, from int }
	var queue pqueue.Queue[arrival]
	var projections []Projection
	done := make([]bool, len(links))
	queue.Push(arrival{start, none, none}, 0)
	for queue.Len() > 0 && len(projections) < limit {
		a, distance := queue.Pop()
		if done[a.pose] {
			continue
		}
		p := Projection{Index: a.pose, PathLength: distance, Way: distance}
		if a.edge != none {
			p.Pose, p.Covariance = projections[a.from].across(&edges[a.edge])
		}
		done[a.pose] = true
		projections = append(projections, p)
		for _, i := range links[a.pose] {
			e, length := &edges[i], closureLength
			if !e.Closure {
				length = e.Motion.Pos().Len() + closureLength/10
			}
			if other := e.From + e.To - a.pose; !done[other] {
				queue.Push(arrival{other, i, len(projections) - 1}, distance+length)
			}
		}
	}
	return projections
}

// across returns the pose at the other end of an edge, and the covariance that goes with it.
func (p *Projection) across(e *Edge) (geom.Pose, geom.Mat3) {
	var other, to geom.Pose
	if e.From == p.Index {
		other = p.Pose.Compose(e.Motion)
		to = other
	} else {
		other, to = p.Pose.Compose(e.Motion.Inverse()), p.Pose
	}
	// An error at the edge's To moves the start as if the two were rigidly joined.
	jacobian := geom.Lever(to.Pos().Scale(-1)).Mul(geom.Rotation(to.Theta))
	return other, p.Covariance.Add(e.Covariance.Through(jacobian))
}
