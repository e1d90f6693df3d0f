package track_test

import (
	"fmt"
	"log"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/track"
	"gridrover/robot"
	"gridrover/sim"
)

// A robot stands in an empty room. After two seconds, someone walks by at 1 m/s.
func ExampleTracker() {
	courier, err := robot.Model("courier")
	if err != nil {
		log.Fatal(err)
	}
	pose, walk := geom.P(4, 1, 0), sim.Trail{{Time: 2, At: geom.V(1, 3)}, {Time: 8, At: geom.V(7, 3)}}
	world, err := sim.New(sim.Config{
		Map: mapping.NewMap(160, 100, 0.05, geom.Pose{}), Spec: courier, Start: &pose, Seed: 1,
		Movers: []sim.MoverSpec{{Kind: sim.Recorded, Radius: 0.2, Trails: []sim.Trail{walk}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	var tracker track.Tracker
	var settings track.Settings
	settings.Params().Reset()
	grid := mapping.NewGrid(0.05, 0.6)
	for range 50 {
		_ = world.Drive(robot.Command{}) // A World never fails to drive or to observe.
		o, _ := world.Observe()
		sweep := mapping.NewSweep(o.Scan, grid.Resolution())
		labels := tracker.Update(track.Step{Pose: pose, Sweep: sweep, Grid: grid, Spec: courier, Settings: settings})
		// What moves stays off the map.
		grid.Insert(pose, sweep.Only(func(i int) bool { return !labels[i].Dynamic }))
	}
	for _, t := range tracker.Tracks() {
		fmt.Printf("someone at %.1f, going at %.1f m/s\n", t.At, t.Velocity.Len())
	}
	// Output: someone at {4.0 3.0}, going at 1.0 m/s
}
