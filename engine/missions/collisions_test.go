package missions

import (
	"strings"
	"testing"

	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/geom"
)

// acrossTwoRooms is a delivery on a known map, through a door and back.
func acrossTwoRooms(settings string) setup {
	return setup{
		floor: twoRooms(0.9), start: geom.P(1, 0.8, 0), customers: []geom.Vec{v(7, 3.3), v(4.8, 0.5), v(0.6, 2.8)}, known: true,
		options: scenario.Options{Set: strings.Fields(settings)},
	}
}

func TestAFastRobotWithWeakBrakesTouchesNothing(t *testing.T) {
	acrossTwoRooms("robot.max_speed=1.8 robot.max_accel=0.25 lidar.fov=150").each(t, func(r run) { r.finish(record.Complete) })
}

func TestARobotWhoseLidarLooksBackwardsDrivesBackwards(t *testing.T) {
	s := acrossTwoRooms("lidar.yaw=180 lidar.fov=240")
	s.known = false
	s.each(t, func(r run) {
		r.until(300, "the mission ends", func() bool {
			before := r.pose()
			r.Step()
			if forward := before.Between(r.pose()).X; forward > 1e-3 {
				r.t.Fatalf("drove %.3f m forwards at %.1f s", forward, r.Time())
			}
			return r.Over()
		})
		r.finish(record.Complete)
	})
}
