package tour

import (
	"cmp"
	"math"
	"slices"
)

// heldKarp returns the places in the best order, the start first, by dynamic
// programming over sets of stops (Held and Karp, "A dynamic programming approach
// to sequencing problems", 1962). It takes at most O(n² 2ⁿ) time and 2n 2ⁿ bytes.
//
// C(S, j) is the length of the shortest route that leaves the start, visits every
// stop of the set S, and ends at the stop j of S. With d for the distance:
//
//	C({j}, j)     = d(start, j)
//	C(S ∪ {j}, j) = min over i in S of C(S, i) + d(i, j)
//
// The best route has the lowest C(all, j). In dist, place 0 is the start and place j+1 is stop j.
//
// Unlike the paper, this also uses branch and bound. known is the best route so far, and each
// C(S, j) that cannot lead to a shorter one is left out. That usually saves nearly all the work.
func heldKarp(dist [][]int, known []int) []int {
	n := len(dist) - 1
	all := stopSet(1)<<n - 1
	d := newStopDistances(dist)
	upperBound, lower := lengthOf(known, dist), newLowerBound(dist)

	C := newCostTable(n)
	for j := range n {
		C.set(1<<j, j, int32(dist[0][j+1]))
	}
	// A set is a number with one bit for each stop, so counting up reaches it after all its subsets.
	for S := stopSet(1); S < all; S++ {
		if !C.has(S) {
			continue
		}
		row, unvisited := C.row(S), all&^S
		restBound := lower.through(unvisited)
		for j := range unvisited.members {
			cost := d.minCostTo(j, row)
			// The rest of the route, from j through the unvisited stops, is at least restBound − penalties[j].
			if int(cost)+restBound-lower.penalties[j] < upperBound {
				C.set(S|1<<j, j, cost)
			}
		}
	}
	if !C.has(all) {
		return known // No route is shorter.
	}
	return backtrack(C, d, n)
}

// minCostTo returns the minimum over i of C(S, i) + d(i, j), given the row of C for S.
func (d *stopDistances) minCostTo(j int, row []entry) int32 {
	toJ, cost := &d[j&stopMask], int32(math.MaxInt32)
	for _, i := range row {
		cost = min(cost, i.cost+toJ[i.stop&stopMask])
	}
	return cost
}

// backtrack reads the best route from its end: each stop is the i that gave the minimum for the next.
func backtrack(costs *costTable, d *stopDistances, n int) []int {
	places := make([]int, n+1)
	toNext := new([maxSetSize]int32) // Nothing follows the last stop.
	for S := stopSet(1)<<n - 1; S != 0; n-- {
		i := slices.MinFunc(costs.row(S), func(a, b entry) int {
			return cmp.Compare(a.cost+toNext[a.stop], b.cost+toNext[b.stop])
		}).stop
		places[n] = int(i) + 1
		toNext = &d[i]
		S &^= 1 << i
	}
	return places
}
