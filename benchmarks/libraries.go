package main

import (
	"github.com/anaseto/gruid"
	"github.com/anaseto/gruid/paths"
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"gridrover/geom"
	"gridrover/planning"
)

// The other libraries get the same moves, whole-number costs and heuristic as gridrover's
// planners, and each cell's legal moves worked out beforehand.
const straight, diagonal = 5741, 8119

var steps = [8]gruid.Point{{X: 1}, {Y: 1}, {X: -1}, {Y: -1}, {X: 1, Y: 1}, {X: -1, Y: 1}, {X: -1, Y: -1}, {X: 1, Y: -1}}

// gridGraph is a grid in the terms of both libraries.
type gridGraph struct {
	width   int
	legal   []uint8
	scratch []gruid.Point
}

func newGridGraph(m *planning.Costmap) *gridGraph {
	b := &gridGraph{width: m.Bounds().Width()}
	for c := range m.Bounds().Cells() {
		var legal uint8
		for i, d := range steps {
			if max(m.At(geom.C(c.X+d.X, c.Y+d.Y)), m.At(geom.C(c.X+d.X, c.Y)), m.At(geom.C(c.X, c.Y+d.Y))) != planning.Blocked {
				legal |= 1 << i
			}
		}
		b.legal = append(b.legal, legal)
	}
	return b
}

// Neighbors, Cost and Estimation are for gruid.
func (b *gridGraph) Neighbors(p gruid.Point) []gruid.Point {
	b.scratch = b.scratch[:0]
	for i, d := range steps {
		if b.legal[p.Y*b.width+p.X]>>i&1 != 0 {
			b.scratch = append(b.scratch, p.Add(d))
		}
	}
	return b.scratch
}

func (b *gridGraph) Cost(p, q gruid.Point) int {
	if p.X != q.X && p.Y != q.Y {
		return diagonal
	}
	return straight
}

func (b *gridGraph) Estimation(p, q gruid.Point) int {
	x, y := max(p.X-q.X, q.X-p.X), max(p.Y-q.Y, q.Y-p.Y)
	return straight*max(x, y) + (diagonal-straight)*min(x, y)
}

func gruidAStar(m *planning.Costmap) solver {
	b, finder := newGridGraph(m), paths.NewPathRange(gruid.NewRange(0, 0, m.Bounds().Width(), m.Bounds().Height()))
	return func(from, to geom.Cell) float64 {
		points, cost := finder.AstarPath(b, gruid.Point(from), gruid.Point(to)), 0
		for i := 1; i < len(points); i++ {
			cost += b.Cost(points[i-1], points[i])
		}
		return float64(cost) / straight
	}
}

func (b *gridGraph) point(id int64) gruid.Point {
	return gruid.Point{X: int(id) % b.width, Y: int(id) / b.width}
}

func (b *gridGraph) node(p gruid.Point) graph.Node { return simple.Node(p.Y*b.width + p.X) }

// From, Edge and Weight are for gonum.
func (b *gridGraph) From(id int64) graph.Nodes {
	nodes := make([]graph.Node, 0, len(steps))
	for _, p := range b.Neighbors(b.point(id)) {
		nodes = append(nodes, b.node(p))
	}
	return iterator.NewOrderedNodes(nodes)
}

func (b *gridGraph) Edge(from, to int64) graph.Edge {
	return simple.Edge{F: simple.Node(from), T: simple.Node(to)}
}

func (b *gridGraph) Weight(from, to int64) (float64, bool) {
	return float64(b.Cost(b.point(from), b.point(to))), true
}

func gonumAStar(m *planning.Costmap) solver {
	b := newGridGraph(m)
	heuristic := func(x, y graph.Node) float64 { return float64(b.Estimation(b.point(x.ID()), b.point(y.ID()))) }
	return func(from, to geom.Cell) float64 {
		goal := b.node(gruid.Point(to))
		tree, _ := path.AStar(b.node(gruid.Point(from)), goal, b, heuristic)
		_, cost := tree.To(goal.ID())
		return cost / straight
	}
}
