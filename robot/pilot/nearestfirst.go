package pilot

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/planning"
	"gridrover/planning/tour"
)

// NearestFirst returns the legs round the tour's stops for a robot of some radius that
// always goes to the nearest one left, and the share by which that is longer than the
// tour, both being measured on the grid. It has no legs if there is no tour, or if a
// stop is cut off. It needs no pilot, and so works on a recorded View.
func (v *View) NearestFirst(radius float64) (legs []planning.Path, excess float64) {
	stops := v.Tour.Stops
	if len(stops) == 0 || len(stops[0].Leg) == 0 {
		return nil, 0
	}
	m := v.Grid.Map()
	costs, cells := planning.Inflate(m, radius), []geom.Cell{m.Cell(stops[0].Leg[0])}
	for _, stop := range stops {
		cells = append(cells, m.Cell(stop.At))
	}
	lengths := new(planning.Flood).Distances(costs, cells)
	if slices.Contains(lengths[0], math.Inf(1)) {
		return nil, 0
	}
	var search planning.AStar
	var planned float64
	route, from := tour.NearestFirst(lengths), cells[0]
	for i, stop := range route.Order {
		path, _ := search.Plan(costs, m.Lattice().Centre(from), m.Lattice().Centre(cells[stop+1])) // The flood has shown that there is one.
		var leg planning.Path
		for _, p := range planning.Smooth(costs, path) {
			leg = append(leg, m.Origin.Frame().Apply(p))
		}
		legs = append(legs, leg)
		from = cells[stop+1]
		planned += lengths[i][i+1]
	}
	return legs, max(route.Length/max(planned, m.Resolution)-1, 0)
}
