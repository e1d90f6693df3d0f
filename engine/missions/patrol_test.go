package missions

import (
	"slices"
	"strings"
	"testing"

	"gridrover/engine/edit"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/robot/pilot"
	"gridrover/sim"
)

func patrolling(points []geom.Vec, timeLimit float64, set ...string) setup {
	return setup{floor: twoRooms(0.9), start: geom.P(1, 1, 0), known: true, customers: points, options: scenario.Options{Mission: "patrol", TimeLimit: timeLimit, Set: set}}
}

// visits runs to the end, and returns the index of each point that the robot truly came to, in order.
func (r run) visits(points []geom.Vec) (visits []int) {
	r.Run(r.t.Context(), func() {
		near := slices.IndexFunc(points, func(p geom.Vec) bool { return p.Dist(r.pose().Pos()) < 0.15 })
		if near >= 0 && r.Sample().Phase == "patrol" {
			visits = append(visits, near)
		}
	})
	return slices.Compact(visits)
}

func TestAPatrolVisitsItsPointsInTheOrderGiven(t *testing.T) {
	// The shortest order would start with the second.
	points := []geom.Vec{v(7, 3), v(2, 0.6), v(5.5, 0.6)}
	for _, known := range []bool{true, false} {
		s := patrolling(points, 400, "patrol.rounds=2", "return_home=yes")
		s.known = known
		s.each(t, func(r run) {
			if got := r.visits(points); !slices.Equal(got, []int{0, 1, 2, 0, 1, 2}) {
				r.t.Errorf("it visited %v", got)
			}
			if s := r.finish(record.Complete); s.Delivered != len(points) || r.pose().Pos().Dist(v(1, 1)) > 0.1 {
				r.t.Errorf("%d deliveries, and it ended at %.2f", s.Delivered, r.pose())
			}
		})
	}
}

func TestAnEndlessPatrolIsJudgedAtTheTimeLimit(t *testing.T) {
	cases := map[string]struct {
		points    []geom.Vec
		timeLimit float64
		want      record.Outcome
		reason    string
	}{
		"several rounds":    {[]geom.Vec{v(3, 1), v(1, 2.5)}, 60, record.Complete, "visited every point"},
		"one point":         {[]geom.Vec{v(3, 1)}, 20, record.Complete, "visited every point"},
		"not one round":     {[]geom.Vec{v(7, 3), v(1, 2.5)}, 10, record.TimeLimit, "time limit"},
		"a point in a wall": {[]geom.Vec{v(3, 1), v(4, 0.5), v(1, 2.5)}, 60, record.Incomplete, "skipped 1 of 3"},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			patrolling(c.points, c.timeLimit).each(t, func(r run) {
				if s := r.finish(c.want); s.Time < c.timeLimit-0.1 || !strings.Contains(s.Reason, c.reason) {
					r.t.Errorf("it ended at %g s: %s", s.Time, s.Reason)
				}
			})
		})
	}
}

func TestAPatrolWithNoPointsEndsAtOnce(t *testing.T) {
	patrolling(nil, 400).each(t, func(r run) {
		if s := r.finish(record.Incomplete); s.Time > 1 {
			r.t.Errorf("it took %g s", s.Time)
		}
	})
}

func TestAPatrolFindsThatADoorOutOfSightHasOpened(t *testing.T) {
	// From the first point, a wall hides the door.
	s := patrolling([]geom.Vec{v(3.5, 0.4), v(7, 3)}, 150)
	s.floor = room(8, 4, wall(3.9, 0, 4.1, 1.55), wall(3.9, 2.45, 4.1, 4), wall(1.5, 0.9, 4, 1))
	s.adjust = func(s *scenario.Scenario) {
		s.Boxes = []sim.Box{{At: v(4, 2), Size: v(0.4, 0.9)}}
		s.Events = []scenario.Event{{Time: 60, Edit: edit.RemoveBox{ID: 1}}}
	}
	s.each(t, func(r run) {
		r.until(59, "skipping the second point", func() bool { return r.Pilot().Customers()[1].Status == pilot.Unreachable })
		r.finish(record.Complete)
	})
}

func TestAPatrolFollowsChangesToItsPoints(t *testing.T) {
	patrolling([]geom.Vec{v(7, 3), v(7, 1.5)}, 80).each(t, func(r run) {
		r.pass(2)
		r.apply(edit.MoveCustomer{ID: 1, To: v(3, 3)})
		r.until(20, "the first visit", func() bool { return r.Pilot().Customers()[0].Status == pilot.Delivered })
		r.pass(2)
		r.apply(edit.RemoveCustomer{ID: 2})
		r.apply(edit.AddCustomer{At: v(1, 2)})
		if got := r.visits([]geom.Vec{v(3, 3), v(1, 2), v(7, 3), v(7, 1.5)}); len(got) < 4 || slices.Max(got) != 1 {
			r.t.Errorf("it visited %v", got)
		}
		r.finish(record.Complete)
	})
}
