package perception

import (
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/lines"
	"gridrover/robot"
)

// updateWalls adds the straight walls of a scan to the belief, if that is due,
// and takes out those that the grid has since shown to be floor.
func (p *lidar) updateWalls(static *mapping.Sweep, redrawn bool) {
	b, settings := &p.belief, p.settings.Lines
	if settings.Period == 0 {
		b.Walls = nil
		return
	}
	due := b.Scans == 1 || redrawn || b.Time >= p.wallsTime+settings.Period-robot.Tick/2
	if !due {
		return
	}
	returns := static.Sample()
	frame, points := b.Pose.Frame(), make([]geom.Vec, len(returns))
	for i, r := range returns {
		points[i] = frame.Apply(r.Point)
	}
	seen := lines.Extract(points, settings, p.seed+uint64(b.Scans))

	lattice, cellSide := b.Grid.Lattice(), b.Grid.Resolution()
	changed := geom.RectAround(b.Pose.Pos(), geom.V(2, 2).Scale(p.spec.Lidar.Range))
	if redrawn {
		changed = lattice.Rect(b.Grid.Bounds())
	}
	free := func(at geom.Vec) bool { return b.Grid.At(lattice.Cell(at)) == mapping.Free }
	gone := func(at, normal geom.Vec) bool {
		return free(at.Sub(normal.Scale(cellSide))) && free(at) && free(at.Add(normal.Scale(cellSide)))
	}
	const stepCells = 2 // between the places along a wall that are checked
	b.Walls = lines.Trim(lines.Merge(b.Walls, seen, settings), changed, stepCells*cellSide, gone, settings)
	p.wallsTime = b.Time
}
