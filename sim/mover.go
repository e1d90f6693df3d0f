package sim

import (
	"fmt"
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/robot"
)

// MoverKind says how a person moves.
type MoverKind string

// The kinds of mover. None of them makes way for the robot.
const (
	// Walk goes straight on, and turns at random at walls and boxes.
	Walk MoverKind = "walk"
	// Patrol goes from point to point of a route, and from the last to the first.
	Patrol MoverKind = "patrol"
	// Crowd crosses a circle, back and forth, avoiding the other movers.
	Crowd MoverKind = "crowd"
	// Recorded follows the trail of a real person, through anything in the way.
	Recorded MoverKind = "recorded"
)

// MaxMovers is the most movers that a world can hold.
const MaxMovers = 1000

// MoverSpec describes a group of similar movers.
type MoverSpec struct {
	Kind          MoverKind
	Count         int
	Radius, Speed float64
	// Route is the round of a Patrol.
	Route []geom.Vec
	// Circle is what a Crowd crosses.
	Circle Circle
	// Trails has one for each Recorded mover. Count and Speed are then not used.
	Trails []Trail
}

// Walkers describes a number of ordinary walkers.
func Walkers(count int) MoverSpec {
	return MoverSpec{Kind: Walk, Count: count, Radius: 0.2, Speed: 0.3}
}

// Mover is a person: a disc that can pass through the robot. The lidar sees the disc, or two legs within it.
type Mover struct {
	// ID counts from 1, in order of appearance.
	ID                     int
	Kind                   MoverKind
	At                     geom.Vec
	Heading, Radius, Speed float64
	// Route is the round of a Patrol. It must not be changed.
	Route []geom.Vec
	// next is the point of the route that it is heading for.
	next           int
	velocity, goal geom.Vec
	circle         Circle
	trail          Trail
	// walked is the distance that it has come, in metres.
	walked float64
}

// AddWalker sets a walker down, unless it would overlap something.
func (w *World) AddWalker(at geom.Vec, radius, speed float64) error {
	if len(w.movers) >= MaxMovers {
		return fmt.Errorf("a world holds at most %d people", MaxMovers)
	}
	if err := checkMover(radius, speed); err != nil {
		return err
	}
	if w.blocks(at, radius) || w.taken(at, radius) {
		return noRoom(at)
	}
	w.enter(Mover{Kind: Walk, At: at, Heading: w.randomHeading(), Radius: radius, Speed: speed})
	return nil
}

// MoveMover sets a mover down elsewhere, unless that is in a wall or a box. A
// recorded person, or a patrol that is cut off from its route, becomes a walker.
func (w *World) MoveMover(id int, to geom.Vec) error {
	i, err := w.findMover(id)
	if err != nil {
		return err
	}
	m := &w.movers[i]
	if w.blocks(to, m.Radius) {
		return noRoom(to)
	}
	m.At = to
	if m.Kind == Recorded {
		m.Kind, m.Speed, m.trail = Walk, Walkers(1).Speed, nil
	}
	if m.Kind == Patrol && !pathIsClear(to, m.Route[m.next], m.Radius, w.walls.blocks) {
		m.Kind, m.Route = Walk, nil
	}
	return nil
}

// RemoveMover takes a mover away.
func (w *World) RemoveMover(id int) error {
	i, err := w.findMover(id)
	if err == nil {
		w.movers = slices.Delete(w.movers, i, i+1)
	}
	return err
}

// checkMover refuses figures with which a mover would pass through walls, or
// take endless steps to cross one tick.
func checkMover(radius, speed float64) error {
	const minRadius, maxRadius, maxSpeed = 0.001, 100.0, 100.0 // m, m, m/s
	if radius != geom.Clamp(radius, minRadius, maxRadius) {
		return fmt.Errorf("a person's radius must be from %g to %g m, not %g", minRadius, maxRadius, radius)
	}
	if speed != geom.Clamp(speed, 0, maxSpeed) {
		return fmt.Errorf("a person's speed must be from 0 to %g m/s, not %g", maxSpeed, speed)
	}
	return nil
}

func noRoom(at geom.Vec) error {
	return fmt.Errorf("there is no room for a person at %.2f,%.2f", at.X, at.Y)
}

func (w *World) findMover(id int) (int, error) {
	return find(w.movers, "person", id, func(m Mover) int { return m.ID })
}

func (w *World) enter(m Mover) {
	w.lastMover++
	m.ID = w.lastMover
	w.movers = append(w.movers, m)
}

// taken reports whether the robot or a mover comes within radius of p.
func (w *World) taken(p geom.Vec, radius float64) bool {
	return w.body.pose.Pos().Dist(p) <= radius+w.spec.Radius ||
		slices.ContainsFunc(w.movers, func(m Mover) bool { return m.At.Dist(p) <= radius+m.Radius })
}

func (w *World) randomHeading() float64 { return w.moverNoise.Between(-math.Pi, math.Pi) }

// advance moves all the movers on by one tick.
func (w *World) advance() {
	velocities := w.steerCrowds()
	for i := range w.movers {
		m := &w.movers[i]
		from := m.At
		switch m.Kind {
		case Walk:
			w.walk(m)
		case Patrol:
			m.patrol(m.Speed * robot.Tick)
		case Crowd:
			w.moveInCrowd(m, velocities[i])
		case Recorded:
		}
		m.velocity = m.At.Sub(from).Scale(1 / robot.Tick)
	}
	w.replay()
	for i := range w.movers {
		w.movers[i].walked += w.movers[i].velocity.Len() * robot.Tick
	}
}

// blocksFor returns what stops a mover. One that a box was put down on may walk out of it.
func (w *World) blocksFor(m *Mover) func(geom.Vec, float64) bool {
	if w.boxBlocks(m.At, m.Radius) {
		return w.walls.blocks
	}
	return w.blocks
}

func (w *World) walk(m *Mover) {
	const headingsToTry = 8
	blocks := w.blocksFor(m)
	for range headingsToTry {
		if to := m.At.Add(geom.Polar(m.Speed*robot.Tick, m.Heading)); pathIsClear(m.At, to, m.Radius, blocks) {
			m.At = to
			return
		}
		m.Heading = w.randomHeading()
	}
}

// pathIsClear reports whether a disc can slide from one point to another.
func pathIsClear(from, to geom.Vec, radius float64, blocks func(geom.Vec, float64) bool) bool {
	steps := int(math.Ceil(2 * from.Dist(to) / radius))
	for i := range steps {
		if blocks(from.Lerp(to, float64(i+1)/float64(steps)), radius) {
			return false
		}
	}
	return true
}

// patrol moves m the given distance along its route, but at most one round.
func (m *Mover) patrol(distance float64) {
	for range len(m.Route) + 1 {
		target := m.Route[m.next]
		gap := m.At.Dist(target)
		if gap > distance {
			m.Heading = target.Sub(m.At).Angle()
			m.At = m.At.Lerp(target, distance/gap)
			return
		}
		m.At, m.next, distance = target, (m.next+1)%len(m.Route), distance-gap
	}
}
