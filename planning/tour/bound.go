package tour

import "math"

// lowerBound gives a minimum for the length of a route through some stops.
//
// No route is shorter than the minimum spanning tree of its stops. But a tree
// goes into a side room once, where a route must also come out again. So each
// stop has a penalty, which is taken off its edges and counted twice. Any penalties
// give a valid bound (Held and Karp, "The traveling-salesman problem and minimum
// spanning trees", 1970); these make it tight in buildings.
type lowerBound struct {
	// penalties holds half the shortest detour that it takes to visit each stop.
	penalties [maxSetSize]int
	// reduced holds the distances between stops, less the penalty at each end.
	reduced [maxSetSize][maxSetSize]int
}

func newLowerBound(dist [][]int) *lowerBound {
	b := new(lowerBound)
	stops := len(dist) - 1
	for stop := range stops {
		detour, via := 2*dist[0][stop+1], dist[stop+1]
		for i := range dist {
			for j := range i {
				if i != stop+1 && j != stop+1 {
					detour = min(detour, via[i]+via[j]-dist[i][j])
				}
			}
		}
		b.penalties[stop] = max(detour/2, 0)
	}
	for i := range stops {
		for j := range stops {
			b.reduced[i][j] = dist[i+1][j+1] - b.penalties[i] - b.penalties[j]
		}
	}
	return b
}

// through returns a lower bound on the length of a route through the stops plus
// the penalty of that route's first stop. The tree is grown by Prim's
// algorithm ("Shortest connection networks and some generalizations", 1957).
func (b *lowerBound) through(stops stopSet) int {
	newest := stops.first()
	length, maxPenalty := 2*b.penalties[newest], b.penalties[newest]
	toTree := b.reduced[newest]
	for left := stops &^ (1 << newest); left != 0; left &^= 1 << newest {
		// A length and its stop share a word, so that one min picks both.
		fromNewest, nearest := &b.reduced[newest], int64(math.MaxInt64)
		for stop := range left.members {
			toTree[stop] = min(toTree[stop], fromNewest[stop])
			nearest = min(nearest, int64(toTree[stop])<<stopBits|int64(stop))
		}
		newest = int(nearest & stopMask)
		length += toTree[newest] + 2*b.penalties[newest]
		maxPenalty = max(maxPenalty, b.penalties[newest])
	}
	return length - maxPenalty // The route does not come out of its last stop.
}
