package sim

import (
	"math"

	"gridrover/geom"
	"gridrover/internal/rng"
	"gridrover/robot"
)

// ring is a Khepera's infrared sensors. No two are alike.
type ring struct {
	// A sensor reads its baseline when nothing is near. assumed is the robot's estimate of that.
	baseline, assumed, gain [len(robot.InfraredRing)]float64
	noise                   rng.Source
}

func newRing(spec robot.Infrared, seed uint64) ring {
	r := ring{noise: rng.New(seed, rng.Infrared)}
	const minBaseline, maxBaseline = 40, 170 // counts
	for i := range r.gain {
		r.baseline[i] = r.noise.Between(minBaseline, maxBaseline)
		r.gain[i] = 1 + r.noise.Normal(spec.Gain)
		r.assumed[i] = r.baseline[i] + r.noise.Normal(spec.Offset)
	}
	return r
}

// InfraredCounts reads the sensors of robot.InfraredRing as a Khepera II reports
// them: baseline and noise included, in multiples of 4, from 0 to 1020. Each
// gathers the light that comes back from across its cone.
func (w *World) InfraredCounts() (counts [len(robot.InfraredRing)]float64) {
	const rays, countStep, maxCount = 7, 4, 1020
	var ranges [rays]float64
	cone := robot.Scan{First: -robot.InfraredCone / 2, Step: robot.InfraredCone / (rays - 1), MaxRange: 3 * robot.InfraredRange, Ranges: ranges[:]}
	for i, place := range robot.InfraredRing {
		w.measure(&beams{Scan: cone, sensor: w.body.pose.Compose(place)}, 0)
		level := 0.0
		for _, distance := range ranges {
			level += robot.InfraredLevel(distance) / rays
		}
		reading := w.ring.baseline[i] + w.ring.gain[i]*level + w.ring.noise.Normal(w.spec.Infrared.Noise)
		counts[i] = geom.Clamp(countStep*math.Round(reading/countStep), 0, maxCount)
	}
	return counts
}
