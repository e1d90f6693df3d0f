package reactive

import (
	"math"

	"gridrover/geom"
	"gridrover/planning/control"
	"gridrover/robot"
)

// WallGap is the gap, in radii, at which the robot follows a wall. A Khepera's side
// sensor is then 3 cm from it, where its readings are at their best.
const WallGap = 0.57

// The sides of the robot, as the sign of an angle.
const (
	left  = 1.0
	right = -1.0
)

// turnToClear returns the angle from a bearing, to one side, to the first bearing
// that is clear. It is +Inf if there is none.
func (m *ObstacleMemory) turnToClear(from, side, distance, clearance float64) float64 {
	const step = math.Pi / 90 // rad
	for turned := 0.0; turned < 2*math.Pi; turned += step {
		if m.isClear(from+side*turned, distance, clearance) {
			return turned
		}
	}
	return math.Inf(1)
}

// Towards returns the command that heads for a point of the robot's frame, or as
// nearly so as the obstacles allow.
func (m *ObstacleMemory) Towards(target geom.Vec, spec robot.Spec) robot.Command {
	const wideClearance, tightClearance = 1.35, 1.15 // radii
	bearing, distance := target.Angle(), min(target.Len(), spec.Radius)
	for _, clearance := range [...]float64{wideClearance * spec.Radius, tightClearance * spec.Radius} {
		toLeft := m.turnToClear(bearing, left, distance, clearance)
		toRight := m.turnToClear(bearing, right, distance, clearance)
		if math.IsInf(toLeft, 1) {
			continue
		}
		// The side that the robot faces already is preferred, so that it does not oscillate.
		if toLeft+math.Abs(geom.Wrap(bearing+toLeft))/2 < toRight+math.Abs(geom.Wrap(bearing-toRight))/2 {
			return m.head(bearing+toLeft, target.Len(), spec)
		}
		return m.head(bearing-toRight, target.Len(), spec)
	}
	return control.Face(spec, math.Pi)
}

// followWall returns the command that follows a wall on one side, if one is sensed there.
func (m *ObstacleMemory) followWall(side float64, spec robot.Spec) (command robot.Command, sensed bool) {
	const tightClearance = 1.2 // radii
	wall, sensed := m.nearest(func(at geom.Vec) bool { return side*at.Y > -max(at.X, 0)/2 })
	if !sensed {
		return command, false
	}
	for _, clearance := range [...]float64{(1 + WallGap) * spec.Radius, tightClearance * spec.Radius} {
		if turn := m.turnToClear(wall.Angle(), -side, spec.Radius, clearance); !math.IsInf(turn, 1) {
			return m.head(wall.Angle()-side*turn, math.Inf(1), spec), true
		}
	}
	return control.Face(spec, -side*math.Pi), true
}

// head turns to a bearing, and drives on as fast as is safe once that is nearly ahead.
func (m *ObstacleMemory) head(bearing, distance float64, spec robot.Spec) robot.Command {
	const (
		maxBearing    = 0.7  // rad; with more to turn, the robot turns on the spot
		bearingGain   = 1.15 // Above 1, so that a small turn costs no speed.
		turnTime      = 0.4  // s
		brakingShare  = 0.75 // The robot can stop well within a radius, which is about as far as it senses.
		slowingGap    = 0.8  // radii from an obstacle ahead
		minSpeedShare = 0.15
		stopClearance = 1.1 // radii
	)
	bearing = geom.Wrap(bearing)
	speed := min(spec.MaxSpeed, math.Sqrt(brakingShare*spec.MaxAccel*spec.Radius), math.Sqrt(spec.MaxAccel*distance))
	if ahead, ok := m.nearest(func(at geom.Vec) bool { return at.X > math.Abs(at.Y)/2 }); ok {
		speed *= geom.Clamp((ahead.Len()/spec.Radius-1)/slowingGap, minSpeedShare, 1)
	}
	if !m.isClear(0, spec.Radius/8, stopClearance*spec.Radius) {
		speed = 0
	}
	turn := control.Face(spec, bearing).Turn
	return robot.Command{
		Speed: speed * geom.Clamp(bearingGain*(1-math.Abs(bearing)/maxBearing), 0, 1),
		Turn:  math.Copysign(min(math.Abs(turn), math.Abs(bearing)/turnTime), bearing),
	}
}
