package perception

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/robot"
)

// bumper works out where the robot has run into something that the lidar does not show.
type bumper struct {
	// reversing is set if the wheels last went backwards.
	reversing bool
	// pressed is set if the observation before had a bump.
	pressed bool
}

// update reports a bump that has just begun, unless the lidar explains it.
// The pose is on the obstacle's surface, and faces into it.
func (m *bumper) update(b *Belief, spec robot.Spec) (contact geom.Pose, found bool) {
	began := b.Bump && !m.pressed
	m.pressed = b.Bump
	if !b.Bump && b.Motion.X != 0 {
		m.reversing = b.Motion.X < 0
	}
	if !began {
		return contact, false
	}
	bearing, explained := m.locate(b.Sweep, spec)
	return b.Pose.Compose(geom.P(0, 0, bearing)).Compose(geom.P(spec.Radius, 0, 0)), !explained
}

// locate returns the bearing of what the robot has bumped into, and whether the lidar sees it well enough to map it.
//
// The bumper does not say where it was pressed. Glass returns a few beams at its nearest point, which
// gives the place. With no returns at the robot's rim, the best guess is the way that it was going.
func (m *bumper) locate(sweep *mapping.Sweep, spec robot.Spec) (bearing float64, explained bool) {
	const (
		rimMargin, rimSigmas = 0.02, 3 // m, and sigmas of the lidar's noise
		maxGlintAngle        = 15      // degrees; returns over a wider angle are from an ordinary obstacle
	)
	course := 0.0
	if m.reversing {
		course = math.Pi
	}
	rim := spec.Radius + rimMargin + rimSigmas*spec.Lidar.Noise
	var offsets []float64
	for _, r := range sweep.Returns {
		if offset := geom.Wrap(r.Point.Angle() - course); r.Point.Len() < rim && math.Abs(offset) < math.Pi/2 {
			offsets = append(offsets, offset)
		}
	}
	if len(offsets) == 0 {
		return course, false
	}
	first, last := slices.Min(offsets), slices.Max(offsets)
	return course + (first+last)/2, last-first > geom.Radians(maxGlintAngle)
}
