package pilot

import (
	"gridrover/planning/control"
	"gridrover/robot"
	"gridrover/robot/pilot/navigation"
	"gridrover/robot/pilot/perception"
)

// Context is all that a mission works with. It is valid only during the call that it is given to.
//
// Its methods Explore, ReturnHomeIfAsked and Wait are behaviours that any mission can call from its Step.
type Context struct {
	Spec      robot.Spec
	Settings  Settings
	Belief    perception.Belief
	Navigator *navigation.Navigator

	*blackboard
	lastPhase Phase
	// explored is called when no frontier is left.
	explored func()
}

// Log tells the user of a decision, in the window's log and on its timeline.
func (c *Context) Log(kind Kind, format string, args ...any) { c.log(kind, format, args...) }

// Wait is what the robot does when its work is done. It stands, unless new ground comes
// within reach, as when a box is taken from a doorway. Then Explore has work to do again.
func (c *Context) Wait(status string) Activity {
	c.Navigator.Cancel()
	waiting := Activity{Waiting, status}
	if e := &c.exploration; !e.optional && c.now() >= e.idleUntil {
		if activity, resumed := e.resume(c); resumed {
			return waiting.followedBy(activity)
		}
	}
	return waiting
}

// begin starts the tick of the context's navigator.
func (c *Context) begin(navigator *navigation.Stack, commands control.Predictor) {
	log := func(format string, args ...any) { c.log(Replan, format, args...) }
	navigator.Begin(navigation.Input{Belief: c.Belief, Commands: commands, Log: log})
}

func (c *Context) now() float64 { return c.Belief.Time }

func (c *Context) hasGoal() bool {
	_, ok := c.Navigator.Goal()
	return ok
}
