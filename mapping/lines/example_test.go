package lines_test

import (
	"fmt"

	"gridrover/geom"
	"gridrover/mapping/lines"
)

// The points of a scan run round the corner of a room.
func ExampleExtract() {
	var points []geom.Vec
	for i := range 20 {
		points = append(points, geom.V(3, 1+0.05*float64(i)))
	}
	for i := range 41 {
		points = append(points, geom.V(3-0.05*float64(i), 2))
	}
	for _, wall := range lines.Extract(points, lines.Settings{Gap: 0.25, Tolerance: 0.04, MinLength: 0.25}, 1) {
		fmt.Printf("from %.1f to %.1f\n", wall.A, wall.B)
	}
	// Output:
	// from {3.0 1.0} to {3.0 2.0}
	// from {3.0 2.0} to {1.0 2.0}
}
