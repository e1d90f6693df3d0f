package edit

import (
	"fmt"

	"gridrover/geom"
)

const (
	// maxCoordinate bounds every coordinate, and maxSize every size, in metres.
	maxCoordinate = 2e7
	maxSize       = 1000
)

// Check returns an error if an edit holds a place or a size that no world could have.
func Check(change Edit) error {
	var places []geom.Vec
	var sizes []float64
	switch c := change.(type) {
	case AddCustomer:
		places = append(places, c.At)
	case MoveCustomer:
		places = append(places, c.To)
	case AddBox:
		places, sizes = append(places, c.At), append(sizes, c.Size.X, c.Size.Y)
	case MoveBox:
		places = append(places, c.To)
	case Paint:
		places, sizes = append(places, c.Line.A, c.Line.B), append(sizes, c.Thickness)
	}
	for _, p := range places {
		if !(p.Len() <= maxCoordinate) {
			return fmt.Errorf("%g,%g is beyond any map", p.X, p.Y)
		}
	}
	for _, size := range sizes {
		if !(0 < size && size <= maxSize) {
			return fmt.Errorf("a size must be above 0 and at most %d m, not %g", maxSize, size)
		}
	}
	return nil
}
