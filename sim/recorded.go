package sim

import (
	"slices"
	"sort"

	"gridrover/geom"
	"gridrover/robot"
)

// TrailPoint is where a recorded person was, in seconds from the start of the run.
type TrailPoint struct {
	Time float64
	At   geom.Vec
}

// Trail is one person's positions, in order of time. It has at least one.
type Trail []TrailPoint

// at returns the position at a time, on the straight line between two points.
func (t Trail) at(time float64) geom.Vec {
	i := sort.Search(len(t), func(i int) bool { return t[i].Time > time })
	if i == 0 || i == len(t) {
		return t[max(i-1, 0)].At
	}
	return t[i-1].At.Lerp(t[i].At, (time-t[i-1].Time)/(t[i].Time-t[i-1].Time))
}

// timeTolerance is the time, in seconds, within which a tick and a point of a trail coincide despite rounding.
const timeTolerance = 1e-9

func (t Trail) over(time float64) bool { return time > t[len(t)-1].Time+timeTolerance }

// replay moves the recorded people to where they are now. They come and go as
// their trails begin and end, but one who would appear on top of the robot stays
// away until the two are apart.
func (w *World) replay() {
	now := float64(w.ticks) * robot.Tick
	w.movers = slices.DeleteFunc(w.movers, func(m Mover) bool { return m.Kind == Recorded && m.trail.over(now) })
	w.admit(now)
	for i := range w.movers {
		if m := &w.movers[i]; m.Kind == Recorded {
			m.At = m.trail.at(now)
			m.velocity = m.trail.at(now + robot.Tick).Sub(m.At).Scale(1 / robot.Tick)
			m.Heading, m.Speed = m.velocity.Angle(), m.velocity.Len()
		}
	}
}

// admit brings on the recorded people who are due, if there is room for them.
func (w *World) admit(now float64) {
	due := 0
	for due < len(w.pending) && w.pending[due].trail[0].Time <= now+timeTolerance {
		due++
	}
	var held []Mover
	for _, m := range w.pending[:due] {
		m.At = m.trail.at(now)
		switch {
		case m.trail.over(now):
		case len(w.movers) >= MaxMovers || m.At.Dist(w.body.pose.Pos()) <= m.Radius+w.spec.Radius+spawnGap:
			held = append(held, m)
		default:
			w.enter(m)
		}
	}
	w.pending = w.pending[due:]
	if held != nil {
		w.pending = append(held, w.pending...)
	}
}
