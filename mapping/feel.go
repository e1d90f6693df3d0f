package mapping

import (
	"gridrover/geom"
	"gridrover/robot"
)

// InsertSparse is Insert for a ring of a few short-range sensors on a robot of the given
// radius. The ground under the robot is free, as is that along each beam, and a
// return within the scan's Vouched range is a wall.
//
// So few beams cannot overrule a wall that has settled, as those of a known map
// have: they neither wear it away nor add to it.
func (g *Grid) InsertSparse(pose geom.Pose, scan robot.Scan, radius float64) {
	side := g.Resolution()
	for c := range g.lattice.Around(pose.Pos(), radius).Cells() {
		if g.lattice.Centre(c).Dist(pose.Pos()) < radius-side/2 {
			g.cross(c)
		}
	}
	for i, length := range scan.Ranges {
		beam := pose.Compose(scan.Beam(i))
		direction := geom.Polar(1, beam.Theta)
		if clearTo := min(length-side, scan.Vouched); clearTo > 0 {
			for c := range geom.Line(g.lattice.Cell(beam.Pos()), g.lattice.Cell(beam.Pos().Add(direction.Scale(clearTo)))) {
				g.cross(c)
			}
		}
		if length > scan.Vouched {
			continue
		}
		s := Surface{beam.Pos().Add(direction.Scale(length)), direction.Scale(-1)}
		if near, ok := g.field.nearest(g.lattice.Cell(s.Point)); !ok || !g.anchored(near) || g.surface(near).Point.Dist(s.Point) > radius {
			// A cell passes through a beam in a tick or two, so one sighting must do.
			c := g.home(s.Point, s.Facing)
			g.hit(c, s, max(occupiedOdds-g.cells.at(c).odds, hitOdds))
		}
	}
}

// anchored reports whether c is a wall whose surface has settled.
func (g *Grid) anchored(c geom.Cell) bool { return g.cells.at(c).weight == settled && g.StaticWall(c) }

// cross counts a miss in c, unless it is anchored.
func (g *Grid) cross(c geom.Cell) {
	if at := g.cells.at(c); at.odds > leastOdds && !g.anchored(c) {
		g.bounds = g.bounds.Union(c.Around(0))
		g.cells.edit(c).miss()
		g.publish(c)
	}
}
