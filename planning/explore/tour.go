package explore

import (
	"math"
	"slices"
)

const (
	// breakEvenWidth converts area to distance: a metre of driving must reveal a strip this
	// wide, in lidar ranges.
	breakEvenWidth = 0.07
	// depthDecay is how fast the chance that unknown ground is floor falls, for each lidar range of depth.
	depthDecay = 6
	// mandatoryGain is an information gain, in metres, that outweighs any detour.
	mandatoryGain = 1e5
)

// byTour plans one route that would reveal all the frontiers, after Kulich, Faigl and
// Přeučil ("On distance utility in the exploration task", 2011). Its stops are not the
// frontiers, though, but viewpoints of the unknown regions behind them. Each region has
// an information gain, which is weighed against its detour. An entrance to more of the
// building is never skipped, and of the rest at most the share Settings.Spare.
func byTour(c *Choice) []Option {
	lidarRange := c.Spec.Lidar.Range
	s := newSearch(newCoverage(c, predictWalls(c.Grid, c.Frontiers, minWallLength*lidarRange, lidarRange)))
	for i, region := range s.regions {
		s.gains[i] = region.area * math.Exp(-depthDecay*region.depth/lidarRange) / (breakEvenWidth * lidarRange)
		if region.entrance || c.Settings.Spare == 0 {
			s.gains[i] += mandatoryGain
		}
	}
	r := s.improve(s.previous())
	if s.limitUnexplored(r) {
		r = s.improve(r)
	}
	if plan := s.options(r); len(plan) > 0 {
		return plan
	}
	if plan := c.behindPredictedWalls(); len(plan) > 0 {
		return plan
	}
	return c.skippedOption()
}

// behindPredictedWalls returns a route to what could not be skipped if no wall were predicted: the
// entrances, and enclosed regions beyond the share that may stay unexplored. A door that
// was seen from along its wall looks just like more wall, so no exploration ends on a prediction.
func (c *Choice) behindPredictedWalls() []Option {
	s := newSearch(newCoverage(c, nil))
	for i, region := range s.regions {
		if region.entrance {
			s.gains[i] = mandatoryGain
		}
	}
	r := s.improve(s.previous())
	if s.limitUnexplored(r) {
		r = s.improve(r)
	}
	return s.options(r)
}

// limitUnexplored makes the largest of the enclosed regions that a route skips mandatory,
// until the rest are within the share that may stay unexplored. It reports whether any had to be.
func (s *search) limitUnexplored(r route) (raised bool) {
	hasEntrance := make([]bool, len(s.Frontiers))
	skipped := make([]float64, len(s.Frontiers)) // the area behind each frontier
	frontier := func(region int) int { return s.Options[s.regions[region].option].Frontier }
	for i, region := range s.regions {
		hasEntrance[frontier(i)] = hasEntrance[frontier(i)] || region.entrance
	}
	total := 0.0
	for i := range s.all.without(s.seenOn(r)) {
		if !hasEntrance[frontier(i)] {
			skipped[frontier(i)] += s.regions[i].area
			total += s.regions[i].area
		}
	}
	for total > s.Settings.Spare*s.floorArea && slices.Max(skipped) > 0 {
		largest := slices.Index(skipped, slices.Max(skipped))
		for i := range s.regions {
			if frontier(i) == largest {
				s.gains[i] += mandatoryGain
			}
		}
		total -= skipped[largest]
		skipped[largest] = 0
		raised = true
	}
	return raised
}

// previous returns what can still be driven of the previous plan.
func (s *search) previous() route {
	r := route{0}
	for _, o := range s.Previous {
		if i := slices.IndexFunc(s.viewpoints, func(v viewpoint) bool { return v.at == o.Viewpoint }); i > 0 {
			r = append(r, i)
		}
	}
	return r
}

// options returns the stops of a route. Each gets the frontier of its region of greatest gain.
func (s *search) options(r route) []Option {
	var plan []Option
	seen := newBitset(len(s.regions))
	for _, stop := range r[1:] {
		v := s.viewpoints[stop]
		best := -1
		for i := range v.sees.without(seen) {
			if best < 0 || s.gains[i] > s.gains[best] {
				best = i
			}
		}
		if best < 0 {
			continue
		}
		o := s.Options[s.regions[best].option]
		if v.option != noOption {
			o = s.Options[v.option]
		} else {
			o.Viewpoint, o.Distance = v.at, s.pathLength(v.at)
			o.Peek = true
		}
		o.Provisional = true
		o.Pocket = !v.sees.intersects(s.open, seen)
		seen.include(v.sees)
		plan = append(plan, o)
	}
	return plan
}

// skippedOption returns one of the options that were skipped, if none may be skipped, or if they
// could hide a point that is wanted.
func (c *Choice) skippedOption() []Option {
	if c.Settings.Spare == 0 {
		return nearest(c)
	}
	var plan []Option
	for _, wanted := range c.Wanted {
		plan = append(plan, c.cheapest(func(o Option) float64 { return o.Target.Dist(wanted) })...)
	}
	if len(plan) == 0 {
		return nil
	}
	return nearest(&Choice{Pose: c.Pose, Spec: c.Spec, Options: plan})
}
