package planning

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"
	"pgregory.net/rapid"

	"gridrover/geom"
)

// anyCostmap draws a small costmap of scattered walls and patches of soft cost.
func anyCostmap(t *rapid.T) *Costmap {
	corner := geom.C(rapid.IntRange(-30, 5).Draw(t, "left"), rapid.IntRange(-30, 5).Draw(t, "bottom"))
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	size := geom.C(1+random.IntN(28), 1+random.IntN(28))
	m := NewCostmap(rapid.SampledFrom([]geom.Lattice{1, 0.05, 0.3}).Draw(t, "side"), geom.Bounds{Min: corner, Max: corner.Add(size)})
	walls := rapid.SampledFrom([]float64{0.1, 0.02, 0.25, 0.4, 0}).Draw(t, "walls")
	soft := rapid.SampledFrom([]float64{0, 0.05, 0.3, 1}).Draw(t, "soft")
	costliest := rapid.SampledFrom([]int{2, 30, 254}).Draw(t, "costliest")
	for c := range m.Bounds().Cells() {
		switch {
		case random.Float64() < walls:
		case random.Float64() < soft:
			m.Set(c, Cost(random.IntN(costliest+1)))
		default:
			m.Set(c, Clear)
		}
	}
	return m
}

func anyCell(t *rapid.T, m *Costmap) geom.Cell {
	b := m.Bounds()
	return geom.C(rapid.IntRange(b.Min.X, b.Max.X-1).Draw(t, "column"), rapid.IntRange(b.Min.Y, b.Max.Y-1).Draw(t, "row"))
}

// anyOpenCell draws a cell, and clears it if it is blocked.
func anyOpenCell(t *rapid.T, m *Costmap) geom.Cell {
	c := anyCell(t, m)
	if m.At(c) == Blocked {
		m.Set(c, Clear)
	}
	return c
}

// stepCost is the rule for one step, written out plainly. It is +Inf for an illegal one.
func stepCost(m *Costmap, a, b geom.Cell, soft bool) float64 {
	if a == b || !a.Around(1).Contains(b) || max(m.At(a), m.At(b), m.At(geom.C(a.X, b.Y)), m.At(geom.C(b.X, a.Y))) == Blocked {
		return math.Inf(1)
	}
	length := m.Lattice().Centre(a).Dist(m.Lattice().Centre(b))
	if soft {
		return length * (1 + float64(m.At(b))/16)
	}
	return length
}

// minCosts returns the least cost from an open cell to any other, by gonum's Dijkstra.
func minCosts(m *Costmap, from geom.Cell, soft bool) func(geom.Cell) float64 {
	node := func(c geom.Cell) simple.Node { return simple.Node(m.Bounds().Index(c)) }
	g := simple.NewWeightedDirectedGraph(0, math.Inf(1))
	g.AddNode(node(from))
	for a := range m.Bounds().Cells() {
		for b := range a.Around(1).Cells() {
			if cost := stepCost(m, a, b, soft); !math.IsInf(cost, 1) {
				g.SetWeightedEdge(simple.WeightedEdge{F: node(a), T: node(b), W: cost})
			}
		}
	}
	tree := path.DijkstraFrom(node(from), g)
	return func(c geom.Cell) float64 { return tree.WeightTo(node(c).ID()) }
}

// near reports whether two lengths agree to seven digits, or are both infinite.
func near(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-7*min(a, b) }
