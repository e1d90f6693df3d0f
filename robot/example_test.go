package robot_test

import (
	"fmt"
	"log"
	"math"

	"gridrover/robot"
)

// A command is only a request. The wheels take some ticks to get there, and never pass their top speed.
func ExampleSpec_Limit() {
	courier, err := robot.Model("courier")
	if err != nil {
		log.Fatal(err)
	}
	var motion robot.Command
	for range 6 {
		motion = courier.Limit(motion, robot.Command{Speed: 2})
		fmt.Printf("%.1f ", motion.Speed)
	}
	// Output: 0.1 0.2 0.3 0.4 0.5 0.5
}

// Three beams look right, ahead and left from a lidar that sits 0.1 m forward of the centre.
func ExampleScan() {
	scan := robot.Scan{First: -math.Pi / 2, Step: math.Pi / 2, MaxRange: 8, Ranges: []float64{1, 2, math.Inf(1)}}
	scan.Mount.X = 0.1
	for i := range scan.Ranges {
		if scan.Returned(i) {
			fmt.Printf("beam %d ends at %.1f\n", i, scan.Point(i))
		}
	}
	// Output:
	// beam 0 ends at {0.1 -1.0}
	// beam 1 ends at {2.1 0.0}
}
