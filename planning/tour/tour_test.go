package tour

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"gridrover/geom"
)

func matrix(places int, between func(i, j int) float64) [][]float64 {
	dist := make([][]float64, places)
	for i := range dist {
		dist[i] = make([]float64, places)
		for j := range i {
			dist[i][j] = between(i, j)
			dist[j][i] = dist[i][j]
		}
	}
	return dist
}

// scattered returns the distances between a start and stops strewn over a square.
func scattered(stops int, seed uint64) [][]float64 {
	random, points := rand.New(rand.NewPCG(seed, 0)), make([]geom.Vec, stops+1)
	for i := range points {
		points[i] = geom.V(100*random.Float64(), 100*random.Float64())
	}
	return matrix(len(points), func(i, j int) float64 { return points[i].Dist(points[j]) })
}

// corridor returns the distances between a start and stops in rooms off one corridor.
func corridor(stops int, seed uint64) [][]float64 {
	random, rooms := rand.New(rand.NewPCG(seed, 0)), make([]geom.Vec, stops+1)
	for i := range rooms {
		rooms[i] = geom.V(40*random.Float64(), 2+6*random.Float64())
	}
	return matrix(len(rooms), func(i, j int) float64 { return rooms[i].Y + math.Abs(rooms[i].X-rooms[j].X) + rooms[j].Y })
}

// anyDistances draws distances with ties, zeros and huge gaps, which need not obey the triangle inequality.
func anyDistances(t *rapid.T, minStops, maxStops int) [][]float64 {
	leg := rapid.OneOf(rapid.Float64Range(0, 100), rapid.SampledFrom([]float64{0, 1, 2, 1e4}))
	return matrix(rapid.IntRange(minStops, maxStops).Draw(t, "stops")+1, func(int, int) float64 { return leg.Draw(t, "leg") })
}

func bruteForce(dist [][]float64, from int, visited uint) float64 {
	best := math.Inf(1)
	for next := 1; next < len(dist); next++ {
		if visited>>next&1 == 0 {
			best = min(best, dist[from][next]+bruteForce(dist, next, visited|1<<next))
		}
	}
	if math.IsInf(best, 1) {
		return 0
	}
	return best
}

// checkRoute fails unless the route visits each stop once and is as long as it says.
func checkRoute(t rapid.TB, dist [][]float64, route Route) {
	t.Helper()
	sorted := slices.Sorted(slices.Values(route.Order))
	if len(sorted) != len(dist)-1 || len(slices.Compact(sorted)) != len(dist)-1 {
		t.Fatalf("order %v does not visit each of %d stops once", route.Order, len(dist)-1)
	}
	length, from := 0.0, 0
	for _, stop := range route.Order {
		length, from = length+dist[from][stop+1], stop+1
	}
	if length != route.Length {
		t.Fatalf("the route says %g but measures %g", route.Length, length)
	}
	if want := len(route.Order) <= MaxExact; route.Optimal != want {
		t.Fatalf("with %d stops, Optimal is %t", len(route.Order), route.Optimal)
	}
}

func TestShortestMatchesBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		dist := anyDistances(t, 0, 8)
		route := Shortest(dist)
		checkRoute(t, dist, route)
		if want := bruteForce(dist, 0, 0); route.Length > want*(1+1e-6) {
			t.Fatalf("length %g, but %g is possible", route.Length, want)
		}
	})
}

// The local search is so often right that it would hide a fault in the proof.
func TestHeldKarpImprovesAnyRoute(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		dist := anyDistances(t, 1, 8)
		if rapid.Bool().Draw(t, "in a building") {
			dist = corridor(len(dist)-1, rapid.Uint64().Draw(t, "seed"))
		}
		stops := rapid.Permutation(nearestFirst(dist)[1:]).Draw(t, "order")
		got := lengthOf(heldKarp(wholeNumbers(dist, 1e4), append([]int{0}, stops...)), dist)
		if want := bruteForce(dist, 0, 0); math.Abs(got-want) > 0.002 {
			t.Fatalf("length %g, want %g", got, want)
		}
	})
}

func TestGreedyTrapDoesNotBlurTheAnswer(t *testing.T) {
	// Nearest first goes 0, 1, 2, 3 and ends on a leg far longer than all the others.
	legs := map[[2]int]float64{{1, 0}: 1, {2, 0}: 2.5, {3, 0}: 2, {2, 1}: 1, {3, 1}: 3, {3, 2}: 1e15}
	route := Shortest(matrix(4, func(i, j int) float64 { return legs[[2]int{i, j}] }))
	if want := []int{2, 0, 1}; !slices.Equal(route.Order, want) {
		t.Errorf("order %v, want %v", route.Order, want)
	}
}

func TestLocalSearchKeepsItsLengthAndPositionsRight(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		dist := anyDistances(t, 3, 25)
		s := newLocalSearch(wholeNumbers(dist, 1e4), nearestFirst(dist))
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		for range 20 {
			s.kick(random)
			kicked := s.length
			s.descend()
			if actual := lengthOf(s.places, s.dist); s.length != actual || actual > kicked {
				t.Fatalf("descent from %d claims %d and measures %d", kicked, s.length, actual)
			}
			if s.position[0] != 0 || s.position[len(dist)] != len(dist) {
				t.Fatalf("an end moved: %v", s.places)
			}
			for i, place := range s.places {
				if s.position[place] != i {
					t.Fatalf("place %d is at %d, not %d", place, i, s.position[place])
				}
			}
		}
	})
}

func TestSearchMatchesExactAnswers(t *testing.T) {
	for seed := range uint64(20) {
		dist := scattered(14, seed)
		found := lengthOf(improve(wholeNumbers(dist, 1e3), nearestFirst(dist), kicksPerStop*14), dist)
		if want := Shortest(dist).Length; math.Abs(found-want) > 1e-6*want {
			t.Errorf("seed %d: the search finds %g, Held-Karp %g", seed, found, want)
		}
	}
}

func TestManyStopsOnALattice(t *testing.T) {
	// No leg is shorter than 1, and a serpentine from the corner has no longer one.
	const width, height = 20, 10
	points := slices.Collect(geom.Bounds{Max: geom.C(width, height)}.Cells())
	stops := points[1:]
	rand.New(rand.NewPCG(1, 0)).Shuffle(len(stops), func(i, j int) { stops[i], stops[j] = stops[j], stops[i] })
	dist := matrix(len(points), func(i, j int) float64 {
		return math.Hypot(float64(points[i].X-points[j].X), float64(points[i].Y-points[j].Y))
	})
	route := Shortest(dist)
	checkRoute(t, dist, route)
	if best := float64(len(stops)); route.Length > 1.005*best {
		t.Errorf("length %g, but %g is possible", route.Length, best)
	}
}

func TestSameDistancesSameRoute(t *testing.T) {
	dist := scattered(MaxExact+1, 7)
	first, second := Shortest(dist), Shortest(dist)
	checkRoute(t, dist, first)
	if !slices.Equal(first.Order, second.Order) {
		t.Errorf("first %v, then %v", first.Order, second.Order)
	}
}

func BenchmarkShortest(b *testing.B) {
	for _, stops := range []int{5, 15, MaxExact, 50, MaxStops} {
		b.Run(fmt.Sprint(stops, "stops"), func(b *testing.B) {
			dist := scattered(stops, 1)
			b.ReportAllocs()
			for b.Loop() {
				Shortest(dist)
			}
		})
	}
}

func BenchmarkShortestInCorridor(b *testing.B) {
	dist := corridor(MaxExact, 1)
	for b.Loop() {
		Shortest(dist)
	}
}

func ExampleShortest() {
	// Along one street: the start at 0, and stops at 1, -2 and 5. The nearest
	// stop is not the one to visit first.
	route := Shortest([][]float64{
		{0, 1, 2, 5},
		{1, 0, 3, 4},
		{2, 3, 0, 7},
		{5, 4, 7, 0},
	})
	fmt.Println(route.Order, route.Length, route.Optimal)
	// Output: [1 0 2] 9 true
}
