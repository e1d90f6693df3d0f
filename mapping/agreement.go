package mapping

import (
	"math"

	"gridrover/geom"
)

// Agreement says how a sample of a sweep's returns agrees with a grid. Each field
// is a share of the sample.
type Agreement struct {
	// OnWalls end on a wall of the grid.
	OnWalls float64
	// Through end on none, and have passed through one. No crowd can do that.
	Through float64
	// NewWalls end on free ground, on something too long and straight to be a person.
	NewWalls float64
	// Uncharted end on unknown ground.
	Uncharted float64
}

// Conflict returns the share of the informative returns that contradict the grid.
// People, however many, do not count.
func (a Agreement) Conflict() float64 {
	// A new wall counts half, as furniture gets moved. A few informative returns prove little.
	const minInformative = 0.3
	return (a.Through + a.NewWalls/2) / max(a.OnWalls+a.Through+a.NewWalls, minInformative)
}

// Agreement compares a sweep from the given pose with the grid.
func (g *Grid) Agreement(pose geom.Pose, s *Sweep) Agreement {
	const (
		samples = 90
		// A return is on a wall within nearCells, and what an error of nearRadians in the heading adds.
		nearCells, nearRadians = 1.5, 0.01
		// No person is as long as longCells.
		longCells = 20
	)
	var a Agreement
	frame, sensor := pose.Frame(), pose.Compose(s.Scan.Mount)
	stride := max(len(s.beams)/samples, 1)
	// Returns that were withheld count as part of the sample, but for nothing.
	share := 1 / float64(max((len(s.Returns)+s.withheld+stride-1)/stride, 1))
	for i := 0; i < len(s.Returns); i += stride {
		point := frame.Apply(s.Returns[i].Point)
		switch {
		case g.Explains(point, nearCells*g.Resolution()+nearRadians*s.Returns[i].Point.Len()):
			a.OnWalls += share
		case g.passedThroughWall(sensor, point, s):
			a.Through += share
		case g.At(g.lattice.Cell(point)) != Free:
			a.Uncharted += share
		case s.onLongSurface(i, longCells*g.Resolution()):
			a.NewWalls += share
		}
	}
	return a
}

// passedThroughWall reports whether the sweep sees through a wall on the way to a point.
func (g *Grid) passedThroughWall(sensor geom.Pose, point geom.Vec, s *Sweep) bool {
	lidar := sensor.Frame()
	for c := range geom.Line(g.lattice.Cell(sensor.Pos()), g.lattice.Cell(point)) {
		// The line can slip between the cells of a diagonal wall, but not past their sites.
		if wall, near := g.field.nearest(c); near && g.field.distance(c) < 1 && g.seesThrough(wall, lidar, s) {
			return true
		}
	}
	return false
}

// onLongSurface reports whether return i is part of a straight, unbroken surface of some length.
func (s *Sweep) onLongSurface(i int, length float64) bool {
	maxBulge, maxGap := length/12, length/3
	here := s.Returns[i]
	if here.Normal == (geom.Vec{}) {
		return false
	}
	end := func(step int) geom.Vec {
		last := here.Point
		for j := i + step; 0 <= j && j < len(s.Returns); j += step {
			next := s.Returns[j].Point
			if math.Abs(next.Sub(here.Point).Dot(here.Normal)) > maxBulge || next.Dist(last) > maxGap {
				break
			}
			last = next
		}
		return last
	}
	return end(-1).Dist(end(1)) >= length
}

// ScanChange returns how much has changed between two sweeps that are a motion apart, from
// 0 to about 1: the share of each one's returns that the other sees through, summed.
func ScanChange(before, after *Sweep, motion geom.Pose, resolution float64) float64 {
	return before.shareSeenThrough(after, motion.Frame(), resolution) + after.shareSeenThrough(before, motion.Inverse().Frame(), resolution)
}

// shareSeenThrough returns the share of a sample of another sweep's returns that s sees through.
func (s *Sweep) shareSeenThrough(other *Sweep, at geom.Frame, resolution float64) float64 {
	const samples = 40
	through, tried := 0, 0
	for i := 0; i < len(other.Returns); i += max(len(other.Returns)/samples, 1) {
		tried++
		if s.SeesThrough(at.Apply(other.Returns[i].Point), resolution) {
			through++
		}
	}
	return float64(through) / float64(max(tried, 1))
}
