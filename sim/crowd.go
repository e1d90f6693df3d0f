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

// nearRim returns a random point near the rim, in the given direction from the centre.
func (w *World) nearRim(c Circle, direction float64) geom.Vec {
	const scatterShare = 0.125 // of the radius
	scatter := c.Radius * scatterShare
	return c.Centre.Add(geom.Polar(c.Radius, direction)).Add(geom.V(w.moverNoise.Between(-scatter, scatter), w.moverNoise.Between(-scatter, scatter)))
}

// placeInCrowd puts a mover near the rim, with its goal at the point straight across.
func (w *World) placeInCrowd(m *Mover) bool {
	const tries, minRadiusShare = 4000, 0.2
	for try := range tries {
		// If walls take up the rim, anywhere inside it will do.
		ring := m.circle
		if try >= tries/2 {
			ring.Radius *= w.moverNoise.Between(minRadiusShare, 1)
		}
		m.At = w.nearRim(ring, w.randomHeading())
		m.goal = m.circle.Centre.Lerp(m.At, -1)
		if w.vacant(m) {
			return true
		}
	}
	return false
}

// steerCrowds returns the next velocity of each mover that is of a crowd. All
// choose at once, from what the others did last. None of them sees the robot.
func (w *World) steerCrowds() []geom.Vec {
	const neighbourDistance = 10 // m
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
			m.goal = w.nearRim(m.circle, m.circle.Centre.Sub(m.At).Angle())
		}
		planes = planes[:0]
		for j := range w.movers {
			if other := &w.movers[j]; j != i && other.At.Dist(m.At) < neighbourDistance {
				planes = append(planes, m.orcaHalfPlane(other))
			}
		}
		// They slow down over the last second.
		toGoal := m.goal.Sub(m.At)
		velocities[i] = chooseVelocity(toGoal.Unit().Scale(min(toGoal.Len(), m.Speed)), m.Speed, planes)
	}
	w.stopColliding(velocities)
	return velocities
}

// stopColliding stops those of a crowd whose steps would end on each other. That can happen
// when a wall turns someone aside, or a crush leaves no safe velocity.
func (w *World) stopColliding(velocities []geom.Vec) {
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
					velocities[i], velocities[j] = geom.Vec{}, geom.Vec{}
					ends[i], ends[j] = a.At, b.At
					settled = false
					w.maybeChangeGoal(a)
					w.maybeChangeGoal(b)
				}
			}
		}
	}
}

// slide returns a tick's step at a velocity, turned aside if a wall or a box is in
// the way, and whether one is. The step is zero if turning does not help.
func (w *World) slide(m *Mover, velocity geom.Vec) (step geom.Vec, hindered bool) {
	blocks := w.blocksFor(m)
	for _, turn := range [...]float64{0, 0.6, -0.6, 1.2, -1.2} { // rad
		step = geom.P(0, 0, turn).Frame().Rotate(velocity).Scale(robot.Tick)
		if pathIsClear(m.At, m.At.Add(step), m.Radius, blocks) {
			return step, turn != 0
		}
	}
	return geom.Vec{}, true
}

// moveInCrowd moves one of a crowd. One who meets a wall or a box slides along it, or
// else picks a new goal.
func (w *World) moveInCrowd(m *Mover, velocity geom.Vec) {
	step, hindered := w.slide(m, velocity)
	moves := step != geom.Vec{}
	if moves {
		m.At, m.Heading = m.At.Add(step), step.Angle()
	}
	if hindered && moves {
		w.maybeChangeGoal(m)
	} else if hindered {
		m.goal = w.nearRim(m.circle, w.randomHeading())
	}
}

// maybeChangeGoal gives a person who is blocked a new goal, about every two seconds.
func (w *World) maybeChangeGoal(m *Mover) {
	const chance = robot.Tick / 2
	if w.moverNoise.Float() <= chance {
		m.goal = w.nearRim(m.circle, w.randomHeading())
	}
}
