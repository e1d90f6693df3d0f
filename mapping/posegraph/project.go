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
	// Pose is in the frame of the pose that the way starts from.
	Pose geom.Pose
	// Covariance is that of the start, in its own frame, with this pose held still.
	Covariance geom.Mat3
	// Way is the length of the way.
	Way float64
}

// Project returns the bearings of the poses nearest to one through the graph, at
// most limit of them, nearest first. A closure counts as a way of the given length,
// and any other edge as its own length and a tenth of that, since even a turn on the
// spot adds doubt. links lists the edges to follow from each pose, by their indices.
//
// It is the Dijkstra projection of Olson, "Recognizing places using spectrally
// clustered local matches", 2009. It uses the edges alone, so it holds whether
// or not the poses have been optimised.
func Project(edges []Edge, links [][]int, start, limit int, closureLength float64) []Projection {
	type arrival struct{ pose, edge, from int }
	var queue pqueue.Queue[arrival]
	var bearings []Projection
	done := make([]bool, len(links))
	for queue.Push(arrival{start, -1, -1}, 0); queue.Len() > 0 && len(bearings) < limit; {
		a, way := queue.Pop()
		if done[a.pose] {
			continue
		}
		b := Projection{Index: a.pose, Way: way}
		if a.edge >= 0 {
			b.Pose, b.Covariance = bearings[a.from].across(&edges[a.edge])
		}
		done[a.pose], bearings = true, append(bearings, b)
		for _, i := range links[a.pose] {
			e, length := &edges[i], closureLength
			if !e.Closure {
				length = e.Motion.Pos().Len() + closureLength/10
			}
			if other := e.From + e.To - a.pose; !done[other] {
				queue.Push(arrival{other, i, len(bearings) - 1}, way+length)
			}
		}
	}
	return bearings
}

// across returns the pose at the other end of an edge, and the covariance that goes with it.
func (b *Projection) across(e *Edge) (geom.Pose, geom.Mat3) {
	var other, to geom.Pose
	if e.From == b.Index {
		other = b.Pose.Compose(e.Motion)
		to = other
	} else {
		other, to = b.Pose.Compose(e.Motion.Inverse()), b.Pose
	}
	// An error at the edge's To moves the start as if the two were joined by a rod.
	rod := geom.Lever(to.Pos().Scale(-1)).Mul(geom.Rotation(to.Theta))
	return other, b.Covariance.Add(e.Covariance.Through(rod))
}
