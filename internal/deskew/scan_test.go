package deskew_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gridrover/geom"
	"gridrover/internal/deskew"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
	"gridrover/mapping"
	"gridrover/robot"
	"gridrover/sim"
)

// astray returns the share of a scan's beams that do not end within 5 mm of the face of a wall.
func astray(scan robot.Scan, truth sim.Truth) float64 {
	const tolerance = 0.005 // m
	count := 0
	for i := range scan.Ranges {
		if !scan.Returned(i) {
			count++
			continue
		}
		p := truth.Robot.Frame().Apply(scan.Point(i))
		if !truth.Map.Touches(p, tolerance, mapping.Occupancy.Solid) || !truth.Map.Touches(p, tolerance, func(o mapping.Occupancy) bool { return !o.Solid() }) {
			count++
		}
	}
	return float64(count) / float64(len(scan.Ranges))
}

func TestACorrectedScanLiesOnTheWalls(t *testing.T) {
	random, room := rand.New(rand.NewPCG(1, 2)), testkit.Room(7, 6, testkit.Wall(5.5, 4, 6, 4.5))
	between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
	const trials = 40
	rawShare := 0.0
	for trial := range trials {
		w := rig.New(t, room, geom.P(3, 3, between(-3, 3)), func(c *sim.Config) {
			c.Spec.WheelError, c.Spec.Slip, c.Spec.MaxSpeed = 0, 0, 1
			c.Spec.Lidar = robot.Lidar{
				Beams: 180 + random.IntN(900), FieldOfView: geom.Radians(min(between(120, 600), 360)), Range: 12,
				Mount: geom.P(between(-0.1, 0.1), 0, between(-3, 3)),
			}
			c.Effects = sim.Effects{ScanTime: between(0.1, 0.18), ScanDelay: between(0, 0.1)}
		})
		var history deskew.History
		var o robot.Observation
		command := robot.Command{Speed: between(-1, 1), Turn: between(-1.5, 1.5)}
		for range 15 {
			_ = w.Drive(command)
			o, _ = w.Observe()
			history = history.With(o.Odometry)
		}
		scan := deskew.Scan(o.Scan, history)
		rawShare += astray(o.Scan, w.Truth()) / trials
		if share := astray(scan, w.Truth()); share > 0.01 || len(scan.Ranges) < len(o.Scan.Ranges)*9/10 {
			t.Errorf("trial %d: %.3f of %d beams are astray", trial, share, len(scan.Ranges))
		}
		for i, bearing := range scan.Bearings {
			if math.Abs(bearing-scan.First-float64(i)*scan.Step) > scan.Step/2+1e-9 || !slices.IsSorted(scan.Bearings[max(i-1, 0):i+1]) {
				t.Fatalf("trial %d: beam %d is out of its place", trial, i)
			}
		}
		if !reflect.DeepEqual(deskew.Scan(scan, history), scan) {
			t.Errorf("trial %d: a scan was corrected twice", trial)
		}
		if short := deskew.Scan(o.Scan, history.For(o.Scan)); !slices.Equal(short.Ranges, scan.Ranges) {
			t.Errorf("trial %d: For leaves out some of the history that is needed", trial)
		}
	}
	if rawShare < 0.8 {
		t.Errorf("only %.2f of the raw beams are astray, so the test shows little", rawShare)
	}
}
