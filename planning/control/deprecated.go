package control

import "gridrover/robot"

// Guard is the former name of MonitorCollisions.
//
// Deprecated: Use MonitorCollisions.
func Guard(s *Situation, want robot.Command) (robot.Command, Verdict) {
	return MonitorCollisions(s, want)
}

// GuardReach is the former name of CollisionMonitorRange.
//
// Deprecated: Use CollisionMonitorRange.
func GuardReach(spec robot.Spec, s Settings) float64 { return CollisionMonitorRange(spec, s) }
