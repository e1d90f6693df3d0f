package main

import (
	"cmp"
	"slices"

	"gridrover/planning/explore"
)

func init() { explore.Explorers.Register("farthest", farthest) }

// farthest takes the frontier with the longest path. It shows why explorers do the opposite.
func farthest(c *explore.Choice) []explore.Option {
	return []explore.Option{slices.MaxFunc(c.Options, func(a, b explore.Option) int { return cmp.Compare(a.Distance, b.Distance) })}
}
