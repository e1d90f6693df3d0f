package missions

import (
	"math"
	"strings"
	"testing"

	"gridrover/engine/edit"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/robot/pilot"
)

// hall is too wide for a lidar of 2.5 m, which sees nothing in its middle.
func hall(side float64, customers ...geom.Vec) setup {
	options := scenario.Options{Robot: "mbot", Set: []string{"lidar.range=2.5"}}
	return setup{floor: room(side, side-1), start: geom.P(1.2, 0.8, 0.5), known: true, customers: customers, options: options}
}

func TestTheCovarianceIsConsistentWithTheErrorAcrossAHall(t *testing.T) {
	// The normalised estimation error squared has a mean of 2 if the covariance is right.
	sum, count, maxSigma := 0.0, 0, 0.0
	for seed := range uint64(6) {
		r := hall(11, v(9.8, 9)).begin(t, seed+1)
		r.Run(t.Context(), func() {
			major, minor, axis := r.DebugState().OnMap.Ellipse()
			if miss := r.Sample().Estimate.Pos().Sub(r.pose().Pos()); math.Sqrt(minor) > 0.005 {
				sum += math.Pow(miss.Dot(axis), 2)/major + math.Pow(miss.Cross(axis), 2)/minor
				count++
			}
			maxSigma = max(maxSigma, math.Sqrt(major))
			if r.Sample().Phase == pilot.Lost {
				t.Fatalf("seed %d: lost at %.1f s", seed+1, r.Time())
			}
		})
		r.finish(record.Complete)
	}
	if mean := sum / float64(count); !(0.7 < mean && mean < 5) || maxSigma < 0.1 {
		t.Errorf("the mean is %.1f over %d ticks, with a sigma of up to %.2f m", mean, count, maxSigma)
	}
}

func TestItTakesAFixBeforeADeliveryOutOfSightOfWalls(t *testing.T) {
	hall(11, v(7.4, 6), v(4.5, 6.3)).each(t, func(r run) {
		fixes := 0
		r.Run(r.t.Context(), func() {
			for _, m := range r.Marks() {
				if m.Kind == pilot.NewGoal && strings.HasPrefix(m.Text, "Not sure") {
					fixes++
				}
			}
		})
		if r.finish(record.Complete); fixes == 0 {
			r.t.Error("it took no fix")
		}
	})
}

func TestItGivesUpACustomerThatItCannotBeSureOf(t *testing.T) {
	hall(18, v(9, 8.5)).each(t, func(r run) {
		if s := r.finish(record.Incomplete); s.Customers[0].Reason != pilot.Unsure {
			r.t.Errorf("the customer is %+v", s.Customers[0])
		}
	})
}

func TestMissingFurnitureDoesNotMoveTheRobotToASimilarRoom(t *testing.T) {
	// Four rooms off a corridor. On the robot's map, only the last has no shelves.
	rooms := func(shelves int) *mapping.Map {
		var walls []geom.Rect
		for i := range 4 {
			x := 3 * float64(i)
			walls = append(walls, wall(x, 1.4, x+1, 1.5), wall(x+1.9, 1.4, x+3, 1.5), wall(x+2.9, 1.4, x+3, 5))
			if i < 3 && i != shelves {
				walls = append(walls, wall(x, 4.2, x+2, 5), wall(x, 2.5, x+0.6, 5))
			}
		}
		return room(12, 5, walls...)
	}
	s := setup{floor: rooms(1), start: geom.P(0.7, 0.7, 0), known: true, customers: []geom.Vec{v(4.8, 3.2), v(7.8, 3.2)}}
	s.adjust = func(s *scenario.Scenario) { s.KnownMap = rooms(-1) }
	s.each(t, func(r run) {
		if s := r.finish(record.Complete); s.PoseRMSE > 0.03 {
			r.t.Errorf("the pose is off by %g m", s.PoseRMSE)
		}
	})
}

func TestARobotThatIsOnlyTurnedIsNotLost(t *testing.T) {
	setup{floor: twoRooms(0.9), start: geom.P(1, 1, 0), customers: []geom.Vec{v(7, 3)}}.each(t, func(r run) {
		r.pass(0.6)
		r.apply(edit.Kidnap{To: r.pose().Plus([3]float64{0, 0, -1.1})})
		r.Run(r.t.Context(), func() {
			if r.Sample().Phase == pilot.Lost {
				r.t.Fatalf("lost at %.1f s", r.Time())
			}
		})
		r.finish(record.Complete)
	})
}
