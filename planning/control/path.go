package control

import (
	"gridrover/geom"
	"gridrover/planning"
)

// arrivalTolerance is how near a point of the path counts as reached, in robot radii.
const arrivalTolerance = 0.25

// Along returns the point at a distance along a path, or its end if it is shorter.
func Along(path planning.Path, distance float64) geom.Vec {
	for i := 1; i < len(path); i++ {
		length := path[i-1].Dist(path[i])
		if distance < length {
			return path[i-1].Lerp(path[i], distance/length)
		}
		distance -= length
	}
	return path[len(path)-1]
}

// Remaining returns a new path without the part that a robot at p has passed.
// It looks no further along than window, so a path that crosses itself is
// followed in order.
func Remaining(path planning.Path, p geom.Vec, window float64) planning.Path {
	nearest, next := path[0], 1
	for i := 1; i < len(path) && window > 0; i++ {
		leg := geom.Segment{A: path[i-1], B: Along(path[i-1:i+1], window)}
		if q := leg.Nearest(p); q.Dist(p) <= nearest.Dist(p) {
			nearest, next = q, i
		}
		window -= path[i-1].Dist(path[i])
	}
	return append(planning.Path{nearest}, path[next:]...)
}
