package sim

import (
	"gridrover/geom"
	"gridrover/robot"
)

// Circle is the ring that a crowd crosses.
type Circle struct {
	Centre geom.Vec
	Radius float64
}

// near returns a random point near the rim, in the given direction from the centre.
func (w *World) near(c Circle, direction float64) geom.Vec {
	scatter := c.Radius / 8
	return c.Centre.Add(geom.Polar(c.Radius, direction)).Add(geom.V(w.wander.Between(-scatter, scatter), w.wander.Between(-scatter, scatter)))
}

// placeInCrowd puts a mover near the rim, bound for the point straight across.
func (w *World) placeInCrowd(m *Mover) bool {
	const tries = 4000
	for try := range tries {
		// If walls take up the rim, anywhere inside it will do.
		ring := m.circle
		if try >= tries/2 {
			ring.Radius *= w.wander.Between(0.2, 1)
		}
		m.At = w.near(ring, w.randomHeading())
		if m.goal = m.circle.Centre.Lerp(m.At, -1); w.vacant(m) {
			return true
		}
	}
	return false
}

// steerCrowds returns the next velocity of each mover that is of a crowd. All
// choose at once, from what the others did last. None of them sees the robot.
func (w *World) steerCrowds() []geom.Vec {
	const sight = 10 // m
	var velocities []geom.Vec
	var planes []halfPlane
	for i := range w.movers {
		m := &w.movers[i]
		if m.Kind != Crowd {
			continue
		}
		if velocities == nil {
			velocities = make([]geom.Vec, len(w.movers))
		}
		if m.At.Dist(m.goal) < m.Radius {
			m.goal = w.near(m.circle, m.circle.Centre.Sub(m.At).Angle())
		}
		planes = planes[:0]
		for j := range w.movers {
			if other := &w.movers[j]; j != i && other.At.Dist(m.At) < sight {
				planes = append(planes, m.yield(other))
			}
		}
		// They slow down over the last second.
		way := m.goal.Sub(m.At)
		velocities[i] = compromise(way.Unit().Scale(min(way.Len(), m.Speed)), m.Speed, planes)
	}
	w.holdBack(velocities)
	return velocities
}

// holdBack stops those of a crowd whose steps would end on each other. That can happen
// when a wall turns someone aside, or a crush leaves no safe velocity.
func (w *World) holdBack(velocities []geom.Vec) {
	var crowd []int
	ends := make([]geom.Vec, len(velocities))
	for i := range velocities {
		if m := &w.movers[i]; m.Kind == Crowd {
			step, _ := w.slide(m, velocities[i])
			crowd, ends[i] = append(crowd, i), m.At.Add(step)
		}
	}
	// Stopping one may put them in the way of another.
	for settled := false; !settled; {
		settled = true
		for n, i := range crowd {
			for _, j := range crowd[:n] {
				a, b := &w.movers[i], &w.movers[j]
				// Two who were put down on each other may still move apart.
				if apart := ends[i].Dist(ends[j]); apart < a.Radius+b.Radius && apart < a.At.Dist(b.At) {
					velocities[i], velocities[j], ends[i], ends[j], settled = geom.Vec{}, geom.Vec{}, a.At, b.At, false
					w.reconsider(a)
					w.reconsider(b)
				}
			}
		}
	}
}

// slide returns a tick's step at a velocity, turned aside if a wall or a box is in
// the way, and whether one is. The step is zero if turning does not help.
func (w *World) slide(m *Mover, velocity geom.Vec) (step geom.Vec, hindered bool) {
	blocks := w.blocksFor(m)
	for _, turn := range [...]float64{0, 0.6, -0.6, 1.2, -1.2} {
		step = geom.P(0, 0, turn).Frame().Rotate(velocity).Scale(robot.Tick)
		if clearWay(m.At, m.At.Add(step), m.Radius, blocks) {
			return step, turn != 0
		}
	}
	return geom.Vec{}, true
}

// stride moves one of a crowd. One who meets a wall or a box slides along it, or
// else makes for somewhere new.
func (w *World) stride(m *Mover, velocity geom.Vec) {
	step, hindered := w.slide(m, velocity)
	moves := step != geom.Vec{}
	if moves {
		m.At, m.Heading = m.At.Add(step), step.Angle()
	}
	if hindered && moves {
		w.reconsider(m)
	} else if hindered {
		m.goal = w.near(m.circle, w.randomHeading())
	}
}

// reconsider has someone who is hindered make for somewhere new, about every two seconds.
func (w *World) reconsider(m *Mover) {
	const chance = robot.Tick / 2
	if w.wander.Float() <= chance {
		m.goal = w.near(m.circle, w.randomHeading())
	}
}
