package main

import (
	"math"

	"gridrover/geom"
	"gridrover/planning/control"
	"gridrover/robot"
)

func init() {
	control.Controllers.Register("proportional", func() control.Controller { return proportional{} })
}

var turnGain = control.Parameters.Float("proportional.gain", 2.5, "1/s", 0, 10, "Rate of turn for each radian of heading error.")

// proportional turns towards a point a little way along the path, and drives when that is ahead.
type proportional struct{}

func (proportional) Steer(s *control.Situation) robot.Command {
	const speedGain = 1.2 // 1/s
	target := s.Pose.Frame().Local(control.Along(s.Path, 2*s.Spec.Radius))
	bearing := target.Angle()
	return robot.Command{
		Speed: min(speedGain*target.Len(), s.Spec.MaxSpeed) * max(1-math.Abs(bearing), 0),
		Turn:  geom.Clamp(turnGain.In(s.Settings.Extra)*bearing, -s.Spec.MaxTurn, s.Spec.MaxTurn),
	}
}

func (p proportional) Clone() control.Controller { return p }
