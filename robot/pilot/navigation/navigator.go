// Package navigation takes the robot to one goal. It knows nothing of customers,
// frontiers or food.
//
// As in Nav2, a [Navigator] has a costmap, a planner, a controller, a recovery and a
// collision monitor. Each tick the pilot gives the new belief to [Stack.Begin]. Then the
// mission calls Advance, or LookAt or Wander in its place, and the pilot takes the wheel
// command from [Stack.Finish]. If the mission calls none of them, the robot stands.
package navigation

import (
	"gridrover/geom"
	"gridrover/planning"
	"gridrover/planning/control"
	"gridrover/planning/reactive"
	"gridrover/robot"
	"gridrover/robot/pilot/perception"
)

// Settings are the parameters of navigation.
type Settings struct {
	Planner  string
	Planning planning.Settings
	// Margin is the least gap, in metres, that a path leaves between the robot and a wall.
	Margin float64
	// InflationCost is the extra cost of a metre right beside a wall, in metres.
	InflationCost float64
	// OnLines has paths keep clear of the belief's straight walls, in place of the grid's
	// cells. LineTolerance is how far from such a wall its cells may lie, in metres.
	OnLines       bool
	LineTolerance float64
	Control       control.Settings
	Wandering     reactive.Settings
}

// Config is what a navigator is told before it starts.
type Config struct {
	Spec     robot.Spec
	Settings Settings
	Seed     uint64
	// Area, unless it is the zero value, is the rectangle that the robot keeps within.
	Area geom.Rect
	// KnownMap is set if the robot was given its map.
	KnownMap bool
}

// Stack is a Navigator with the methods that only the pilot calls. They alone deal in wheel commands.
type Stack struct{ Navigator }

// Navigator is what a mission drives the robot by. Slices in it are replaced, never changed in place.
type Navigator struct {
	config  Config
	keepOut []geom.Rect

	task       task
	planner    planner
	controller control.Controller
	wanderer   reactive.Wanderer
	// obstacles is what the lidar has shown, for the controller and the collision monitor.
	obstacles control.ObstacleBuffer
	changes   control.ChangeDetector
	// nearby is what the sensors have shown close to the robot, for steering with no path.
	nearby reactive.ObstacleMemory

	tick tick
	// scratch can be worked out again from the grid, so a clone starts without it.
	scratch *scratch
}

// Input is what a navigator is told each tick.
type Input struct {
	Belief perception.Belief
	// Commands has taken in all that the robot was told to do before this tick.
	Commands control.Predictor
	// Log, unless nil, is told why the navigator changes its path.
	Log func(format string, args ...any)
}

// tick is what lasts from one Begin to the next.
type tick struct {
	Input
	people []control.Forecast

	// obstacles and command are in the steering frame.
	obstacles []control.Obstacle
	command   robot.Command
	// steered is set once the controller, or a person, has chosen the command.
	steered      bool
	trajectories [][]geom.Vec
}

// scratch is working space.
type scratch struct {
	costs costCache
	flood planning.Flood
	// astar plans the paths that the robot does not drive by, such as the legs of a tour.
	astar planning.AStar
}

// New returns a navigator with no goal. It fails if the settings name an unknown algorithm.
func New(c Config, belief perception.Belief) (*Stack, error) {
	n := &Stack{Navigator{config: c, wanderer: reactive.NewWanderer(c.Seed), scratch: new(scratch)}}
	n.tick.Belief = belief
	// On a new map, the start is known only as well as the odometry from there to the first wall.
	if n.mapsByInfrared() {
		n.SeekWall()
	}
	return n, n.Configure(c.Spec, c.Settings)
}

// Configure changes the robot's specification and the settings. If it fails, nothing changes.
func (n *Stack) Configure(spec robot.Spec, s Settings) error {
	newController, err := control.Controllers.Find("controller", s.Control.Controller)
	if err != nil {
		return err
	}
	if err := n.planner.use(s.Planner, s.Planning, n.config.Seed); err != nil {
		return err
	}
	if n.controller == nil || s.Control.Controller != n.config.Settings.Control.Controller {
		n.controller = newController()
	}
	n.config.Spec, n.config.Settings = spec, s
	n.task.replanTime = 0
	return nil
}

// Clone returns a navigator that goes on exactly as n would, independently of it.
// The belief must come from the clone of n's perception.
func (n *Stack) Clone(belief perception.Belief) *Stack {
	clone := *n
	clone.planner.Planner = n.planner.Clone()
	clone.controller = n.controller.Clone()
	clone.tick.Input = Input{Belief: belief}
	clone.scratch = new(scratch)
	return &clone
}

// Begin starts a tick.
func (n *Stack) Begin(in Input) {
	n.tick = tick{Input: in}
	if n.hasInfrared() {
		n.senseByInfrared()
	} else {
		n.senseByLidar()
	}
}

// Finish returns the command for this tick. If the controller has not been asked for one,
// the robot still gets out of the way of people.
func (n *Stack) Finish() robot.Command {
	const minScans = 3 // A track needs these to have a velocity.
	t := &n.tick
	if t.steered {
		return n.oriented(t.command)
	}
	if len(t.people) > 0 && t.Belief.Scans >= minScans {
		s := n.situation()
		s.Path, s.Waited = planning.Path{s.Pose.Pos()}, 0
		if dodge, _ := n.steer(s); dodge != (robot.Command{}) {
			return n.oriented(dodge)
		}
	}
	if rolling := t.Commands.Velocity().Speed != 0; rolling && t.command == (robot.Command{}) && !n.hasInfrared() {
		t.command, _ = n.monitor(t.command) // Even a stop may have to steer.
	}
	return n.oriented(t.command)
}

// View is what there is to draw of a navigator.
type View struct {
	// Path is what is left of the path to the goal.
	Path   planning.Path
	People []control.Forecast
	// Trajectories are those that the controller has just considered, the chosen one first.
	Trajectories [][]geom.Vec
	// Search is the planner's latest call. It is nil before the first.
	Search *planning.Search
	// A path never comes nearer to a wall than InscribedRadius. Within InflationRadius it costs extra.
	InscribedRadius, InflationRadius float64
}

// View returns the present state. Later ticks do not affect it.
func (n *Navigator) View() View {
	inflation := n.inflation()
	return View{n.task.path, n.tick.people, n.tick.trajectories, n.planner.latest, inflation.inscribed, inflation.radius}
}

func (n *Navigator) hasInfrared() bool { return n.config.Spec.Sensor == robot.InfraredSensor }

func (n *Navigator) now() float64 { return n.tick.Belief.Time }

func (n *Navigator) position() geom.Vec { return n.tick.Belief.Pose.Pos() }

func (n *Navigator) log(format string, args ...any) {
	if n.tick.Log != nil {
		n.tick.Log(format, args...)
	}
}
