package hardware_test

import (
	"context"
	"math"
	"testing"
	"time"

	"gridrover/engine"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/hardware"
	"gridrover/hardware/emulate"
	"gridrover/internal/testkit"
	"gridrover/robot"
)

// These tests join the drivers to the emulators in memory, on the make-believe clock
// of package synctest, so the speed of the machine has no say in them.

// rig is an emulated robot in a flat of two rooms, and a scenario that drives it.
type rig struct {
	*emulate.Bench
	t             *testing.T
	scenario      *scenario.Scenario
	config        hardware.Config
	truthRecorder *engine.TruthRecorder
	ctx           context.Context
	cancel        context.CancelFunc
}

// setup describes a rig. The settings in built are known to the emulator alone.
type setup struct {
	base, lidar string
	// world names a built-in scenario to use in place of the flat.
	world      string
	set, built []string
	faults     emulate.Faults
	seed       uint64
}

var flatCustomer = geom.V(4.6, 1.2)

func (s setup) open(t *testing.T, set []string) *scenario.Scenario {
	t.Helper()
	o := scenario.Options{
		Start: new(geom.P(1, 1, 0)), Customers: []geom.Vec{flatCustomer}, TimeLimit: 200, Set: set, Seed: &s.seed, Idle: true,
		Wiring: hardware.Wiring{Base: hardware.Plug{Kind: s.base, Port: hardware.Emulated}},
	}
	if s.lidar != "" {
		o.Wiring.Lidar = hardware.Plug{Kind: s.lidar, Port: hardware.Emulated}
	}
	flat := testkit.Room(5.6, 3.4, testkit.Wall(3, 0, 3.1, 1.9), testkit.Wall(0, 2.8, 0.9, 3.4))
	opened, err := scenario.OnMap("flat", flat, o)
	if s.world != "" {
		opened, err = scenario.Open(s.world, scenario.Options{Set: set, Seed: &s.seed, Wiring: o.Wiring})
	}
	if err != nil {
		t.Fatal(err)
	}
	return opened
}

func newRig(t *testing.T, s setup) *rig {
	t.Helper()
	r := &rig{t: t, scenario: s.open(t, s.set)}
	truth := s.open(t, append(s.built, s.set...))
	r.truthRecorder = engine.NewTruthRecorder(truth)
	emulation := truth.Emulation(r.truthRecorder.See)
	emulation.InMemory, emulation.Faults = true, s.faults
	var err error
	if r.Bench, err = emulate.Start(emulation); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(r.Close)
	r.ctx, r.cancel = context.WithCancel(t.Context())
	r.config = hardware.Config{Wiring: r.scenario.Rig.Wiring, Spec: r.scenario.Spec, Settings: r.scenario.Rig.Build, Opener: r.Open, Transport: r.Bench}
	r.config.Base.Port, r.config.Lidar.Port = r.Ports()
	r.scenario.Connect = func() (robot.Backend, error) { return hardware.Connect(r.ctx, r.config) }
	return r
}

func (r *rig) connect() *hardware.Robot {
	r.t.Helper()
	body, err := hardware.Connect(r.ctx, r.config)
	if err != nil {
		r.t.Fatal(err)
	}
	r.t.Cleanup(func() { _ = body.Close() })
	return body
}

func (r *rig) engine() *engine.Engine {
	r.t.Helper()
	e, err := engine.New(r.scenario)
	if err != nil {
		r.t.Fatal(err)
	}
	r.t.Cleanup(func() { _ = e.Close() })
	return e
}

// follow drives for some ticks, and returns the last observation.
func (r *rig) follow(body *hardware.Robot, command robot.Command, ticks int) robot.Observation {
	r.t.Helper()
	o, err := body.Observe()
	for i := 0; i < ticks && err == nil; i++ {
		if err = body.Drive(command); err == nil {
			o, err = body.Observe()
		}
	}
	if err != nil {
		r.t.Fatal(err)
	}
	return o
}

// pace returns the speed of the faster wheel.
func (r *rig) pace() float64 {
	wheels := r.State().Wheels
	return max(math.Abs(wheels[0]), math.Abs(wheels[1]))
}

// staysAtRest checks that the wheels do not turn at all for a time.
func (r *rig) staysAtRest(length time.Duration) {
	r.t.Helper()
	for start := time.Now(); time.Since(start) < length; time.Sleep(10 * time.Millisecond) {
		if r.pace() != 0 {
			r.t.Fatalf("the wheels turn at %v m/s, %v after they should be at rest", r.State().Wheels, time.Since(start))
		}
	}
}
