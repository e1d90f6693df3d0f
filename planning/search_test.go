package planning

import (
	"testing"

	"gridrover/geom"
	"gridrover/mapping"
)

func TestASearchCountsWhatItsPlannerRemembersButNotWhatItShares(t *testing.T) {
	// A long wall makes a search from one side to the other cover most of the floor.
	const side = 200
	m := Inflate(mapping.NewMap(side, side, 1, geom.Pose{}), 0)
	for y := range side - 1 {
		m.Set(geom.C(side/2, y), Blocked)
	}
	from, to := geom.V(0.5, 0.5), geom.V(side-0.5, 0.5)
	const costs = side * side
	for name, remembered := range map[string]int{
		"astar":     0,
		"dstarlite": side * side / 2 * sizeOf[estimates](),
		"prm":       DefaultSettings().Milestones * sizeOf[milestone](),
	} {
		planner := fresh(name)
		if _, err := planner.Plan(m, from, to); err != nil {
			t.Fatal(err)
		}
		first := NewSearch(planner, m, from, to, nil)
		whole, added := first.SizeBeyond(nil), NewSearch(planner, m, from, to, first).SizeBeyond(first)
		if least := costs + remembered; whole < least || whole > 3*least || added > whole/4 {
			t.Errorf("%s: %d bytes, want %d or somewhat more, and %d for the same search again", name, whole, least, added)
		}
	}
	if size := (*Search)(nil).SizeBeyond(nil); size != 0 {
		t.Errorf("no search takes %d bytes", size)
	}
}
