package device

import (
	"math"
	"time"

	"gridrover/geom"
)

// maxTravel returns the most that any point of the robot can have moved in a time,
// with room for a base that overshoots or is carried.
func (c Config) maxTravel(elapsed time.Duration) float64 {
	const speedFactor, timeMargin = 4, 0.05 // The margin is in seconds.
	return speedFactor * (c.Spec.MaxSpeed + c.Spec.MaxTurn*c.Spec.WheelBase/2) * (elapsed.Seconds() + timeMargin)
}

// Counter turns a base's encoder totals into motion. It allows for their wrapping
// round, for a garbled total, and for a reset that zeroes them.
type Counter struct {
	// Bits is the width of the totals.
	Bits int
	// last holds the totals that were last accepted, at is their time, and speeds the counts
	// a second just before them. rejected counts the readings that were not accepted since.
	last     [2]int64
	at       time.Time
	speeds   [2]float64
	rejected int
}

// Zeroed says that the base's totals have just been set to zero.
func (n *Counter) Zeroed() { *n = Counter{Bits: n.Bits} }

// Update takes new totals. The reading is empty if they are implausible: the next ones
// then settle it, and no motion is lost.
func (n *Counter) Update(c Config, totals [2]int64, now time.Time) Reading {
	const (
		minInterval  = 0.005 // s
		maxAccelTime = 0.2   // s for which a wheel is taken to speed up or slow down
		countNoise   = 3     // counts
		maxRejected  = 3     // impossible readings in a row, after which the base must have been reset
	)
	elapsed, scale := now.Sub(n.at), c.CountsPerMetre()
	dt := max(elapsed.Seconds(), minInterval)
	smooth, plausible := true, true
	var counts [2]float64
	for i := range counts {
		counts[i] = float64((totals[i] - n.last[i]) << (64 - n.Bits) >> (64 - n.Bits))
		expected := n.speeds[i] * dt
		smooth = smooth && math.Abs(counts[i]-expected) <= countNoise+math.Abs(expected)/2+2*c.Spec.MaxAccel*min(dt, maxAccelTime)*dt*scale
		plausible = plausible && math.Abs(counts[i]) <= c.maxTravel(elapsed)*scale
	}
	switch {
	case n.at.IsZero():
		counts = [2]float64{}
	case smooth && plausible:
	case n.rejected == 0, !plausible && n.rejected < maxRejected:
		n.rejected++
		if !plausible {
			c.Monitor.Reject()
		}
		return Reading{}
	case !plausible, totals == [2]int64{}:
		counts = [2]float64{} // The base was reset.
	}
	*n = Counter{Bits: n.Bits, last: totals, at: now, speeds: [2]float64{counts[0] / dt, counts[1] / dt}}
	return Reading{Time: now, Motion: c.Motion(counts)}
}

// PoseTracker turns the poses that a base reports into motion. A jump that no robot
// could make, as after a reset, counts as none.
type PoseTracker struct {
	last geom.Pose
	at   time.Time
}

// Update takes a new pose, and returns the motion since the last.
func (f *PoseTracker) Update(c Config, pose geom.Pose, now time.Time) (motion geom.Pose) {
	if !f.at.IsZero() {
		motion = f.last.Between(pose)
		if motion.Pos().Len() > c.maxTravel(now.Sub(f.at)) {
			c.Monitor.Reject()
			motion = geom.Pose{}
		}
	}
	f.last, f.at = pose, now
	return motion
}

// Pacer spaces out something that is done over and over.
type Pacer struct{ last time.Time }

// Due reports whether a period has passed since it last said so.
func (p *Pacer) Due(period time.Duration) bool {
	if time.Since(p.last) < period {
		return false
	}
	p.last = time.Now()
	return true
}

// Wait sleeps until a period has passed since it last returned.
func (p *Pacer) Wait(period time.Duration) {
	time.Sleep(time.Until(p.last.Add(period)))
	p.last = time.Now()
}
