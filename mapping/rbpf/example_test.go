package rbpf_test

import (
	"fmt"
	"log"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/rbpf"
	"gridrover/robot"
	"gridrover/sim"
)

// A Khepera drives straight along a wall, but its odometry says that it curves away.
// The wall looks straight, so the filter believes the wall.
func ExampleFilter() {
	khepera, err := robot.Model("khepera")
	if err != nil {
		log.Fatal(err)
	}
	start := geom.P(0.1, 0.055, 0)
	world, err := sim.New(sim.Config{Map: mapping.NewMap(150, 50, 0.01, geom.Pose{}), Spec: khepera, Start: &start, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	filter, odometry := rbpf.New(start, khepera, 1), start
	last, _ := world.Observe() // A World never fails to observe or to drive.
	for range 150 {
		_ = world.Drive(robot.Command{Speed: 0.07})
		o, _ := world.Observe()
		motion := last.Odometry.Between(o.Odometry)
		motion.Theta += 0.2 * motion.X // One wheel is worn.
		filter.Update(motion, o.Scan, khepera, 24)
		last, odometry = o, odometry.Compose(motion)
	}
	truth := world.Truth().Robot.Pos()
	fmt.Printf("odometry is out by %.0f cm, and the filter by %.0f cm\n", 100*odometry.Pos().Dist(truth), 100*filter.Pose().Pos().Dist(truth))
	// Output: odometry is out by 13 cm, and the filter by 1 cm
}
