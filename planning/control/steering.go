package control

import (
	"math"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/planning"
	"gridrover/robot"
)

// This file has the geometry and the speed limits that the controllers share.

// Face returns the command that turns the robot on the spot through an angle,
// without overshooting.
func Face(spec robot.Spec, angle float64) robot.Command {
	return robot.Command{Turn: math.Copysign(min(spec.MaxTurn, approachSpeed(math.Abs(angle), spec.MaxTurnAccel())), angle)}
}

// approachSpeed returns a speed from which it is easy to stop within a distance.
func approachSpeed(distance, accel float64) float64 {
	return min(math.Sqrt(accel*distance), distance/(2*robot.Tick))
}

// throttle slows a command to a top speed, along the same arc.
func throttle(c robot.Command, top float64) robot.Command {
	speed := math.Abs(c.Speed)
	if speed <= top {
		return c
	}
	return robot.Command{Speed: math.Copysign(top, c.Speed), Turn: c.Turn * top / speed}
}

// alignment is the share of its speed that a robot keeps while it is off course by an angle.
func alignment(angle float64) float64 { return max(1-angle*angle, 0) }

// clearanceAhead returns the smallest gap between the robot and a wall over the next
// stretch of the path.
func clearanceAhead(s *Situation) float64 {
	nearest := clearanceAt(s.Grid, s.Pose.Pos())
	for d := 0.0; d <= s.Settings.Lookahead; d += s.Grid.Resolution() {
		nearest = min(nearest, clearanceAt(s.Grid, Along(s.Path, d)))
	}
	return max(nearest-s.Spec.Radius, 0)
}

// WallGapOnPath returns the gap that the collision monitor should keep from walls. That is
// Settings.PreferredGap where there is room, and as little as Settings.WallGap where the path is tight.
func WallGapOnPath(s *Situation) float64 {
	const (
		// The stretch begins a little way along, since a new path starts wherever the robot has strayed to.
		firstRadii, lastRadii = 0.5, 3
		roomShare             = 0.5 // of the path's gap; the rest is for steering
	)
	gap := s.Settings.PreferredGap
	if standing := len(s.Path) < 2 && s.Path[0] == s.Pose.Pos(); !standing {
		for d := firstRadii * s.Spec.Radius; d <= lastRadii*s.Spec.Radius; d += s.Grid.Resolution() / 2 {
			room := clearanceAt(s.Grid, Along(s.Path, d)) - s.Spec.Radius - s.Spec.Lidar.Noise
			gap = min(gap, roomShare*room)
		}
	}
	return max(gap, s.Settings.WallGap)
}

// clearanceAt returns the distance from a point to the nearest wall.
func clearanceAt(g *mapping.Grid, p geom.Vec) float64 { return g.Clearance(g.Lattice().Cell(p)) }

// lookaheadDistance grows with the clearance, from some robot radii to Settings.Lookahead.
func lookaheadDistance(s *Situation, minRadii, clearance float64) float64 {
	const gain = 2 // metres of lookahead for each metre of clearance
	return min(s.Settings.Lookahead, minRadii*s.Spec.Radius+gain*clearance)
}

// speedNearWalls grows with the clearance, and is the top speed at one robot radius.
func speedNearWalls(spec robot.Spec, clearance float64) float64 {
	const minShare = 0.25 // of the top speed
	return spec.MaxSpeed * min(minShare+(1-minShare)*clearance/spec.Radius, 1)
}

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
