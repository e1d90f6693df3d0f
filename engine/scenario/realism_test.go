package scenario_test

import (
	"math"
	"reflect"
	"testing"

	"gridrover/engine"
	"gridrover/engine/edit"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/robot"
	"gridrover/sim"
)

const realSample = "testdata/version1-real.yaml"

func TestHazardsAndRealismAreReadAndSaved(t *testing.T) {
	s := must(scenario.Open(realSample, scenario.Options{}))(t)
	effects := sim.Realism{Level: sim.Real}.Effects()
	effects.MotorLag = 0.05
	for _, c := range [][2]any{
		{s.Hazards.Glass, []geom.Segment{{A: geom.V(3, 3), B: geom.V(5, 4)}}},
		{s.Hazards.LowObstacles, []geom.Rect{{Min: geom.V(2, 4), Max: geom.V(2.6, 4.3)}}},
		{s.KeepOut, []geom.Rect{{Min: geom.V(3.5, 1), Max: geom.V(4.8, 2)}}},
		{s.BelievedStart.Pos(), geom.V(1.6, 1.45)},
		{s.Realism.Effects(), effects}, {s.Spec.Latency, effects.Latency()},
	} {
		if !reflect.DeepEqual(c[0], c[1]) {
			t.Errorf("got %+v, want %+v", c[0], c[1])
		}
	}
	reopened(t, s)

	moved := must(scenario.Open(realSample, scenario.Options{Start: new(geom.P(2, 2, 0))}))(t)
	if got := moved.BelievedStart.Pos(); got.Dist(geom.V(2.1, 1.95)) > 1e-9 {
		t.Errorf("with another start, the believed one is %v", got)
	}
}

func TestARobotWithAWrongStartDeliversRoundAZone(t *testing.T) {
	s := must(scenario.Open(realSample, scenario.Options{TimeLimit: 60}))(t)
	e := must(engine.New(s))(t)
	if first := e.Sample(); first.Truth.Robot != *s.Start || first.Odometry.Pos().Dist(s.BelievedStart.Pos()) > 1e-9 {
		t.Errorf("it starts at %v, and at %v by odometry", first.Truth.Robot, first.Odometry)
	}
	nearest := math.Inf(1)
	e.Run(t.Context(), func() { nearest = min(nearest, s.KeepOut[0].Dist(e.Sample().Truth.Robot.Pos())) })
	if summary, _ := e.Result(); summary.Outcome != record.Complete || summary.Delivered != 1 || nearest < s.Spec.Radius {
		t.Errorf("it came within %.2f m of the zone: %+v", nearest, summary)
	}
}

func TestTouchingAHazardIsAWallContact(t *testing.T) {
	for _, start := range []geom.Pose{geom.P(2.3, 3.3, math.Pi/2), geom.P(4, 2.9, math.Pi/2)} {
		e := must(engine.New(must(scenario.Open(realSample, scenario.Options{Start: &start}))(t)))(t)
		for range 22 { // This is too short a drive to reach a wall.
			if err := e.Apply(edit.Drive{Command: robot.Command{Speed: 0.5}, Unguarded: true}); err != nil {
				t.Fatal(err)
			}
			e.Step()
		}
		if s := e.Snapshot(); s.Tally.WallContacts != 1 {
			t.Errorf("from %v to %v: %d contacts", start, s.Truth.Robot, s.Tally.WallContacts)
		}
	}
}

func TestRealismCanChangeDuringARun(t *testing.T) {
	e := must(engine.New(must(scenario.Open(realSample, scenario.Options{}))(t)))(t)
	if err := e.Apply(edit.Set{Name: "sim.realism", Value: sim.Ideal}); err != nil {
		t.Fatal(err)
	}
	e.Step()
	// The sample sets the motor lag, which therefore stays.
	if scan, latency := e.Observation().Scan, e.Snapshot().Spec.Latency; scan.Age+scan.Duration != 0 || latency != 0.05 {
		t.Errorf("the scan's first beam is %g s old, and the latency is %g s", scan.BeamAge(0), latency)
	}
}
