package control

import (
	"math"

	"gridrover/geom"
	"gridrover/robot"
)

// SeesAhead reports whether the lidar covers the ground that the robot would drive forwards over.
func SeesAhead(spec robot.Spec) bool { return covers(spec, 0) }

// SeesBehind reports whether the lidar covers the ground that the robot would reverse over.
func SeesBehind(spec robot.Spec) bool { return covers(spec, math.Pi) }

// SeesAllRound reports whether the lidar's field of view is as good as a full circle.
func SeesAllRound(spec robot.Spec) bool {
	const minFieldOfView = 340 // degrees
	return spec.Lidar.FieldOfView > geom.Radians(minFieldOfView)
}

// covers reports whether a bearing from the robot's heading is well within the lidar's field of view.
func covers(spec robot.Spec, bearing float64) bool {
	const margin = 10 // degrees that must be in view on each side of the bearing
	offAxis := math.Abs(geom.Wrap(bearing - spec.Lidar.Mount.Theta))
	return SeesAllRound(spec) || offAxis+geom.Radians(margin) <= spec.Lidar.FieldOfView/2
}

// visibleSpeed returns the highest speed, in the direction that the sign of a speed gives, from
// which the robot can stop within the ground that its lidar sees. It is 0 if the lidar does not look that way.
func visibleSpeed(s *Situation, speed float64) float64 {
	spec := s.Spec
	if spec.Sensor == robot.InfraredSensor {
		return math.Inf(1) // The ring of sensors looks both ways, and the lidar's figures do not apply to it.
	}
	bearing := geom.V(speed, 0).Angle()
	if !covers(spec, bearing) {
		return 0
	}
	sight := spec.Lidar.Range + spec.Lidar.Mount.X*math.Cos(bearing)
	distance := max(sight-spec.Radius-s.Settings.WallGap, 0)
	// An obstacle may come into range just after a scan, and the next command holds for a tick.
	reactionTime := spec.Latency + 2*robot.Tick
	// This solves distance = v × reactionTime + v² / 2a for v.
	return spec.MaxAccel * (math.Sqrt(reactionTime*reactionTime+2*distance/spec.MaxAccel) - reactionTime)
}

// view is the sector that a scan covers. When a scan is late, that is not where the lidar looks now.
type view struct {
	// axis is at the lidar and faces the middle beam. edgeCosine is that of the angle from there to the last.
	axis       geom.Frame
	edgeCosine float64
}

func viewOf(scan robot.Scan) view {
	halfAngle := scan.Step * float64(max(len(scan.Ranges)-1, 0)) / 2
	axis := scan.Mount.Compose(geom.P(0, 0, scan.First+halfAngle)).Frame()
	if scan.Circular() {
		return view{axis, math.Inf(-1)}
	}
	return view{axis, math.Cos(halfAngle)}
}

// holds reports whether a point of the robot's frame is in the sector.
func (v *view) holds(point geom.Vec) bool {
	local := v.axis.Local(point)
	return local.X >= v.edgeCosine*local.Len()
}
