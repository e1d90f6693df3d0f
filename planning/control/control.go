// Package control turns a path into wheel commands, and keeps those commands safe.
package control

import (
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/param"
	"gridrover/planning"
	"gridrover/registry"
	"gridrover/robot"
)

// Situation is all that a controller is told each tick. Points are in the frame of
// the grid, except for those of Obstacles.
//
// A command takes effect only after Spec.Latency. Pose and Velocity are predicted for
// that moment, so a controller can steer as if there were no delay.
type Situation struct {
	Spec     robot.Spec
	Settings Settings
	Pose     geom.Pose
	// Velocity is the robot's motion at Pose.
	Velocity robot.Command
	// Path is what is left to follow. It starts at its point nearest to the robot,
	// and is just that point for a robot with nowhere to go.
	Path planning.Path
	Grid *mapping.Grid
	// Obstacles are what the robot senses or remembers nearby, in the frame of Pose.
	Obstacles []Obstacle
	People    []Forecast
	// ScanAge is how long ago, in seconds, the obstacles were seen. The tracks of People allow for that already.
	ScanAge float64
	// Waited is how long the robot has been getting no nearer to its goal, in seconds.
	Waited float64

	// A controller sets Yielding if it is giving way to someone, and may leave in
	// Rollouts the trajectories that it considered, the chosen one first.
	Yielding bool
	Rollouts [][]geom.Vec
}

// Controller follows a path. Runs are rewound and replayed, so its commands must depend
// only on the situations that it was given, never on a clock or a global random source.
type Controller interface {
	// Steer returns the command for this tick. It may change only Yielding and Rollouts.
	// The path may be a new one in any call, and the controller must stop at its end.
	// The command then passes [MonitorCollisions], and the robot's limits apply to it.
	Steer(*Situation) robot.Command
	// Clone returns a controller that goes on exactly as this one would. The two must
	// share nothing that either of them changes.
	Clone() Controller
}

// Controllers lists functions that make a new controller. The first is the default. To add one,
// call Controllers.Register from an init function, and declare its parameters in [Parameters].
var Controllers = registry.Of[func() Controller]{
	{Name: "predictive", Value: func() Controller { return &predictive{} }},
	{Name: "pursuit", Value: func() Controller { return &pursuit{} }},
	{Name: "forces", Value: func() Controller { return forces{} }},
	{Name: "turn-and-go", Value: func() Controller { return &turnAndGo{mode: turning} }},
}

// Settings are the parameters of driving. Params says what each one means.
type Settings struct {
	Controller   string
	Lookahead    float64
	WallGap      float64
	PreferredGap float64
	PeopleGap    float64
	PeopleSpeed  float64
	Horizon      float64
	// Doubt is the growth rate of a forecast's sigma, and Caution the cost of a collision.
	Doubt, Caution float64
	ForceK, ForceN float64
	// Extra holds the values of Parameters.
	Extra param.Values[Settings]
}

// Parameters declares the parameters of controllers from other packages. Such a controller
// keeps each [param.Key] in a package-level variable, and reads it with key.In(s.Settings.Extra).
var Parameters param.Keys[Settings]

// Params declares the settings, with defaults that suit the robot.
func (s *Settings) Params(spec robot.Spec) param.List {
	return append(param.List{
		param.Choice(&s.Controller, "controller", Controllers[0].Name, Controllers.Names(), "How the robot follows its path."),
		param.Float(&s.Lookahead, "pursuit.lookahead", spec.Radius+0.7*spec.MaxSpeed, "m", 0.02, 5, "How far along the path the robot aims, where there is room."),
		param.Float(&s.Horizon, "predictive.horizon", 3, "s", 1, 8, "How far ahead the robot simulates its own trajectories and predicts people's."),
		param.Float(&s.Doubt, "predictive.sigma_growth", 0.12, "", 0, 1, "How fast the uncertainty of a person's predicted position grows, as a share of their speed.").Formerly("predictive.doubt"),
		param.Float(&s.Caution, "predictive.collision_cost", 40, "s", 0, 500, "How much time the robot would give up to avoid a second of contact.").Formerly("predictive.caution"),
		param.Float(&s.ForceK, "forces.k", 0.1, "", 0, 2, "How hard an obstacle one radius away pushes, against the goal's pull of 1."),
		param.Float(&s.ForceN, "forces.n", 2, "", 0.5, 6, "The power by which the push falls with distance."),
		param.Float(&s.WallGap, "safety.wall_gap", 0.08*spec.Radius, "m", 0, 0.5, "The robot stops rather than come closer than this to anything."),
		param.Float(&s.PeopleGap, "safety.people_gap", 0.5*spec.Radius, "m", 0, 2, "The same, for things that are not on the map."),
		param.Float(&s.PreferredGap, "safety.preferred_gap", min(0.3*spec.Radius, 0.03), "m", 0, 0.5, "The gap that the robot keeps from walls unless its path leads closer. It allows for an error in the lidar's mounting."),
		param.Float(&s.PeopleSpeed, "safety.people_speed", min(2*spec.MaxSpeed, 1.2), "m/s", 0, 3, "How fast things that are neither mapped nor tracked might come towards the robot."),
	}, Parameters.Bind(&s.Extra)...)
}
