package render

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
	g := newGreedyTour(&e.Snapshot().Belief, s.Spec.Radius)
	if len(g.legs) != 6 || g.excess < 0.53 || g.excess > 0.63 {
		t.Fatalf("%d legs, %.2f longer", len(g.legs), g.excess)
	}
	if last := g.legs[5]; last[len(last)-1].Dist(s.Customers[5].At) > 0.1 {
		t.Errorf("it ends at %v", last[len(last)-1])
	}
}
