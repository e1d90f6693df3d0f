package planning

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"gridrover/geom"
	"gridrover/internal/testkit"
)

func TestFloodMatchesDijkstra(t *testing.T) {
	var flood Flood
	rapid.Check(t, func(t *rapid.T) {
		m := anyCostmap(t)
		from := anyOpenCell(t, m)
		least := minCosts(m, from, false)
		targets := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) geom.Cell { return anyCell(t, m) }), 0, 3).Draw(t, "targets")
		needed := 0.0
		for _, target := range targets {
			needed = max(needed, least(target))
		}
		if len(targets) == 0 {
			needed = math.Inf(1)
		}
		flood.Fill(m, from, targets...)
		for c := range m.Bounds().Cells() {
			got, want := flood.Length(c), least(c)
			if spared := want > needed && math.IsInf(got, 1); !spared && !near(got, want) {
				t.Fatalf("length to %v is %g, want %g", c, got, want)
			}
		}
	})
}

func TestFloodStopsAtItsTargets(t *testing.T) {
	m := rooms(200)
	var whole, part Flood
	from, target := geom.C(20, 20), geom.C(90, 80)
	whole.Fill(m, from)
	part.Fill(m, from, target, geom.C(21, 20))
	for c := range m.Bounds().Cells() {
		got, beyond := part.Length(c), whole.Length(c)-whole.Length(target)
		if beyond <= 0 && got != whole.Length(c) || beyond > float64(m.Lattice()) && !math.IsInf(got, 1) {
			t.Fatalf("%v is %g m beyond the target, and has length %g", c, beyond, got)
		}
	}
}

func TestFloodMatchesDijkstraOverLongRuns(t *testing.T) {
	m, from := rooms(130), geom.C(50, 100)
	var flood Flood
	flood.Fill(m, from)
	least := minCosts(m, from, false)
	for c := range m.Bounds().Cells() {
		if !near(flood.Length(c), least(c)) {
			t.Fatalf("length to %v is %g, want %g", c, flood.Length(c), least(c))
		}
	}
}

func TestFloodReachesNothingFromNowhere(t *testing.T) {
	m, _, _ := drawn(`..#`)
	var flood Flood
	if got := flood.Length(geom.C(0, 0)); !math.IsInf(got, 1) {
		t.Errorf("before any Fill, the length is %g", got)
	}
	for _, from := range []geom.Cell{geom.C(2, 0), geom.C(-7, 40)} {
		flood.Fill(m, geom.C(0, 0))
		flood.Fill(m, from)
		for c := range from.Around(50).Cells() {
			if got := flood.Length(c); !math.IsInf(got, 1) {
				t.Fatalf("from %v, the length to %v is %g", from, c, got)
			}
		}
	}
}

func TestWarmFloodAllocatesNothing(t *testing.T) {
	m := rooms(100)
	var flood Flood
	fill := func() { flood.Fill(m, geom.C(20, 20), geom.C(80, 80)) }
	if n := testing.AllocsPerRun(10, fill); n != 0 {
		t.Errorf("%g allocations, want none", n)
	}
}

func TestAShortFloodMeasuresAllThatIsNearAndNothingFar(t *testing.T) {
	const steps = 40
	m := Inflate(testkit.Room(9, 5, testkit.Wall(2, 0, 2.1, 2)), 0)
	var whole, short Flood
	from, reach := m.Lattice().Cell(geom.V(1.5, 1.5)), steps*float64(m.Lattice())
	whole.Fill(m, from)
	short.FillWithin(m, from, steps)
	for c := range m.Bounds().Cells() {
		if want, got := whole.Length(c), short.Length(c); want <= reach && got != want || want > 1.1*reach && !math.IsInf(got, 1) {
			t.Fatalf("%v is %g away, not %g", c, want, got)
		}
	}
}
