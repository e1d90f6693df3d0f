package missions

import (
	"strings"
	"testing"

	"gridrover/engine/edit"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/render"
	"gridrover/robot/pilot"
)

// A robot that goes by its wheels alone is carried half a metre aside after its first delivery.
func TestAFalseDeliveryMakesTheRunIncomplete(t *testing.T) {
	for _, timeLimit := range []float64{400, 14} {
		options := scenario.Options{TimeLimit: timeLimit, Set: []string{"estimator=odometry", "return_home=yes"}}
		r := setup{floor: room(8, 6), start: geom.P(1, 3, 0), known: true, customers: []geom.Vec{v(2, 3), v(5, 3)}, options: options}.begin(t, 1)
		r.until(10, "the first delivery", func() bool { return r.Pilot().Customers()[0].Status == pilot.Delivered })
		r.apply(edit.Kidnap{To: r.pose().Plus([3]float64{0, 0.5, 0})})
		r.Run(t.Context(), nil)
		s, _ := r.Result()
		if s.Outcome != record.Incomplete || !strings.HasPrefix(s.Reason, "1 of 2 reported deliveries were false") || strings.Contains(s.Reason, "time limit") != (timeLimit == 14) {
			t.Errorf("with a limit of %g s: %s: %s", timeLimit, s.Outcome, s.Reason)
		}
		if first, second := s.Customers[0], s.Customers[1]; first.Reason != "" || second.Status != pilot.Delivered || !strings.Contains(second.Reason, "truly 0.") {
			t.Errorf("the customers are %+v", s.Customers)
		}
		if got, want := render.Deliveries(r.Snapshot()), "1 of 2 delivered, 1 wrongly served"; got != want {
			t.Errorf("the picture says %q, want %q", got, want)
		}
		// A customer who is moved waits again, but the run stays incomplete.
		r.apply(edit.MoveCustomer{ID: 2, To: v(5, 2)})
		if got, want := render.Deliveries(r.Snapshot()), "1 of 2 delivered"; got != want {
			t.Errorf("after a move the picture says %q, want %q", got, want)
		}
	}
}
