package pilot_test

import (
	"fmt"
	"log"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/robot"
	"gridrover/robot/pilot"
	"gridrover/sim"
)

// A pilot maps a room of 4 × 3 m and delivers to its far corner. The loop would be
// the same with a real robot in place of the simulated one.
func Example() {
	courier, err := robot.Model("courier")
	if err != nil {
		log.Fatal(err)
	}
	start := geom.P(1, 1, 0)
	world, err := sim.New(sim.Config{Map: mapping.NewMap(80, 60, 0.05, geom.Pose{}), Spec: courier, Start: &start, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	mind, err := pilot.New(pilot.Config{Spec: courier, Settings: pilot.DefaultSettings(courier), Mission: pilot.Deliver, Start: start})
	if err != nil {
		log.Fatal(err)
	}
	if err := mind.AddCustomer(geom.V(3, 2), "Ada"); err != nil {
		log.Fatal(err)
	}
	for mind.Phase() != pilot.Waiting {
		o, _ := world.Observe() // A simulated robot never fails.
		_ = world.Drive(mind.Step(o))
	}
	at := world.Truth().Robot
	fmt.Printf("%s: %s, near %.0f, %.0f\n", mind.Customers()[0].Label(), mind.Customers()[0].Status, at.X, at.Y)
	// Output: Ada: delivered, near 3, 2
}
