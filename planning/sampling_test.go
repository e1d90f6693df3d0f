package planning

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gridrover/geom"
	"gridrover/internal/rng"
	"gridrover/internal/testkit"
)

func TestSamplingFindsADoorOneCellWideAndKnowsWhenItIsShut(t *testing.T) {
	from, to := geom.V(1, 1), geom.V(19, 1)
	for _, name := range []string{"prm", "rrt"} {
		m, planner := Inflate(testkit.Room(20, 20, testkit.Wall(9, 0, 11, 15), testkit.Wall(9, 15.05, 11, 20)), 0), fresh(name)
		watch(t, planner, m, from, to)
		m.Set(m.Lattice().Cell(geom.V(10, 15.025)), Blocked)
		samples := 0
		planner.Watch(func(s Step) {
			if s.Kind == Sampled && s.At != from && s.At != to {
				samples++
			}
		})
		if _, err := planner.Plan(m, from, to); !errors.Is(err, ErrNoPath) || samples > 0 {
			t.Errorf("%s: %v after %d samples, want no path after none", name, err, samples)
		}
	}
}

func TestRoadmapIsAsLargeAsAsked(t *testing.T) {
	m := Inflate(testkit.Room(8, 4), 0)
	for area, want := range map[float64]int{0: 800, 8: 400} {
		planner := fresh("prm", func(s *Settings) { s.Milestones, s.Edge, s.Area = 800, 0.7, area })
		state, _ := watch(t, planner, m, geom.V(1, 1), geom.V(7, 3))
		if got := len(state.Nodes()) - 2; got != want {
			t.Errorf("with an area of %g, %d milestones, want %d", area, got, want)
		}
		if i := slices.IndexFunc(state.Edges(), func(e geom.Segment) bool { return e.A.Dist(e.B) > 0.7 }); i >= 0 {
			t.Errorf("the edge %v is too long", state.Edges()[i])
		}
	}
}

func TestRoadmapLosesOnlyWhatAnObstacleTouches(t *testing.T) {
	m, planner, from, to := Inflate(testkit.Room(8, 8), 0), fresh("prm"), geom.V(1, 1), geom.V(7, 7)
	before, _ := watch(t, planner, m, from, to)
	box := geom.C(80, 80).Around(12)
	for c := range box.Cells() {
		m.Set(c, Blocked)
	}
	after, counts := watch(t, planner, m, from, to)
	if counts[Dropped] == 0 || counts[Sampled] != 2 {
		t.Fatalf("%d milestones were dropped and %d added, want some and only the two ends", counts[Dropped], counts[Sampled])
	}
	for _, node := range before.Nodes() {
		if slices.Contains(after.Nodes(), node) != m.isOpen(node) {
			t.Errorf("the milestone %v is open: %t", node, m.isOpen(node))
		}
	}
	for _, edge := range before.Edges() {
		if _, kept := after.edges.place[edge]; kept != m.Visible(edge.A, edge.B) {
			t.Errorf("the edge %v is kept: %t", edge, kept)
		}
	}

	for c := range box.Cells() {
		m.Set(c, Clear)
	}
	if _, refill := watch(t, planner, m, from, to); refill[Dropped] > 0 || refill[Sampled] < counts[Dropped]/2 {
		t.Errorf("the box took %d milestones, and its floor got %d back", counts[Dropped], refill[Sampled]-2)
	}
}

func TestRoadmapCutsStraightAcrossOpenFloor(t *testing.T) {
	if path, err := fresh("prm").Plan(Inflate(testkit.Room(8, 8), 0), geom.V(1, 1), geom.V(7, 6)); err != nil || len(path) != 2 {
		t.Errorf("got %v, %v", path, err)
	}
}

func TestSpatialIndexMatchesBruteForce(t *testing.T) {
	m, random := Inflate(testkit.Room(9, 5), 0), rng.New(1, rng.Sampling)
	var index spatialIndex
	var points []geom.Vec
	index.reset(m, 0.4)
	for id := range 300 {
		points = append(points, uniformIn(testkit.Wall(1, 0, 5, 3), &random))
		index.add(id, points[id])
		p, least, count := uniformIn(m.Lattice().Rect(m.Bounds()), &random), math.Inf(1), 0
		for _, q := range points {
			if least = min(least, q.Dist(p)); q.Dist(p) <= 1 {
				count++
			}
		}
		if got := index.within(p, 1); index.nearest(p).dist != least || len(got) != count || count > 0 && got[0].dist != least {
			t.Fatalf("from %v the nearest is %g away and %d are near, want %g and %d", p, index.nearest(p).dist, len(got), least, count)
		}
	}
}

func TestRefineKeepsRoughPathsOffTheWalls(t *testing.T) {
	m, from, to := rooms(200), geom.V(1.5, 1.5), geom.V(7.5, 7.5)
	best, _ := fresh("astar").Plan(m, from, to)
	rough, _ := fresh("wavefront").Plan(m, from, to)
	least, _ := sampled(m, best)
	was, _ := sampled(m, rough)
	if is, _ := sampled(m, Refine(m, rough)); was < 1.3*least || is > 1.1*least {
		t.Errorf("the cost went from %g to %g, and the least is %g", was, is, least)
	}
}
