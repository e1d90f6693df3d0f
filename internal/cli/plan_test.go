package cli

import (
	"image/png"
	"os"
	"strings"
	"testing"

	"gridrover/planning"
)

func TestPlan(t *testing.T) {
	runMapCases(t, []mapCase{
		{"plan yard.map --from 0,0 --to 0,2 --to 2,0 --json", 0,
			`{"length":8,"order":[1,0],"optimal":true,"path":[[0,0],[1,0],[2,0],[3,0],[3,1],[3,2],[2,2],[1,2],[0,2]]}`, ""},
		{"plan yard.map --from 0,0 --to 0,2 --to 2,0", 0, "2   0,2      6.00        8.00\nlength 8.00 m, in the shortest order", ""},
		{"plan yard.map --from 0,0" + strings.Repeat(" --to 0,2 --to 2,0", 11), 0, "length 8.00 m, in the best order found, not proven optimal", ""},
		{"plan hall.yaml --from 9.75,20.25 --to 9.25,21.75 --json", 0,
			`"path":[[9.75,20.25],[9.75,20.75],[9.75,21.25],[9.75,21.75],[9.25,21.75]]`, ""},
	})
}

func TestPlanWithEveryPlanner(t *testing.T) {
	var cases []mapCase
	for _, planner := range planning.Planners {
		name := planner.Name
		cases = append(cases,
			mapCase{"plan yard.map --from 0,0 --to 0,2 --png search.png --seed 3 --planner " + name, 0, "in the shortest order", ""},
			mapCase{"plan yard.map --scen shut.scen --planner " + name, 1, "inf\n1.00000000\n", "no path"})
		if planner.Value.Cheapest {
			cases = append(cases, mapCase{"plan yard.map --scen yard.scen --set planner=" + name, 0, "4.41421356\n8.00000000\n", ""})
		}
	}
	runMapCases(t, cases)
}

func TestPlanThatCannotBeDone(t *testing.T) {
	runMapCases(t, []mapCase{
		{"plan yard.map --from 0,1 --to 0,0", 1, "", "the start is blocked: 0,1 is in a wall"},
		{"plan yard.map --from 0,0 --to 1,0 --to 5,1", 1, "", "the goal is blocked: 5,1"},
		{"plan yard.map --from 0,0 --to -3,0", 1, "", "the goal -3,0 is outside the map"},
		{"plan yard.map --from 0,0 --to 1,0 --to 6,2", 1, "", "no path from 0,0 to 6,2"},
		{"plan yard.map --from 3,1 --to 4,1 --radius 1", 1, "", "too near a wall"},
		{"plan yard.map --scen shut.scen", 1, "inf\n1.00000000\n", "shut.scen: line 2: no path"},
	})
}

func TestPlanRefusesBadInput(t *testing.T) {
	runMapCases(t, []mapCase{
		{"plan yard.map --from 0,0", 2, "", "at least one --to"},
		{"plan yard.map --from 0,0 --to 1", 2, "", "--to"},
		{"plan yard.map --from 0,0" + strings.Repeat(" --to 1,0", 201), 2, "", "limit of 200"},
		{"plan yard.map --from 0,0 --to 1,0 --radius NaN", 2, "", "--radius"},
		{"plan yard.map --from 0,0 --to 1,0 --planner psychic", 2, "", "choose from astar"},
		{"plan yard.map --from 0,0 --to 1,0 --set prm.milestone=5", 2, "", `the nearest is "prm.milestones"`},
		{"plan yard.map --from 0,0 --to 1,0 --set astar.weight=-1", 2, "", "must be from 0 to 10"},
		{"plan yard.map --from 0,0 --to 1,0 --set astar.weight", 2, "", "KEY=VALUE"},
		{"plan yard.map --from 0,0 --to 1,0 --png absent/route.png", 2, "", "cannot write absent/route.png"},
		{"plan hall.pgm --from 0,0 --to 0.1,0 --png ./hall.pgm", 2, "", "would overwrite the input hall.pgm"},
		{"plan yard.map --scen yard.scen --json", 2, "", "--json cannot be used with --scen"},
		{"plan hall.yaml --scen yard.scen", 2, "", "needs a Moving AI map"},
	})
}

func TestPlanDrawsAPicture(t *testing.T) {
	runMapCases(t, []mapCase{{"plan yard.map --from 0,0 --to 0,2 --png route.png", 0, "length 8.00 m", ""}})
	file, err := os.Open("route.png")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if img, err := png.Decode(file); err != nil || img.Bounds().Dx() <= img.Bounds().Dy() {
		t.Errorf("a wide map did not give a wide picture: %v", err)
	}
}
