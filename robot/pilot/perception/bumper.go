package perception

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/robot"
)

// bumper remembers the obstacles that only a bump has shown, such as glass and things below the
// lidar's beams. A copy is independent.
type bumper struct {
	// reversing is set if the wheels last went backwards.
	reversing bool
	// pressed is set if the observation before had a bump.
	pressed bool
	// contacts is replaced, never changed in place.
	contacts []contact
}

// contact is a place where the robot touched something.
type contact struct {
	// pose is on the obstacle's surface, and faces into it.
	pose geom.Pose
	// keyframe is the index of the latest keyframe then, or -1, and keyframePose is where that is on the map.
	keyframe     int
	keyframePose geom.Pose
}

// mapContacts puts what the bumper has found on the map. The lidar sees through
// such things and wears them away, so they are marked again after every scan.
func (p *lidar) mapContacts(redrawn bool) {
	b := &p.belief
	before := len(p.bumper.contacts)
	if redrawn {
		p.bumper.moveWith(b.Keyframes())
	}
	p.bumper.update(b, p.spec)
	if redrawn || len(p.bumper.contacts) > before {
		b.Touched = p.bumper.surfaces(p.spec.Radius, b.Grid.Resolution())
	}
	for _, s := range b.Touched {
		b.Grid.MarkSolid(s)
	}
}

// update adds a contact if a bump has just begun, unless the lidar or an earlier contact explains it.
func (m *bumper) update(b *Belief, spec robot.Spec) {
	began := b.Bump && !m.pressed
	m.pressed = b.Bump
	if !b.Bump && b.Motion.X != 0 {
		m.reversing = b.Motion.X < 0
	}
	if !began {
		return
	}
	bearing, explained := m.locate(b.Sweep, spec)
	pose := b.Pose.Compose(geom.P(0, 0, bearing)).Compose(geom.P(spec.Radius, 0, 0))
	known := slices.ContainsFunc(m.contacts, func(c contact) bool { return c.pose.Pos().Dist(pose.Pos()) < b.Grid.Resolution() })
	if explained || known {
		return
	}
	keyframes := b.Keyframes()
	c := contact{pose: pose, keyframe: len(keyframes) - 1}
	if c.keyframe >= 0 {
		c.keyframePose = keyframes[c.keyframe]
	}
	m.contacts = append(slices.Clip(m.contacts), c)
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

// moveWith moves each contact as its keyframe has moved on a redrawn map.
func (m *bumper) moveWith(keyframes []geom.Pose) {
	m.contacts = slices.Clone(m.contacts)
	for i, c := range m.contacts {
		if 0 <= c.keyframe && c.keyframe < len(keyframes) {
			moved := keyframes[c.keyframe]
			m.contacts[i] = contact{moved.Compose(c.keyframePose.Between(c.pose)), c.keyframe, moved}
		}
	}
}

// surfaces returns the points, at most spacing apart, of a short wall at each contact.
func (m *bumper) surfaces(robotRadius, spacing float64) (surfaces []mapping.Surface) {
	const halfWidthRadii = 0.75
	halfWidth := halfWidthRadii * robotRadius
	steps := int(math.Ceil(halfWidth / spacing))
	for _, c := range m.contacts {
		frame := c.pose.Frame()
		for i := -steps; i <= steps; i++ {
			across := halfWidth * float64(i) / float64(steps)
			surfaces = append(surfaces, mapping.Surface{Point: frame.Apply(geom.V(0, across)), Facing: frame.Rotate(geom.V(-1, 0))})
		}
	}
	return surfaces
}
