// Package flood finds connected areas of a grid.
package flood

import (
	"iter"

	"gridrover/geom"
)

// Fill yields the start cells and then, breadth first, each open cell of bounds that
// connects to them by its sides. It marks them in seen, which has an entry for each
// cell of bounds, and it skips cells that are marked already.
func Fill(bounds geom.Bounds, seen []bool, open func(geom.Cell) bool, starts ...geom.Cell) iter.Seq[geom.Cell] {
	return func(yield func(geom.Cell) bool) {
		var queue []geom.Cell
		for _, c := range starts {
			if !seen[bounds.Index(c)] {
				seen[bounds.Index(c)] = true
				queue = append(queue, c)
			}
		}
		for ; len(queue) > 0 && yield(queue[0]); queue = queue[1:] {
			for _, c := range queue[0].Sides() {
				if bounds.Contains(c) && !seen[bounds.Index(c)] && open(c) {
					seen[bounds.Index(c)] = true
					queue = append(queue, c)
				}
			}
		}
	}
}
