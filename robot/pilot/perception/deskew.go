package perception

import (
	"gridrover/internal/deskew"
	"gridrover/robot"
)

// deskewed returns an observation with its scan corrected for the robot's motion during
// the scan and since. It must be called once a tick, before anything else uses the scan.
func (p *lidar) deskewed(o robot.Observation) robot.Observation {
	p.odometry = p.odometry.With(o.Odometry)
	o.Scan = deskew.Scan(o.Scan, p.odometry)
	return o
}
