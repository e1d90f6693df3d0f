package navigation

import (
	"slices"
	"testing"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
	"gridrover/mapping"
	"gridrover/planning"
	"gridrover/planning/control"
	"gridrover/robot"
	"gridrover/robot/pilot/perception"
)

// knowing returns the navigator of a courier that knows a map, and is at (1, 1).
func knowing(t *testing.T, m *mapping.Map) *Stack {
	t.Helper()
	spec := rig.Courier()
	belief := perception.Belief{Pose: geom.P(1, 1, 0), Grid: mapping.NewGrid(0.05, 3.5*spec.Radius), Sweep: mapping.NewSweep(robot.Scan{}, 0.05)}
	if err := belief.Grid.Adopt(m); err != nil {
		t.Fatal(err)
	}
	settings := Settings{Planner: "astar", Planning: planning.DefaultSettings(), Margin: 0.02, InflationCost: 4, LineTolerance: 0.04}
	settings.Control.Params(spec).Reset()
	n, err := New(Config{Spec: spec, Settings: settings}, belief)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// drive advances for as long as the robot is underway, and returns the states that it went through.
// Each tick, move may change the belief.
func drive(n *Stack, move func(*perception.Belief, robot.Command)) (states []State, last Progress) {
	belief, commands := n.tick.Belief, control.Predictor{}
	for range 1000 {
		n.Begin(Input{Belief: belief, Commands: commands})
		last = n.Advance()
		states = append(states, last.State)
		if !last.Underway() {
			break
		}
		commands.Add(n.config.Spec, n.Finish())
		belief.Time += robot.Tick
		move(&belief, commands.Velocity())
	}
	return slices.Compact(states), last
}

func obey(b *perception.Belief, c robot.Command) {
	b.Pose = b.Pose.Arc(c.Speed*robot.Tick, c.Turn*robot.Tick)
}

func TestTheStatesOnTheWayToAGoal(t *testing.T) {
	open, divided := testkit.Room(4, 2), testkit.Room(4, 2, testkit.Wall(2, 0, 2.2, 2))
	cases := map[string]struct {
		floor  *mapping.Map
		move   func(*perception.Belief, robot.Command)
		states []State
		reason Reason
	}{
		"an open floor": {open, obey, []State{Following, Arrived}, ""},
		"a wall":        {divided, obey, []State{Failed}, NoPath},
		"a door that shuts": {open, func(b *perception.Belief, _ robot.Command) {
			b.Grid = knowing(t, divided).tick.Belief.Grid
		}, []State{Following, Failed}, PathBlocked},
		"wheels that spin": {open, func(*perception.Belief, robot.Command) {},
			[]State{Following, Recovering, Following, Recovering, Following, Recovering, Following, Failed}, Stuck},
	}
	for name, c := range cases {
		n := knowing(t, c.floor)
		n.SetGoal(geom.V(3, 1), 0.05)
		if states, last := drive(n, c.move); !slices.Equal(states, c.states) || last.Reason != c.reason {
			t.Errorf("%s: got the states %v and %q, want %v and %q", name, states, last.Reason, c.states, c.reason)
		}
	}
}

func TestWithNoGoalTheRobotStands(t *testing.T) {
	n := knowing(t, testkit.Room(4, 2))
	n.SetGoal(geom.V(3, 1), 0.05)
	n.Cancel()
	if states, _ := drive(n, obey); !slices.Equal(states, []State{Idle}) || n.Finish() != (robot.Command{}) {
		t.Errorf("got the states %v and the command %v", states, n.Finish())
	}
}
