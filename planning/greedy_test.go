package planning_test

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/planning"
)

var costGain = planning.Parameters.Float("greedy.cost_gain", 0.01, "m", 0, 1, "Distance added for each unit of a cell's cost.")

// greedy always expands the open cell that is nearest to the goal.
type greedy struct {
	planning.Reporter
	gain float64
}

func newGreedy(s planning.Settings, _ uint64) planning.Planner {
	return &greedy{gain: costGain.In(s.Extra)}
}

func (g *greedy) Clone() planning.Planner { return &greedy{gain: g.gain} }

func (g *greedy) Plan(m *planning.Costmap, from, to geom.Vec) (planning.Path, error) {
	start, goal, err := m.EndCells(from, to)
	if err != nil {
		return nil, err
	}
	centre := m.Lattice().Centre
	cameFrom := map[geom.Cell]geom.Cell{start: start}
	heuristic := func(c geom.Cell) float64 { return centre(c).Dist(to) + g.gain*float64(m.At(c)) }
	open := []geom.Cell{start}
	for len(open) > 0 {
		cell := slices.MinFunc(open, func(a, b geom.Cell) int { return cmp.Compare(heuristic(a), heuristic(b)) })
		open = slices.DeleteFunc(open, func(c geom.Cell) bool { return c == cell })
		g.Report(planning.Closed, centre(cell), centre(cell))
		if cell == goal {
			path := planning.Path{to}
			for c := cameFrom[goal]; c != start; c = cameFrom[c] {
				path = append(path, centre(c))
			}
			path = append(path, from)
			slices.Reverse(path)
			return path, nil
		}
		for _, next := range cell.Sides() {
			if _, seen := cameFrom[next]; !seen && m.At(next) != planning.Blocked {
				cameFrom[next] = cell
				open = append(open, next)
				g.Report(planning.Opened, centre(next), centre(cell))
			}
		}
	}
	return nil, planning.ErrNoPath
}

func Example_ownPlanner() {
	m := planning.Inflate(testkit.Map(1, `
		.......
		.####..
		....#..
		....#..
		.####..`), 0)
	search := planning.NewSearch(newGreedy(planning.DefaultSettings(), 1), m, geom.V(1.5, 1.5), geom.V(6.5, 1.5), nil)
	state := search.NewState()
	path, err := search.Replay(state.Add)
	fmt.Printf("%.0f m, %v; it walked into the trap first: %t\n", path.Length(), err, state.At(geom.C(3, 1)) == planning.InClosedSet)
	// Output: 13 m, <nil>; it walked into the trap first: true
}

func TestTheManualShowsThisPlanner(t *testing.T) {
	source, err := os.ReadFile("greedy_test.go")
	if err != nil {
		t.Fatal(err)
	}
	manual, err := os.ReadFile("../docs/algorithms.md")
	if err != nil {
		t.Fatal(err)
	}
	_, code, _ := strings.Cut(string(source), "\n)\n\n")
	code, _, _ = strings.Cut(code, "\nfunc Example")
	if code == "" || !strings.Contains(string(manual), code) {
		t.Error("docs/algorithms.md does not list the planner in this file")
	}
}
