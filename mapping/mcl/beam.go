package mcl

import (
	"math"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/robot"
)

// BeamModel is the beam model (Thrun, Burgard and Fox, 2005, section 6.3) for a
// ring of infrared sensors on a known map. Unlike the likelihood field, it learns
// from a sensor that sees nothing, which most of them do most of the time. It never
// changes, so filters share it.
type BeamModel struct {
	walls *mapping.Map
	frame geom.Frame
	// coarse shows quickly where no wall is in range.
	coarse *mapping.Grid
}

// NewBeamModel returns the model for a map, which the grid must have adopted.
func NewBeamModel(walls *mapping.Map, grid *mapping.Grid) *BeamModel {
	return &BeamModel{walls, walls.Origin.Frame(), grid.Clone()}
}

// Likelihood returns how well a scan fits a pose, from near 0 up to 1. Readings are
// compared by the ratio of their light, since a sensor's errors are a share of
// that: a millimetre matters close by, and a centimetre does not at the limit.
func (b *BeamModel) Likelihood(scan robot.Scan) func(geom.Pose) float64 {
	const unexpectedObject = 0.25 // Something that is not on the map is likelier than a wall that has gone.
	return b.likelihood(scan, unexpectedObject)
}

// Contradicts reports whether a scan misses a wall that it should see from a pose,
// which nothing that has been added to the world can explain.
func (b *BeamModel) Contradicts(scan robot.Scan, pose geom.Pose) bool {
	const minLikelihood = 0.2
	return b.likelihood(scan, 1)(pose) < minLikelihood
}

// likelihood is Likelihood, where zShort is the likelihood of a reading that is much shorter than expected.
func (b *BeamModel) likelihood(scan robot.Scan, zShort float64) func(geom.Pose) float64 {
	const (
		// sigma is that of the log of the ratio. It is well above one reading's, because a
		// sensor's strength and baseline are wrong in the same way from tick to tick.
		sigma      = 0.3
		noiseFloor = 20   // counts, added to both sides of the ratio so that noise does not dominate faint readings
		zLong      = 0.05 // the likelihood of a reading that is much longer than expected
		raySpacing = 0.4  // of the width of a sensor's beam
	)
	faintest := robot.InfraredLevel(scan.MaxRange)
	cones, measured := make([]cone, len(scan.Ranges)), make([]float64, len(scan.Ranges))
	for i, length := range scan.Ranges {
		beam := scan.Beam(i)
		measured[i] = max(robot.InfraredLevel(length), faintest) + noiseFloor
		cones[i].from = beam.Pos()
		for k := range cones[i].rays {
			cones[i].rays[k] = geom.Polar(1, beam.Theta-b.walls.Origin.Theta+raySpacing*float64(k-1)*robot.InfraredCone)
		}
	}
	return func(pose geom.Pose) float64 {
		if b.walls.At(b.walls.Lattice().Cell(b.frame.Local(pose.Pos()))).Solid() {
			return math.Pow(zLong, float64(len(cones)))
		}
		likelihood, frame := 1.0, pose.Frame()
		for i := range cones {
			expected := max(b.level(&cones[i], frame, scan.MaxRange), faintest) + noiseFloor
			if measured[i] == expected {
				continue
			}
			deviation := math.Log(measured[i]/expected) / sigma
			floor := zLong
			if deviation > 0 {
				floor = zShort
			}
			likelihood *= floor + (1-floor)*math.Exp(-deviation*deviation/2)
		}
		return likelihood
	}
}

// cone is three rays across a sensor's beam, in the robot's frame but turned back by the map's heading.
type cone struct {
	from geom.Vec
	rays [3]geom.Vec
}

// lightStep is the step in distance, in metres, of the table of light.
const lightStep = 0.0002

// light tabulates robot.InfraredLevel, which is too slow for the innermost loop.
var light = func() (table [512]float64) {
	for i := range table {
		table[i] = robot.InfraredLevel((float64(i) + 0.5) * lightStep)
	}
	return table
}()

// level returns the light that a sensor should gather.
func (b *BeamModel) level(c *cone, pose geom.Frame, reach float64) (level float64) {
	const rayLength = 1.2 // times the reach
	from := pose.Apply(c.from)
	if clearance := b.coarse.Clearance(b.coarse.Lattice().Cell(from)); clearance > reach+b.coarse.Resolution() {
		return 0
	}
	for _, ray := range c.rays {
		if steps := b.cast(b.frame.Local(from), pose.Rotate(ray), rayLength*reach) / lightStep; steps < float64(len(light)) {
			level += light[int(steps)] / float64(len(c.rays))
		}
	}
	return level
}

// cast returns the distance along a ray, given in the map's frame, to the first solid
// cell, or +Inf if that is beyond reach (Amanatides and Woo, "A fast voxel traversal
// algorithm for ray tracing", 1987).
func (b *BeamModel) cast(from, direction geom.Vec, reach float64) float64 {
	side, c := b.walls.Resolution, b.walls.Lattice().Cell(from)
	// Along one axis, tMax is the distance to the next cell boundary, and tDelta that between two of them.
	axis := func(at, along float64, cell int) (step int, tMax, tDelta float64) {
		const tiny = 1e-300 // It prevents a division by zero.
		tDelta = side / (math.Abs(along) + tiny)
		within := at/side - float64(cell)
		if along < 0 {
			return -1, within * tDelta, tDelta
		}
		return 1, (1 - within) * tDelta, tDelta
	}
	stepX, tMaxX, tDeltaX := axis(from.X, direction.X, c.X)
	stepY, tMaxY, tDeltaY := axis(from.Y, direction.Y, c.Y)
	for length := 0.0; length <= reach; {
		switch {
		case b.walls.At(c).Solid():
			return length
		case tMaxX < tMaxY:
			c.X += stepX
			length, tMaxX = tMaxX, tMaxX+tDeltaX
		default:
			c.Y += stepY
			length, tMaxY = tMaxY, tMaxY+tDeltaY
		}
	}
	return math.Inf(1)
}

// Reset gives nine tenths of the belief to up to count new particles, from all over the
// model's map, that fit a scan (Lenser and Veloso, "Sensor resetting localization for
// poorly modelled mobile robots", 2000). If it finds none, nothing changes.
func (f *Filter) Reset(b *BeamModel, scan robot.Scan, count int) {
	const triesEach, minLikelihood, share = 100, 0.3, 0.9
	likelihood, floor := b.Likelihood(scan), b.walls.Extent(b.walls.Known())
	var found []geom.Pose
	for try := 0; try < triesEach*count && len(found) < count; try++ {
		pose := geom.P(f.random.Between(floor.Min.X, floor.Max.X), f.random.Between(floor.Min.Y, floor.Max.Y), f.random.Between(-math.Pi, math.Pi))
		if likelihood(pose) > minLikelihood {
			found = append(found, pose)
		}
	}
	if found == nil {
		return
	}
	for i := range f.particles {
		f.particles[i].Weight *= 1 - share
	}
	for _, pose := range found {
		f.particles = append(f.particles, Particle{pose, share / float64(len(found))})
	}
}
