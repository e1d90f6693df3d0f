package control

import (
	"math"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/robot"
)

// Face returns the command that turns the robot on the spot through an angle,
// without overshooting.
func Face(spec robot.Spec, angle float64) robot.Command {
	return robot.Command{Turn: math.Copysign(min(spec.MaxTurn, approachSpeed(math.Abs(angle), spec.MaxTurnAccel())), angle)}
}

// approachSpeed returns a speed from which it is easy to stop within a distance.
func approachSpeed(distance, accel float64) float64 {
	return min(math.Sqrt(accel*distance), distance/(2*robot.Tick))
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
