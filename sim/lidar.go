package sim

import (
	"math"

	"gridrover/geom"
	"gridrover/robot"
)

// lidarScan returns the newest scan that has arrived. A lidar that turns more slowly
// than the ticks go by gives the same scan twice, and it is older the second time.
func (w *World) lidarScan() robot.Scan {
	period := geom.Clamp(w.effects.ScanTime, 0, maxScanTime)
	delay := geom.Clamp(w.effects.ScanDelay, 0, maxScanDelay)
	mount := w.TrueSpec().Lidar.Mount
	if period < timeTolerance {
		return w.scan(w.spec.Lidar, mount, 0, delay)
	}
	now := float64(w.ticks) * robot.Tick
	ended := period * math.Floor((now-delay+timeTolerance)/period)
	age := max(now-ended, 0)
	if w.lastScan.Ranges == nil || ended != w.lastScanEnded {
		w.lastScan, w.lastScanEnded = w.scan(w.spec.Lidar, mount, period, age), ended
	}
	scan := w.lastScan
	scan.Age = age
	return scan
}

// Probe returns what another lidar on the robot would see now, if it measured all its
// beams at once and sat exactly where it says. It has no effect on the world.
func (w *World) Probe(lidar robot.Lidar) robot.Scan {
	other := *w
	return other.scan(lidar, lidar.Mount, 0, 0)
}

// scan returns a noisy scan by a lidar that truly sits at mount. The lidar takes period
// seconds for a whole turn, and measured its last beam age seconds ago.
func (w *World) scan(lidar robot.Lidar, mount geom.Pose, period, age float64) robot.Scan {
	// The beams run from edge to edge, unless the last would then be less than one step from the first.
	step := min(lidar.FieldOfView/float64(lidar.Beams-1), 2*math.Pi/float64(lidar.Beams))
	scan := robot.Scan{
		Mount: lidar.Mount, First: -lidar.FieldOfView / 2, Step: step,
		MaxRange: lidar.Range, Ranges: make([]float64, lidar.Beams),
		Age: age, Duration: period * step * float64(lidar.Beams-1) / (2 * math.Pi),
	}
	w.measure(w.aim(scan, mount), w.effects.LegSize)
	w.dropGrazingBeams(scan)
	for i, exact := range scan.Ranges {
		reading := exact + w.lidarNoise.Normal(lidar.Noise)
		if w.effects.RangeNoise > 0 && !math.IsInf(exact, 1) {
			reading += w.returnNoise.Normal(w.effects.RangeNoise * exact)
		}
		if w.lidarNoise.Float() < lidar.Dropout || reading > lidar.Range {
			reading = math.Inf(1)
		}
		scan.Ranges[i] = max(reading, 0)
	}
	return scan
}

// aim places each beam of a scan where the lidar was when it measured that beam.
func (w *World) aim(scan robot.Scan, mount geom.Pose) *beams {
	b := &beams{Scan: scan, sensor: w.body.poseAt(scan.Age + scan.Duration/2).Compose(mount)}
	if scan.Duration == 0 {
		return b
	}
	b.rays = make([]ray, len(scan.Ranges))
	for i := range b.rays {
		sensor := w.body.poseAt(scan.BeamAge(i)).Compose(mount)
		b.rays[i] = ray{sensor.Pos(), geom.Polar(1, sensor.Theta+scan.Angle(i))}
		b.drift = max(b.drift, sensor.Pos().Dist(b.sensor.Pos()))
		b.swing = max(b.swing, math.Abs(geom.Wrap(sensor.Theta-b.sensor.Theta)))
	}
	return b
}

// dropGrazingBeams loses beams of an exact scan at random, by their angle of incidence.
// The chance is 9 % of GrazingDropout at 60°, a third of it at 75°, and all of it at 90°.
func (w *World) dropGrazingBeams(scan robot.Scan) {
	if w.effects.GrazingDropout == 0 {
		return
	}
	before := scan.Ranges[0]
	for i := 1; i < len(scan.Ranges)-1; i++ {
		here, after := scan.Ranges[i], scan.Ranges[i+1]
		share := incidence(before, here, after, scan.Step) / (math.Pi / 2)
		cube := share * share * share
		if w.returnNoise.Float() < w.effects.GrazingDropout*cube*cube {
			scan.Ranges[i] = math.Inf(1)
		}
		before = here
	}
}

// incidence returns the angle between a beam and the normal of the surface that it meets,
// from its range and those of its neighbours. It takes the gentler of the two slopes, and none
// if they disagree, so that an edge or a thin post does not count as a slanting surface.
func incidence(before, here, after, step float64) float64 {
	left, right := here-before, after-here
	if math.IsInf(here, 1) || left*right <= 0 || math.IsNaN(left*right) {
		return 0
	}
	return math.Atan2(min(math.Abs(left), math.Abs(right)), here*step)
}
