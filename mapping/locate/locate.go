// Package locate answers "where am I?".
//
// An [Estimator] follows a pose that is already known. A [Locator] runs one,
// notices when the pose has been lost, and finds it again from nowhere.
package locate

import (
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/mcl"
	"gridrover/mapping/posegraph"
	"gridrover/param"
	"gridrover/registry"
	"gridrover/robot"
)

// Estimator follows the robot's pose from tick to tick.
type Estimator interface {
	// Update returns the pose after one more step. If it has drawn a better map,
	// it returns that too, and the pose is on that one.
	Update(Step) (pose geom.Pose, redrawn *mapping.Grid)
	// Resume goes on from another pose, at which the step's sweep was made.
	Resume(geom.Pose, Step)
	// Show returns the estimator's workings. Later steps do not affect them.
	Show() DebugState
	// Clone returns an estimator that goes on exactly as this one would.
	Clone() Estimator
}

// Step is what an estimator is told each tick.
type Step struct {
	// Motion is the move since the last step by odometry, in the robot's frame then.
	Motion geom.Pose
	// Sweep has no returns from things that are known to move.
	Sweep *mapping.Sweep
	// Grid is the map so far. The estimator only reads it.
	Grid *mapping.Grid
	// Growing is set while the robot is still adding new ground to the map.
	Growing bool
	// AssumeNoKidnapping turns off the Locator's check for a kidnapping, and Settings.Alarm
	// is then not used. Set it for a log, or for a robot that is lost already.
	AssumeNoKidnapping bool
	Settings           Settings
	// Watcher, unless nil, is told of the particle filter's stages.
	Watcher Watcher
}

// DebugState is what an estimator shows of itself for drawing, in the map's frame.
type DebugState = Workings

// Workings declares the fields of DebugState under the name that was released.
//
// Deprecated: Use DebugState.
type Workings struct {
	Particles []mcl.Particle
	Graph     posegraph.Graph
	// Covariance is that of the pose.
	Covariance geom.Mat3
}

// Start is what an estimator begins with.
type Start struct {
	Pose geom.Pose
	Seed uint64
	// Blank is set if nothing has been mapped yet.
	Blank bool
}

// Estimators lists the estimators.
var Estimators = registry.Of[func(Start) Estimator]{
	{Name: "graph", Value: newGraph},
	{Name: "particles", Value: func(s Start) Estimator { return newParticles(s) }},
	{Name: DeadReckoning, Value: newOdometry},
}

// DeadReckoning names the estimator that never looks at the scan.
const DeadReckoning = "odometry"

// The values of Settings.StartPose.
const (
	KnownStart   = "known"
	UnknownStart = "unknown"
)

// Settings are the parameters of localisation.
type Settings struct {
	Estimator string
	StartPose string
	Particles mcl.Size
	Noise     mcl.Noise
	Alarm     float64
	// Extra holds the values of Parameters.
	Extra param.Values
}

// Parameters declares those of a registered estimator that has no fields in Settings.
var Parameters param.Keys

// Params declares the settings, with defaults that suit the robot.
func (s *Settings) Params(spec robot.Spec) param.List {
	// Doubt is set well above the wheels' own error, which keeps the particles varied.
	doubt := max(5*(spec.Slip+spec.WheelError), 0.1)
	return append(param.List{
		param.Choice(&s.Estimator, "estimator", Estimators[0].Name, Estimators.Names(), "How the robot works out where it is."),
		param.Choice(&s.StartPose, "start_pose", KnownStart, []string{KnownStart, UnknownStart}, "Whether a robot with a known map is told where it starts.").Fixed(),
		param.Float(&s.Alarm, "lost.alarm", 0.1, "", 0.02, 1, "The share of a scan that must contradict the map before the robot checks whether it is lost."),
		param.Int(&s.Particles.Least, "particles.least", leastParticles(spec), "", 10, 10000, "The fewest particles in a filter."),
		param.Int(&s.Particles.Most, "particles.most", 2000, "", 10, 10000, "The most, which it takes when they are spread widely."),
		param.Float(&s.Noise.Travel, "particles.travel_noise", 2*doubt, "", 0, 2, "Doubt in position for each metre driven."),
		param.Float(&s.Noise.Turn, "particles.turn_noise", doubt, "", 0, 2, "Doubt in heading for each radian turned."),
		param.Float(&s.Noise.Veer, "particles.veer_noise", doubt/2/spec.WheelBase, "rad/m", 0, 20, "Doubt in heading for each metre driven."),
	}, Parameters.Bind(&s.Extra)...)
}
