package control

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/robot"
)

// Verdict is what the collision monitor did with a command.
type Verdict int

// The verdicts.
const (
	Passed Verdict = iota
	Slowed
	// StoppedByWall and StoppedByMover leave the robot free to turn on the spot, once it is at rest.
	StoppedByWall
	StoppedByMover
	// StoppedByBlindSpot means that the lidar does not cover the way that the robot was to go.
	StoppedByBlindSpot
)

// MonitorCollisions is the collision monitor. It returns the command, or a slower one,
// such that the robot can follow it for a tick and still brake to rest without coming
// too close to any obstacle, even if what is not on the map moves towards it. That holds
// for a turn on the spot too, since a robot that still rolls drives it as a curve.
//
// The robot never drives in a direction that the lidar does not cover, nor so fast that
// it could not stop within the lidar's range. If no command is safe, it brakes.
func MonitorCollisions(s *Situation, want robot.Command) (robot.Command, Verdict) {
	if want.Speed == 0 {
		return monitorTurn(s, want)
	}
	topSpeed := visibleSpeed(s, want.Speed)
	if topSpeed == 0 {
		return emergencyStop(s), StoppedByBlindSpot
	}
	allowed := throttle(want, topSpeed)
	var verdict Verdict
	for _, share := range [...]float64{1, 0.8, 0.6, 0.4, 0.2} {
		slower := robot.Command{Speed: share * allowed.Speed, Turn: share * allowed.Turn}
		verdict = checkStop(s, stoppingTrajectory(s, slower, robot.Command{}))
		if verdict != Passed {
			continue
		}
		if slower != want {
			verdict = Slowed
		}
		return slower, verdict
	}
	return emergencyStop(s), verdict
}

// monitorTurn is MonitorCollisions for a command with no speed. The robot cannot brake
// harder than that, so all that is left to check is where the turn steers it.
func monitorTurn(s *Situation, want robot.Command) (robot.Command, Verdict) {
	if intrusion(s, stoppingTrajectory(s, want, robot.Command{})) == 0 {
		return want, Passed
	}
	return emergencyStop(s), Slowed
}

// emergencyStop returns a command that brakes as hard as the robot can. It goes straight, which
// is the stop that was checked a tick ago. If that has since become unsafe, it steers clear as best it can.
func emergencyStop(s *Situation) robot.Command {
	var best robot.Command
	least := math.Inf(1)
	for _, share := range [...]float64{0, 0.25, -0.25, 0.5, -0.5, 1, -1} {
		swerve := robot.Command{Turn: share * s.Spec.MaxTurn}
		if depth := intrusion(s, stoppingTrajectory(s, swerve, swerve)); depth < least {
			best, least = swerve, depth
		}
		if least == 0 {
			break
		}
	}
	return best
}

// CollisionMonitorRange returns the distance from the robot's centre beyond which nothing matters to MonitorCollisions.
func CollisionMonitorRange(spec robot.Spec, s Settings) float64 {
	stoppingTime := spec.Latency + spec.MaxSpeed/spec.MaxAccel + 2*robot.Tick
	return spec.Radius + max(s.WallGap, s.PreferredGap, s.PeopleGap) + (spec.MaxSpeed+s.PeopleSpeed)*stoppingTime
}

// checkStop returns Passed if a stopping trajectory is safe, and otherwise what is first in its way.
func checkStop(s *Situation, trajectory []brakingStep) Verdict {
	// A return from inside the robot's outline is from someone who hides the walls from it.
	const margin, noiseSigmas = 0.02, 3 // m, and sigmas of the lidar's noise
	inside := s.Spec.Radius - margin - noiseSigmas*s.Spec.Lidar.Noise
	if slices.ContainsFunc(s.Obstacles, func(o Obstacle) bool { return o.At.Len() < inside }) {
		return StoppedByMover
	}
	for i := range trajectory {
		step := &trajectory[i]
		frame := step.pose.Frame()
		peopleGap := s.Settings.PeopleGap + s.Settings.PeopleSpeed*(s.ScanAge+step.time)
		for _, o := range s.Obstacles {
			if o.Unmapped && !o.Tracked && gapToFront(frame.Local(o.At), s.Spec.Radius, step.speed) < peopleGap {
				return StoppedByMover
			}
			tooClose := step.intrusion(o.At) > 0
			if tooClose && o.Tracked {
				return StoppedByMover
			} else if tooClose {
				return StoppedByWall
			}
		}
		if approachesPerson(s, s.Pose.Compose(step.pose), step.speed, step.time) {
			return StoppedByMover
		}
	}
	return Passed
}

// approachesPerson reports whether a robot that is at a pose and a speed, some time from
// now, could be moving towards someone who is close enough to touch.
//
// During the latency a forecast can carry a person right through the robot,
// though they may well have been slower. So the robot must not drive into them anywhere on that stretch.
func approachesPerson(s *Situation, pose geom.Pose, speed, time float64) bool {
	const (
		minClosingSpeed = 0.02 // m/s
		maxSigma        = 0.1  // m
	)
	velocity := geom.Polar(speed, pose.Theta)
	approaches := func(centre geom.Vec, within float64) bool {
		offset := centre.Sub(pose.Pos())
		return offset.Len() < within && velocity.Dot(offset.Unit()) > minClosingSpeed
	}
	delayTicks := int(math.Round(s.Spec.Latency / robot.Tick))
	for i := range s.People {
		f := &s.People[i]
		contact := s.Spec.Radius + f.Radius + s.Settings.PeopleGap/2
		centre, spread := f.reachable(time)
		if approaches(centre, contact+min(f.Sigma, maxSigma)+spread) {
			return true
		}
		for ticks := 1; ticks <= delayTicks; ticks++ {
			if earlier, _ := f.reachable(time - float64(ticks)*robot.Tick); approaches(earlier, contact) {
				return true
			}
		}
	}
	return false
}

// gapToFront returns the distance from p to the half of the robot that leads.
// What meets the other half has run into the robot, not the robot into it.
func gapToFront(p geom.Vec, radius, speed float64) float64 {
	if p.X*speed >= 0 {
		return p.Len() - radius
	}
	return geom.V(p.X, max(math.Abs(p.Y)-radius, 0)).Len()
}
