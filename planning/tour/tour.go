// Package tour puts stops in the order that makes the route through them
// shortest: the travelling salesman's problem, without the return to the start.
package tour

import "math"

const (
	// MaxExact is the most stops for which Shortest proves its answer.
	MaxExact = 20
	// MaxStops is the most stops that a route should have. Shortest takes more,
	// but its effort is chosen for this many.
	MaxStops = 200
)

// Route is an order in which to visit stops.
type Route struct {
	// Order lists every stop once. Stops are numbered from 0.
	Order []int
	// Length is the distance from the start to the last stop.
	Length float64
	// Optimal is set when no other order is shorter.
	Optimal bool
}

// Shortest returns a route from a start through n stops that ends at whichever
// stop is best. dist holds the (n+1) × (n+1) distances, which must be finite,
// symmetric and not negative; place 0 is the start and place i+1 is stop i.
//
// Up to MaxExact stops the route is the shortest, to within a part in a million.
// Beyond, it is the best that a local search finds. The same distances always
// give the same route.
func Shortest(dist [][]float64) Route {
	stops := len(dist) - 1
	if stops <= 0 {
		return Route{Order: []int{}, Optimal: true}
	}
	places := nearestFirst(dist)
	// Rounding is relative to the best route so far, so if that turns out to have
	// been far too long, the search is repeated on a finer scale.
	const rescaleRatio = 3
	for known := lengthOf(places, dist); known > 0; {
		whole := wholeNumbers(dist, known)
		if stops <= MaxExact {
			// A brief search gives Held-Karp a tight upper bound.
			places = heldKarp(whole, improve(whole, places, stops*stops))
		} else {
			places = improve(whole, places, kicksPerStop*min(stops, MaxStops))
		}
		found := lengthOf(places, dist)
		if found > known/rescaleRatio {
			break
		}
		known = found
	}
	return routeThrough(places, dist, stops <= MaxExact)
}

// NearestFirst returns the route of a traveller who always goes to the nearest stop
// left, which is where Shortest starts from. dist is as for Shortest.
func NearestFirst(dist [][]float64) Route {
	if len(dist) <= 1 {
		return Shortest(dist)
	}
	return routeThrough(nearestFirst(dist), dist, false)
}

func routeThrough(places []int, dist [][]float64, optimal bool) Route {
	route := Route{Length: lengthOf(places, dist), Optimal: optimal}
	for _, place := range places[1:] {
		route.Order = append(route.Order, place-1)
	}
	return route
}

// nearestFirst returns the places, from the start, in the order of a traveller
// who always goes to the nearest one left.
func nearestFirst(dist [][]float64) []int {
	places := make([]int, len(dist))
	for i := range places {
		places[i] = i
	}
	for i := 1; i < len(places); i++ {
		from := dist[places[i-1]]
		for j := i + 1; j < len(places); j++ {
			if from[places[j]] < from[places[i]] {
				places[i], places[j] = places[j], places[i]
			}
		}
	}
	return places
}

func lengthOf[T int | float64](places []int, dist [][]T) T {
	var length T
	for i := 1; i < len(places); i++ {
		length += dist[places[i-1]][places[i]]
	}
	return length
}

// fullScale is the length of the best route so far, in whole numbers. MaxExact legs
// of that length still fit in 31 bits.
const fullScale = 1 << 26

// wholeNumbers returns the distances on a scale where the length of some known
// route is fullScale, so that sums are exact and small. A leg longer than that
// whole route is of no use, and is cut down to just over it.
func wholeNumbers(dist [][]float64, known float64) [][]int {
	const maxLeg = 1.01 // times the known route
	whole := make([][]int, len(dist))
	for i := range whole {
		whole[i] = make([]int, len(dist))
		for j := range i {
			whole[i][j] = int(math.Round(min(dist[j][i]/known, maxLeg) * fullScale))
			whole[j][i] = whole[i][j]
		}
	}
	return whole
}
