package khepera

import "gridrover/robot"

const (
	// noiseLevel is the most that a reading rises above the baseline by chance.
	noiseLevel = 20
	// maxBaseline is the most that a sensor reads with nothing near.
	maxBaseline = 180
	// smoothing is the number of readings that a baseline is roughly the mean of.
	smoothing = 20
)

// ring turns readings into distances. With nothing near, each sensor reads a level
// of its own that drifts from day to day, so the ring learns them as it goes.
type ring struct {
	baselines [len(robot.InfraredRing)]float64
	started   bool
}

func (r *ring) scan(readings []int64) *robot.Scan {
	var rises [len(r.baselines)]float64
	for i := range rises {
		level, baseline := float64(readings[i]), &r.baselines[i]
		if !r.started {
			*baseline = min(level, maxBaseline)
		}
		// It falls faster than it rises, in case the robot began beside a wall.
		rises[i] = level - *baseline
		if rises[i] < -noiseLevel {
			*baseline -= noiseLevel / 2
		} else if rises[i] < noiseLevel {
			*baseline = min(*baseline+rises[i]/smoothing, maxBaseline)
		}
	}
	r.started = true
	return new(robot.InfraredScan(rises))
}
