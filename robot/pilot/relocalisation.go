package pilot

import (
	"fmt"

	"gridrover/planning/control"
	"gridrover/robot"
	"gridrover/robot/pilot/navigation"
	"gridrover/robot/pilot/perception"
)

// relocalisation is the behaviour of a lost robot with a lidar. It explores perception's
// local map. That keeps it safe, and takes it to new views, which tell its hypotheses apart.
// The local map has its own frame, so the goals on it need their own navigator.
type relocalisation struct {
	spec       robot.Spec
	settings   Settings
	navigator  *navigation.Stack
	blackboard blackboard
	lastPhase  Phase
	// targetTime is when it last asked which place would tell the hypotheses apart.
	targetTime float64
}

// updateRelocalisation starts the behaviour with each new local map, and ends it with the last.
func (p *Pilot) updateRelocalisation() {
	local := p.perception.Local()
	if local == nil || p.onlyObserves() {
		p.relocalisation = nil
		return
	}
	belief := local.Belief()
	if isNew := belief.Scans == 1; !isNew {
		return
	}
	p.navigator.Cancel()
	r := &relocalisation{spec: p.spec, settings: p.settings}
	r.settings.Explore.Explorer = "nearest"
	r.blackboard.exploration = exploration{idleUntil: belief.Time + settleTime, skipsBlockages: true}
	// The settings have been checked already.
	r.navigator, _ = navigation.New(navigation.Config{Spec: p.spec, Settings: p.settings.navigation(p.spec), Seed: p.seed}, belief)
	p.relocalisation = r
}

// stage returns the stage of the local map. If all of it is explored and the robot is still lost, it starts again.
func (r *relocalisation) stage(now float64) perception.Stage {
	e := &r.blackboard.exploration
	if e.finished && now > e.endTime+reviewPeriod {
		return perception.Discarded
	}
	return e.stage()
}

// act returns what the robot is doing, and its command. Someone may be driving it by hand.
func (r *relocalisation) act(global *Context, local perception.Pipeline, commands control.Predictor, driver *teleoperation) (Activity, robot.Command) {
	r.blackboard.decisions = nil // They would mean nothing on the map that the user sees.
	c := &Context{
		Spec: r.spec, Settings: r.settings, Belief: local.Belief(), Navigator: &r.navigator.Navigator,
		blackboard: &r.blackboard, lastPhase: r.lastPhase, explored: local.ClearTransients,
	}
	c.begin(r.navigator, commands)
	if c.now() >= r.targetTime+reviewPeriod {
		r.targetTime, c.exploration.target = c.now(), nil
		if target, ok := global.Belief.RelocalisationTarget(); ok {
			c.exploration.target = new(c.Belief.Pose.Frame().Apply(target))
		}
	}
	if driver != nil {
		r.lastPhase = driver.step(r.navigator).Phase
	} else {
		r.lastPhase = mapMaking{}.Step(c).Phase
	}
	return Activity{Lost, lostStatus(global.Belief.Hypotheses)}, r.navigator.Finish()
}

func lostStatus(hypotheses int) string {
	switch hypotheses {
	case 0:
		return "Lost: looking for somewhere that is on the map"
	case 1:
		return "Lost: one place fits, making sure of it"
	default:
		return fmt.Sprintf("Lost: %d places fit, moving on to tell them apart", hypotheses)
	}
}

// clone takes the belief of the cloned local map.
func (r *relocalisation) clone(local perception.Belief) *relocalisation {
	clone := *r
	clone.navigator = r.navigator.Clone(local)
	clone.blackboard = r.blackboard.clone()
	return &clone
}

// relocaliseAlongWalls is the behaviour of a lost robot with infrared sensors, which has no local map.
func relocaliseAlongWalls(c *Context) Activity {
	doing := c.Navigator.Wander()
	c.Navigator.Cancel()
	return Activity{Lost, "Lost: " + doing + ", until one place on the map fits"}
}
