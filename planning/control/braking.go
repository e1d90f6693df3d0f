package control

import (
	"math"

	"gridrover/geom"
	"gridrover/robot"
)

// brakingStep is one tick of a stopping trajectory, in the frame of the situation's pose.
type brakingStep struct {
	// The robot drives from one point to a pose, at a speed.
	from  geom.Vec
	pose  geom.Pose
	speed float64
	// time is how long after the latest observation the step ends, in seconds.
	time float64
	// minRange is how near the robot's centre may come to an obstacle, in metres.
	minRange float64
}

// stoppingTrajectory simulates one tick of a command, and then a braking command, which
// has no speed, until the robot is at rest. It is empty if the robot does not leave its place.
func stoppingTrajectory(s *Situation, command, braking robot.Command) []brakingStep {
	// driftShare widens the gap by a share of the distance driven, as the wheels never do just as they are told.
	const driftShare = 0.05
	motion := s.Spec.Limit(s.Velocity, command)
	steps := make([]brakingStep, 0, int(math.Abs(motion.Speed)/(s.Spec.MaxAccel*robot.Tick))+1)
	step := brakingStep{time: s.Spec.Latency}
	step.minRange = s.Spec.Radius + s.Settings.WallGap + driftShare*math.Abs(s.Velocity.Speed)*s.Spec.Latency
	for motion.Speed != 0 {
		step.from = step.pose.Pos()
		step.pose = step.pose.Arc(motion.Speed*robot.Tick, motion.Turn*robot.Tick)
		step.speed = motion.Speed
		step.time += robot.Tick
		step.minRange += driftShare * math.Abs(motion.Speed) * robot.Tick
		steps = append(steps, step)
		motion = s.Spec.Limit(motion, braking)
	}
	return steps
}

// intrusion returns how much too close to a point the step comes, in metres, or 0.
// A point that is too close from the start may get no closer.
func (b *brakingStep) intrusion(point geom.Vec) float64 {
	offset, reach := point.Sub(b.from), b.minRange+math.Abs(b.speed)*robot.Tick
	if offset.Dot(offset) > reach*reach {
		return 0 // This saves the square roots for most points.
	}
	distance := geom.Segment{A: b.from, B: b.pose.Pos()}.Nearest(point).Dist(point)
	return max(min(b.minRange, point.Len())-distance, 0)
}

// intrusion returns the deepest intrusion of any step of a trajectory on any obstacle.
func intrusion(s *Situation, trajectory []brakingStep) (deepest float64) {
	for i := range trajectory {
		for _, o := range s.Obstacles {
			deepest = max(deepest, trajectory[i].intrusion(o.At))
		}
	}
	return deepest
}
