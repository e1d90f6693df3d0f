package control

import (
	"math"

	"gridrover/geom"
	"gridrover/robot"
)

// BackOff returns a slow command that takes the robot away from what is nearest
// to it, turning first if it must.
func BackOff(s *Situation) robot.Command {
	const (
		minGapDivisor = 20          // A gap counts as at least the robot's radius over this.
		speedShare    = 0.25        // of the top speed
		maxBearing    = math.Pi / 4 // rad; beyond this the robot only turns
	)
	var away geom.Vec
	for _, o := range s.Obstacles {
		gap := max(o.At.Len()-s.Spec.Radius, s.Spec.Radius/minGapDivisor)
		away = away.Sub(o.At.Unit().Scale(1 / (gap * gap)))
	}
	speed := speedShare * s.Spec.MaxSpeed
	if away.X <= 0 && SeesBehind(s.Spec) {
		// If the scan shows nothing, what stopped the robot was in front of it.
		speed, away = -speed, geom.V(math.Abs(away.X), -away.Y)
	}
	command := Face(s.Spec, away.Angle())
	if math.Abs(away.Angle()) < maxBearing {
		command.Speed = speed
	}
	return command
}
