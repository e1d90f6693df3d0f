package pilot

import (
	"fmt"
	"slices"

	"gridrover/geom"
	"gridrover/mapping/frontier"
	"gridrover/planning/explore"
	"gridrover/robot"
	"gridrover/robot/pilot/navigation"
	"gridrover/robot/pilot/perception"
)

// These times are in seconds.
const (
	// settleTime is how long the robot stands at the start, while the first walls take shape.
	settleTime = 0.3
	// minGoalTime is the least time that it keeps to a goal, and minProvisionalTime to a provisional one.
	minGoalTime, minProvisionalTime = 2.0, 0.5
	// lookTime is how long it looks at a frontier that is still there when it arrives.
	lookTime = 0.5
	// reviewPeriod is how often a robot with nowhere to go thinks again.
	reviewPeriod = 2.0
)

// exploration is the state of frontier-based exploration (Yamauchi, 1997).
type exploration struct {
	// finished is set while nothing is left to explore. It was first set at endTime.
	// resumed is set once the robot has looked for a frontier again since then.
	finished, resumed bool
	endTime           float64
	// optional is set if the mission has no need of more map, as when one was given.
	optional bool
	// idleUntil is when to look for a goal again, after finding none to go to yet.
	idleUntil float64

	// frontiers are those that the goal was chosen from, each with a verdict.
	frontiers []frontier.Frontier
	verdicts  []Verdict
	goal      frontierGoal
	// plan is the goal, and those that the explorer meant to take after it.
	plan []explore.Option
	// failures are the targets that the robot failed to reach or to clear.
	failures []failure
	// missed are the targets that were still there after a look from far away.
	missed []geom.Vec

	// subgoal comes before the frontiers, unless it is the zero value.
	subgoal subgoal
	// revisited are the places gone to for a loop closure, and watched the blockages waited at.
	revisited, watched []geom.Vec

	// A lost robot never waits at a blockage, and prefers the frontiers near its target, unless that is nil.
	skipsBlockages bool
	target         *geom.Vec
}

// frontierGoal is the option that the robot has taken, with when and where it chose it.
type frontierGoal struct {
	explore.Option
	time float64
	from geom.Vec
	// lookedFor is how long the robot has faced the target since it arrived.
	lookedFor float64
}

type failure struct {
	at   geom.Vec
	time float64
}

// Explore drives towards a frontier for this tick. It reports false once all that the
// robot can reach is mapped, and at once if the map was given.
func (c *Context) Explore() (activity Activity, busy bool) {
	e := &c.exploration
	if e.finished {
		return activity, false
	}
	activity = Activity{Exploring, string(e.subgoal.kind)}
	if e.subgoal.kind != noSubgoal {
		if note, busy := e.subgoal.step(c); busy {
			return Activity{Exploring, activity.Status + note}, true
		}
		e.subgoal = subgoal{}
	}
	if c.hasGoal() && e.goalOutdated(c) {
		c.Navigator.Cancel()
	}
	if !c.hasGoal() && c.now() >= max(e.idleUntil, settleTime) {
		activity = activity.followedBy(e.chooseGoal(c))
	}
	if c.hasGoal() && e.subgoal.kind == noSubgoal {
		activity = activity.followedBy(e.driveToFrontier(c))
	}
	return activity, !e.finished
}

// driveToFrontier drives to the goal and looks at its target. Then it drops the goal.
func (e *exploration) driveToFrontier(c *Context) Activity {
	progress := c.Navigator.Advance()
	label := fmt.Sprintf("Exploring: frontier %d of %d", e.goal.Frontier+1, len(e.frontiers))
	if progress.Underway() {
		return Activity{Exploring, fmt.Sprintf("%s, %.1f m away%s", label, progress.Remaining, progress.Note)}
	}
	// If the frontier is gone it is no failure, even if the robot did not arrive: a wall came into view there.
	open := e.goalOpen(c)
	switch {
	case open && progress.State == navigation.Arrived && e.goal.lookedFor < lookTime:
		if c.Navigator.LookAt(e.goal.Target) {
			e.goal.lookedFor += robot.Tick
		}
		return Activity{Exploring, label + ", looking at it"}
	case open && e.goal.Peek:
		e.missed = append(slices.Clip(e.missed), e.goal.Target)
	case open:
		e.failures = append(e.failures, failure{e.goal.Target, c.now()})
	}
	c.Navigator.Cancel()
	return Activity{}
}

// goalOutdated reports whether it is time to choose again, before arriving. That always
// needs a change in the map, so the robot cannot go back and forth for ever.
func (e *exploration) goalOutdated(c *Context) bool {
	// A provisional goal is questioned after the robot has driven this share of its lidar's range.
	const provisionalShare = 0.15
	if !e.goal.Provisional {
		return c.now() >= e.goal.time+minGoalTime && !e.goalOpen(c)
	}
	if c.now() >= e.goal.time+minProvisionalTime && !e.goalOpen(c) {
		return true
	}
	return c.Belief.Pose.Pos().Dist(e.goal.from) > provisionalShare*c.Spec.Lidar.Range && e.clearedLength(c) > c.patchRadius()
}

// clearedLength returns the length of frontier that has gone since the goal was chosen.
func (e *exploration) clearedLength(c *Context) (length float64) {
	for _, f := range e.frontiers {
		for _, cell := range f.Cells {
			if !frontier.Is(c.Belief.Grid, cell) {
				length += c.Belief.Grid.Resolution()
			}
		}
	}
	return length
}

// goalOpen reports whether there is still a frontier at the goal's target.
func (e *exploration) goalOpen(c *Context) bool {
	return explore.Open(c.Belief.Grid, e.goal.Target, c.patchRadius())
}

// patchRadius returns the size of the piece of frontier that one target stands for.
func (c *Context) patchRadius() float64 { return explore.Patch(c.Spec, c.Belief.Grid) }

// resume sets out for a frontier, if one has come within reach, and reports whether one has.
func (e *exploration) resume(c *Context) (activity Activity, resumed bool) {
	e.finished, e.resumed = false, true
	e.idleUntil = c.now() + reviewPeriod
	activity = e.chooseGoal(c)
	return activity, !e.finished
}

// stop ends the exploration, because the mission has no need of more.
func (e *exploration) stop(now float64) {
	if !e.finished {
		e.finished, e.endTime, e.frontiers, e.verdicts = true, now, nil, nil
	}
	e.optional = true
}

func (e *exploration) stage() perception.Stage {
	if e.finished {
		return perception.Complete
	}
	return perception.Growing
}

// viewpoints returns the places that the explorer means to go to after the goal.
func (e *exploration) viewpoints() (places []geom.Vec) {
	for i := 1; i < len(e.plan) && !e.finished; i++ {
		places = append(places, e.plan[i].Viewpoint)
	}
	return places
}
