package control

import (
	"math"

	"gridrover/geom"
	"gridrover/robot"
)

// forces steers by a potential field (Khatib, "Real-time obstacle avoidance for
// manipulators and mobile robots", 1986). A point ahead on the path attracts with a
// force of 1, and the nearest return in each direction repels with k / gapⁿ, the gap
// being in radii of the robot. It knows nothing of where people are going.
type forces struct{}

func (forces) Clone() Controller { return forces{} }

func (forces) Steer(s *Situation) robot.Command {
	const (
		minLookahead                  = 1        // robot radii
		maxWallForce, negligibleForce = 0.7, 0.2 // where the attraction is 1
	)
	remaining := s.Path.Length() + s.Path[0].Dist(s.Pose.Pos())
	clearance := clearanceAhead(s)
	attraction := s.Pose.Frame().Local(Along(s.Path, lookaheadDistance(s, minLookahead, clearance))).Unit()
	walls, people := repulsion(s, remaining)
	// The path is known to be clear of walls, so they may push the robot aside but not back.
	walls = walls.Sub(attraction.Scale(min(walls.Dot(attraction), 0)))
	force := attraction.Add(walls.Scale(min(1, maxWallForce/walls.Len()))).Add(people)

	maxSpeed := speedNearWalls(s.Spec, clearance)
	if people.Len() < negligibleForce {
		if len(s.Path) < 2 {
			return robot.Command{}
		}
		maxSpeed = min(maxSpeed, approachSpeed(remaining, s.Spec.MaxAccel))
	}
	command := Face(s.Spec, force.Angle())
	command.Speed = maxSpeed * min(force.Len(), 1) * alignment(force.Angle())
	return command
}

// repulsion returns the forces from walls and from people, at a distance from the goal.
func repulsion(s *Situation, remaining float64) (walls, people geom.Vec) {
	const (
		sectors              = 8
		minGap, fadeDistance = 0.05, 4 // robot radii
		personGain           = 20      // times the force of a wall
	)
	var nearest [sectors]*Obstacle
	for i, o := range s.Obstacles {
		sector := int((o.At.Angle()/(2*math.Pi)+1)*sectors+0.5) % sectors
		if nearest[sector] == nil || o.At.Len() < nearest[sector].At.Len() {
			nearest[sector] = &s.Obstacles[i]
		}
	}
	// Walls fade near the goal, or a goal beside a wall could never be reached.
	fade := min(remaining/(fadeDistance*s.Spec.Radius), 1)
	for _, o := range nearest {
		if o == nil {
			continue
		}
		gap := max(o.At.Len()/s.Spec.Radius-1, minGap)
		force := o.At.Unit().Scale(-s.Settings.ForceK / math.Pow(gap, s.Settings.ForceN))
		if o.Unmapped {
			people = people.Add(force.Scale(personGain))
		} else {
			walls = walls.Add(force.Scale(fade))
		}
	}
	return walls, people
}
