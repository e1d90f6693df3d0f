package navigation

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/planning"
	"gridrover/planning/control"
	"gridrover/robot"
)

// State is how far the navigator has got with its goal.
//
//	Idle --SetGoal--> Planning <--> Following ----> Arrived
//	                   |    ^         |
//	                   v    |         v
//	               Failed <-+---- Recovering
//
// Cancel leads from every state to Idle. A robot that is moved off its goal leaves Arrived.
type State int

// The states.
const (
	// Idle means that there is no goal.
	Idle State = iota
	// Planning means that a path is needed. Advance plans it within the tick.
	Planning
	// Following means that the controller drives along the path.
	Following
	// Recovering means that the robot was stuck, and is getting free.
	Recovering
	// Arrived means that the robot is within the tolerance of the goal.
	Arrived
	// Failed means that the navigator has given up, for a Reason.
	Failed
)

// Reason says why the navigator has failed.
type Reason string

// The reasons.
const (
	NoPath      Reason = "no path leads there"
	PathBlocked Reason = "the path has become blocked"
	Stuck       Reason = "the robot got stuck on the way"
)

// Progress is what Advance reports.
type Progress struct {
	State  State
	Reason Reason
	// Remaining is the length of the path that is left, in metres.
	Remaining float64
	// Detour is how much longer the latest replanning made the path, in metres.
	Detour float64
	// Note is the end of a sentence that says what holds the robot up, if anything does.
	Note string
}

// Underway reports whether the robot is still on its way.
func (p Progress) Underway() bool { return p.State == Following || p.State == Recovering }

const (
	// replanPeriod is how often, in seconds, a good path is planned again, to use what has been seen since.
	replanPeriod = 3.0
	// maxStallTime is how long, in seconds, the robot may stay in one place before it is
	// stuck. The time for a half turn is added to it.
	maxStallTime = 2.0
	// yieldStallRate is the rate at which waiting for people counts as stalling.
	yieldStallRate = 0.15
	// backOffTime is the length of one recovery, in seconds.
	backOffTime = 1.5
	// maxRecoveries is the number of recoveries on the way to one goal.
	maxRecoveries = 3
)

// task is all that belongs to one goal. The zero value is no goal.
type task struct {
	Progress
	goal geom.Vec
	// tolerance is how near to the goal is near enough.
	tolerance  float64
	path       planning.Path
	replanTime float64

	// The robot has stayed near stallPlace for stallTime seconds.
	stallPlace geom.Vec
	stallTime  float64
	// minRemaining was left of the path when the robot last got nearer, waitTime seconds ago.
	minRemaining, waitTime float64
	// stuckAt are the places where the robot got stuck. Paths avoid them if they can.
	stuckAt      []geom.Vec
	recoverUntil float64
	// hiddenWalls is the length of the belief's HiddenWalls when the robot set out, or last began a recovery.
	hiddenWalls int
}

// SetGoal sends the robot to within a tolerance of a point, in place of any goal that it had.
// A third of the robot's radius is a good tolerance; with much less it may never arrive.
//
// The goal is dropped if the map is redrawn, the robot gets lost or is driven by hand, or a
// keep-out zone changes. So check Goal on every tick, and set it again when it is gone.
func (n *Navigator) SetGoal(goal geom.Vec, tolerance float64) {
	n.task = task{Progress: Progress{State: Planning}, goal: goal, tolerance: tolerance, stallPlace: n.position(), hiddenWalls: len(n.tick.Belief.HiddenWalls)}
}

// MoveGoal shifts the goal, and keeps the path until it is next planned.
func (n *Navigator) MoveGoal(goal geom.Vec) { n.task.goal = goal }

// Cancel drops the goal.
func (n *Navigator) Cancel() { n.task = task{} }

// Goal returns the goal. It reports false in the state Idle.
func (n *Navigator) Goal() (goal geom.Vec, ok bool) { return n.task.goal, n.task.State != Idle }

// MapRedrawn tells the navigator that its path was planned on a map that has been replaced.
// A lidar's map can change so much that the goal is dropped too.
func (n *Stack) MapRedrawn() {
	n.changes = control.ChangeDetector{} // Its poses were on that map too.
	if n.hasInfrared() {
		n.task.replanTime = 0
	} else {
		n.Cancel()
	}
}

// Advance drives towards the goal for this tick. With no goal it reports Idle, which is not an arrival.
func (n *Navigator) Advance() Progress {
	t := &n.task
	t.Note = ""
	switch {
	case t.State == Idle || t.State == Failed:
	case n.position().Dist(t.goal) <= t.tolerance:
		t.State = Arrived
	case n.hasInfrared():
		t.State = n.advanceAlongWalls()
	default:
		t.State = n.advanceAlongPath()
	}
	t.Remaining = t.path.Length()
	return t.Progress
}

// advanceAlongPath is one step of the state machine for a robot with a lidar. It returns the new state.
func (n *Navigator) advanceAlongPath() State {
	var state State
	switch {
	case n.isStuck():
		state = n.startRecovery()
	case n.now() < n.task.recoverUntil:
		state = Recovering
	default:
		state = n.checkPath()
	}
	if state == Planning {
		state = n.replan()
	}
	if state == Following {
		n.follow()
	}
	if state == Recovering {
		n.backOff()
	}
	return state
}

// isStuck reports whether the robot has bumped into something, or has stalled for too long.
func (n *Navigator) isStuck() bool {
	bumped := n.tick.Belief.Bump && n.now() >= n.task.recoverUntil
	return bumped || n.task.stallTime > maxStallTime+math.Pi/n.config.Spec.MaxTurn
}

// startRecovery returns Recovering, or Failed if there have been too many recoveries.
// One that follows the finding of a hidden wall does not count, since the next path will differ.
func (n *Navigator) startRecovery() State {
	t, hiddenWalls := &n.task, len(n.tick.Belief.HiddenWalls)
	switch {
	case hiddenWalls > t.hiddenWalls:
		n.log("Backing off from glass or a low obstacle, which is on the map now")
	case len(t.stuckAt) == maxRecoveries:
		return t.fail(Stuck)
	default:
		n.log("Stuck: backing off, to try a way round this spot")
		front := n.steeringPose().Frame().Apply(geom.V(n.config.Spec.Radius, 0))
		t.stuckAt = append(slices.Clip(t.stuckAt), front)
	}
	t.hiddenWalls = hiddenWalls
	t.recoverUntil = n.now() + backOffTime
	t.stallTime, t.replanTime = 0, 0
	return Recovering
}

// checkPath trims the path to what is left of it. It returns Following if that is still
// good, and Planning if it is old, unsafe, or far from the robot.
func (n *Navigator) checkPath() State {
	const (
		maxOffsetRadii = 2   // from the robot to its path
		joinTime       = 0.5 // s that the robot has to get on to a new path
	)
	t, spec := &n.task, n.config.Spec
	t.Detour = 0
	if len(t.path) == 0 {
		return Planning
	}
	t.path = control.Remaining(t.path, n.position(), maxOffsetRadii*spec.Radius+spec.MaxSpeed*robot.Tick)
	offPath := t.path[0].Dist(n.position()) > maxOffsetRadii*spec.Radius && n.now() > t.replanTime-replanPeriod+joinTime
	if n.now() >= t.replanTime || offPath || !n.Passable(t.path) {
		return Planning
	}
	return Following
}

// replan returns Following if it finds a path, and Failed if not.
func (n *Navigator) replan() State {
	// A smaller change in length than these, in radii, is not worth telling.
	const blockedDetour, betterDetour = 3, 6
	t, radius := &n.task, n.config.Spec.Radius
	path, err := n.plan()
	if err != nil {
		n.log("Dropped the goal: %v", err)
		switch {
		case len(t.stuckAt) > 0:
			return t.fail(Stuck)
		case len(t.path) > 0:
			return t.fail(PathBlocked)
		default:
			return t.fail(NoPath)
		}
	}
	if len(t.path) > 0 {
		t.Detour = path.Length() - t.path.Length()
		if math.Abs(t.Detour) > blockedDetour*radius && !n.Passable(t.path) {
			n.log("Replanned: a wall came into view on the path; the new one is %+.1f m", t.Detour)
		} else if math.Abs(t.Detour) > betterDetour*radius {
			n.log("Replanned: another way has become better; it is %+.1f m", t.Detour)
		}
	}
	t.path, t.replanTime = path, n.now()+replanPeriod
	return Following
}

// follow steers along the path, and keeps count of how long the robot has been held up.
func (n *Navigator) follow() {
	// It takes so many radii to count as having got nearer, and as having moved.
	const nearerRadii, movedRadii = 2, 0.5
	t, radius := &n.task, n.config.Spec.Radius
	command, verdict := n.steer(n.situation())
	n.tick.command, t.Note = command, noteOn(verdict)

	t.waitTime += robot.Tick
	gotNearer := t.minRemaining == 0 || t.path.Length() < t.minRemaining-nearerRadii*radius
	unhindered := verdict == control.Passed && len(n.tick.trajectories) == 0
	if gotNearer || unhindered {
		t.minRemaining, t.waitTime = t.path.Length(), 0
	}
	switch {
	case n.position().Dist(t.stallPlace) > movedRadii*radius:
		t.stallPlace, t.stallTime = n.position(), 0
	case verdict == control.StoppedByMover:
		t.stallTime += yieldStallRate * robot.Tick
	default:
		t.stallTime += robot.Tick
	}
}

// backOff moves slowly away from whatever is nearest.
func (n *Navigator) backOff() {
	n.tick.command, _ = n.monitor(control.BackOff(n.situation()))
	n.task.Note = " (stuck, backing off)"
}

func (t *task) fail(reason Reason) State {
	t.Reason = reason
	return Failed
}
