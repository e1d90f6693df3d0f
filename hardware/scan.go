package hardware

import (
	"math"
	"slices"
	"time"

	"gridrover/geom"
	"gridrover/hardware/device"
	"gridrover/internal/deskew"
	"gridrover/robot"
)

// A spinning lidar does not keep to the pilot's ticks, its count of points varies,
// the robot moves while it turns, and a bad frame leaves a hole in a turn. So a scan
// is not one turn. Each of its beams is taken from the latest samples that passed its
// way, moved by odometry to where they lie from the robot's present pose.

const (
	// maxBeamAge is how old a beam may be. It covers over two turns of the slowest lidar.
	maxBeamAge = 500 * time.Millisecond
	// sameTurnTime is the time within which samples of one bearing are of the same turn.
	sameTurnTime = 40 * time.Millisecond
	degree       = math.Pi / 180
	// Samples further apart than maxGap have lost some between them. An RPLIDAR's
	// empty samples lie some degrees ahead of the others, and are allowed more.
	maxGap, maxEmptyGap = 4.5 * degree, 8.5 * degree
	// noReturnRange is how far a beam with no return counts as free space, in metres. It may have met glass, or a black wall.
	noReturnRange = 2.5
	// noFreeSpace is that distance when such a beam shows nothing. Zero would mean the full range.
	noFreeSpace = 1e-6
	// maxHole is the widest run of unmeasured beams with which a scan still shows free space.
	maxHole = 2.5 * degree
	// Two samples of different turns are of one surface if they differ by less than
	// rangeTolerance, in metres, plus repeatShare of the range.
	rangeTolerance, repeatShare = 0.05, 0.15
	// A return nearer to the centre than this share of the robot's radius is from the robot itself.
	selfHitShare = 0.8
)

// point is a sample as seen from the lidar's present pose.
type point struct {
	device.Sample
	// Beam is the sample as corrected.
	deskew.Beam
}

func blindScan(lidar robot.Lidar) robot.Scan {
	return robot.Scan{
		Mount: lidar.Mount, First: -lidar.FieldOfView / 2, Step: min(lidar.FieldOfView/float64(lidar.Beams-1), 2*math.Pi/float64(lidar.Beams)),
		MaxRange: lidar.Range, Vouched: noFreeSpace, Ranges: slices.Repeat([]float64{math.Inf(1)}, lidar.Beams),
	}
}

// assemble returns the scan from the last pose of the trail, and the share of its
// beams that were measured. The lidar measures nothing nearer than nearest.
func assemble(samples []device.Sample, t trail, spec robot.Spec, nearest float64) (scan robot.Scan, covered float64) {
	a := assembly{Scan: blindScan(spec.Lidar)}
	a.times, a.lone = make([]time.Time, len(a.Ranges)), make([]point, len(a.Ranges))
	points := moveSamples(samples, t, spec)
	var last *point
	for i := range points {
		if p := &points[i]; a.accepts(points, i) {
			if last != nil {
				a.span(*last, *p)
			}
			last = p
		}
	}
	a.bridge(nearest)
	a.Deskewed = true

	// Where samples were lost, a missing return must not count as free space.
	unknown, run, longestHole := 0, 0, 0
	for _, when := range a.times {
		run++
		if when.IsZero() {
			unknown, longestHole = unknown+1, max(longestHole, run)
		} else {
			run = 0
		}
	}
	if float64(longestHole)*a.Step < maxHole {
		a.Vouched = min(noReturnRange, a.MaxRange)
	}
	return a.Scan, 1 - float64(unknown)/float64(len(a.Ranges))
}

// moveSamples returns the latest samples within the trail, as seen from its last pose.
func moveSamples(samples []device.Sample, t trail, spec robot.Spec) []point {
	if len(samples) == 0 {
		return nil
	}
	now, mount := t[len(t)-1], spec.Lidar.Mount
	newest := slices.MinFunc([]time.Time{now.time, samples[len(samples)-1].Time}, time.Time.Compare)
	lidar, points := now.pose.Compose(mount), make([]point, 0, len(samples)/2)
	past := t.before(now.time)
	for _, s := range samples {
		if s.Time.After(now.time) || s.Time.Before(t[0].time) || newest.Sub(s.Time) > maxBeamAge {
			continue
		}
		from := lidar.Between(past.At(now.time.Sub(s.Time).Seconds()).Compose(mount))
		beam, ray := deskew.Beam{Bearing: s.Angle, Length: math.Inf(1)}, geom.Polar(s.Range, s.Angle)
		if s.Range > 0 && s.Range <= spec.Lidar.Range && mount.Frame().Apply(ray).Len() > selfHitShare*spec.Radius {
			beam.Length = s.Range
		}
		points = append(points, point{s, beam.Move(from)})
	}
	return points
}

// assembly is a scan that is being put together.
type assembly struct {
	robot.Scan
	// times are when each beam was measured, and lone holds, for each beam, the latest nearby point with no similar neighbour.
	times []time.Time
	lone  []point
}

// position returns where a bearing lies among the beams.
func (a *assembly) position(bearing float64) float64 {
	return math.Mod(bearing-a.First+4*math.Pi, 2*math.Pi) / a.Step
}

// beam returns the index for a beam's number that may have gone round, and whether there is such a beam.
func (a *assembly) beam(n int) (int, bool) {
	lap := int(math.Round(2 * math.Pi / a.Step))
	n = (n%lap + lap) % lap
	return n, n < len(a.Ranges)
}

// accepts filters out noise. It rejects a few empty samples among good ones, as dropouts,
// and a return that differs from both of its neighbours, unless another turn saw it too. A thin
// leg is seen again, and a garbled sample is not.
func (a *assembly) accepts(points []point, i int) bool {
	p := points[i]
	if p.Empty() {
		run := 0
		for _, q := range points[max(i-2, 0):min(i+3, len(points))] {
			run++
			if !q.Empty() {
				run = 0
			} else if run == 3 {
				return true
			}
		}
		return false
	}
	for _, j := range [...]int{i - 1, i + 1} {
		if 0 <= j && j < len(points) && deskew.Alike(p.Length, points[j].Length) && math.Abs(geom.Wrap(p.Angle-points[j].Angle)) < maxGap {
			return true
		}
	}
	own, again := int(math.Round(a.position(p.Bearing))), false
	for n := own - 2; n <= own+2; n++ {
		if k, ok := a.beam(n); ok && !a.lone[k].Time.IsZero() && math.Abs(a.lone[k].Length-p.Length) < rangeTolerance+repeatShare*p.Length {
			again = again || p.Time.Sub(a.lone[k].Time) > sameTurnTime
		}
	}
	if k, ok := a.beam(own); ok {
		a.lone[k] = p
	}
	return again
}

// span sets the beams between two successive points.
func (a *assembly) span(p, q point) {
	gap, width := math.Abs(geom.Wrap(q.Angle-p.Angle)), geom.Wrap(q.Bearing-p.Bearing)
	noReturn := p.Empty() || q.Empty()
	if gap > maxEmptyGap || gap > maxGap && !noReturn || q.Time.Sub(p.Time) > sameTurnTime || width == 0 {
		return
	}
	if width < 0 {
		p, q, width = q, p, -width
	}
	from := a.position(p.Bearing)
	for n := int(math.Ceil(from)); float64(n) <= from+width/a.Step; n++ {
		k, ok := a.beam(n)
		if !ok {
			continue
		}
		along := (float64(n) - from) * a.Step
		nearer, off := p, along
		if along > width/2 {
			nearer, off = q, width-along
		}
		switch {
		case !noReturn && deskew.Alike(p.Length, q.Length):
			a.Ranges[k] = deskew.Chord(p.Length, q.Length, along, width)
		case !nearer.Empty() && off < max(a.Step, degree):
			a.Ranges[k] = nearer.Length
		case noReturn && q.Time.Sub(a.times[k]) > sameTurnTime:
			a.Ranges[k] = math.Inf(1)
		default:
			continue
		}
		a.times[k] = q.Time
	}
}

// bridge fills each run of missing returns whose two edges are about as near as the lidar can
// measure. That is a wall too close to see, and not an opening.
func (a *assembly) bridge(nearest float64) {
	const nearFactor, maxWidth = 1.3, 0.9 * math.Pi
	n := len(a.Ranges)
	for i, edge := range a.Ranges {
		if edge > nearFactor*nearest {
			continue
		}
		gap := 1
		for gap < n && !a.Returned((i+gap)%n) {
			gap++
		}
		other, width := a.Ranges[(i+gap)%n], float64(gap)*a.Step
		if other > nearFactor*nearest || width > maxWidth || i+gap >= n && !a.Circular() {
			continue
		}
		for k := 1; k < gap; k++ {
			a.Ranges[(i+k)%n] = deskew.Chord(edge, other, float64(k)*a.Step, width)
		}
	}
}
