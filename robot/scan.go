package robot

import (
	"math"

	"gridrover/geom"
)

// Scan is one turn of a lidar, or one reading of a ring of range sensors. It is
// never changed once it is made.
type Scan struct {
	// Mount is the lidar's pose on the robot.
	Mount geom.Pose
	// Beam i points at First + i × Step in the lidar's frame. Step is positive.
	First, Step float64
	// Bearings, unless nil, gives each beam's direction instead, in rising order, for
	// sensors that are not evenly spaced. Step is then their mean spacing.
	Bearings []float64
	// Origins, unless nil, gives where each beam starts, from the mount, for a ring
	// of separate sensors such as that of InfraredScan.
	Origins []geom.Vec
	// MaxRange is the furthest that the lidar can see.
	MaxRange float64
	// Vouched is the trusted range: how far space is taken to be empty where many neighbouring
	// beams did not come back. Zero means MaxRange. Among glass and dark walls it is less.
	Vouched float64
	// Ranges holds a distance for each beam, or +Inf where nothing came back.
	// As on a real lidar, a dropped beam looks just like one that met nothing.
	Ranges []float64
	// Age is how long before the observation the last beam was measured, and Duration the
	// time from the first beam to the last, in seconds. Both are 0 for a scan that is taken at once.
	Age, Duration float64 `json:",omitempty"`
	// Deskewed is set if the beams have been corrected for the robot's motion since they were
	// measured, so that Point gives where each ended from the robot's present pose.
	Deskewed bool `json:",omitempty"`
}

// BeamAge returns how long before the observation beam i was measured, in seconds.
func (s Scan) BeamAge(i int) float64 {
	last := len(s.Ranges) - 1
	return s.Age + s.Duration*float64(last-i)/float64(max(last, 1))
}

// Angle returns the direction of beam i in the lidar's frame.
func (s Scan) Angle(i int) float64 {
	if s.Bearings != nil {
		return s.Bearings[i]
	}
	return s.First + float64(i)*s.Step
}

// Returned reports whether beam i came back.
func (s Scan) Returned(i int) bool { return s.Ranges[i] <= s.MaxRange }

// Point returns where beam i ended, in the robot's frame. It must have returned.
func (s Scan) Point(i int) geom.Vec {
	beam := s.Beam(i)
	return beam.Pos().Add(geom.Polar(s.Ranges[i], beam.Theta))
}

// Beam returns where beam i starts and which way it points, in the robot's frame.
func (s Scan) Beam(i int) geom.Pose {
	from := s.Mount.Pos()
	if s.Origins != nil {
		from = s.Mount.Frame().Apply(s.Origins[i])
	}
	return geom.P(from.X, from.Y, s.Mount.Theta+s.Angle(i))
}

// Circular reports whether the beams go all the way round, so that the last one
// is a neighbour of the first.
func (s Scan) Circular() bool { return s.Step*(float64(len(s.Ranges))+0.5) > 2*math.Pi }
