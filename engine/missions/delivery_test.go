package missions

import (
	"math"
	"path/filepath"
	"slices"
	"testing"

	"gridrover/engine/edit"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/internal/trial"
	"gridrover/robot"
	"gridrover/robot/pilot"
	"gridrover/sim"
)

func TestPublicFloorsMeetEveryLimit(t *testing.T) {
	for _, floor := range trial.Floors[:len(trial.Floors)-1] {
		t.Run(floor.Name, func(t *testing.T) {
			t.Parallel()
			testkit.Shared(t, filepath.Join("data", floor.File))
			s, err := floor.Mission(testkit.Shared(t, "data"), 1)
			if err != nil {
				t.Fatal(err)
			}
			if short := trial.Shortfalls(start(t, s).finish(record.Complete)); short != nil {
				t.Error(short)
			}
		})
	}
}

func TestEveryBuiltInScenarioCompletes(t *testing.T) {
	for _, b := range scenario.Builtins() {
		t.Run(b.Name, func(t *testing.T) {
			t.Parallel()
			s, err := scenario.Open(b.Name, scenario.Options{})
			if err != nil {
				t.Fatal(err)
			}
			start(t, s).finish(record.Complete)
		})
	}
}

func TestEveryRobotModelNeedsNoTuning(t *testing.T) {
	for _, model := range robot.Models() {
		t.Run(model, func(t *testing.T) {
			spec, _ := robot.Model(model)
			floor, scale := twoRooms(0.9), spec.Radius/0.17
			floor.Resolution *= scale
			s := setup{floor: floor, start: geom.P(scale, scale, 0), customers: []geom.Vec{v(7, 3).Scale(scale)}, options: scenario.Options{Robot: model, TimeLimit: 900, Set: []string{"robot.sensor=lidar"}}}
			s.each(t, func(r run) { r.finish(record.Complete) })
		})
	}
}

func TestCustomersInWallsAndSealedRoomsAreUnreachable(t *testing.T) {
	floor := room(8, 4, wall(5, 0, 5.1, 2), wall(5, 1.9, 8, 2), wall(2, 1.5, 3, 2.5))
	for name, known := range map[string]bool{"explored": false, "known": true} {
		t.Run(name, func(t *testing.T) {
			setup{floor: floor, start: geom.P(1, 1, 0), known: known, customers: []geom.Vec{v(2.5, 2), v(7, 1), v(7, 3), v(40, 40), v(5.15, 1)}}.each(t, func(r run) {
				for i, c := range r.finish(record.Incomplete).Customers {
					if (c.Status == pilot.Delivered) != (i == 2) || c.Status == pilot.Pending {
						r.t.Errorf("customer %d is %s", i+1, c.Status)
					}
				}
			})
		})
	}
}

func TestCustomerInsideAWallsMarginIsServedFromNearby(t *testing.T) {
	// The robot's centre cannot come within 0.17 m of a wall, nor fit in the slot.
	floor := room(6, 4, wall(3, 3, 3.9, 4), wall(4.1, 3, 6, 4))
	setup{floor: floor, start: geom.P(1, 1, 0), customers: []geom.Vec{v(2, 0.03), v(0.1, 3.9), v(4, 3.6)}}.each(t, func(r run) {
		s := r.finish(record.Incomplete)
		if s.Delivered != 2 || s.Customers[2].Status != pilot.Unreachable || len(r.Notices()) != 1 {
			r.t.Errorf("want two served and one refused with a notice, got %+v and %v", s.Customers, r.Notices())
		}
	})
}

func order(s record.Summary) []int {
	order := make([]int, len(s.Customers))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return int(10 * (*s.Customers[a].Time - *s.Customers[b].Time)) })
	return order
}

func TestOrderIsShortestNotNearestFirst(t *testing.T) {
	setup{floor: room(14, 2), start: geom.P(4, 1, 0), known: true, customers: []geom.Vec{v(5, 1), v(13, 1), v(2.5, 1)}}.each(t, func(r run) {
		if got := order(r.finish(record.Complete)); !slices.Equal(got, []int{2, 0, 1}) {
			r.t.Errorf("order %v", got)
		}
	})
}

func TestNewCustomerReordersTheRest(t *testing.T) {
	setup{floor: room(14, 2), start: geom.P(1, 1, 0), known: true, customers: []geom.Vec{v(13, 1)}}.each(t, func(r run) {
		r.pass(4)
		r.apply(edit.AddCustomer{At: v(7, 1.4)})
		if got := order(r.finish(record.Complete)); !slices.Equal(got, []int{1, 0}) {
			r.t.Errorf("order %v", got)
		}
	})
}

func TestBlockedStreetReordersTheRest(t *testing.T) {
	// Round a block, anticlockwise, until a box shuts the first street.
	s := setup{floor: room(10, 6, wall(1.2, 1.2, 8.8, 4.8)), start: geom.P(0.6, 0.6, 0), known: true, customers: []geom.Vec{v(7, 0.6), v(9.4, 4)}}
	s.each(t, func(r run) {
		r.pass(2)
		r.apply(edit.AddBox{At: v(4, 0.6), Size: v(0.5, 1.2)})
		if got := order(r.finish(record.Complete)); !slices.Equal(got, []int{1, 0}) {
			r.t.Errorf("order %v", got)
		}
	})
}

func TestManyCustomersAreServedInAnOrderNotProvenBest(t *testing.T) {
	var customers []geom.Vec
	for i := range 30 {
		customers = append(customers, v(0.7+float64(i*7%10)*0.6, 0.7+float64(i/10)))
	}
	setup{floor: room(7, 4), start: geom.P(3, 3.3, 0), known: true, customers: customers}.each(t, func(r run) {
		if r.pass(1); r.Snapshot().Belief.Tour.Optimal {
			r.t.Error("a tour of 30 is called optimal")
		}
		r.finish(record.Complete)
	})
}

func TestRobotWaitsForTheNextCustomer(t *testing.T) {
	setup{floor: twoRooms(0.9), start: geom.P(1, 1, 0)}.each(t, func(r run) {
		r.finish(record.Complete)
		r.pass(1)
		parked := r.pose()
		if r.pass(5); r.pose().Pos().Dist(parked.Pos()) > 0.2 || r.Sample().Phase != pilot.Waiting {
			r.t.Errorf("it did not wait: %v", r.Sample().Phase)
		}
		r.apply(edit.AddCustomer{At: v(1, 2)})
		r.Step()
		r.finish(record.Complete)
	})
}

func TestCloneGoesOnExactlyAsTheOriginal(t *testing.T) {
	s := setup{floor: twoRooms(0.9), start: geom.P(1, 1, 0), customers: []geom.Vec{v(7, 3), v(1, 2)}, adjust: func(s *scenario.Scenario) {
		s.Movers = []sim.MoverSpec{sim.Walkers(2), {Kind: sim.Crowd, Count: 2, Radius: 0.2, Speed: 0.4, Circle: sim.Circle{Centre: v(6, 2), Radius: 1.2}}}
		s.Events = []scenario.Event{{Time: 14, Edit: edit.Kidnap{To: geom.P(2, 2.5, 2)}}}
	}}
	s.each(t, func(r run) {
		for range 8 {
			clone := r.Clone()
			for range 45 {
				r.Step()
				clone.Snapshot() // Watching must change nothing.
				if clone.Step(); clone.Sample().Estimate != r.Sample().Estimate || clone.Sample().Truth.Robot != r.pose() {
					r.t.Fatalf("they part at %.1f s", r.Time())
				}
			}
		}
	})
}

func TestAMapWithARotatedOriginIsDrivenInTheWorldsFrame(t *testing.T) {
	floor := twoRooms(0.9)
	// A quarter turn about (10, 20) takes the plan's (x, y) to (10 − y, 20 + x).
	floor.Origin = geom.P(10, 20, math.Pi/2).Compose(floor.Origin)
	for _, known := range []bool{false, true} {
		setup{floor: floor, start: geom.P(9, 21, 0), customers: []geom.Vec{v(7, 27)}, known: known}.each(t, func(r run) {
			s := r.finish(record.Complete)
			if r.pose().Pos().Dist(v(7, 27)) > 0.25 || s.Coverage < 0.98 || s.WallPrecision < 0.95 {
				r.t.Errorf("it ends at %.2f, with %+v", r.pose(), s.Scores)
			}
			if wall, door := r.wallsIn(wall(8.6, 23.8, 9.8, 24.2)), r.wallsIn(wall(7.7, 23.8, 8.3, 24.2)); wall < 20 || door > 0 {
				r.t.Errorf("it has %d solid cells where the wall is, and %d where the door is", wall, door)
			}
		})
	}
}
