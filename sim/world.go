// Package sim is the true world: walls, boxes, people, and the body of a robot
// with imperfect wheels and imperfect sensors.
//
// A World is a robot.Backend. What it does follows from its Config and from the
// calls made to it, and from nothing else.
package sim

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/internal/rng"
	"gridrover/mapping"
	"gridrover/robot"
)

// Config describes a world at its start.
type Config struct {
	// Map gives the walls. Cells that are not free, and all outside it, are solid.
	Map  *mapping.Map
	Spec robot.Spec
	// Start is the robot's pose, or nil for a place in the largest open area.
	Start   *geom.Pose
	Seed    uint64
	Boxes   []Box
	Movers  []MoverSpec
	Hazards Hazards
	Effects Effects
}

// World is a simulated robot and its surroundings.
type World struct {
	walls   *terrain
	hazards Hazards
	boxes   []Box
	movers  []Mover
	// pending are the recorded movers still to come, soonest first. Clones share it.
	pending []Mover
	// lastBox and lastMover are the latest IDs given out.
	lastBox, lastMover int
	moverNoise         rng.Source

	spec    robot.Spec
	effects Effects
	build   buildErrors
	body    body
	ticks   int

	// lidarNoise is for the noise that spec declares, and returnNoise for that of the effects.
	lidarNoise, returnNoise rng.Source
	// lastScan is the latest turn of a lidar that takes time to turn, and lastScanEnded is when that turn ended.
	lastScan      robot.Scan
	lastScanEnded float64

	ring        ring
	foodSources foodSources
}

// New returns the world that c describes. It fails if the robot would start
// inside something, or if there is no room for the movers.
func New(c Config) (*World, error) {
	w := &World{
		walls:       newTerrain(c.Map),
		moverNoise:  rng.New(c.Seed, rng.Movers),
		hazards:     c.Hazards,
		spec:        c.Spec,
		effects:     c.Effects,
		build:       newBuildErrors(c.Seed),
		returnNoise: rng.New(c.Seed, rng.Returns),
		body:        newBody(c.Spec, c.Seed),
		lidarNoise:  rng.New(c.Seed, rng.Lidar),
		ring:        newRing(c.Spec.Infrared, c.Seed),
	}
	for _, box := range c.Boxes {
		w.lastBox++
		box.ID = w.lastBox
		w.boxes = append(w.boxes, box)
	}
	start, err := w.startingPose(c.Start)
	if err != nil {
		return nil, err
	}
	w.body.place(start)
	w.body.odometry = start
	if err := w.spawn(c.Movers); err != nil {
		return nil, err
	}
	return w, nil
}

func (w *World) startingPose(given *geom.Pose) (geom.Pose, error) {
	if given != nil {
		if w.hazards.Touches(given.Pos(), w.spec.Radius) {
			return *given, fmt.Errorf("the robot (radius %g m) cannot start at %g,%g: glass or a low obstacle is in the way",
				w.spec.Radius, given.X, given.Y)
		}
		if w.blocks(given.Pos(), w.spec.Radius) {
			return *given, fmt.Errorf("the robot (radius %g m) cannot start at %g,%g: a wall, a box or the map's edge is in the way",
				w.spec.Radius, given.X, given.Y)
		}
		return wrapHeading(*given)
	}
	// Take the place with the most clearance, up to a limit beyond which more is no better.
	const enoughRadii, minRadii = 10, 1.2 // clearance, in radii of the robot
	enough, bestClearance := max(enoughRadii*w.spec.Radius, w.walls.Resolution), -1.0
	var best geom.Vec
	for c := range w.walls.largestArea(w.clearanceFor(w.spec.Radius)) {
		if clearance := min(w.walls.clearanceAt(c), enough); clearance > bestClearance {
			if at := w.walls.Centre(c); !w.blocks(at, minRadii*w.spec.Radius) {
				best, bestClearance = at, clearance
			}
		}
	}
	if bestClearance < 0 {
		return geom.Pose{}, errors.New("the map has no open area wide enough for the robot: check its resolution")
	}
	return geom.P(best.X, best.Y, 0), nil
}

// wrapHeading returns the pose with its heading in [-π, π]. It fails if the heading is not finite.
func wrapHeading(p geom.Pose) (geom.Pose, error) {
	p.Theta = geom.Wrap(p.Theta)
	if math.IsNaN(p.Theta) {
		return p, errors.New("the robot's heading must be a finite number")
	}
	return p, nil
}

// find returns the index of the item that has an ID. kind names the item in the error.
func find[T any](items []T, kind string, id int, idOf func(T) int) (int, error) {
	if i := slices.IndexFunc(items, func(item T) bool { return idOf(item) == id }); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("there is no %s %d", kind, id)
}

// clearanceFor returns the clearance that a cell needs for a disc to fit at its centre.
func (w *World) clearanceFor(radius float64) float64 { return max(radius-w.walls.Resolution/2, 0) }

// blocks reports whether a wall, a box or a hazard comes within radius of p.
func (w *World) blocks(p geom.Vec, radius float64) bool {
	return w.walls.blocks(p, radius) || w.boxBlocks(p, radius) || w.hazards.Touches(p, radius)
}

// Spec describes the robot as its owner would declare it.
func (w *World) Spec() robot.Spec { return w.spec }

// SetSpec changes the robot's limits and sensors from now on.
func (w *World) SetSpec(spec robot.Spec) { w.spec = spec }

// SetEffects changes the effects from now on.
func (w *World) SetEffects(effects Effects) { w.effects = effects }

// Observe reads the range sensor, the odometry and the bumper, and takes any food
// that the robot is over. It never fails.
func (w *World) Observe() (robot.Observation, error) {
	return robot.Observation{
		Time:     float64(w.ticks) * robot.Tick,
		Odometry: w.body.odometry,
		Scan:     w.sense(),
		Bump:     w.body.bump,
		Food:     w.takeFood(),
	}, nil
}

// sense reads whichever range sensor the robot has.
func (w *World) sense() robot.Scan {
	if w.spec.Sensor != robot.InfraredSensor {
		return w.lidarScan()
	}
	levels := w.InfraredCounts()
	for i := range levels {
		levels[i] -= w.ring.assumed[i]
	}
	return robot.InfraredScan(levels)
}

// Drive advances the world by one tick. It never fails.
func (w *World) Drive(command robot.Command) error {
	w.body.drive(command, w.spec, w.TrueSpec().WheelBase, w.effects, w.blocks)
	w.ticks++
	w.advance()
	return nil
}

// Close stops the robot. It never fails.
func (w *World) Close() error {
	w.body.motors = motors{}
	return nil
}

// Kidnap sets the robot down elsewhere, at rest. Its odometry does not notice.
func (w *World) Kidnap(to geom.Pose) error {
	if w.blocks(to.Pos(), w.spec.Radius) {
		return fmt.Errorf("the robot does not fit at %.2f,%.2f", to.X, to.Y)
	}
	to, err := wrapHeading(to)
	if err == nil {
		w.body.place(to)
	}
	return err
}

// Paint builds a wall of the given thickness along a line, or with solid false
// knocks down what is there. Cells under the robot or a mover are left alone.
func (w *World) Paint(line geom.Segment, thickness float64, solid bool) {
	m := *w.walls.Map
	m.Cells = slices.Clone(m.Cells)
	const halfDiagonal = 0.71 // cells; a thinner line could have gaps
	reach := max(thickness/2, halfDiagonal*m.Resolution)
	around := func(p geom.Vec) geom.Bounds { return m.Lattice().Around(w.walls.frame.Local(p), reach) }
	for c := range around(line.A).Union(around(line.B)).Intersect(m.Bounds()).Cells() {
		switch at := m.Centre(c); {
		case line.Nearest(at).Dist(at) > reach:
		case !solid:
			m.Set(c, mapping.Free)
		case !w.taken(at, m.Resolution):
			m.Set(c, mapping.Occupied)
		}
	}
	w.walls = newTerrain(&m)
}

// Clone returns a world that goes on exactly as w would, independently of it.
func (w *World) Clone() *World {
	clone := *w
	clone.boxes, clone.movers = slices.Clone(w.boxes), slices.Clone(w.movers)
	return &clone
}

// Truth is the state of a world at one moment, for drawing and for scoring.
type Truth struct {
	// Map is the same pointer for as long as the walls stay as they are.
	Map     *mapping.Map
	Robot   geom.Pose
	Boxes   []Box
	Movers  []Mover
	Food    []Food
	Hazards Hazards `json:",omitzero"`
}

// Truth returns the present state. Later changes to w do not affect it.
func (w *World) Truth() Truth {
	return Truth{w.walls.Map, w.body.pose, slices.Clone(w.boxes), slices.Clone(w.movers), w.foodSources.sources, w.hazards}
}
