package flood_test

import (
	"slices"
	"testing"

	"gridrover/geom"
	"gridrover/internal/flood"
	"gridrover/internal/testkit"
)

func TestFillGoesBreadthFirstAndNotThroughCorners(t *testing.T) {
	m := testkit.Map(1, `
		.#..
		..#.
		...#`)
	seen := make([]bool, len(m.Cells))
	open := func(c geom.Cell) bool { return !m.At(c).Solid() }
	got := slices.Collect(flood.Fill(m.Bounds(), seen, open, geom.C(0, 0), geom.C(0, 0)))
	want := []geom.Cell{geom.C(0, 0), geom.C(1, 0), geom.C(0, 1), geom.C(2, 0), geom.C(1, 1), geom.C(0, 2)}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if again := slices.Collect(flood.Fill(m.Bounds(), seen, open, geom.C(1, 1), geom.C(3, 2))); len(again) != 3 {
		t.Errorf("a second fill gives %v, want only the three cells behind the wall", again)
	}
}
