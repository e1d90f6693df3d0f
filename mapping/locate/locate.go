// Package locate estimates the robot's pose.
//
// An [Estimator] tracks a pose that is already known. A [Locator] runs one, notices
// when the robot has been kidnapped, and finds the pose again by global localisation.
// Another module can add an estimator to [Estimators].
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

// Estimator tracks the pose of a robot with a lidar. Its results must depend only on its
// Start and its Steps, never on the clock or a global random source, so that a run can be
// repeated. Its methods are never called concurrently. It may also be a [LoopCloser].
type Estimator interface {
	// Update returns the pose in the map's frame after one more step. It is not called while
	// the robot is lost. Usually redrawn is nil. Otherwise it is a corrected map, with the
	// resolution and reach of the step's Grid, which the caller now owns. The pose is on that map.
	Update(Step) (pose geom.Pose, redrawn *mapping.Grid)
	// Resume is called in place of Update when the Locator has found the robot somewhere else.
	// The step's sweep was made at the given pose, so the step's motion must not be added to it.
	Resume(geom.Pose, Step)
	// Show returns what there is to draw. Later steps must not change the result.
	Show() DebugState
	// Clone returns an estimator that goes on exactly as this one would. The two share
	// nothing that either of them changes, not even a random source. Rewinding depends on this.
	Clone() Estimator
}

// LoopCloser is an Estimator that closes loops. A Locator finds these optional methods by a
// type assertion. None of them may change the estimator's later results.
type LoopCloser interface {
	Estimator
	// Keyframes returns the pose of each keyframe on the present map. Later steps must not change the result.
	Keyframes() []geom.Pose
	// LoopCandidates returns the places where another visit would close a loop. An exploring robot may drive to one.
	LoopCandidates() []LoopCandidate
	// LoopStatus returns the values of [Fix.Redrawing] and [Fix.Loop] after the latest Update.
	LoopStatus() (redrawing bool, loop float64)
	// FitsRecentScans is asked before Update if the step's sweep suddenly contradicts a growing map.
	// True means that the cause is drift round an open loop, and not a kidnapping.
	FitsRecentScans(Step) bool
}

// LoopCandidate is a place where the robot has been, and relative to which its pose is now uncertain.
type LoopCandidate struct {
	At geom.Vec
	// PathLength is the distance to it through the pose graph, in metres.
	PathLength float64
}

// Step is what an estimator is told each tick.
type Step struct {
	// Motion is the move since the last step by odometry, in the robot's frame then.
	Motion geom.Pose
	// Spec is the robot as its owner declares it, which says how good its odometry is. It is the
	// zero value if that is not known, as for a log.
	Spec robot.Spec
	// Sweep is the scan after the motion, without the returns from moving things. It may be kept.
	Sweep *mapping.Sweep
	// Grid is the map so far, without this sweep. The estimator only reads it, and keeps only a Clone.
	Grid *mapping.Grid
	// Growing is set while the robot is still adding new ground to the map.
	Growing bool
	// AssumeNoKidnapping turns off the Locator's check for a kidnapping, and Settings.Alarm
	// is then not used. Set it for a log, or for a robot that is lost already.
	AssumeNoKidnapping bool
	// Settings may change from one step to the next.
	Settings Settings
	// Watcher, unless nil, is told of the particle filter's stages. An estimator need not call it.
	Watcher Watcher
}

func (s Step) odometryKnown() bool { return s.Spec.WheelBase > 0 }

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
	// OnMap is the covariance of the pose on the map as it is drawn, so it leaves out the error
	// of the map itself. It is the zero value if the estimator does not know it.
	OnMap geom.Mat3
}

// Start is what an estimator begins with.
type Start struct {
	Pose geom.Pose
	// Seed decides all the estimator's random draws.
	Seed uint64
	// Blank is set if nothing has been mapped yet.
	Blank bool
}

// Estimators holds the constructor of each estimator. Add one from an init function:
//
//	func init() { locate.Estimators.Register("ekf", newEKF) }
//
// The parameter "estimator" then offers it. The constructor is called when a run begins, and
// whenever the user changes to this estimator. A robot with infrared sensors uses a [Sparse] instead.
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
	// Alarm is the threshold on [mapping.Agreement.Conflict] above which a kidnapping is suspected.
	Alarm float64
	// Extra holds the values of Parameters.
	Extra param.Values[Settings]
}

// Parameters declares the parameters of registered estimators. Declare each in a package-level
// variable, under a name that no other parameter has, and read it at every step:
//
//	var gate = locate.Parameters.Float("ekf.gate", 3, "", 1, 10, "Validation gate, in standard deviations.")
//
//	limit := gate.In(step.Settings.Extra)
var Parameters param.Keys[Settings]

// Params declares the settings, with defaults that suit the robot.
func (s *Settings) Params(spec robot.Spec) param.List {
	// The motion noise is several times the wheels' own error, which keeps the particles varied.
	const noiseFactor, minNoise = 5, 0.1
	noise := max(noiseFactor*(spec.Slip+spec.WheelError), minNoise)
	minParticles := 80
	if spec.Sensor == robot.InfraredSensor {
		minParticles = 300 // A few beams need more particles, since no scan matching refines the result.
	}
	return append(param.List{
		param.Choice(&s.Estimator, "estimator", Estimators[0].Name, Estimators.Names(), "How the robot works out where it is."),
		param.Choice(&s.StartPose, "start_pose", KnownStart, []string{KnownStart, UnknownStart}, "Whether a robot with a known map is told where it starts.").Fixed(),
		param.Float(&s.Alarm, "lost.threshold", 0.1, "", 0.02, 1, "The share of a scan that must contradict the map before the robot checks whether it is lost.").Formerly("lost.alarm"),
		param.Int(&s.Particles.Least, "particles.min", minParticles, "", 10, 10000, "The minimum number of particles in a filter.").Formerly("particles.least"),
		param.Int(&s.Particles.Most, "particles.max", 2000, "", 10, 10000, "The maximum number, which is used when the particles are spread widely.").Formerly("particles.most"),
		param.Float(&s.Noise.Travel, "particles.travel_noise", 2*noise, "", 0, 2, "Standard deviation of the position for each metre driven."),
		param.Float(&s.Noise.Turn, "particles.turn_noise", noise, "", 0, 2, "Standard deviation of the heading for each radian turned."),
		param.Float(&s.Noise.Veer, "particles.drift_noise", noise/2/spec.WheelBase, "rad/m", 0, 20, "Standard deviation of the heading for each metre driven.").Formerly("particles.veer_noise"),
	}, Parameters.Bind(&s.Extra)...)
}
