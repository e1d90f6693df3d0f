package slam

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gridrover/geom"
	"gridrover/mapping"
)

func strewn(r *rand.Rand, count int, spread float64) []geom.Vec {
	points := make([]geom.Vec, count)
	for i := range points {
		points[i] = geom.V(r.NormFloat64(), r.NormFloat64()).Scale(spread)
	}
	return points
}

// everyPeak scores each pose of a query that is allowed, best first.
func everyPeak(p *Pyramid, q Query) []Peak {
	side, base := float64(p.lattice), p.levels[0]
	headings, turned := p.rotations(q)
	reach := geom.C(int(math.Round(q.Reach.X/side)), int(math.Round(q.Reach.Y/side)))
	var peaks []Peak
	for h, heading := range headings {
		for shift := range (geom.Bounds{Min: geom.C(-reach.X, -reach.Y), Max: reach.Add(geom.C(1, 1))}).Cells() {
			sum := 0
			for _, c := range turned[h] {
				if c = c.Add(shift); base.bounds.Contains(c) {
					sum += int(base.fits[base.bounds.Index(c)])
				}
			}
			pose := geom.P(q.Centre.X+float64(shift.X)*side, q.Centre.Y+float64(shift.Y)*side, heading)
			if sum > 0 && q.Allowed(pose.Pos()) {
				peaks = append(peaks, Peak{pose, float64(sum) / float64(bestFit*len(q.Points))})
			}
		}
	}
	slices.SortFunc(peaks, func(a, b Peak) int { return cmp.Compare(b.Score, a.Score) })
	return peaks
}

func TestBranchAndBoundAgreesWithTryingEveryPose(t *testing.T) {
	compared := 0
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 1))
		p := NewPyramid(strewn(r, 1+r.IntN(60), 0.7), 0.1)
		q := Query{
			Points: strewn(r, 1+r.IntN(12), 0.6), Centre: geom.P(2*r.NormFloat64(), 2*r.NormFloat64(), r.NormFloat64()),
			Reach: geom.V(8*r.Float64(), 4*r.Float64()), Turn: 0.1 * r.Float64(), Most: 10,
			Allowed: func(at geom.Vec) bool { return seed%2 == 0 || at.X > 0 },
		}
		got, want := p.Search(q), everyPeak(p, q)
		if len(got) != min(len(want), q.Most) {
			t.Fatalf("seed %d: got %d peaks of %d", seed, len(got), len(want))
		}
		for i, peak := range got {
			if compared++; peak.Score != want[i].Score || !slices.Contains(want, peak) {
				t.Fatalf("seed %d: peak %d is %v, want %v", seed, i, peak, want[i])
			}
		}
	}
	if compared < 200 {
		t.Errorf("only %d peaks were compared", compared)
	}
}

func TestLikePlacesAreBothFoundAndAnEndlessReachCostsNoMore(t *testing.T) {
	shape := strewn(rand.New(rand.NewPCG(1, 1)), 40, 1)
	var walls []geom.Vec
	for i, p := range shape {
		walls = append(walls, p, p.Add(geom.V(20, 0)))
		if i%2 == 0 {
			walls = append(walls, p.Add(geom.V(0, 20))) // A place that is only half alike is no peak.
		}
	}
	peaks := NewPyramid(walls, 0.1).Search(Query{Points: shape, Reach: geom.V(1e7, 1e7), Turn: 0.1, Least: 0.2, Rival: 0.8, Most: 5, Apart: 1})
	if len(peaks) != 2 || math.Abs(peaks[0].Pose.Pos().Dist(peaks[1].Pose.Pos())-20) > 0.15 {
		t.Errorf("got %v, want one peak at 0,0 and one at 20,0", peaks)
	}
	if peaks := NewPyramid(nil, 0.1).Search(Query{Points: shape, Reach: geom.V(5, 5), Most: 1}); peaks != nil {
		t.Errorf("with no walls: got %v", peaks)
	}
}

func TestThinKeepsFewPointsButTheLonelyOne(t *testing.T) {
	var returns []mapping.Return
	lonely := geom.V(30, 0)
	for _, p := range append(strewn(rand.New(rand.NewPCG(1, 1)), 1000, 1), lonely) {
		returns = append(returns, mapping.Return{Point: p})
	}
	if points := Thin(returns, 0.05, 50); len(points) > 50 || len(points) < 25 || !slices.Contains(points, lonely) {
		t.Errorf("got %d points: %v", len(points), points)
	}
}

func TestTheSubmapsIndexAgreesWithLookingAtEverySurfel(t *testing.T) {
	const resolution = 0.05
	r := rand.New(rand.NewPCG(1, 1))
	// The clusters are whole turns of the index apart, so they share its buckets.
	place := func() geom.Vec {
		return strewn(r, 1, 0.5)[0].Add(geom.V(float64(r.IntN(3)-1)*bucketSide*reachCells*resolution, 0))
	}
	normal := func() geom.Vec { return geom.Polar(float64(r.IntN(2)), 7*r.Float64()) }
	surfels := make([]surfel, 600)
	for i := range surfels {
		surfels[i] = surfel{point: place(), normal: normal(), hits: 2, misses: r.Int32N(3)}
	}
	m, found := newSubmap(resolution, surfels), 0
	for range 2000 {
		point, facing, within := place(), normal(), m.reach()*r.Float64()
		var want *surfel
		for i := range m.surfels {
			s := &m.surfels[i]
			if d := s.point.Dist(point); d < within && s.solid() && s.admits(facing) && (want == nil || d < want.point.Dist(point)) {
				want = s
			}
		}
		if got := m.nearest(point, facing, within); got != want {
			t.Fatalf("within %g of %v: got %v, want %v", within, point, got, want)
		} else if got != nil {
			found++
		}
	}
	if found < 400 {
		t.Errorf("only %d searches found anything", found)
	}
}
