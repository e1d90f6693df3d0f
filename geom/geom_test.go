package geom_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gridrover/geom"
)

func randomVec(r *rand.Rand) geom.Vec { return geom.V(20*r.Float64()-10, 20*r.Float64()-10) }

func randomPose(r *rand.Rand) geom.Pose {
	at := randomVec(r)
	return geom.P(at.X, at.Y, math.Pi*(2*r.Float64()-1))
}

func samePose(p, q geom.Pose, tolerance float64) bool {
	return p.Pos().Dist(q.Pos()) <= tolerance && math.Abs(geom.Wrap(p.Theta-q.Theta)) <= tolerance
}

func TestVec(t *testing.T) {
	v := geom.V(3, 4)
	for name, c := range map[string]struct{ got, want geom.Vec }{
		"Polar":        {geom.Polar(5, v.Angle()), v},
		"Perp":         {v.Perp(), geom.V(-4, 3)},
		"Unit":         {v.Unit(), geom.V(0.6, 0.8)},
		"Unit of zero": {geom.Vec{}.Unit(), geom.Vec{}},
		"Lerp":         {v.Lerp(geom.V(7, 0), 0.25), geom.V(4, 3)},
	} {
		if near := c.got.Dist(c.want) < 1e-12; !near {
			t.Errorf("%s = %v, want %v", name, c.got, c.want)
		}
	}
	if got := v.Cross(v.Perp()); got != 25 {
		t.Errorf("the cross product with the vector to the left = %g, want 25", got)
	}
}

func TestNoPointOfASegmentIsNearerThanNearest(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for range 200 {
		s, p := geom.Segment{A: randomVec(r), B: randomVec(r)}, randomVec(r)
		nearest := math.Inf(1)
		for i := range 1001 {
			nearest = min(nearest, s.A.Lerp(s.B, float64(i)/1000).Dist(p))
		}
		if got := s.Nearest(p).Dist(p); got > nearest+1e-9 || got < nearest-0.02 {
			t.Fatalf("%v is %g from %v, want %g", p, got, s, nearest)
		}
	}
	if p := geom.V(1, 2); (geom.Segment{A: p, B: p}).Nearest(geom.V(5, 5)) != p {
		t.Error("a segment of no length must give its one point")
	}
}

func TestRect(t *testing.T) {
	r := geom.RectAround(geom.V(1, 1), geom.V(4, 2))
	for p, want := range map[geom.Vec]float64{geom.V(0, 1): 0, geom.V(3, 2): 0, geom.V(1, -2): 2, geom.V(6, 6): 5} {
		if got := r.Dist(p); got != want {
			t.Errorf("Dist(%v) = %g, want %g", p, got, want)
		}
	}
	if got := r.Include(geom.V(5, -2)); got.Centre() != geom.V(2, 0) || got.Size() != geom.V(6, 4) {
		t.Errorf("Include gave %v", got)
	}
}

func TestPosesFormAGroup(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	for range 500 {
		p, q, s := randomPose(r), randomPose(r), randomPose(r)
		for law, sides := range map[string][2]geom.Pose{
			"Between undoes Compose": {p.Compose(p.Between(q)), q},
			"Inverse":                {p.Inverse().Compose(p), {}},
			"associativity":          {p.Compose(q).Compose(s), p.Compose(q.Compose(s))},
			"Plus undoes Minus":      {q.Plus(p.Minus(q)), p},
		} {
			if !samePose(sides[0], sides[1], 1e-9) || math.Abs(sides[0].Theta) > math.Pi {
				t.Fatalf("%s: got %v, want %v", law, sides[0], sides[1])
			}
		}
	}
}

func TestArcMatchesManySmallSteps(t *testing.T) {
	const steps = 2000
	r := rand.New(rand.NewPCG(3, 0))
	for _, turn := range []float64{0, 1e-12, 1e-6, 0.3, -2, 2 * math.Pi, -9} {
		start, distance := randomPose(r), 4*r.Float64()-2
		at := start.Pos()
		for i := range steps {
			at = at.Add(geom.Polar(distance/steps, start.Theta+turn*(float64(i)+0.5)/steps))
		}
		if got, want := start.Arc(distance, turn), geom.P(at.X, at.Y, start.Theta+turn); !samePose(got, want, 1e-5) {
			t.Errorf("Arc(%g, %g) = %v, want %v", distance, turn, got, want)
		}
	}
}

func TestWrap(t *testing.T) {
	for given, want := range map[float64]float64{0: 0, 180: 180, -180: -180, 190: -170, -190: 170, 725: 5, -36010: -10} {
		if got := geom.Degrees(geom.Wrap(geom.Radians(given))); math.Abs(got-want) > 1e-9 {
			t.Errorf("%g° wraps to %g°, want %g°", given, got, want)
		}
	}
}

func TestMat3Inverse(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 0))
	random := func() [3]float64 { return [3]float64{r.NormFloat64(), r.NormFloat64(), r.NormFloat64()} }
	for range 200 {
		m := geom.Diagonal(8, 9, 10).Add(geom.Mat3{random(), random(), random()})
		v := random()
		for i, got := range m.Inverse().Apply(m.Apply(v)) {
			if near := math.Abs(got-v[i]) < 1e-9; !near {
				t.Fatalf("the inverse of %v does not undo it", m)
			}
		}
	}
}

func TestMat3AddOuter(t *testing.T) {
	m := geom.Diagonal(1, 1, 1)
	m.AddOuter([3]float64{1, 2, 3}, 2)
	if want := (geom.Mat3{{3, 4, 6}, {4, 9, 12}, {6, 12, 19}}); m != want {
		t.Errorf("got %v, want %v", m, want)
	}
}

func TestBoundsAgreeWithTheirCells(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 0))
	random := func() geom.Bounds {
		corner := geom.C(r.IntN(8)-6, r.IntN(8)-6)
		return geom.Bounds{Min: corner, Max: corner.Add(geom.C(r.IntN(7)-1, r.IntN(7)-1))}
	}
	for range 300 {
		a, b := random(), random()
		cells := slices.Collect(a.Cells())
		if a.Empty() != (len(cells) == 0) {
			t.Fatalf("%v has %d cells, but Empty is %v", a, len(cells), a.Empty())
		}
		var hull geom.Bounds
		for c := range (geom.Cell{}).Around(8).Cells() {
			if i := slices.Index(cells, c); a.Contains(c) != (i >= 0) || i >= 0 && a.Index(c) != i {
				t.Fatalf("%v is at place %d of %v, which Contains or Index denies", c, i, a)
			}
			if a.Intersect(b).Contains(c) != (a.Contains(c) && b.Contains(c)) {
				t.Fatalf("the intersection of %v and %v is wrong at %v", a, b, c)
			}
			if a.Contains(c) || b.Contains(c) {
				hull = hull.Union(c.Around(0))
			}
		}
		if got := a.Union(b); got != hull && (!got.Empty() || !hull.Empty()) {
			t.Fatalf("the union of %v and %v = %v, want %v", a, b, got, hull)
		}
	}
}

func TestLatticeWorksOnBothSidesOfTheOrigin(t *testing.T) {
	const lattice, radius = geom.Lattice(0.3), 0.7
	r := rand.New(rand.NewPCG(6, 0))
	for range 500 {
		p := randomVec(r)
		c := lattice.Cell(p)
		if square := lattice.Rect(c.Around(0)); square.Dist(p) > 0 || square.Centre().Dist(lattice.Centre(c)) > 1e-9 {
			t.Fatalf("%v is put in cell %v, which covers %v", p, c, square)
		}
		if rim := p.Add(geom.Polar(radius, 7*r.Float64())); !lattice.Around(p, radius).Contains(lattice.Cell(rim)) {
			t.Fatalf("the block around %v misses %v", p, rim)
		}
	}
}

func TestLineStaysWithinHalfACellOfTheTrueLine(t *testing.T) {
	a := geom.C(3, -2)
	for b := range a.Around(14).Cells() {
		along := geom.V(float64(b.X-a.X), float64(b.Y-a.Y))
		span := max(math.Abs(along.X), math.Abs(along.Y))
		cells := slices.Collect(geom.Line(a, b))
		if len(cells) != int(span)+1 || cells[0] != a || cells[len(cells)-1] != b {
			t.Fatalf("the line from %v to %v is %v", a, b, cells)
		}
		for i, c := range cells[1:] {
			off := along.Cross(geom.V(float64(c.X-a.X), float64(c.Y-a.Y))) / span
			if math.Abs(off) > 0.5 || !cells[i].Around(1).Contains(c) {
				t.Fatalf("the line from %v to %v strays at %v", a, b, c)
			}
		}
	}
}

func TestNearNeedsBothPositionAndHeading(t *testing.T) {
	p := geom.P(1, 2, math.Pi-0.01)
	for q, want := range map[geom.Pose]bool{geom.P(1.05, 2, 0.01-math.Pi): true, geom.P(1, 2.2, p.Theta): false, geom.P(1, 2, 3): false} {
		if got := p.Near(q, 0.1, 0.1); got != want {
			t.Errorf("%v is near %v: got %t", p, q, got)
		}
	}
}
