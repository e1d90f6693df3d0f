package engine

import (
	"math"
	"slices"
	"sort"

	"gridrover/mapping"
	"gridrover/planning"
	"gridrover/robot/pilot"
)

const (
	// checkpointEvery is the number of ticks between checkpoints, until they are thinned.
	checkpointEvery = 40
	// checkpointBudget is the memory, in bytes, that they may take.
	checkpointBudget = 210 << 20
	// checkpointBase is about what one takes beyond its map and its planner's search.
	checkpointBase = 256 << 10
	// exploringEffort is about how many other ticks one tick of exploring costs.
	exploringEffort = 3
)

// checkpoint is a copy of a run, made right after a tick and before any edit.
type checkpoint struct {
	*Engine
	grid   *mapping.Grid
	search *planning.Search
	// size counts only what it does not share with the checkpoint before.
	size int
	// effort is about how much a tick from here costs to work out again.
	effort float64
}

// checkpoints are in order of time. There is always one.
type checkpoints struct{ list []checkpoint }

func (c *checkpoints) first() int { return c.list[0].tick }

// countTo returns the number of checkpoints at or before a tick.
func (c *checkpoints) countTo(tick int) int {
	return sort.Search(len(c.list), func(i int) bool { return c.list[i].tick > tick })
}

// before returns the latest checkpoint at or before a tick.
func (c *checkpoints) before(tick int) *Engine { return c.list[c.countTo(tick)-1].Engine }

func (c *checkpoints) dropAfter(tick int) {
	c.list = slices.Delete(c.list, c.countTo(tick), len(c.list))
}

func (c *checkpoints) dropBefore(tick int) {
	c.list = slices.Delete(c.list, 0, c.countTo(tick)-1)
	c.measure(0)
}

func (c *checkpoints) add(e *Engine) {
	effort := 1.0
	if e.Sample().Phase == pilot.Exploring {
		effort = exploringEffort
	}
	c.list = append(c.list, checkpoint{Engine: e, grid: e.pilot.Grid(), search: e.pilot.View().Search, effort: effort})
	c.measure(len(c.list) - 1)
	for len(c.list) > 2 && c.size() > checkpointBudget {
		i := c.cheapestToDrop()
		c.list = slices.Delete(c.list, i, i+1)
		c.measure(i)
	}
}

func (c *checkpoints) measure(i int) {
	var earlier checkpoint
	if i > 0 {
		earlier = c.list[i-1]
	}
	p := &c.list[i]
	p.size = checkpointBase + p.grid.SizeBeyond(earlier.grid) + p.search.SizeBeyond(earlier.search)
}

func (c *checkpoints) size() (total int) {
	for _, p := range c.list {
		total += p.size
	}
	return total
}

// cheapestToDrop returns the checkpoint whose loss leaves the cheapest gap. Gaps older
// than half an hour count for less, so it is the old history that is thinned most.
func (c *checkpoints) cheapestToDrop() int {
	const recent = 18000 // ticks
	now := c.list[len(c.list)-1].tick
	best, minCost := 1, math.Inf(1)
	for i := 1; i < len(c.list)-1; i++ {
		gap := float64(c.list[i+1].tick - c.list[i-1].tick)
		age := float64(now-c.list[i+1].tick) / recent
		if cost := gap * c.list[i].effort / max(age*age*age, 1); cost < minCost {
			best, minCost = i, cost
		}
	}
	return best
}
