package planning

import "gridrover/geom"

// Distances returns the length of the shortest path between each two cells, or +Inf where there is none.
func (f *Flood) Distances(m *Costmap, cells []geom.Cell) [][]float64 {
	lengths := make([][]float64, len(cells))
	for i := range cells {
		lengths[i] = make([]float64, len(cells))
		if i > 0 {
			f.Fill(m, cells[i], cells[:i]...)
		}
		for j := range i {
			lengths[i][j] = f.Length(cells[j])
			lengths[j][i] = lengths[i][j]
		}
	}
	return lengths
}
