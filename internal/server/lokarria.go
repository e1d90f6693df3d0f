package server

import (
	"math"
	"slices"
	"time"

	"gridrover/engine/edit"
	"gridrover/geom"
	"gridrover/hardware/lokarria"
	"gridrover/robot"
)

// lokarriaRobot offers the run through the Lokarria interface. Every robot appears to have the Lokarria laser.
type lokarriaRobot struct{ *Server }

func age(seconds float64) time.Duration {
	return time.Duration(math.Round(seconds*1000)) * time.Millisecond
}

// startClock starts the clock for a course program, with the robot standing by for it.
func (c lokarriaRobot) startClock() { c.wake(edit.Drive{Unguarded: true}) }

func (c lokarriaRobot) Pose() (geom.Pose, time.Duration) {
	c.startClock()
	s := c.runner.Snapshot()
	if s.Truth != nil {
		return s.Truth.Robot, age(s.Time)
	}
	return s.Belief.Pose, age(s.Time)
}

func (c lokarriaRobot) Echoes() ([]float64, time.Duration) {
	c.startClock()
	if scan, seconds, ok := c.runner.Probe(lokarria.Laser); ok {
		return scan.Ranges, age(seconds)
	}
	s := c.runner.Snapshot()
	return resample(s.Scan, lokarria.Laser), age(s.Time)
}

func (c lokarriaRobot) Drive(command robot.Command) {
	c.startClock()
	c.runner.Apply(c.drive(command))
}

// resample returns what another lidar on the same robot would make of a scan's returns.
func resample(scan robot.Scan, lidar robot.Lidar) []float64 {
	ranges, step := slices.Repeat([]float64{math.Inf(1)}, lidar.Beams), lidar.FieldOfView/float64(lidar.Beams-1)
	for i := range scan.Ranges {
		if !scan.Returned(i) {
			continue
		}
		// A return stands for the whole width of its own beam, up to a limit.
		const maxWidth = 0.2 // rad
		p := lidar.Mount.Frame().Local(scan.Point(i))
		at, half := (p.Angle()+lidar.FieldOfView/2)/step, min(scan.Step*scan.Ranges[i]/p.Len(), maxWidth)/step/2
		for beam := max(int(math.Round(at-half)), 0); beam <= min(int(math.Round(at+half)), lidar.Beams-1); beam++ {
			ranges[beam] = min(ranges[beam], p.Len())
		}
	}
	return ranges
}
