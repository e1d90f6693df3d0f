package planning

import (
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"gridrover/geom"
)

// touches reports whether a segment meets a closed square: neither an axis nor
// the segment's own line separates them.
func touches(a, b geom.Vec, square geom.Rect) bool {
	if max(a.X, b.X) < square.Min.X || min(a.X, b.X) > square.Max.X || max(a.Y, b.Y) < square.Min.Y || min(a.Y, b.Y) > square.Max.Y {
		return false
	}
	along := b.Sub(a)
	return math.Abs(along.Cross(square.Centre().Sub(a))) <= (math.Abs(along.X)+math.Abs(along.Y))*square.Size().X/2+1e-12
}

func TestVisibleMatchesBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m, random := anyCostmap(t), rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1))
		// Lines between centres often run exactly through corners.
		scatter := rapid.SampledFrom([]float64{0, 0.99}).Draw(t, "scatter") * float64(m.Lattice())
		point := func() geom.Vec {
			c := m.Bounds().Min.Add(geom.C(random.IntN(m.Bounds().Width()+1), random.IntN(m.Bounds().Height())))
			return m.Lattice().Centre(c).Add(geom.V(random.Float64()-0.5, random.Float64()-0.5).Scale(scatter))
		}
		for range 50 {
			a, b, want := point(), point(), true
			for c := range m.Bounds().Union(m.Bounds().Max.Around(0)).Cells() {
				want = want && (m.At(c) != Blocked || !touches(a, b, m.Lattice().Rect(c.Around(0))))
			}
			if got := m.Visible(a, b); got != want {
				t.Fatalf("from %v to %v: visible is %t", a, b, got)
			}
		}
	})
}

func TestVisibleAtEdgesAndCorners(t *testing.T) {
	m, _, _ := drawn(`
		#...
		.#..`)
	for _, c := range []struct {
		name string
		a, b geom.Vec
		want bool
	}{
		{"between diagonal walls", geom.V(0.5, 0.5), geom.V(1.5, 1.5), false},
		{"along the line between them", geom.V(0.2, 1), geom.V(1.8, 1), false},
		{"to their common corner", geom.V(0.5, 0.5), geom.V(1, 1), false},
		{"through the corner of one", geom.V(1.5, 1.5), geom.V(2.5, 0.5), false},
		{"away from the face of one", geom.V(2, 0.5), geom.V(3.5, 1.5), true},
		{"a point in the open", geom.V(2.5, 0.5), geom.V(2.5, 0.5), true},
		{"a point in a wall", geom.V(1.5, 0.5), geom.V(1.5, 0.5), false},
		{"to nowhere", geom.V(2.5, 0.5), geom.V(math.NaN(), 0.5), false},
	} {
		if m.Visible(c.a, c.b) != c.want || m.Visible(c.b, c.a) != c.want {
			t.Errorf("%s: want %t both ways", c.name, c.want)
		}
	}
}
