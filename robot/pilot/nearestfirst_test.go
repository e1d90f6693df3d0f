package pilot_test

import (
	"testing"

	"gridrover/engine"
	"gridrover/engine/scenario"
)

func TestTheGreedyTourOfItsLessonIsFarLonger(t *testing.T) {
	s, err := scenario.Open("lesson-6-tours", scenario.Options{})
	if err != nil {
		t.Fatal(err)
	}
	e, err := engine.New(s)
	if err != nil {
		t.Fatal(err)
	}
	e.Step()
	// By straight lines it is 31.2 m against 19.8 m, and ends at the last customer.
	legs, excess := e.Snapshot().Belief.NearestFirst(s.Spec.Radius)
	if len(legs) != 6 || excess < 0.53 || excess > 0.63 {
		t.Fatalf("%d legs, %.2f longer", len(legs), excess)
	}
	if last := legs[5]; last[len(last)-1].Dist(s.Customers[5].At) > 0.1 {
		t.Errorf("it ends at %v", last[len(last)-1])
	}
}
