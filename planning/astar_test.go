package planning

import (
	"errors"
	"math"
	"strings"
	"testing"

	"gridrover/geom"
	"gridrover/internal/testkit"
)

// drawn reads a drawing of 1 m cells, in which S is the start, G the goal and ~ a cell of cost 160.
func drawn(drawing string) (m *Costmap, start, goal geom.Vec) {
	m = Inflate(testkit.Map(1, drawing), 0)
	rows := strings.Fields(drawing)
	for c := range m.Bounds().Cells() {
		switch rows[len(rows)-1-c.Y][c.X] {
		case 'S':
			start = m.Lattice().Centre(c)
		case 'G':
			goal = m.Lattice().Centre(c)
		case '~':
			m.Set(c, 160)
		}
	}
	return m, start, goal
}

func TestDrawnCases(t *testing.T) {
	for _, c := range []struct {
		name, drawing string
		length        float64
		err           error
	}{
		{"straight", `S...G`, 4, nil},
		{"diagonal", `
			...G
			....
			S...`, 1 + 2*math.Sqrt2, nil},
		{"no cutting a corner", `
			.G
			S#`, 2, nil},
		{"out of a pocket", `
			.....
			.###.
			..S#G
			.###.
			#####`, 10, nil},
		{"round a costly patch", `
			.....
			S~~~G`, 2 + 2*math.Sqrt2, nil},
		{"through a costly patch when there is no other way", `S~~~G`, 4, nil},
		{"no squeezing between diagonal walls", `
			#G
			S#`, 0, ErrNoPath},
		{"unknown is solid", `S.?.G`, 0, ErrNoPath},
	} {
		t.Run(c.name, func(t *testing.T) {
			path, err := new(AStar).Plan(drawn(c.drawing))
			if !errors.Is(err, c.err) || !near(path.Length(), c.length) {
				t.Errorf("length %g and error %v, want %g and %v", path.Length(), err, c.length, c.err)
			}
		})
	}
}

func TestFailuresAreNamed(t *testing.T) {
	m, open, _ := drawn(`S.#`)
	wall := geom.V(2.5, 0.5)
	for _, planner := range Planners {
		for _, c := range []struct {
			from, to geom.Vec
			want     error
		}{
			{wall, open, ErrStartBlocked},
			{open, wall, ErrGoalBlocked},
			{geom.V(-0.01, 0.5), open, ErrOutsideMap},
			{open, geom.V(0.5, 1), ErrOutsideMap},
			{open, geom.V(math.NaN(), 0.5), ErrOutsideMap},
			{geom.V(0.5, 1e300), open, ErrOutsideMap},
		} {
			if _, err := fresh(planner.Name).Plan(m, c.from, c.to); !errors.Is(err, c.want) {
				t.Errorf("%s from %v to %v: %v, want %v", planner.Name, c.from, c.to, err, c.want)
			}
		}
	}
}

func TestLabelsSurviveRunningOutOfGenerations(t *testing.T) {
	m, start, goal := drawn(`S......G`)
	var a AStar
	for i := range 3 * (unreached >> generationShift) {
		// The far cells keep their labels through a whole cycle of generations.
		to, want := start.Add(geom.V(1, 0)), 1.0
		if i%(unreached>>generationShift) == 5 {
			to, want = goal, 7
		}
		if path, err := a.Plan(m, start, to); err != nil || path.Length() != want {
			t.Fatalf("search %d: length %g and error %v, want %g", i, path.Length(), err, want)
		}
	}
}

func TestWarmAStarAllocatesNothing(t *testing.T) {
	m, start, goal := drawn(`
		..#..~.G
		S...#...`)
	var a AStar
	var path Path
	if n := testing.AllocsPerRun(10, func() { path, _ = a.PlanInto(path, m, start, goal) }); n != 0 || len(path) < 2 {
		t.Errorf("%g allocations for %v, want none", n, path)
	}
}
