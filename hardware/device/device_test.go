package device_test

import (
	"math"
	"testing"
	"time"

	"gridrover/hardware/device"
	"gridrover/hardware/internal/script"
)

func TestCounterKeepsTrueMotionAndDropsFalse(t *testing.T) {
	const top = math.MaxInt32
	// A count is a millimetre, and readings are 50 ms apart.
	config := new(script.Port).Config(device.Wheel{Diameter: 1 / math.Pi, CountsPerTurn: 1000}, 0.3)
	for name, c := range map[string]struct {
		totals []int64
		want   float64
	}{
		"wrapping forward":  {[]int64{top - 15, top - 5, -top + 3, -top + 13}, 30},
		"wrapping backward": {[]int64{-top + 13, -top + 3, top - 5, top - 15}, -30},
		"a garbled digit":   {[]int64{5000, 5010, 5020, 5130, 5040, 5050}, 50},
		"a wild total":      {[]int64{5000, 5010, 95020, 5030}, 30},
		"a sudden start":    {[]int64{0, 0, 25, 50, 75}, 75},
		"a brown-out":       {[]int64{5000, 5005, 5015, 0, 0, 0, 0, 5, 15}, 30},
		"a reset near zero": {[]int64{85, 90, 100, 0, 0, 5}, 20},
	} {
		counter, now, sum := device.Counter{Bits: 32}, time.Now(), 0.0
		for _, total := range c.totals {
			now = now.Add(50 * time.Millisecond)
			step := 1000 * counter.Update(config, [2]int64{total, total}, now).Motion.X
			if sum += step; math.Abs(step) > 51 {
				t.Errorf("%s: the robot jumps by %g mm", name, step)
			}
		}
		if math.Abs(sum-c.want) > 1e-6 {
			t.Errorf("%s: it went %g mm, want %g", name, sum, c.want)
		}
	}
}

func TestSlowSpeedsAreNotRoundedToAStop(t *testing.T) {
	var r device.Rounder
	var sum [2]int
	for range 20 {
		whole := r.Round([2]float64{0.3, -500}, 1, 127)
		sum = [2]int{sum[0] + whole[0], sum[1] + whole[1]}
	}
	if stop := r.Round([2]float64{}, 1, 127); sum != [2]int{6, -20 * 127} || stop != [2]int{} {
		t.Errorf("twenty rounds sum to %v, and a stop is %v", sum, stop)
	}
}

func TestHaltWantsTwoAcknowledgementsInFiveTries(t *testing.T) {
	// Each text is all the replies that should be waited for: y for an acknowledgement.
	for replies, want := range map[string]bool{"yy": true, "nyny": true, "ynnnn": true, "nnnnn": false} {
		tries := 0
		answered := device.Halt(func() bool {
			tries++
			return tries <= len(replies) && replies[tries-1] == 'y'
		})
		if answered != want || tries != len(replies) {
			t.Errorf("%s: got %v after %d tries", replies, answered, tries)
		}
	}
}
