package locate

import (
	"testing"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
)

// A robot can be carried off while someone stands over its lidar, and then no scan jumps.
func TestABlindedLidarBreaksTheTracking(t *testing.T) {
	r := rig.New(t, testkit.Room(5, 4), geom.P(1, 1, 0))
	step := Step{Grid: r.Grid}
	step.Settings.Params(r.Spec()).Reset()
	var l Locator
	for _, blinded := range []bool{false, false, true} {
		step.Sweep = r.Sweep().Only(func(int) bool { return !blinded })
		l.checkContinuity(step)
		if broken := l.probation > 0; broken != blinded {
			t.Errorf("blinded: %t, and the tracking is broken: %t", blinded, broken)
		}
	}
}
