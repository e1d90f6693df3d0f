package planning

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"gridrover/geom"
)

// fresh returns a new planner. Each of the changes may adjust its settings first.
func fresh(name string, changes ...func(*Settings)) Planner {
	s := DefaultSettings()
	for _, change := range changes {
		change(&s)
	}
	algorithm, err := Planners.Find("planner", name)
	if err != nil {
		panic(err)
	}
	return algorithm.New(s, 1)
}

func anySettings(t *rapid.T) func(*Settings) {
	return func(s *Settings) {
		s.Weight = rapid.SampledFrom([]float64{1, 0, 0.5, 3}).Draw(t, "weight")
		s.Milestones, s.Neighbours = rapid.SampledFrom([]int{10, 150}).Draw(t, "milestones"), rapid.IntRange(1, 8).Draw(t, "neighbours")
		s.Edge, s.Area = rapid.SampledFrom([]float64{0, 0.001, 2}).Draw(t, "edge"), rapid.SampledFrom([]float64{0, 8, 200}).Draw(t, "area")
		s.Step, s.Samples = s.Edge, rapid.SampledFrom([]int{0, 300}).Draw(t, "samples")
	}
}

// checkPath fails unless a path joins exactly the two points without touching a blocked cell.
func checkPath(t interface{ Fatalf(string, ...any) }, m *Costmap, path Path, from, to geom.Vec) {
	if len(path) < 2 || path[0] != from || path[len(path)-1] != to {
		t.Fatalf("%v does not run from %v to %v", path, from, to)
	}
	for i := range path[1:] {
		if !m.Visible(path[i], path[i+1]) {
			t.Fatalf("the leg from %v to %v is blocked", path[i], path[i+1])
		}
	}
}

// gridCost adds up the steps of a path that goes from cell to cell.
func gridCost(m *Costmap, path Path, soft bool) (cost float64) {
	for i := range path[1:] {
		if a, b := m.Lattice().Cell(path[i]), m.Lattice().Cell(path[i+1]); a != b {
			cost += stepCost(m, a, b, soft)
		}
	}
	return cost
}

// anyPoint draws a point of an open cell, often its very corner.
func anyPoint(t *rapid.T, m *Costmap) geom.Vec {
	within := rapid.OneOf(rapid.Just(0.0), rapid.Just(0.5), rapid.Float64Range(0, 1))
	corner := m.Lattice().Rect(anyOpenCell(t, m).Around(0)).Min
	return corner.Add(geom.V(within.Draw(t, "x"), within.Draw(t, "y")).Scale(float64(m.Lattice())))
}

// scribble changes some cells, and now and then returns a map with other bounds.
func scribble(t *rapid.T, m *Costmap) *Costmap {
	random, b := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "scribble"), 2)), m.Bounds()
	for range random.IntN(6) {
		cost := []Cost{Clear, Clear, Blocked, Blocked, 3, 200}[random.IntN(6)]
		for c := range b.Min.Add(geom.C(random.IntN(b.Width()), random.IntN(b.Height()))).Around(random.IntN(3)).Cells() {
			m.Set(c, cost)
		}
	}
	if random.IntN(10) > 0 {
		return m
	}
	shift := geom.C(random.IntN(5)-2, random.IntN(5)-2)
	moved := NewCostmap(m.Lattice(), geom.Bounds{Min: b.Min.Add(shift), Max: b.Max.Add(shift)})
	for c := range b.Cells() {
		moved.Set(c, m.At(c))
	}
	return moved
}

func TestGridPlannersMatchGonum(t *testing.T) {
	for _, c := range []struct {
		name   string
		weight float64
	}{{"astar", 1}, {"astar", 0.5}, {"astar", 2}, {"dijkstra", 1}, {"wavefront", 1}, {"jps", 1}, {"dstarlite", 1}} {
		t.Run(c.name, func(t *testing.T) {
			used, soft := fresh(c.name, func(s *Settings) { s.Weight = c.weight }), c.name != "wavefront"
			rapid.Check(t, func(t *rapid.T) {
				m := anyCostmap(t)
				start, lattice := anyOpenCell(t, m), m.Lattice()
				least := minCosts(m, start, soft)
				for range 40 {
					goal := anyCell(t, m)
					path, err := used.Plan(m, lattice.Centre(start), lattice.Centre(goal))
					if (err != nil) != math.IsInf(least(goal), 1) {
						t.Fatalf("to %v: error %v, but the least cost is %g", goal, err, least(goal))
					}
					if err == nil && gridCost(m, path, soft) > max(c.weight, 1)*least(goal)*(1+1e-7) {
						t.Fatalf("to %v: cost %g, and the least is %g", goal, gridCost(m, path, soft), least(goal))
					}
				}
			})
		})
	}
}

// Each planner is used again and again on a changing map, mostly for the same goal.
func TestEveryPlannerKeepsItsPromisesAsTheMapChanges(t *testing.T) {
	for _, planner := range Planners {
		t.Run(planner.Name, func(t *testing.T) {
			rapid.Check(t, func(t *rapid.T) {
				used, m := fresh(planner.Name, anySettings(t)), anyCostmap(t)
				_, weighted := used.(*weightedAStar)
				to := anyPoint(t, m)
				for range 8 {
					if m = scribble(t, m); rapid.IntRange(0, 7).Draw(t, "new goal") == 7 {
						to = anyPoint(t, m)
					}
					from := anyPoint(t, m)
					path, err := used.Plan(m, from, to)
					best, wantErr := new(AStar).Plan(m, from, to)
					if !errors.Is(err, wantErr) {
						t.Fatalf("error %v, but a fresh A* gives %v", err, wantErr)
					}
					if err != nil {
						continue
					}
					checkPath(t, m, path, from, to)
					checkPath(t, m, Refine(m, path), from, to)
					if planner.Value.Cheapest && !weighted && !near(gridCost(m, path, true), gridCost(m, best, true)) {
						t.Fatalf("cost %g, but a fresh A* gives %g", gridCost(m, path, true), gridCost(m, best, true))
					}
				}
			})
		})
	}
}

func TestClonesAndReplaysRepeatEveryStep(t *testing.T) {
	type outcome struct {
		steps []Step
		path  Path
	}
	for _, name := range Planners.Names() {
		t.Run(name, func(t *testing.T) {
			rapid.Check(t, func(t *rapid.T) {
				watched, m := fresh(name, anySettings(t)), anyCostmap(t)
				unwatched, to := watched.Clone(), anyPoint(t, m)
				var search *Search
				var searches []*Search
				var wants []outcome
				for range 4 {
					m = scribble(t, m)
					from := anyPoint(t, m)
					search = NewSearch(watched, m, from, to, search)
					var want outcome
					watched.Watch(func(s Step) { want.steps = append(want.steps, s) })
					want.path, _ = watched.Plan(m, from, to)
					if path, _ := unwatched.Plan(m, from, to); !slices.Equal(path, want.path) {
						t.Fatalf("unwatched it gives %v, and watched %v", path, want.path)
					}
					searches, wants = append(searches, search), append(wants, want)
				}
				// Long after the planner and the map have moved on, and from two goroutines at once.
				for i, search := range searches {
					var got outcome
					var both sync.WaitGroup
					both.Go(func() { got.steps = slices.Collect(search.Steps()) })
					both.Go(func() { got.path, _ = search.Replay(nil) })
					if both.Wait(); !slices.Equal(got.steps, wants[i].steps) || !slices.Equal(got.path, wants[i].path) {
						t.Fatalf("search %d had %d steps and gave %v; replayed, %d and %v", i, len(wants[i].steps), wants[i].path, len(got.steps), got.path)
					}
				}
			})
		})
	}
}

// watch plans, and returns what the steps add up to, and how many there were of each kind.
func watch(t *testing.T, p Planner, m *Costmap, from, to geom.Vec) (*SearchState, map[StepKind]int) {
	t.Helper()
	state, counts := NewSearchState(m.Lattice(), m.Bounds()), map[StepKind]int{}
	p.Watch(func(s Step) {
		state.Add(s)
		counts[s.Kind]++
	})
	path, err := p.Plan(m, from, to)
	if err != nil {
		t.Fatal(err)
	}
	checkPath(t, m, path, from, to)
	return state, counts
}

func TestCleverSearchesCloseFewerCells(t *testing.T) {
	m, last := Inflate(roomPlan(200), 0.17), math.MaxInt
	for i, p := range []Planner{fresh("dijkstra"), fresh("astar"), fresh("astar", func(s *Settings) { s.Weight = 3 }), fresh("jps")} {
		state, counts := watch(t, p, m, geom.V(1.5, 1.5), geom.V(7.5, 7.5))
		if counts[Closed] >= last || state.At(geom.C(30, 30)) != InClosedSet {
			t.Errorf("planner %d closed %d cells, and the one before %d", i, counts[Closed], last)
		}
		last = counts[Closed]
	}
}

func TestDStarLiteRepairsLittle(t *testing.T) {
	m, planner := rooms(200), fresh("dstarlite")
	_, first := watch(t, planner, m, geom.V(1.5, 1.5), geom.V(7.5, 7.5))
	for c := range geom.C(40, 30).Around(4).Cells() {
		m.Set(c, Blocked)
	}
	if _, repair := watch(t, planner, m, geom.V(1.6, 1.5), geom.V(7.5, 7.5)); repair[Closed] == 0 || repair[Closed] > first[Closed]/4 {
		t.Errorf("the search closed %d cells, and the repair %d", first[Closed], repair[Closed])
	}
}
