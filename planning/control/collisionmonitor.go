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
	// StoppedByWall and StoppedByMover leave the robot free to turn on the spot.
	StoppedByWall
	StoppedByMover
)

// MonitorCollisions is the collision monitor. It returns the command, or a slower one,
// such that the robot can follow it for a tick and still brake to rest without coming
// too close to anything in the scan, even if what is not on the map moves towards it.
// It never reverses into what the lidar cannot see.
func MonitorCollisions(s *Situation, want robot.Command) (robot.Command, Verdict) {
	if want.Speed == 0 {
		return want, Passed
	}
	verdict := StoppedByWall
	if want.Speed > 0 || SeesBehind(s.Spec) {
		for _, share := range [...]float64{1, 0.8, 0.6, 0.4, 0.2} {
			slower := robot.Command{Speed: share * want.Speed, Turn: share * want.Turn}
			verdict = simulateStop(s, s.Spec.Limit(s.Velocity, slower))
			if verdict != Passed {
				continue
			}
			if share < 1 {
				verdict = Slowed
			}
			return slower, verdict
		}
	}
	return robot.Command{}, verdict
}

// SeesBehind reports whether the lidar covers the ground that the robot would reverse over.
func SeesBehind(spec robot.Spec) bool {
	const minFieldOfView = 340 // degrees
	return spec.Lidar.FieldOfView > geom.Radians(minFieldOfView)
}

// CollisionMonitorRange returns the distance from the robot's centre beyond which nothing matters to MonitorCollisions.
func CollisionMonitorRange(spec robot.Spec, s Settings) float64 {
	stoppingTime := spec.MaxSpeed/spec.MaxAccel + 2*robot.Tick
	return spec.Radius + max(s.WallGap, s.PeopleGap) + (spec.MaxSpeed+s.PeopleSpeed)*stoppingTime
}

// simulateStop simulates one tick of a motion, and then braking to rest.
func simulateStop(s *Situation, motion robot.Command) Verdict {
	// A return from inside the robot's outline is from someone who hides the walls from it.
	const margin, noiseSigmas = 0.02, 3 // m, and sigmas of the lidar's noise
	inside := s.Spec.Radius - margin - noiseSigmas*s.Spec.Lidar.Noise
	if slices.ContainsFunc(s.Obstacles, func(o Obstacle) bool { return o.At.Len() < inside }) {
		return StoppedByMover
	}
	minRange := s.Spec.Radius + s.Settings.WallGap
	var pose geom.Pose
	for t := robot.Tick; motion.Speed != 0; t += robot.Tick {
		pose = pose.Arc(motion.Speed*robot.Tick, motion.Turn*robot.Tick)
		frame := pose.Frame()
		for _, o := range s.Obstacles {
			p := frame.Local(o.At)
			if o.Unmapped && !o.Tracked && gapToFront(p, s.Spec.Radius, motion.Speed) < s.Settings.PeopleGap+s.Settings.PeopleSpeed*t {
				return StoppedByMover
			}
			// What is too close already may get no closer.
			tooClose := p.Dot(p) < min(minRange*minRange, o.At.Dot(o.At))
			if tooClose && o.Tracked {
				return StoppedByMover
			} else if tooClose {
				return StoppedByWall
			}
		}
		if approachesPerson(s, s.Pose.Compose(pose), motion.Speed, t) {
			return StoppedByMover
		}
		motion = s.Spec.Limit(motion, robot.Command{})
	}
	return Passed
}

// approachesPerson reports whether a robot that is at a pose and a speed, some time from
// now, could be moving towards someone who is close enough to touch.
func approachesPerson(s *Situation, pose geom.Pose, speed, time float64) bool {
	const (
		minClosingSpeed = 0.02 // m/s
		maxSigma        = 0.1  // m
		// A person may have turned, so the margin grows at baseDrift plus a share of their speed.
		baseDrift, maxSpeed = 0.1, 1 // m/s
		driftShare          = 0.4
	)
	velocity := geom.Polar(speed, pose.Theta)
	for i := range s.People {
		f := &s.People[i]
		offset := f.At.Add(f.Velocity.Scale(time)).Sub(pose.Pos())
		margin := s.Settings.PeopleGap/2 + min(f.Sigma, maxSigma) + time*(baseDrift+driftShare*min(f.Velocity.Len(), maxSpeed))
		if offset.Len() < s.Spec.Radius+f.Radius+margin && velocity.Dot(offset.Unit()) > minClosingSpeed {
			return true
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
