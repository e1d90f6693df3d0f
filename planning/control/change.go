package control

import (
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/robot"
)

// ChangeDetector finds the obstacles that stand where the lidar saw nothing about a second ago.
// It catches someone who walks so slowly, or so near a wall, that the map takes them for
// part of it. The zero value is ready to use, and a copy is independent.
type ChangeDetector struct {
	// Obstacles are compared with the older of two sweeps. The newer takes its place after a while.
	older, newer pastSweep
}

type pastSweep struct {
	sweep *mapping.Sweep
	pose  geom.Pose
	// age is in seconds.
	age float64
}

// Update takes in a tick's sweep and the pose that it was made from. It sets Unmapped on those
// of the sweep's obstacles that have moved. noise is that of the lidar.
func (d *ChangeDetector) Update(sweep *mapping.Sweep, pose geom.Pose, obstacles []Obstacle, noise float64) {
	const (
		period   = 0.6  // s from one kept sweep to the next
		maxRange = 1.0  // m from the lidar; further off, a small error in the heading looks like motion
		minSize  = 0.03 // m; with the noise added, the size of the patch that must have been empty
	)
	d.newer.age += robot.Tick
	if d.newer.sweep == nil || d.newer.age >= period {
		d.older, d.newer = d.newer, pastSweep{sweep: sweep, pose: pose}
	}
	if d.older.sweep == nil {
		return
	}
	toOlder, lidar := d.older.pose.Between(pose).Frame(), sweep.Scan.Mount.Pos()
	for i, o := range obstacles {
		if !o.Unmapped && o.At.Dist(lidar) < maxRange {
			obstacles[i].Unmapped = d.older.sweep.SeesThrough(toOlder.Apply(o.At), minSize+noise)
		}
	}
}
