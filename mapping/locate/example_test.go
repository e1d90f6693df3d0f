package locate_test

import (
	"fmt"
	"log"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/locate"
	"gridrover/robot"
	"gridrover/sim"
)

// A robot has the map of an L-shaped room, but no idea where in it it is. It drives
// in a circle until one place fits and no other does.
func ExampleLocator() {
	room := mapping.NewMap(120, 80, 0.05, geom.Pose{})
	for c := range (geom.Bounds{Min: geom.C(70, 50), Max: geom.C(120, 80)}).Cells() {
		room.Set(c, mapping.Occupied)
	}
	grid := mapping.NewGrid(0.05, 0.6)
	if err := grid.Adopt(room); err != nil {
		log.Fatal(err)
	}
	courier, err := robot.Model("courier")
	if err != nil {
		log.Fatal(err)
	}
	world, err := sim.New(sim.Config{Map: room, Spec: courier, Start: new(geom.P(2, 1, 0)), Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	var settings locate.Settings
	settings.Params(courier).Reset()
	locator, err := locate.NewLocator(settings.Estimator, locate.Start{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	locator.Forget()

	last, _ := world.Observe() // A World never fails to observe or to drive.
	fix := locate.Fix{Lost: true}
	for fix.Lost && last.Time < 30 {
		_ = world.Drive(robot.Command{Speed: 0.3, Turn: 0.6})
		o, _ := world.Observe()
		fix = locator.Update(locate.Step{
			Motion: last.Odometry.Between(o.Odometry), Sweep: mapping.NewSweep(o.Scan, grid.Resolution()), Grid: grid, Settings: settings,
		})
		last = o
	}
	fmt.Println("lost:", fix.Lost)
	fmt.Println("within 5 cm:", fix.Pose.Pos().Dist(world.Truth().Robot.Pos()) < 0.05)
	// Output:
	// lost: false
	// within 5 cm: true
}
