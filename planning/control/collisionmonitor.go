package control

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/robot"
)

// Verdict is what the guard made of a command.
type Verdict int

// The verdicts.
const (
	Passed Verdict = iota
	Slowed
	// StoppedByWall and StoppedByMover leave the robot free to turn on the spot.
	StoppedByWall
	StoppedByMover
)

// MonitorCollisions is the safety layer. It returns the command, or a slower one, such that
// the robot can follow it for a tick and still brake to rest without coming too
// close to anything in the scan, even if what is not on the map comes to meet it.
// It never reverses into what the lidar cannot see.
func MonitorCollisions(s *Situation, want robot.Command) (robot.Command, Verdict) {
	if want.Speed == 0 {
		return want, Passed
	}
	verdict := StoppedByWall
	if want.Speed > 0 || SeesBehind(s.Spec) {
		for _, share := range [...]float64{1, 0.8, 0.6, 0.4, 0.2} {
			slower := robot.Command{Speed: share * want.Speed, Turn: share * want.Turn}
			if verdict = rehearse(s, s.Spec.Limit(s.Velocity, slower)); verdict != Passed {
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
func SeesBehind(spec robot.Spec) bool { return spec.Lidar.FieldOfView > geom.Radians(340) }

// CollisionMonitorRange returns the distance from the robot's centre beyond which nothing matters to MonitorCollisions.
func CollisionMonitorRange(spec robot.Spec, s Settings) float64 {
	stopping := spec.MaxSpeed/spec.MaxAccel + 2*robot.Tick
	return spec.Radius + max(s.WallGap, s.PeopleGap) + (spec.MaxSpeed+s.PeopleSpeed)*stopping
}

// rehearse plays one tick of a motion, then braking to rest.
func rehearse(s *Situation, motion robot.Command) Verdict {
	// Someone on top of the robot hides the walls from it.
	if slices.ContainsFunc(s.Obstacles, func(o Obstacle) bool { return o.At.Len() < s.Spec.Radius-0.02-3*s.Spec.Lidar.Noise }) {
		return StoppedByMover
	}
	berth := s.Spec.Radius + s.Settings.WallGap
	var pose geom.Pose
	for t := robot.Tick; motion.Speed != 0; t += robot.Tick {
		pose = pose.Arc(motion.Speed*robot.Tick, motion.Turn*robot.Tick)
		frame := pose.Frame()
		for _, o := range s.Obstacles {
			p := frame.Local(o.At)
			if o.Unmapped && !o.Tracked && gapToBow(p, s.Spec.Radius, motion.Speed) < s.Settings.PeopleGap+s.Settings.PeopleSpeed*t {
				return StoppedByMover
			}
			// What is too close already may get no closer.
			if tooClose := p.Dot(p) < min(berth*berth, o.At.Dot(o.At)); tooClose && o.Tracked {
				return StoppedByMover
			} else if tooClose {
				return StoppedByWall
			}
		}
		if runsInto(s, s.Pose.Compose(pose), motion.Speed, t) {
			return StoppedByMover
		}
		motion = s.Spec.Limit(motion, robot.Command{})
	}
	return Passed
}

// runsInto reports whether a robot that is at a pose and a speed, some time from
// now, could be closing in on someone close enough to touch.
func runsInto(s *Situation, pose geom.Pose, speed, time float64) bool {
	const creep = 0.02 // m/s
	velocity := geom.Polar(speed, pose.Theta)
	for i := range s.People {
		f := &s.People[i]
		way := f.At.Add(f.Velocity.Scale(time)).Sub(pose.Pos())
		// They may have turned. One who is at a wall is about to.
		slack := s.Settings.PeopleGap/2 + min(f.Sigma, 0.1) + time*(0.1+0.4*min(f.Velocity.Len(), 1))
		if way.Len() < s.Spec.Radius+f.Radius+slack && velocity.Dot(way.Unit()) > creep {
			return true
		}
	}
	return false
}

// gapToBow returns the distance from p to the half of the robot that leads.
// What meets the other half has run into the robot, not the robot into it.
func gapToBow(p geom.Vec, radius, speed float64) float64 {
	if p.X*speed >= 0 {
		return p.Len() - radius
	}
	return geom.V(p.X, max(math.Abs(p.Y)-radius, 0)).Len()
}

// BackOff returns a slow command that takes the robot away from what is nearest
// to it, turning first if it must.
func BackOff(s *Situation) robot.Command {
	var away geom.Vec
	for _, o := range s.Obstacles {
		gap := max(o.At.Len()-s.Spec.Radius, s.Spec.Radius/20)
		away = away.Sub(o.At.Unit().Scale(1 / (gap * gap)))
	}
	speed := s.Spec.MaxSpeed / 4
	if away.X <= 0 && SeesBehind(s.Spec) {
		// With nothing in sight, what stopped the robot was in front of it.
		speed, away = -speed, geom.V(math.Abs(away.X), -away.Y)
	}
	command := Face(s.Spec, away.Angle())
	if math.Abs(away.Angle()) < math.Pi/4 {
		command.Speed = speed
	}
	return command
}
