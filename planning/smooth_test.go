package planning

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"gridrover/geom"
)

// sampled adds up the cost of a path in tiny steps, and finds its costliest cell.
func sampled(m *Costmap, p Path) (cost float64, peak Cost) {
	for i := range p[1:] {
		length := p[i].Dist(p[i+1])
		samples := int(200*length/float64(m.Lattice())) + 1
		for s := range samples {
			c := m.At(m.Lattice().Cell(p[i].Lerp(p[i+1], (float64(s)+0.499)/float64(samples))))
			cost, peak = cost+length/float64(samples)*(1+float64(c)/16), max(peak, c)
		}
	}
	return cost, peak
}

func TestSmoothIsSafeAndNoCostlier(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := anyCostmap(t)
		path, err := new(AStar).Plan(m, m.Lattice().Centre(anyOpenCell(t, m)), m.Lattice().Centre(anyOpenCell(t, m)))
		if err != nil {
			return
		}
		before := slices.Clone(path)
		smooth := Smooth(m, path)
		if !slices.Equal(path, before) || smooth[0] != path[0] || smooth[len(smooth)-1] != path[len(path)-1] {
			t.Fatalf("%v became %v, and was left as %v", before, smooth, path)
		}
		for i := range smooth[1:] {
			if !m.Visible(smooth[i], smooth[i+1]) {
				t.Fatalf("the leg from %v to %v is blocked", smooth[i], smooth[i+1])
			}
		}
		was, _ := sampled(m, path)
		if is, _ := sampled(m, smooth); is > 1.02*was || smooth.Length() > path.Length()+1e-9 {
			t.Fatalf("cost %g and length %g became %g and %g", was, path.Length(), is, smooth.Length())
		}
	})
}

func TestSmoothDrawnCases(t *testing.T) {
	for _, c := range []struct {
		name, drawing string
		points        int
	}{
		{"open floor", `
			..........G
			...........
			S..........`, 2},
		{"a bend", `
			####G
			####.
			S....`, 3},
		{"a costly patch", `
			.......
			S.~~~.G`, 3},
	} {
		m, start, goal := drawn(c.drawing)
		path, err := new(AStar).Plan(m, start, goal)
		if err != nil {
			t.Fatal(err)
		}
		smooth := Smooth(m, path)
		if _, peak := sampled(m, smooth); len(smooth) != c.points || peak != Clear {
			t.Errorf("%s: %v crosses cost %d; want %d points and no cost", c.name, smooth, peak, c.points)
		}
	}
}

func TestSmoothDoesNotSpendItsSavingsOnAWall(t *testing.T) {
	// The straight line is far cheaper in all than the dog-leg, even through one costly cell.
	m := NewCostmap(1, geom.Bounds{Max: geom.C(101, 101)})
	for c := range m.Bounds().Cells() {
		m.Set(c, Clear)
	}
	m.Set(geom.C(50, 50), 100)
	path := Path{geom.V(0.5, 0.5), geom.V(100.5, 0.5), geom.V(100.5, 100.5)}
	if smooth := Smooth(m, path); !slices.Equal(smooth, path) {
		t.Errorf("got %v", smooth)
	}
}

func TestSmoothKeepsTheShortestPaths(t *testing.T) {
	m, start, goal := drawn(`S.G`)
	for _, path := range []Path{nil, {start}, {start, goal}} {
		if smooth := Smooth(m, path); !slices.Equal(smooth, path) {
			t.Errorf("%v became %v", path, smooth)
		}
	}
}
