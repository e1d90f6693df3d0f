package hardware

import (
	"time"

	"gridrover/geom"
	"gridrover/hardware/device"
	"gridrover/internal/deskew"
	"gridrover/robot"
)

// memory is how long readings are kept.
const memory = 1500 * time.Millisecond

// senses are the latest readings of a robot's devices.
type senses struct {
	odometry geom.Pose
	trail    trail
	samples  []device.Sample
	// ownScan is the base's own, taken from a pose by odometry.
	ownScan     *robot.Scan
	ownScanFrom geom.Pose
	// following is the command that the base had when it last reported.
	following robot.Command
	// outage is the one since the pilot's last observation, if there was one.
	outage outage
}

func (s *senses) addMotion(reading device.Reading, command robot.Command) {
	if n := len(s.trail); n > 0 {
		if gap := reading.Time.Sub(s.trail[n-1].time); gap > staleAfter {
			// Nothing can be said of where the robot was in the meantime.
			s.trail, s.ownScan = nil, nil
			if s.following != (robot.Command{}) && s.outage.length == 0 {
				s.outage = outage{gap, s.following}
			}
		}
	}
	s.odometry, s.following = s.odometry.Compose(reading.Motion), command
	s.trail = append(s.trail, fix{reading.Time, s.odometry})
	for reading.Time.Sub(s.trail[0].time) > memory {
		s.trail = s.trail[1:]
	}
	if reading.Scan != nil {
		s.ownScan, s.ownScanFrom = reading.Scan, s.odometry
	}
}

// addSamples mirrors the samples if spin is -1.
func (s *senses) addSamples(samples []device.Sample, spin float64) {
	for _, sample := range samples {
		sample.Angle *= spin
		s.samples = append(s.samples, sample)
	}
	for latest := s.samples[len(s.samples)-1].Time; latest.Sub(s.samples[0].Time) > memory; {
		s.samples = s.samples[1:]
	}
}

// fix is the pose by odometry at a time.
type fix struct {
	time time.Time
	pose geom.Pose
}

// trail is the latest fixes, oldest first.
type trail []fix

// before returns the trail with each time as an age, at a moment.
func (t trail) before(now time.Time) deskew.Trail {
	aged := make(deskew.Trail, len(t))
	for i, f := range t {
		aged[i] = deskew.Fix{Age: now.Sub(f.time).Seconds(), Pose: f.pose}
	}
	return aged
}
