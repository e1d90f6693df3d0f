package mapping

import (
	"math"
	"sort"

	"gridrover/geom"
)

// A beam that meets a wall at a grazing angle often does not come back. Many such
// beams in a row look like open space, and would clear the ground behind the wall.

// allowForGrazing takes a run of beams with no return, and continues the wall at each end of it.
// A beam that would graze that wall shows nothing beyond it.
func (s *Sweep) allowForGrazing(first, length int) {
	const maxSine = 0.64 // of the angle between beam and wall, which is 40°
	after := sort.Search(len(s.Returns), func(i int) bool { return s.Returns[i].Beam > first })
	for _, end := range [...]struct{ edge, away int }{{after - 1, -1}, {after, 1}} {
		at, along, ok := s.wallEndingAt(end.edge, end.away)
		if !ok {
			continue
		}
		for i := first; i < first+length; i++ {
			b := &s.beams[i]
			sine := b.direction.Cross(along)
			if distance := at.Cross(along) / sine; math.Abs(sine) < maxSine && distance > 0 && distance < b.clear {
				b.clear, b.traced = min(distance, at.Len()), false
			}
		}
	}
}

// wallEndingAt returns a return's point, and the direction of the line to it from a return a
// little further to one side, both in the lidar's frame. It reports false if there is none.
func (s *Sweep) wallEndingAt(edge, away int) (at, along geom.Vec, ok bool) {
	const baseline = 0.3 // m; over less, noise would decide the direction
	for i := edge + away; 0 <= i && i < len(s.Returns); i += away {
		at = s.mount.Local(s.Returns[edge].Point)
		if from := s.mount.Local(s.Returns[i].Point); from.Dist(at) > baseline {
			return at, at.Sub(from).Unit(), true
		}
	}
	return at, along, false
}
