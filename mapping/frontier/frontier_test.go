package frontier

import (
	"math/rand/v2"
	"testing"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
	"gridrover/mapping"
	"gridrover/robot"
)

func TestAClosedRoomHasNoFrontierAndADoorGivesOne(t *testing.T) {
	for door, want := range map[float64]int{0: 0, 1: 2} {
		// Through a door, the robot sees a wedge with a frontier down each side.
		r := rig.New(t, testkit.Room(5, 3, testkit.Wall(3, 0, 3.1, 1.5-door/2), testkit.Wall(3, 1.5+door/2, 3.1, 3)), geom.P(1.5, 1.5, 0))
		r.Map(robot.Command{Turn: 0.4}, 5)
		if got := Find(r.Grid, geom.C(30, 30), 5); len(got) != want {
			t.Errorf("door of %g m: %d frontiers, want %d", door, len(got), want)
		}
	}
}

// spread returns the cells that connect to start through cells that pass the test.
func spread(start geom.Cell, corners bool, test func(geom.Cell) bool) map[geom.Cell]bool {
	found := map[geom.Cell]bool{start: true}
	for todo := []geom.Cell{start}; len(todo) > 0; todo = todo[1:] {
		for c := range todo[0].Around(1).Cells() {
			if !found[c] && (corners || c.X == todo[0].X || c.Y == todo[0].Y) && test(c) {
				found[c], todo = true, append(todo, c)
			}
		}
	}
	return found
}

func TestFindAgreesWithLookingAtEveryCell(t *testing.T) {
	for seed := range uint64(8) {
		random := rand.New(rand.NewPCG(seed, 1))
		var walls []geom.Rect
		for range 10 {
			walls = append(walls, geom.RectAround(geom.V(2+6*random.Float64(), 6*random.Float64()), geom.V(0.1+random.Float64(), 0.1+random.Float64())))
		}
		r := rig.New(t, testkit.Room(8, 6, walls...), geom.P(0.5, 3, 0))
		r.Map(robot.Command{Turn: 0.4}, 0.5)
		g, start, minCells := r.Grid, geom.C(10, 60), 5

		want := map[geom.Cell]int{}
		for c := range spread(start, false, func(c geom.Cell) bool { return g.At(c) == mapping.Free }) {
			if want[c] == 0 && Is(g, c) {
				if region := spread(c, true, func(c geom.Cell) bool { return Is(g, c) }); len(region) >= minCells {
					for member := range region {
						want[member] = len(region)
					}
				}
			}
		}
		got := 0
		for _, f := range Find(g, start, minCells) {
			for _, c := range f.Cells {
				if got++; want[c] != len(f.Cells) {
					t.Fatalf("seed %d: %v is in a frontier of %d cells, want %d", seed, c, len(f.Cells), want[c])
				}
			}
		}
		if got != len(want) || got == 0 {
			t.Errorf("seed %d: %d frontier cells, want %d", seed, got, len(want))
		}
	}
}
