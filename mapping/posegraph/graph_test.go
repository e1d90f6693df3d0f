package posegraph_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gridrover/geom"
	"gridrover/mapping/posegraph"
)

// Two steps of 1 m by odometry, but a closure says that they come to 1.7 m. All
// three are trusted alike, so each gives way by a third of the difference.
func Example() {
	covariance := geom.Diagonal(1, 1, 1)
	g := posegraph.Graph{
		Poses: []geom.Pose{{X: 0}, {X: 1}, {X: 2}},
		Edges: []posegraph.Edge{
			{From: 0, To: 1, Motion: geom.P(1, 0, 0), Covariance: covariance},
			{From: 1, To: 2, Motion: geom.P(1, 0, 0), Covariance: covariance},
			{From: 0, To: 2, Motion: geom.P(1.7, 0, 0), Covariance: covariance, Closure: true},
		},
	}
	poses := g.Optimise()
	fmt.Printf("%.2f %.2f\n", poses[1].X, poses[2].X)
	// Output: 0.90 1.80
}

const ringPoses = 200

// ring returns the poses round a circle of 200 m, and a graph of them by odometry that drifts.
func ring() (truth []geom.Pose, g posegraph.Graph) {
	step := geom.Pose{}.Arc(1, 2*math.Pi/ringPoses)
	measured := step.Plus([3]float64{0, 0, 0.001})
	truth, g.Poses = []geom.Pose{geom.P(3, 4, 1)}, []geom.Pose{geom.P(3, 4, 1)}
	for i := 1; i < ringPoses; i++ {
		truth, g.Poses = append(truth, truth[i-1].Compose(step)), append(g.Poses, g.Poses[i-1].Compose(measured))
		g.Edges = append(g.Edges, posegraph.Edge{From: i - 1, To: i, Motion: measured, Covariance: geom.Diagonal(1e-4, 1e-4, 25e-6)})
	}
	return truth, g
}

func closure(from, to int, motion geom.Pose) posegraph.Edge {
	return posegraph.Edge{From: from, To: to, Motion: motion, Covariance: geom.Diagonal(4e-4, 4e-4, 1e-4), Closure: true}
}

func worstMiss(poses, truth []geom.Pose) (worst float64) {
	for i := range poses {
		worst = max(worst, poses[i].Pos().Dist(truth[i].Pos()))
	}
	return worst
}

func TestATrueClosureIsClosedHoweverFarOut(t *testing.T) {
	truth, g := ring()
	loop := closure(0, ringPoses-1, truth[0].Between(truth[ringPoses-1]))
	g.Edges = append(g.Edges, loop)
	before := slices.Clone(g.Poses)
	if miss := worstMiss(before, truth); miss < 5 {
		t.Fatalf("odometry is only %.1f m out, which tests nothing", miss)
	}
	solved := posegraph.Graph{Poses: g.Optimise()}
	if miss := worstMiss(solved.Poses, truth); !(miss < 0.2) || solved.Rejects(loop) {
		t.Errorf("the poses are up to %.2f m out; the closure is rejected: %t", miss, solved.Rejects(loop))
	}
	if solved.Poses[0].Pos().Dist(truth[0].Pos()) > 1e-6 || !slices.Equal(g.Poses, before) {
		t.Error("the first pose has moved, or the graph itself has changed")
	}
}

func TestAFalseClosureIsSurvivedAndRejected(t *testing.T) {
	for _, wrong := range []posegraph.Edge{closure(50, 150, geom.Pose{}), closure(120, 20, geom.P(1, 0, 3)), closure(90, 95, geom.Pose{})} {
		truth, g := ring()
		loop := closure(0, ringPoses-1, truth[0].Between(truth[ringPoses-1]))
		g.Edges = append(g.Edges, loop, wrong)
		g.Poses = g.Optimise()
		if miss := worstMiss(g.Poses, truth); !(miss < 0.5) || g.Rejects(loop) || !g.Rejects(wrong) {
			t.Errorf("%d to %d: the poses are up to %.2f m out; rejected: the true one %t, the false one %t", wrong.From, wrong.To, miss, g.Rejects(loop), g.Rejects(wrong))
		}
	}
}

func linksOf(g posegraph.Graph) [][]int {
	links := make([][]int, len(g.Poses))
	for i, e := range g.Edges {
		links[e.From], links[e.To] = append(links[e.From], i), append(links[e.To], i)
	}
	return links
}

func TestProjectTakesAClosureAsAShortCut(t *testing.T) {
	truth, g := ring()
	g.Edges = append(g.Edges, closure(0, ringPoses-1, truth[0].Between(truth[ringPoses-1])))
	bearings := posegraph.Project(g.Edges, linksOf(g), ringPoses-1, 4, 0.5)
	var order []int
	for _, b := range bearings {
		order = append(order, b.Index)
		if want := truth[ringPoses-1].Between(truth[b.Index]); b.Pose.Pos().Dist(want.Pos()) > 0.01 {
			t.Errorf("pose %d is at %v, want %v", b.Index, b.Pose, want)
		}
	}
	if want := []int{ringPoses - 1, 0, ringPoses - 2, 1}; !slices.Equal(order, want) {
		t.Errorf("got poses %v, want %v", order, want)
	}
}

func TestProjectedCovarianceIsThatOfManyNoisyDrives(t *testing.T) {
	const steps, drives = 30, 3000
	_, g := ring()
	g.Edges = g.Edges[:steps]
	r := rand.New(rand.NewPCG(1, 1))
	var want geom.Mat3
	for range drives {
		pose := g.Poses[0]
		for _, e := range g.Edges {
			noise := func(i int) float64 { return r.NormFloat64() * math.Sqrt(e.Covariance[i][i]) }
			pose = pose.Compose(e.Motion).Compose(geom.P(noise(0), noise(1), noise(2)))
		}
		want.AddOuter(g.Poses[steps].Between(pose).Minus(geom.Pose{}), 1.0/drives)
	}
	got := posegraph.Project(g.Edges, linksOf(g), steps, ringPoses, 1)[steps].Covariance
	for k := range 9 {
		if i, j := k/3, k%3; math.Abs(got[i][j]-want[i][j]) > 0.1*math.Sqrt(want[i][i]*want[j][j]) {
			t.Fatalf("got %v, want about %v", got, want)
		}
	}
}
