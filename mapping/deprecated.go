package mapping

import (
	"gridrover/geom"
	"gridrover/robot"
)

// Upheaval is the former name of ScanChange.
//
// Deprecated: Use ScanChange.
func Upheaval(before, after *Sweep, motion geom.Pose, resolution float64) float64 {
	return ScanChange(before, after, motion, resolution)
}

// Feel is the former name of InsertSparse.
//
// Deprecated: Use InsertSparse.
func (g *Grid) Feel(p geom.Pose, s robot.Scan, radius float64) { g.InsertSparse(p, s, radius) }

// InsertKey is the former name of InsertKeyframe.
//
// Deprecated: Use InsertKeyframe.
func (g *Grid) InsertKey(pose geom.Pose, s *Sweep) { g.InsertKeyframe(pose, s) }

// Tread is the former name of MarkTraversed.
//
// Deprecated: Use MarkTraversed.
func (g *Grid) Tread(from, to geom.Vec) { g.MarkTraversed(from, to) }

// Trodden is the former name of Traversed.
//
// Deprecated: Use Traversed.
func (g *Grid) Trodden(c geom.Cell) bool { return g.Traversed(c) }

// ForgetGlimpses is the former name of ClearTransients.
//
// Deprecated: Use ClearTransients.
func (g *Grid) ForgetGlimpses(size float64) { g.ClearTransients(size) }

// Pinch is the former name of GapAt.
//
// Deprecated: Use GapAt.
func (g *Grid) Pinch(p geom.Vec) (gap geom.Segment, ok bool) { return g.GapAt(p) }

// Struck is the former name of WasHit.
//
// Deprecated: Use WasHit.
func (g *Grid) Struck(c geom.Cell) bool { return g.WasHit(c) }

// Firm is the former name of StaticWall.
//
// Deprecated: Use StaticWall.
func (g *Grid) Firm(c geom.Cell) bool { return g.StaticWall(c) }
