package perception

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
)

// hiddenWalls are the obstacles that the lidar sees through or over, such as glass and low things.
// Each is known only at the places where it was found. A copy is independent.
type hiddenWalls struct {
	bumper bumper
	glass  glassDetector
	// places is replaced, never changed in place.
	places []hiddenPlace
}

// hiddenPlace is a place where a hidden wall was found.
type hiddenPlace struct {
	// pose is on the wall's surface, and faces into it.
	pose geom.Pose
	// keyframe is the index of the latest keyframe then, or -1, and keyframePose is where that is on the map.
	keyframe     int
	keyframePose geom.Pose
}

// mapHiddenWalls looks for hidden walls, and puts all that it has found on the map.
// The lidar's beams wear them away, so they are marked again after every scan.
func (p *lidar) mapHiddenWalls(redrawn bool) {
	b, h := &p.belief, &p.hidden
	before := len(h.places)
	if redrawn {
		h.glass = glassDetector{}
		h.moveWith(b.Keyframes())
	}
	if pose, found := h.bumper.update(b, p.spec); found {
		h.add(pose, b)
	}
	if pose, found := h.glass.update(b.Sweep, b.Pose); found && p.role != logMap {
		h.add(pose, b)
	}
	if redrawn || len(h.places) > before {
		b.HiddenWalls = h.surfaces(p.spec.Radius, b.Grid.Resolution())
	}
	for _, s := range b.HiddenWalls {
		b.Grid.MarkSolid(s)
	}
}

// add notes a place, unless one is known within a cell of it.
func (h *hiddenWalls) add(pose geom.Pose, b *Belief) {
	if slices.ContainsFunc(h.places, func(c hiddenPlace) bool { return c.pose.Pos().Dist(pose.Pos()) < b.Grid.Resolution() }) {
		return
	}
	keyframes := b.Keyframes()
	place := hiddenPlace{pose: pose, keyframe: len(keyframes) - 1}
	if place.keyframe >= 0 {
		place.keyframePose = keyframes[place.keyframe]
	}
	h.places = append(slices.Clip(h.places), place)
}

// moveWith moves each place as its keyframe has moved on a redrawn map.
func (h *hiddenWalls) moveWith(keyframes []geom.Pose) {
	h.places = slices.Clone(h.places)
	for i, c := range h.places {
		if 0 <= c.keyframe && c.keyframe < len(keyframes) {
			moved := keyframes[c.keyframe]
			h.places[i] = hiddenPlace{moved.Compose(c.keyframePose.Between(c.pose)), c.keyframe, moved}
		}
	}
}

// surfaces returns the points, at most spacing apart, of a short wall at each place.
func (h *hiddenWalls) surfaces(robotRadius, spacing float64) (surfaces []mapping.Surface) {
	const halfWidthRadii = 0.75
	halfWidth := halfWidthRadii * robotRadius
	steps := int(math.Ceil(halfWidth / spacing))
	for _, c := range h.places {
		frame := c.pose.Frame()
		for i := -steps; i <= steps; i++ {
			across := halfWidth * float64(i) / float64(steps)
			surfaces = append(surfaces, mapping.Surface{Point: frame.Apply(geom.V(0, across)), Facing: frame.Rotate(geom.V(-1, 0))})
		}
	}
	return surfaces
}
