package sim

import (
	"cmp"
	"fmt"
	"math"

	"gridrover/geom"
	declare "gridrover/internal/param"
	"gridrover/param"
	"gridrover/robot"
)

// Effects are the ways in which a simulated robot differs from the one that its
// robot.Spec declares. The zero value has none of them.
type Effects struct {
	// ScanTime is how long one turn of the lidar takes, and ScanDelay how long after its
	// end a scan arrives. Both are in seconds, and at most 0.25.
	ScanTime, ScanDelay float64
	// RangeNoise is a further standard deviation of a reading, as a share of its range.
	RangeNoise float64
	// GrazingDropout is the chance that a beam is lost when it runs along a surface.
	GrazingDropout float64
	// LegSize is the radius of a leg, as a share of the person's. With 0, a lidar sees the whole disc.
	LegSize float64
	// CommandDelay is how long a command takes to reach the motors, at most 0.5 s.
	// MotorLag is the motors' time constant, in seconds.
	CommandDelay, MotorLag float64
	// WheelSpin is the share of their travel that the wheels keep while the robot is blocked.
	WheelSpin float64
	// WheelBaseError, as a share, MountError, in metres, and MountYawError, in radians, are
	// standard deviations. The errors themselves are drawn once a run.
	WheelBaseError, MountError, MountYawError float64
}

// The longest times that a world keeps enough of its past for.
const (
	maxScanTime, maxScanDelay = 0.25, 0.25 // s
	maxDelayTicks             = 5
)

// Latency returns the delay from a command to the wheels' response, in seconds, as the
// robot's owner would declare it in robot.Spec.
func (e Effects) Latency() float64 {
	const perSecond = 1000 // It is rounded to a millisecond, so that it reads back the same from text.
	return math.Round((float64(e.delayTicks())*robot.Tick+e.MotorLag)*perSecond) / perSecond
}

func (e Effects) delayTicks() int {
	return min(max(int(math.Round(e.CommandDelay/robot.Tick)), 0), maxDelayTicks)
}

// The levels of realism.
const (
	// Ideal has no effects.
	Ideal = "ideal"
	// Real has all of them, at sizes chosen for a low-cost robot.
	Real = "real"
)

// effectParams declares a parameter for each effect, with its value at the level Real.
var effectParams = [...]struct {
	name, unit string
	real, max  float64
	field      func(*Effects) *float64
	help       string
}{
	{"sim.scan_time", "s", 0.14, maxScanTime, func(e *Effects) *float64 { return &e.ScanTime },
		"How long one turn of the lidar takes: 0.1 at 10 Hz, and 0.18 at 5.5 Hz. With 0, all beams are measured at once."},
	{"sim.scan_delay", "s", 0.03, maxScanDelay, func(e *Effects) *float64 { return &e.ScanDelay },
		"How long after the end of its turn a scan arrives."},
	{"sim.range_noise", "", 0.005, 0.05, func(e *Effects) *float64 { return &e.RangeNoise },
		"Standard deviation of a reading on top of lidar.noise, as a share of its range."},
	{"sim.grazing_dropout", "", 0.5, 1, func(e *Effects) *float64 { return &e.GrazingDropout },
		"Chance that a beam is lost when it runs along a surface."},
	{"sim.leg_size", "", 0.3, 0.5, func(e *Effects) *float64 { return &e.LegSize },
		"Radius of each of the two legs that the lidar sees, as a share of the person's. With 0 it sees the whole disc."},
	{"sim.command_delay", "s", robot.Tick, maxDelayTicks * robot.Tick, func(e *Effects) *float64 { return &e.CommandDelay },
		"How long a command takes to reach the motors, rounded to whole ticks."},
	{"sim.motor_lag", "s", 0.1, 1, func(e *Effects) *float64 { return &e.MotorLag },
		"Time constant with which the wheels follow a command."},
	{"sim.wheel_spin", "", 1, 1, func(e *Effects) *float64 { return &e.WheelSpin },
		"Share of their travel that the wheels keep, and count, while the robot is blocked."},
	{"sim.wheel_base_error", "", 0.02, 0.1, func(e *Effects) *float64 { return &e.WheelBaseError },
		"Standard deviation of the true wheel base, as a share, drawn once a run."},
	{"sim.mount_error", "m", 0.01, 0.1, func(e *Effects) *float64 { return &e.MountError },
		"Standard deviation of the lidar's true place along each axis, drawn once a run."},
	{"sim.mount_yaw_error", "°", 1, 10, func(e *Effects) *float64 { return &e.MountYawError },
		"Standard deviation of the lidar's true heading, drawn once a run."},
}

// Realism chooses the effects: a level, and a value for each effect that does not
// follow the level. The zero value is Ideal.
type Realism struct {
	// Level is Ideal or Real.
	Level string
	// chosen is indexed like effectParams, and its values are in the unit that people type.
	chosen [len(effectParams)]struct {
		given bool
		value float64
	}
}

// Effects returns the effects that r stands for.
func (r Realism) Effects() (effects Effects) {
	for i, p := range effectParams {
		*p.field(&effects) = r.value(i)
	}
	effects.MountYawError = geom.Radians(effects.MountYawError)
	return effects
}

func (r *Realism) value(i int) float64 {
	if r.chosen[i].given {
		return r.chosen[i].value
	}
	return r.defaultValue(i)
}

func (r *Realism) defaultValue(i int) float64 {
	if r.Level == Real {
		return effectParams[i].real
	}
	return 0
}

// Params declares sim.realism and a parameter for each effect. An effect follows
// sim.realism until it is set, and never afterwards, so their order does not matter.
func (r *Realism) Params() param.List {
	r.Level = cmp.Or(r.Level, Ideal)
	list := param.List{param.Choice(&r.Level, "sim.realism", Ideal, []string{Ideal, Real},
		"Whether the simulated robot has the faults of a real one. It gives the other sim parameters their defaults.")}
	for i, p := range effectParams {
		info := param.Info{Name: p.name, Unit: p.unit, Max: p.max, Help: fmt.Sprintf("%s The default for real is %g.", p.help, p.real)}
		get := func() float64 { return r.value(i) }
		put := func(x float64) { r.chosen[i].given, r.chosen[i].value = true, x }
		list = append(list, declare.Number(info, r.defaultValue(i), get, put))
	}
	return list
}
