package mapping

// MarkSolid makes the cell behind a surface occupied, whatever the lidar has shown there. It is
// for what the robot has touched. Beams that pass through the cell wear it away like any other.
func (g *Grid) MarkSolid(s Surface) {
	c := g.surfaceCell(s.Point, s.Facing)
	if at := g.cells.at(c); at.logOdds < maxLogOdds || at.weight == 0 {
		g.cells.edit(c).logOdds = maxLogOdds
		g.hit(c, s, 0)
	}
}
