package engine

import (
	"testing"

	"gridrover/engine/scenario"
)

func TestACheckpointCountsThePlannersSearch(t *testing.T) {
	s, err := scenario.Open("office", scenario.Options{Set: []string{"planner=dstarlite"}})
	if err != nil {
		t.Fatal(err)
	}
	e, err := New(s)
	if err != nil {
		t.Fatal(err)
	}
	for range checkpointEvery {
		e.Step()
	}
	var c checkpoints
	c.add(e.Clone())
	belief := e.Snapshot().Belief
	if search := belief.Search.SizeBeyond(nil); search == 0 || c.size() < checkpointBase+belief.Grid.SizeBeyond(nil)+search {
		t.Errorf("%d bytes are counted, with a search of %d", c.size(), search)
	}
}
