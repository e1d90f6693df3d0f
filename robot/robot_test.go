package robot_test

import (
	"math"
	"strings"
	"testing"

	"gridrover/geom"
	"gridrover/robot"
)

func model(t *testing.T, name string) robot.Spec {
	t.Helper()
	spec, err := robot.Model(name)
	if err != nil {
		t.Fatal(err)
	}
	return spec
}

func TestTheDefaultRobotHasItsPublishedFigures(t *testing.T) {
	want := robot.Spec{
		Model: "courier", Radius: 0.17, WheelBase: 0.3, MaxSpeed: 0.5, MaxTurn: 1.5, MaxAccel: 1, WheelError: 0.005, Slip: 0.02,
		Lidar:  robot.Lidar{Beams: 360, FieldOfView: 2 * math.Pi, Range: 8, Noise: 0.01, Dropout: 0.01},
		Sensor: robot.LidarSensor, Infrared: robot.Infrared{Noise: 6, Gain: 0.1, Offset: 4},
	}
	if got := model(t, robot.Models()[0]); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestAnUnknownModelListsTheKnownOnes(t *testing.T) {
	if _, err := robot.Model("tank"); err == nil || !strings.Contains(err.Error(), "khepera") {
		t.Errorf("got %v", err)
	}
}

// A figure with no parameter, or out of its parameter's range, would not come back.
func TestParamsDeclareEveryFigureOfEveryModel(t *testing.T) {
	for _, name := range robot.Models() {
		got := robot.Spec{Model: name}
		got.Params().Reset()
		if want := model(t, name); got != want {
			t.Errorf("the defaults are %+v, want %+v", got, want)
		}
	}
}

func TestLimit(t *testing.T) {
	spec := model(t, "courier")
	command := func(speed, turn float64) robot.Command { return robot.Command{Speed: speed, Turn: turn} }
	for name, c := range map[string]struct{ present, request, want robot.Command }{
		"within reach":    {command(0.2, 0.5), command(0.25, 0.1), command(0.25, 0.1)},
		"from rest":       {command(0, 0), command(9, -9), command(0.1, -2.0/3)},
		"at the top":      {command(-0.45, 1.4), command(math.Inf(-1), 9), command(-0.5, 1.5)},
		"braking":         {command(0.5, 1.5), command(0, 0), command(0.4, 1.5-2.0/3)},
		"above a new top": {command(1, 0), command(1, 0), command(0.9, 0)},
		"not a number":    {command(0.3, 0.1), command(math.NaN(), math.NaN()), command(0.2, 0)},
	} {
		got := spec.Limit(c.present, c.request)
		if near := math.Hypot(got.Speed-c.want.Speed, got.Turn-c.want.Turn) < 1e-12; !near {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestScan(t *testing.T) {
	scan := robot.Scan{
		Mount: geom.P(0.1, 0.2, math.Pi/2), First: -math.Pi, Step: math.Pi / 2, MaxRange: 8,
		Ranges: []float64{math.Inf(1), 8, 2, math.NaN()},
	}
	for i, want := range []bool{false, true, true, false} {
		if scan.Returned(i) != want {
			t.Errorf("Returned is %v for a range of %g", !want, scan.Ranges[i])
		}
	}
	for i, want := range map[int]geom.Vec{1: geom.V(8.1, 0.2), 2: geom.V(0.1, 2.2)} {
		if got := scan.Point(i); got.Dist(want) > 1e-12 {
			t.Errorf("beam %d ends at %v, want %v", i, got, want)
		}
	}
	if !scan.Circular() {
		t.Error("four beams a quarter turn apart go all the way round")
	}
	if scan.Ranges = scan.Ranges[:3]; scan.Circular() {
		t.Error("three beams a quarter turn apart leave a gap")
	}
}
