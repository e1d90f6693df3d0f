package control

import (
	"math"

	"gridrover/geom"
	"gridrover/robot"
)

// turnAndGo is the simplest controller: it stops, turns to face the next corner
// of the path, and drives straight to it.
type turnAndGo struct{ mode mode }

func (t *turnAndGo) Clone() Controller { return new(*t) }

func (t *turnAndGo) Steer(s *Situation) robot.Command {
	const startDriving, stopDriving = 0.05, 0.3 // rad of bearing
	corner := s.Path[len(s.Path)-1]
	for _, p := range s.Path[1:] {
		if p.Dist(s.Pose.Pos()) > s.Spec.Radius*arrivalTolerance {
			corner = p
			break
		}
	}
	target := s.Pose.Frame().Local(corner)
	if target == (geom.Vec{}) {
		return robot.Command{}
	}
	bearing := target.Angle()
	if math.Abs(bearing) < startDriving {
		t.mode = driving
	} else if math.Abs(bearing) >= stopDriving {
		t.mode = turning
	}
	command := Face(s.Spec, bearing)
	if t.mode == driving {
		command.Speed = min(s.Spec.MaxSpeed, approachSpeed(target.Len(), s.Spec.MaxAccel))
	}
	return command
}
