package mapping

import (
	"gridrover/geom"
	"gridrover/robot"
)

// InsertSparse is Insert for a ring of a few short-range sensors on a robot of the given
// radius. The ground under the robot is free, as is that along each beam, and a
// return within the scan's Vouched range is a wall.
//
// So few beams cannot overrule a wall whose surface is fixed, as those of a known map
// are: they neither erase it nor add to it.
func (g *Grid) InsertSparse(pose geom.Pose, scan robot.Scan, radius float64) {
	side := g.Resolution()
	for c := range g.lattice.Around(pose.Pos(), radius).Cells() {
		if g.lattice.Centre(c).Dist(pose.Pos()) < radius-side/2 {
			g.missUnlessFixed(c)
		}
	}
	for i, length := range scan.Ranges {
		beam := pose.Compose(scan.Beam(i))
		direction := geom.Polar(1, beam.Theta)
		if clearTo := min(length-side, scan.Vouched); clearTo > 0 {
			for c := range geom.Line(g.lattice.Cell(beam.Pos()), g.lattice.Cell(beam.Pos().Add(direction.Scale(clearTo)))) {
				g.missUnlessFixed(c)
			}
		}
		if length > scan.Vouched {
			continue
		}
		s := Surface{beam.Pos().Add(direction.Scale(length)), direction.Scale(-1)}
		if near, ok := g.field.nearest(g.lattice.Cell(s.Point)); !ok || !g.fixedWall(near) || g.surface(near).Point.Dist(s.Point) > radius {
			// A cell passes through a beam in a tick or two, so one hit must make it occupied.
			c := g.surfaceCell(s.Point, s.Facing)
			g.hit(c, s, max(occupiedLogOdds-g.cells.at(c).logOdds, logOddsHit))
		}
	}
}

// fixedWall reports whether c is a wall whose surface no longer moves.
func (g *Grid) fixedWall(c geom.Cell) bool {
	return g.cells.at(c).weight == maxWeight && g.StaticWall(c)
}

// missUnlessFixed counts a miss in c, unless it is a fixed wall.
func (g *Grid) missUnlessFixed(c geom.Cell) {
	if at := g.cells.at(c); at.logOdds > minLogOdds && !g.fixedWall(c) {
		g.include(c)
		g.cells.edit(c).miss()
		g.updateField(c)
	}
}
