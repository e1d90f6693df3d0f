package explore

import (
	"slices"

	"gridrover/planning"
)

// These costs are in lidar ranges.
const (
	// postponeCost is for leaving an enclosed region until after an open one, which may lead far from it.
	postponeCost = 0.5
	// switchCost is for turning from the open regions that the robot was heading for to others.
	switchCost = 0.3
	// hysteresis is how much a change of plan must save.
	hysteresis = 0.03
	// Stops are added by their gain per metre, as if each cost this much besides its
	// detour. A small overhead favours many nearby stops, and a large one a few good ones.
	smallOverhead = 0.15
	largeOverhead = 1.0
)

const (
	// unknownPathFactor is how much longer a path through the unknown is than on the optimistic map.
	unknownPathFactor = 1.1
	// horizon is how many of a route's first stops are optimised. The rest will have changed by then.
	horizon = 6
)

// route lists the indices of viewpoints, starting with the robot's own place.
type route []int

// search looks for the route of lowest cost: its length, plus the information gain that it misses.
type search struct {
	*coverage
	// gains holds the information gain of each region, in metres of driving.
	gains []float64
	// all holds every region, open those that are open, and ahead the open ones that the robot was heading for.
	all, open, ahead bitset
	// seesOpen marks the viewpoints that see an open region.
	seesOpen []bool
	// distances holds the path lengths between viewpoints. A row is nil until it is needed.
	distances [][]float64
	flood     planning.Flood
	seen      bitset
}

func newSearch(p *coverage) *search {
	n := len(p.regions)
	s := &search{coverage: p, gains: make([]float64, n), all: newBitset(n), open: newBitset(n), seen: newBitset(n)}
	for i, region := range p.regions {
		s.all.add(i)
		if region.open {
			s.open.add(i)
		}
	}
	s.ahead = s.regionsAhead()
	s.seesOpen = make([]bool, len(p.viewpoints))
	s.distances = make([][]float64, len(p.viewpoints))
	s.distances[0] = make([]float64, len(p.viewpoints))
	for i := 1; i < len(p.viewpoints); i++ {
		v := p.viewpoints[i]
		s.distances[0][i] = p.pathLength(v.at) + p.turnCost(v.at)
		s.seesOpen[i] = v.sees.intersects(s.open, s.seen)
	}
	return s
}

// regionsAhead returns the open regions in the direction of the previous plan's first
// stop at an open region. If there are none, it returns all the open regions.
func (s *search) regionsAhead() bitset {
	first := slices.IndexFunc(s.Previous, func(o Option) bool { return !o.Pocket })
	if first < 0 {
		return s.open
	}
	previous, here := s.Previous[first], s.Pose.Pos()
	isAhead := make([]bool, len(s.Options))
	for i, o := range s.Options {
		isAhead[i] = o.Target.Sub(here).Dot(previous.Target.Sub(here)) > 0 && o.Target.Dist(previous.Target) < s.Spec.Lidar.Range &&
			s.Grid.Sees(previous.Viewpoint, o.Viewpoint)
	}
	ahead := newBitset(len(s.regions))
	for i, region := range s.regions {
		if region.open && isAhead[region.option] {
			ahead.add(i)
		}
	}
	if ahead.empty() {
		return s.open
	}
	return ahead
}

// from returns the path lengths from a viewpoint to all the others. Between two
// that see open regions, the path may go through the unknown.
func (s *search) from(i int) []float64 {
	if s.distances[i] != nil {
		return s.distances[i]
	}
	lattice := s.floor.Lattice()
	distances := make([]float64, len(s.viewpoints))
	s.flood.Fill(s.floor, lattice.Cell(s.viewpoints[i].at))
	for j, v := range s.viewpoints {
		// A path through the robot's place is known to exist.
		distances[j] = min(s.flood.Length(lattice.Cell(v.at)), s.distances[0][i]+s.distances[0][j])
	}
	if s.seesOpen[i] {
		s.flood.Fill(s.optimistic, lattice.Cell(s.viewpoints[i].at))
		for j, v := range s.viewpoints {
			if s.seesOpen[j] {
				distances[j] = min(distances[j], unknownPathFactor*s.flood.Length(lattice.Cell(v.at)))
			}
		}
	}
	s.distances[i] = distances
	return distances
}

// seenOn returns the regions that a route reveals. The set lasts until the next call of seenOn or cost.
func (s *search) seenOn(r route) bitset {
	clear(s.seen)
	for _, stop := range r {
		s.seen.include(s.viewpoints[stop].sees)
	}
	return s.seen
}

// gain returns the information gain of some regions, apart from those already seen.
func (s *search) gain(regions, seen bitset) (sum float64) {
	for i := range regions.without(seen) {
		sum += s.gains[i]
	}
	return sum
}

func (s *search) cost(r route) float64 {
	clear(s.seen)
	cost, passedOpen := 0.0, false
	for i := 1; i < len(r); i++ {
		cost += s.from(r[i-1])[r[i]]
		sees := s.viewpoints[r[i]].sees
		if sees.intersects(s.open, s.seen) {
			if !passedOpen && !sees.intersects(s.ahead, s.seen) {
				cost += switchCost * s.Spec.Lidar.Range
			}
			passedOpen = true
		} else if passedOpen {
			cost += postponeCost * s.Spec.Lidar.Range
		}
		s.seen.include(sees)
	}
	return cost + s.gain(s.all, s.seen)
}

// improve returns the best route that it finds by taking stops out of r and putting others
// in (Schrimpf et al., "Record breaking optimization results using the ruin and recreate
// principle", 2000). It keeps to r unless another is clearly better, so the robot does not oscillate.
func (s *search) improve(r route) route {
	r, cost := s.localSearch(s.insertStops(r, smallOverhead))
	try := func(trial route, overhead float64) {
		trial = s.insertStops(trial, overhead)
		if slices.Equal(trial, r) {
			return
		}
		if trial, c := s.localSearch(trial); c < cost-hysteresis*s.Spec.Lidar.Range {
			r, cost = trial, c
		}
	}
	if len(r) <= 2*horizon {
		try(route{0}, smallOverhead)
	}
	for _, overhead := range [...]float64{largeOverhead, smallOverhead} {
		for size := 1; size <= 2; size++ {
			for i := 1; i+size <= len(r) && i <= horizon; i++ {
				try(slices.Delete(slices.Clone(r), i, i+size), overhead)
			}
		}
	}
	return r
}

// insertStops adds stops, each where it fits best, for as long as one's gain exceeds its detour.
func (s *search) insertStops(r route, overhead float64) route {
	overhead *= s.Spec.Lidar.Range
	for {
		seen := s.seenOn(r)
		best, place, bestRate := 0, 0, 0.0
		for j, v := range s.viewpoints {
			gain := s.gain(v.sees, seen)
			for i := 0; i < len(r) && gain > bestRate*overhead; i++ {
				detour := s.from(r[i])[j]
				if i+1 < len(r) {
					detour = max(detour+s.from(r[i+1])[j]-s.from(r[i])[r[i+1]], 0)
				}
				if rate := gain / (detour + overhead); gain > detour && rate > bestRate {
					best, place, bestRate = j, i+1, rate
				}
			}
		}
		if best == 0 {
			return r
		}
		r = slices.Insert(r, place, best)
	}
}

// localSearch drops stops, moves them and reverses runs of them while that lowers the cost, and returns the cost too.
func (s *search) localSearch(r route) (route, float64) {
	const rounding = 1e-9 // m; a stop that changes nothing is dropped
	cost := s.cost(r)
	trial := make(route, 0, len(r))
	margin := hysteresis * s.Spec.Lidar.Range
	for improved := true; improved; {
		improved = false
		try := func(margin float64) {
			if c := s.cost(trial); c < cost-margin {
				r, trial = trial, r
				cost, improved = c, true
			}
		}
		for i := len(r) - 1; i > 0; i-- {
			trial = slices.Delete(append(trial[:0], r...), i, i+1)
			try(-rounding)
		}
		for i := 1; i < len(r); i++ {
			for j := 1; j < len(r) && min(i, j) <= horizon; j++ {
				if i != j {
					trial = slices.Insert(slices.Delete(append(trial[:0], r...), i, i+1), j, r[i])
					try(margin)
				}
				if j > i+1 {
					trial = append(trial[:0], r...)
					slices.Reverse(trial[i : j+1])
					try(margin)
				}
			}
		}
	}
	return r, cost
}
