package planning

import "slices"

const (
	// maxCostRatio limits the cost of a shortcut, relative to the stretch that it replaces.
	maxCostRatio = 1.01
	// maxWeightRatio limits the weight of its costliest cell in the same way. Without it,
	// a long shortcut could save enough elsewhere to pass very close to one corner.
	maxWeightRatio = 2
)

// Smooth returns p with stretches replaced by straight lines, leaving p itself
// as it was. A shortcut is Visible, costs at most 1 % more than the stretch it
// replaces, and crosses no cell over twice as costly as that stretch's costliest,
// so the path keeps its distance from walls. For n points it takes O(n log n).
func Smooth(m *Costmap, p Path) Path { return shortcut(m, p, exponentialSearch) }

// shortcut is Smooth, with a choice of how to find the number of legs to skip.
func shortcut(m *Costmap, p Path, skip func(limit int, passes func(n int) bool) int) Path {
	if len(p) <= 2 {
		return slices.Clone(p)
	}
	legs := make([]traversal, len(p)-1)
	for i := range legs {
		legs[i] = m.traverse(p[i], p[i+1])
	}
	smooth := Path{p[0]}
	for from := 0; from < len(legs); {
		from += skip(len(legs)-from, func(n int) bool {
			return m.traverse(p[from], p[from+n]).canReplace(legs[from : from+n])
		})
		smooth = append(smooth, p[from])
	}
	return smooth
}

func (c traversal) canReplace(legs []traversal) bool {
	if c.maxCost == Blocked {
		return false
	}
	var stretch traversal
	for _, leg := range legs {
		stretch = traversal{stretch.cost + leg.cost, max(stretch.maxCost, leg.maxCost)}
	}
	return c.cost <= maxCostRatio*stretch.cost && c.maxCost.weight() <= maxWeightRatio*stretch.maxCost.weight()
}

// exponentialSearch returns a large n, at most limit, that is either 1 or passes the
// test. It doubles n until the test has failed twice in a row, since one near
// failure often hides a success beyond, and then bisects.
func exponentialSearch(limit int, passes func(n int) bool) int {
	good := 1
	for n := 1; n < limit && n < 4*good; {
		n = min(2*n, limit)
		if passes(n) {
			good = n
		}
	}
	for bad := min(2*good, limit); bad-good > 1; {
		if n := (good + bad) / 2; passes(n) {
			good = n
		} else {
			bad = n
		}
	}
	return good
}
