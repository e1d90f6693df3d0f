package tour

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

const (
	kicksPerStop  = 50
	maxNeighbours = 10 // how many of its nearest places a move may join a place to
	maxOrOptRun   = 3  // the most places that an Or-opt move shifts
	maxKickRun    = 30 // the most places in each run that a kick moves
)

// localSearch is a route under improvement. It ends at a dummy place that is no
// distance from any other, so both ends stay fixed and any stop can come last.
type localSearch struct {
	dist     [][]int
	nearest  [][]int // for each place, a few others, nearest first
	places   []int   // in the order of the route
	position []int   // the inverse of places
	length   int
	// active lists the places whose legs changed since a move was last sought there.
	active   []int
	isActive []bool
}

// improve shortens a route, given as places with the start first, by iterated
// local search: descend to a route that no small move improves, kick it, and
// descend again (Martin, Otto and Felten, "Large-step Markov chains for the
// traveling salesman problem", 1991).
func improve(dist [][]int, places []int, kicks int) []int {
	s := newLocalSearch(dist, places)
	s.descend()
	if len(places) <= 3 {
		kicks = 0 // a kick needs three stops
	}
	best, bestLength := slices.Clone(s.places), s.length
	accepted, acceptedLength := slices.Clone(s.places), s.length
	random := rand.New(rand.NewPCG(1, 2))
	for range kicks {
		s.kick(random)
		s.descend()
		if s.length < bestLength {
			copy(best, s.places)
			bestLength = s.length
		}
		// Accepting a route up to half an average leg longer than the best lets the
		// search leave local minima that no single kick escapes.
		if s.length <= bestLength+bestLength/(2*len(places)) {
			copy(accepted, s.places)
			acceptedLength = s.length
		} else {
			copy(s.places, accepted)
			s.length = acceptedLength
			s.renumber(0, len(s.places)-1)
		}
	}
	return best[:len(places)]
}

func newLocalSearch(dist [][]int, places []int) *localSearch {
	end := len(dist)
	s := &localSearch{
		places: append(slices.Clone(places), end), length: lengthOf(places, dist),
		position: make([]int, end+1), isActive: make([]bool, end+1),
	}
	for _, row := range dist {
		s.dist = append(s.dist, append(slices.Clone(row), 0))
	}
	s.dist = append(s.dist, make([]int, end+1))
	for place, row := range s.dist {
		others := slices.DeleteFunc(slices.Clone(s.places), func(other int) bool { return other == place })
		slices.SortStableFunc(others, func(a, b int) int { return cmp.Compare(row[a], row[b]) })
		s.nearest = append(s.nearest, others[:min(maxNeighbours, len(others))])
	}
	s.renumber(0, end)
	for leg := range end {
		s.activate(leg)
	}
	return s
}

// renumber brings position up to date for places[first] to places[last].
func (s *localSearch) renumber(first, last int) {
	for i := first; i <= last; i++ {
		s.position[s.places[i]] = i
	}
}

// between returns the distance between the places at two positions.
func (s *localSearch) between(i, j int) int { return s.dist[s.places[i]][s.places[j]] }

// inside reports whether the route has a position i.
func (s *localSearch) inside(i int) bool { return 0 <= i && i < len(s.places) }

// activate marks both ends of each leg. Leg i runs from position i to i+1.
func (s *localSearch) activate(legs ...int) {
	for _, leg := range legs {
		for _, place := range s.places[leg : leg+2] {
			if !s.isActive[place] {
				s.isActive[place] = true
				s.active = append(s.active, place)
			}
		}
	}
}

// descend makes moves until none shortens the route at any place that is active.
func (s *localSearch) descend() {
	for len(s.active) > 0 {
		place := s.active[len(s.active)-1]
		s.active = s.active[:len(s.active)-1]
		s.isActive[place] = false
		for _, dir := range [2]int{1, -1} {
			i := s.position[place]
			if s.inside(i+dir) && (s.twoOpt(i, dir) || s.orOpt(i, dir)) {
				break
			}
		}
	}
}

// twoOpt tries to replace the leg from position i to i+dir, and one other, by
// reversing all that lies between them (Croes, "A method for solving
// traveling-salesman problems", 1958).
func (s *localSearch) twoOpt(i, dir int) bool {
	for _, near := range s.nearest[s.places[i]] {
		j := s.position[near]
		gain := s.between(i, i+dir) - s.between(i, j)
		if gain <= 0 {
			break
		}
		if !s.inside(j + dir) {
			continue
		}
		gain += s.between(j, j+dir) - s.between(i+dir, j+dir)
		if gain > 0 {
			first, last := min(i, j, i+dir, j+dir), max(i, j, i+dir, j+dir)-1
			s.activate(first, last)
			slices.Reverse(s.places[first+1 : last+1])
			s.renumber(first+1, last)
			s.length -= gain
			return true
		}
	}
	return false
}

// orOpt tries to replace the leg from position i to i+dir by moving a short
// run, from i backwards, into some other leg (Or, "Traveling salesman-type
// combinatorial problems and their relation to the logistics of regional blood
// banking", 1976).
func (s *localSearch) orOpt(i, dir int) bool {
	for tail := i; tail != i-maxOrOptRun*dir && s.inside(tail-dir); tail -= dir {
		first, last := min(i, tail), max(i, tail)
		saved := s.between(first-1, first) + s.between(last, last+1) - s.between(first-1, last+1)
		for _, near := range s.nearest[s.places[i]] {
			j := s.position[near]
			if s.between(i, j) >= max(saved, s.between(i, i+dir)) {
				break
			}
			for _, k := range [2]int{j + 1, j - 1} {
				if !s.inside(k) || (max(j, k) >= first && min(j, k) <= last) {
					continue
				}
				if gain := saved + s.between(j, k) - s.between(i, j) - s.between(tail, k); gain > 0 {
					s.moveRun(first, last, min(j, k), (i == first) != (j < k))
					s.length -= gain
					return true
				}
			}
		}
	}
	return false
}

// moveRun moves the run from position first to last into a leg outside it.
func (s *localSearch) moveRun(first, last, leg int, reversed bool) {
	s.activate(first-1, last, leg)
	if reversed {
		slices.Reverse(s.places[first : last+1])
	}
	if leg > last {
		swapRuns(s.places[first:leg+1], last+1-first)
		s.renumber(first, leg)
	} else {
		swapRuns(s.places[leg+1:last+1], first-leg-1)
		s.renumber(leg+1, last)
	}
}

// kick makes a double bridge, which no one move undoes: three neighbouring runs
// B C D become D C B.
func (s *localSearch) kick(random *rand.Rand) {
	stops := len(s.places) - 2
	runLength := func() int { return 1 + random.IntN(min(maxKickRun, stops/3)) }
	b, c, d := runLength(), runLength(), runLength()
	before := random.IntN(stops - (b + c + d) + 1)
	last := before + b + c + d
	s.activate(before, before+b, before+b+c, last)
	runs := s.places[before+1 : last+1]
	swapRuns(runs, b)
	swapRuns(runs[:c+d], c)
	s.renumber(before+1, last)
	s.length = lengthOf(s.places, s.dist)
}

// swapRuns exchanges the neighbouring runs s[:cut] and s[cut:].
func swapRuns(s []int, cut int) {
	slices.Reverse(s[:cut])
	slices.Reverse(s[cut:])
	slices.Reverse(s)
}
