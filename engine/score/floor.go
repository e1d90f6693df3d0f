package score

import (
	"iter"
	"slices"

	"gridrover/geom"
	"gridrover/internal/flood"
	"gridrover/mapping"
	"gridrover/sim"
)

const (
	// floorMargin is the clearance, in metres, that the robot needs beyond its radius for floor to count as reachable.
	floorMargin = 0.05
	// wallTolerance is how far, in metres, a believed wall may be from a true one.
	wallTolerance = 0.15
	// ghostDistance is how far, in metres, from anything solid a believed wall must be to count as a ghost.
	ghostDistance = 0.3
)

// floor is the ground that the robot's centre can reach, and the walls along it.
// It never changes.
type floor struct {
	walls *mapping.Map
	// reached marks the floor among the cells of walls, and span bounds it. faces are the solid cells along it.
	reached []bool
	span    geom.Bounds
	faces   []geom.Cell
}

// newFloor spreads out from the given places, where the robot is known to have been.
func newFloor(truth *sim.Truth, radius float64, places ...geom.Vec) *floor {
	m := withObstacles(truth)
	f, bounds := &floor{walls: truth.Map}, m.Bounds()
	faces := facesOf(m)

	open := make([]bool, len(m.Cells))
	for i, o := range m.Cells {
		open[i] = !o.Solid()
	}
	body := disc(m.Lattice(), radius+floorMargin)
	for _, face := range faces {
		for _, d := range body {
			if c := face.Add(d); bounds.Contains(c) {
				open[bounds.Index(c)] = false
			}
		}
	}

	isOpen := func(c geom.Cell) bool { return bounds.Contains(c) && open[bounds.Index(c)] }
	var starts []geom.Cell
	for _, place := range places {
		starts = append(starts, within(m.Lattice(), m.Origin.Frame().Local(place), radius)...)
	}
	starts = slices.DeleteFunc(starts, func(c geom.Cell) bool { return !isOpen(c) })
	f.reached = make([]bool, len(m.Cells))
	for c := range flood.Fill(bounds, f.reached, isOpen, starts...) {
		if !f.span.Contains(c) {
			f.span = f.span.Union(c.Around(0))
		}
	}

	beside := disc(m.Lattice(), radius+floorMargin+m.Resolution)
	f.faces = slices.DeleteFunc(faces, func(face geom.Cell) bool {
		return !slices.ContainsFunc(beside, func(d geom.Cell) bool {
			return bounds.Contains(face.Add(d)) && f.reached[bounds.Index(face.Add(d))]
		})
	})
	return f
}

// withObstacles returns the true map with the cells under the boxes and the hazards occupied.
func withObstacles(truth *sim.Truth) *mapping.Map {
	m := *truth.Map
	m.Cells = slices.Clone(m.Cells)
	// occupy fills the cells, within a circle, whose centres a thing covers.
	occupy := func(centre geom.Vec, radius float64, covers func(geom.Vec) bool) {
		area := m.Lattice().Around(m.Origin.Frame().Local(centre), radius)
		for c := range area.Intersect(m.Bounds()).Cells() {
			if covers(m.Centre(c)) {
				m.Set(c, mapping.Occupied)
			}
		}
	}
	for _, box := range truth.Boxes {
		occupy(box.At, box.Size.Len()/2, func(p geom.Vec) bool { return box.Rect().Dist(p) == 0 })
	}
	// A hazard may be thinner than a cell, so it is widened to leave no gaps.
	margin := m.Resolution / 2
	for _, low := range truth.Hazards.LowObstacles {
		occupy(low.Centre(), low.Size().Len()/2+margin, func(p geom.Vec) bool { return low.Dist(p) <= margin })
	}
	for _, pane := range truth.Hazards.Glass {
		occupy(pane.A.Lerp(pane.B, 0.5), pane.A.Dist(pane.B)/2+margin, func(p geom.Vec) bool { return pane.Nearest(p).Dist(p) <= margin })
	}
	return &m
}

// facesOf returns the solid cells, those just outside the map too, that have a free cell at a side.
func facesOf(m *mapping.Map) []geom.Cell {
	var faces []geom.Cell
	for c := range (geom.Bounds{Min: geom.C(-1, -1), Max: geom.C(m.Width+1, m.Height+1)}).Cells() {
		if sides := c.Sides(); m.At(c).Solid() && slices.ContainsFunc(sides[:], func(s geom.Cell) bool { return !m.At(s).Solid() }) {
			faces = append(faces, c)
		}
	}
	return faces
}

// disc returns the cells whose squares come within reach of the centre of cell (0, 0).
func disc(l geom.Lattice, reach float64) []geom.Cell {
	return within(l, l.Centre(geom.Cell{}), reach)
}

// within returns the cells whose squares come within reach of p.
func within(l geom.Lattice, p geom.Vec, reach float64) []geom.Cell {
	var cells []geom.Cell
	for c := range l.Around(p, reach).Cells() {
		if l.Rect(c.Around(0)).Dist(p) <= reach {
			cells = append(cells, c)
		}
	}
	return cells
}

// coverage returns the share of the floor that is believed free.
func (f *floor) coverage(believedFree func(geom.Vec) bool) float64 {
	return f.share(f.cells, believedFree)
}

func (f *floor) cells(yield func(geom.Cell) bool) {
	for c := range f.span.Cells() {
		if f.reached[c.Y*f.walls.Width+c.X] && !yield(c) {
			return
		}
	}
}

// recall returns the share of the walls along the floor that have a believed wall nearby.
func (f *floor) recall(belief *mapping.Map) float64 {
	return f.share(slices.Values(f.faces), func(p geom.Vec) bool { return belief.Touches(p, wallTolerance, occupied) })
}

func (f *floor) share(cells iter.Seq[geom.Cell], test func(geom.Vec) bool) float64 {
	frame, passed, all := f.walls.Origin.Frame(), 0, 0
	for c := range cells {
		all++
		if test(frame.Apply(f.walls.Lattice().Centre(c))) {
			passed++
		}
	}
	return float64(passed) / float64(max(all, 1))
}

// wallPrecision returns the share of the believed wall cells that are near something
// solid, and the number that are far from everything.
func wallPrecision(truth *sim.Truth, belief *mapping.Map) (precision float64, ghosts int) {
	believed, near := 0, 0
	for c := range belief.Bounds().Cells() {
		if !occupied(belief.At(c)) {
			continue
		}
		believed++
		if p := belief.Centre(c); solidWithin(truth, p, wallTolerance) {
			near++
		} else if !solidWithin(truth, p, ghostDistance) {
			ghosts++
		}
	}
	return float64(near) / float64(max(believed, 1)), ghosts
}

func occupied(o mapping.Occupancy) bool { return o == mapping.Occupied }
