package missions

import (
	"strings"
	"testing"

	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/sim"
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

// pastHazard is a delivery across a room, with a hazard on the straight way.
func pastHazard(hazard sim.Hazards) setup {
	return setup{
		floor: room(6, 4, wall(0, 3.3, 1, 4)), start: geom.P(1, 1.5, 0), customers: []geom.Vec{v(5, 1.5)}, known: true,
		options: scenario.Options{Set: []string{"sim.realism=real"}, TimeLimit: 120},
		adjust:  func(s *scenario.Scenario) { s.Hazards = hazard },
	}
}

func TestWhatTheBumperFindsStaysOnTheMap(t *testing.T) {
	pastHazard(sim.Hazards{LowObstacles: []geom.Rect{wall(2.9, 1.1, 3.1, 2.1)}}).each(t, func(r run) {
		r.Run(r.t.Context(), nil)
		s, _ := r.Result()
		walls := r.wallsIn(wall(2.6, 0.8, 3.4, 2.4))
		if s.Outcome != record.Complete || s.WallContacts < 1 || s.WallContacts > 4 || walls < 4 {
			r.t.Errorf("got %s (%s) after %d bumps, with %d cells of it on the map", s.Outcome, s.Reason, s.WallContacts, walls)
		}
	})
}

func TestGlassIsMappedByItsReflection(t *testing.T) {
	pastHazard(sim.Hazards{Glass: []geom.Segment{{A: v(3, 0), B: v(3, 2.8)}}}).each(t, func(r run) {
		r.finish(record.Complete)
		if walls := r.wallsIn(wall(2.85, 0.2, 3.15, 2.8)); walls < 10 {
			r.t.Errorf("%d cells of the pane are on the map", walls)
		}
	})
}
