// Package deskew corrects the beams of a spinning lidar for the robot's motion.
//
// Each beam leaves from another pose, and all are in the past when the scan arrives.
// Odometry gives those poses, so each return can be moved to where it lies from one
// of them. The drivers of real lidars do this for single samples, and perception
// does it for a scan that says how old its beams are.
package deskew

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/robot"
)

// Fix is the robot's pose by odometry, Age seconds ago.
type Fix struct {
	Age  float64
	Pose geom.Pose
}

// Trail is the latest fixes, oldest first. It must not be empty.
type Trail []Fix

// At returns the pose some seconds ago. Beyond either end of the trail, that is the pose at the end.
func (t Trail) At(age float64) geom.Pose {
	i := len(t) - 1
	for i > 0 && t[i-1].Age < age {
		i--
	}
	if i == 0 || age <= t[i].Age {
		return t[i].Pose
	}
	newer, older := t[i], t[i-1]
	return newer.Pose.Lerp(older.Pose, (age-newer.Age)/(older.Age-newer.Age))
}

// History is the poses by odometry at the latest ticks, oldest first. It is never changed in place.
type History []geom.Pose

// historyTicks is how far back a history goes.
const historyTicks = 10

// With returns the history one tick later.
func (h History) With(odometry geom.Pose) History {
	return append(slices.Clip(h[max(len(h)-historyTicks, 0):]), odometry)
}

// For returns the part of the history that Scan needs for a scan, which may be none.
func (h History) For(scan robot.Scan) History {
	if !skewed(scan) {
		return nil
	}
	ticks := int(math.Ceil(min(scan.BeamAge(0)/robot.Tick, historyTicks)))
	return h[max(len(h)-1-ticks, 0):]
}

func (h History) trail() Trail {
	trail := make(Trail, len(h))
	for i, pose := range h {
		trail[i] = Fix{float64(len(h)-1-i) * robot.Tick, pose}
	}
	return trail
}
