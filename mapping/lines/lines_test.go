package lines

import (
	"math"
	"slices"
	"testing"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
)

func settings() (s Settings) {
	s.Params(rig.Courier()).Reset()
	return s
}

func wall(x0, y0, x1, y1 float64) Wall {
	return Wall{geom.Segment{A: geom.V(x0, y0), B: geom.V(x1, y1)}, 100}
}

// scan returns the points of a noisy scan, in the world's frame.
func scan(r *rig.Rig) (points []geom.Vec) {
	for _, ret := range r.Sweep().Returns {
		points = append(points, r.Pose().Frame().Apply(ret.Point))
	}
	return points
}

func expect(t *testing.T, got []Wall, slack float64, want ...Wall) {
	t.Helper()
	for _, w := range want {
		if !slices.ContainsFunc(got, func(g Wall) bool { return g.A.Dist(w.A) <= slack && g.B.Dist(w.B) <= slack }) {
			t.Errorf("%.2f is missing", w.Segment)
		}
	}
	if t.Failed() || len(got) != len(want) {
		t.Fatalf("got %.2f, want %d walls", got, len(want))
	}
}

func TestOneScanOfARoomGivesItsFourWalls(t *testing.T) {
	r := rig.New(t, testkit.Room(5, 4), geom.P(2, 1.5, 0.3))
	for seed := range uint64(30) {
		expect(t, Extract(scan(r), settings(), seed), settings().Gap, wall(0, 0, 5, 0), wall(5, 0, 5, 4), wall(5, 4, 0, 4), wall(0, 4, 0, 0))
	}
}

func TestADoorSplitsAWallAndAnOutlierDoesNot(t *testing.T) {
	var points []geom.Vec
	for i := range 101 {
		if i <= 40 || i >= 50 {
			points = append(points, geom.V(0.05*float64(i), 2))
		}
	}
	points[20].Y, points[70].Y = 2.035, 1.85
	expect(t, Extract(points, settings(), 1), 1e-3, wall(0, 2, 2, 2), wall(2.5, 2, 5, 2))
}

func TestScansWithNoWallGiveNone(t *testing.T) {
	post := make([]geom.Vec, 30)
	for i := range post {
		post[i] = geom.Polar(0.1, float64(i)/10)
	}
	for _, points := range [][]geom.Vec{nil, post[:1], make([]geom.Vec, 20), post} {
		expect(t, Extract(points, settings(), 1), 0)
	}
}

func TestScansMergeIntoOneSegmentForEachFace(t *testing.T) {
	floor := testkit.Room(8, 5, testkit.Wall(4, 0, 4.05, 3))
	var walls []Wall
	for i, at := range []geom.Vec{{X: 1, Y: 1}, {X: 3, Y: 1}, {X: 2, Y: 4}, {X: 4, Y: 4}, {X: 7, Y: 4}, {X: 5, Y: 1}, {X: 7, Y: 1}} {
		before := slices.Clone(walls)
		merged := Merge(walls, Extract(scan(rig.New(t, floor, geom.P(at.X, at.Y, float64(i)))), settings(), 1), settings())
		if !slices.Equal(walls, before) {
			t.Fatal("the old map was changed")
		}
		walls = merged
	}
	// The floor's two pieces are in line and only 5 cm apart, so they count as one.
	expect(t, walls, 0.1, wall(0, 0, 8, 0), wall(8, 0, 8, 5), wall(8, 5, 0, 5), wall(0, 5, 0, 0), wall(4, 0, 4, 3), wall(4.05, 3, 4.05, 0))
}

func TestMergingWeighsTheEvidence(t *testing.T) {
	old := wall(0, 0, 2, 0)
	old.Weight = 300
	expect(t, Merge([]Wall{old}, []Wall{wall(0, 0.04, 2, 0.04)}, settings()), 1e-9, wall(0, 0.01, 2, 0.01))
}

func TestTrimCutsOutWhatIsGone(t *testing.T) {
	gone := func(at, _ geom.Vec) bool { return 1 < at.X && at.X < 2 || at.X > 3.9 }
	got := Trim([]Wall{wall(0, 0, 4, 0), wall(1, 1, 2.1, 1), wall(0, 9, 4, 9)}, testkit.Wall(0, 0, 5, 5), 0.1, gone, settings())
	expect(t, got, 1e-9, wall(0, 0, 1, 0), wall(2, 0, 3.9, 0), wall(0, 9, 4, 9))
}

func TestOutlineKeepsItsDistance(t *testing.T) {
	w := wall(1, 2, 3, 5)
	outline, area := w.Outline(0.2), 0.0
	for i, p := range outline[1:] {
		if area += outline[i].Cross(p) / 2; math.Abs(w.Nearest(p).Dist(p)-0.2) > 1e-9 {
			t.Errorf("%v is not 0.2 m from the wall", p)
		}
	}
	if want := 0.4*w.length() + math.Pi*0.04; math.Abs(area-want) > 0.01 {
		t.Errorf("it encloses %g m², want %g", area, want)
	}
}

func BenchmarkExtract(b *testing.B) {
	points, s := scan(rig.New(b, testkit.Room(8, 5, testkit.Wall(4, 0, 4.5, 3)), geom.P(2, 4, 0))), settings()
	for b.Loop() {
		Extract(points, s, 1)
	}
}
