package reactive

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/internal/rng"
	"gridrover/mapping"
	"gridrover/planning/control"
	"gridrover/robot"
)

// Wanderer explores by following walls. That alone would go round one wall for ever, and
// never over the open floor. So after a random time it turns away, and drives straight on
// until it meets another wall. A copy is independent.
type Wanderer struct {
	random rng.Source
	state  wanderState
	// side is left or right, and timeLeft is how many more seconds it will follow the wall there.
	side, timeLeft float64
	// turnLeft is the angle that it has yet to turn away by.
	turnLeft     float64
	spiralRadius float64
	// visited are places where it has been. The slice is replaced, never changed in place.
	visited []geom.Vec
}

type wanderState int

const (
	crossing wanderState = iota
	spiralling
	following
	turningAway
)

// Settings say how a Wanderer covers the floor.
type Settings struct {
	// FollowTime is how long it follows a wall, on average, in seconds.
	FollowTime float64
	// Spacing is the distance, in metres, from its earlier track at which ground counts as new.
	Spacing float64
}

// Situation is what a wanderer is told each tick.
type Situation struct {
	Spec     robot.Spec
	Settings Settings
	Pose     geom.Pose
	// Turned is the turn since the last tick, by odometry.
	Turned    float64
	Grid      *mapping.Grid
	Obstacles *ObstacleMemory
	// Mapping is set if the robot is making its own map.
	Mapping bool
}

// NewWanderer returns a wanderer that sets off straight ahead.
func NewWanderer(seed uint64) Wanderer { return Wanderer{random: rng.New(seed, rng.Wandering)} }

// Restart makes it forget any wall that it was following.
func (w *Wanderer) Restart() { w.state = crossing }

// SeekWall makes it spiral outwards to the nearest wall, and follow that.
func (w *Wanderer) SeekWall(spec robot.Spec) { w.state, w.spiralRadius = spiralling, spec.Radius }

// Steer returns the command for this tick, and what the robot is doing in plain words.
func (w *Wanderer) Steer(s Situation) (command robot.Command, doing string) {
	const maxVisited = 1000
	if s.isNew(s.Pose.Pos(), w.visited) {
		w.visited = append(slices.Clip(w.visited[max(len(w.visited)-maxVisited, 0):]), s.Pose.Pos())
	}
	w.changeState(s)
	switch w.state {
	case turningAway:
		return control.Face(s.Spec, w.turnLeft), "turning away from this wall"
	case following:
		if command, sensed := s.Obstacles.followWall(w.side, s.Spec); sensed && w.side == left {
			return command, "following a wall on its left"
		} else if sensed {
			return command, "following a wall on its right"
		}
	case spiralling:
		if command, ok := w.spiral(s); ok {
			return command, "spiralling out to the nearest wall"
		}
	case crossing:
	}
	const aimDistance = 10 // radii
	w.state = crossing
	return s.Obstacles.Towards(geom.V(aimDistance*s.Spec.Radius, 0), s.Spec), "crossing the floor"
}

// changeState leaves a wall when its time is up, and takes to a wall that the robot meets.
func (w *Wanderer) changeState(s Situation) {
	const (
		turnTolerance = 0.1 // rad
		meetDistance  = 2.1 // radii
		// The time runs slowly along a wall that is not mapped yet. So the robot tends to
		// close a loop before it trusts its odometry across the floor.
		newWallRate = 0.1
		// The latest few places are always near, so they do not count.
		latestVisited = 3
	)
	if w.state == following {
		rate := 1.0
		if s.Mapping && s.isNew(s.Pose.Pos(), w.visited[:max(len(w.visited)-latestVisited, 0)]) {
			rate = newWallRate
		}
		w.timeLeft -= rate * robot.Tick
		if w.timeLeft <= 0 {
			w.state, w.turnLeft = turningAway, w.chooseTurn(s)
		}
	}
	if w.state == turningAway {
		w.turnLeft -= s.Turned
		if math.Abs(w.turnLeft) <= turnTolerance {
			w.state = crossing
		}
	}
	if w.state == crossing || w.state == spiralling {
		wall, met := s.Obstacles.nearest(func(at geom.Vec) bool {
			return (at.X > s.Spec.Radius/2 || w.state == spiralling) && at.Len() < meetDistance*s.Spec.Radius
		})
		if met {
			w.state, w.side = following, math.Copysign(1, wall.Y)
			w.timeLeft = s.Settings.FollowTime * w.random.Between(0.5, 1.5)
		}
	}
}

// spiral returns the command that drives on along the spiral, unless that is blocked or too wide.
func (w *Wanderer) spiral(s Situation) (command robot.Command, ok bool) {
	const maxRadius = 15 // radii
	// Each turn is about three radii further out, so that no wall slips between two.
	w.spiralRadius += s.Spec.Radius * math.Abs(s.Turned) / 2
	speed := min(s.Obstacles.head(0, math.Inf(1), s.Spec).Speed, s.Spec.MaxTurn*w.spiralRadius)
	return robot.Command{Speed: speed, Turn: speed / w.spiralRadius}, speed > 0 && w.spiralRadius < maxRadius*s.Spec.Radius
}

// isNew reports whether a place is away from all those visited.
func (s *Situation) isNew(at geom.Vec, visited []geom.Vec) bool {
	return !slices.ContainsFunc(visited, func(old geom.Vec) bool { return old.Dist(at) < s.Settings.Spacing })
}

// chooseTurn draws a few turns away from the wall, and returns the one that leads over the most new ground.
func (w *Wanderer) chooseTurn(s Situation) (best float64) {
	const (
		draws, steps = 4, 12
		minTurn      = 0.7 // rad
	)
	maxNew := -1
	for range draws {
		turn, count := -w.side*w.random.Between(minTurn, math.Pi-minTurn), 0
		for i := range steps {
			at := s.Pose.Pos().Add(geom.Polar(float64(i+1)*s.Settings.Spacing, s.Pose.Theta+turn))
			if !s.Grid.Sees(s.Pose.Pos(), at) {
				break
			}
			if s.isNew(at, w.visited) {
				count++
			}
		}
		if count > maxNew {
			best, maxNew = turn, count
		}
	}
	return best
}
