package reactive

import (
	"math"
	"testing"

	"gridrover/geom"
	"gridrover/robot"
)

// The end of a wall can slip between the front beams and the diagonal one, which then shortens fast.
func TestACornerIsSuspectedAsSoonAsABeamCanBeTrusted(t *testing.T) {
	spec, err := robot.Model("khepera")
	if err != nil {
		t.Fatal(err)
	}
	const rightDiagonal = 2
	for _, c := range []struct {
		readings []float64
		ahead    bool
	}{
		{[]float64{math.Inf(1), 0.069, 0.047}, false},
		{[]float64{0.047, 0.048, 0.047}, true}, // A wall alongside.
	} {
		var f ObstacleMemory
		for _, reading := range c.readings {
			scan := robot.InfraredScan([len(robot.InfraredRing)]float64{})
			scan.Ranges[rightDiagonal] = reading
			f.Update(geom.P(0.009, 0, 0), robot.Observation{Scan: scan}, nil, spec)
		}
		if open := f.isClear(0, spec.Radius, spec.Radius); open != c.ahead {
			t.Errorf("after %v, the way ahead is open: %t", c.readings, open)
		}
	}
}
