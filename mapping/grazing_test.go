package mapping_test

import (
	"testing"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
	"gridrover/mapping"
	"gridrover/robot"
	"gridrover/sim"
)

func TestBeamsLostAtAGrazingAngleClearNothingBehindTheWall(t *testing.T) {
	block := testkit.Wall(0, 2, 24, 5)
	r := rig.New(t, testkit.Room(24, 5, block), geom.P(1, 1.5, 0), func(c *sim.Config) { c.Effects.GrazingDropout = 0.6 })
	r.Map(robot.Command{Speed: 0.5}, 40)
	leaked := 0
	for c := range r.Grid.Bounds().Cells() {
		if r.Grid.Lattice().Centre(c).Y > block.Min.Y+0.1 && r.Grid.At(c) == mapping.Free {
			leaked++
		}
	}
	if leaked > 0 {
		t.Errorf("%d cells behind the wall are free", leaked)
	}
}
