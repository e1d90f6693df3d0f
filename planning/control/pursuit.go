package control

import (
	"math"

	"gridrover/geom"
	"gridrover/robot"
)

// pursuit is pure pursuit (Coulter, "Implementation of the pure pursuit path
// tracking algorithm", 1992): it drives the arc through the goal point, which is one
// lookahead distance along the path. It looks less far ahead, and goes slower, where
// the walls are close. It turns on the spot when the goal point is far to one side.
type pursuit struct{ mode mode }

// mode is what a controller that can turn on the spot is doing.
type mode uint8

const (
	driving mode = iota
	turning
)

func (p *pursuit) Clone() Controller { return new(*p) }

func (p *pursuit) Steer(s *Situation) robot.Command {
	if len(s.Path) < 2 && s.Path[0] == s.Pose.Pos() {
		return robot.Command{} // The robot is at the end of the path.
	}
	const minLookahead = 0.5 // robot radii
	clearance := clearanceAhead(s)
	lookahead := lookaheadDistance(s, minLookahead, clearance)
	goal := s.Pose.Frame().Local(Along(s.Path, lookahead)) // In the robot's frame, x is ahead and y is to the left.

	p.mode = p.nextMode(s, goal.Angle(), clearance)
	if p.mode == turning {
		return Face(s.Spec, goal.Angle())
	}
	if goal == (geom.Vec{}) {
		return robot.Command{}
	}
	// The arc to a goal point (x, y) has the curvature 2y / l², where l² = x² + y².
	curvature := 2 * goal.Y / goal.Dot(goal)
	speed := regulatedSpeed(s, goal, curvature, clearance)
	return robot.Command{Speed: speed, Turn: speed * curvature}
}

// nextMode decides whether to turn on the spot, given the bearing of the goal point.
// An arc to a point far to one side leaves the path, so near walls the limit on the bearing is lower.
func (p *pursuit) nextMode(s *Situation, bearing, clearance float64) mode {
	const (
		aligned                = 0.2      // rad; a turn ends within this bearing
		minBearing, maxBearing = 0.4, 0.9 // rad; the range of the bearing at which a turn begins
		bearingGain            = 4        // rad for each robot radius of clearance
	)
	limit := geom.Clamp(aligned+bearingGain*clearance/s.Spec.Radius, minBearing, maxBearing)
	if p.mode == turning || s.Velocity.Speed <= 0 {
		limit = aligned // A robot that is not moving forwards faces the goal point before it starts.
	}
	if math.Abs(bearing) > limit {
		return turning
	}
	return driving
}

// regulatedSpeed returns the speed for an arc: slower near walls, in tight curves and
// near the end of the path. It is a speed that the wheels can reach in this tick.
func regulatedSpeed(s *Situation, goal geom.Vec, curvature, clearance float64) float64 {
	const turnShare = 0.9 // of the top turn rate
	speed := min(
		speedNearWalls(s.Spec, clearance),
		turnShare*s.Spec.MaxTurn/math.Abs(curvature),
		approachSpeed(max(s.Path.Length(), goal.Len()), s.Spec.MaxAccel),
	)
	return s.Spec.Limit(s.Velocity, robot.Command{Speed: speed}).Speed
}
