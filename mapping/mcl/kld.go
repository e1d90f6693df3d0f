package mcl

import (
	"math"

	"gridrover/geom"
)

// Size holds the minimum and the maximum number of particles. The minimum wins if the two conflict.
type Size struct{ Least, Most int }

func (s Size) clamp(count int) int { return max(min(count, s.Most), s.Least, 1) }

// kldSampleSize returns how many particles approximate a belief that fills so many bins to within a
// Kullback-Leibler distance of epsilon, 99 times in 100 (Fox, "Adapting the sample size in particle filters
// through KLD-sampling", 2003). Table 8.4 counts the bins while it draws; here they are counted beforehand.
func kldSampleSize(bins int) int {
	const epsilon, z = 0.05, 2.326 // z is the 99 % quantile of the standard normal distribution.
	if bins < 2 {
		return 1
	}
	// This is the chi-square quantile for k degrees of freedom, as Wilson and Hilferty approximate it, over 2 epsilon.
	k := float64(bins - 1)
	return int(math.Ceil(k / (2 * epsilon) * math.Pow(1-2/(9*k)+math.Sqrt(2/(9*k))*z, 3)))
}

// occupiedBins counts the bins of a histogram, centred on the mean, that hold a particle of some weight.
func (f *Filter) occupiedBins(side float64) int {
	const (
		binRadians = 0.1
		minWeight  = 0.1 // of the mean weight
	)
	type bin struct {
		geom.Cell
		heading int
	}
	mean, bins := f.Mean(), map[bin]bool{}
	for _, p := range f.particles {
		if d := p.Pose.Minus(mean); p.Weight*float64(len(f.particles)) > minWeight {
			bins[bin{geom.C(int(math.Round(d[0]/side)), int(math.Round(d[1]/side))), int(math.Round(d[2] / binRadians))}] = true
		}
	}
	return len(bins)
}
