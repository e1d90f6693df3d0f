package planning

import (
	"math"

	"gridrover/geom"
	"gridrover/mapping"
)

// Inflate returns where the centre of a disc may be on a map, in the map's own
// frame. A cell is Blocked if its centre is at most radius from the centre of a
// solid cell, which all cells outside the map are. The others are Clear.
//
// The time is linear in the cells, whatever the radius: the distance transform
// runs along columns and then along rows (Meijster, Roerdink and Hesselink, "A
// general algorithm for computing distance transforms in linear time", 2000).
func Inflate(m *mapping.Map, radius float64) *Costmap {
	// 0.15 m must reach three cells of 0.05 m, however the division rounds.
	reach := geom.Clamp(radius/m.Resolution, 0, float64(min(m.Width, m.Height))) + 1e-9
	// A solid cell that is dy rows away blocks spans[dy] cells of a row to the
	// right, counting the one in its own column, and as many to the left.
	spans := make([]int, m.Height+1)
	for dy := range min(int(reach), m.Height) + 1 {
		spans[dy] = int(math.Sqrt(reach*reach-float64(dy*dy))) + 1
	}
	costmap := NewCostmap(m.Lattice(), m.Bounds())
	rowsToSolid := columnDistances(m)
	for y := range m.Height {
		dys := rowsToSolid[y*m.Width:][:m.Width]
		row := costmap.costs[costmap.index(geom.C(0, y)):][:m.Width]
		for x, span := 0, spans[0]; x < m.Width; x++ {
			span = max(span-1, spans[dys[x]])
			if span == 0 {
				row[x] = byte(Clear)
			}
		}
		for x, span := m.Width-1, spans[0]; x >= 0; x-- {
			span = max(span-1, spans[dys[x]])
			if span > 0 {
				row[x] = byte(Blocked)
			}
		}
	}
	return costmap
}

// columnDistances returns, for each cell, how many rows away the nearest solid
// cell of its column is.
func columnDistances(m *mapping.Map) []int32 {
	distances := make([]int32, len(m.Cells))
	for i, occupancy := range m.Cells {
		switch {
		case occupancy.Solid():
		case i < m.Width || i >= len(m.Cells)-m.Width:
			distances[i] = 1
		default:
			distances[i] = distances[i-m.Width] + 1
		}
	}
	for i := len(distances) - m.Width - 1; i >= 0; i-- {
		distances[i] = min(distances[i], distances[i+m.Width]+1)
	}
	return distances
}
