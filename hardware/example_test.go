package hardware_test

import (
	"context"
	"fmt"

	"gridrover/engine/scenario"
	"gridrover/hardware"
	"gridrover/robot"
)

// This drives an emulated Create 2 forward by 10 cm, in real time. For a real one,
// name its ports, such as /dev/ttyUSB0, and open the world scenario.Real.
func Example() {
	s, err := scenario.Open("office", scenario.Options{Wiring: hardware.Wiring{
		Base:  hardware.Plug{Kind: "create2", Port: hardware.Emulated},
		Lidar: hardware.Plug{Kind: "ld06", Port: hardware.Emulated},
	}})
	if err != nil {
		panic(err)
	}
	body, err := s.ConnectRobot()
	if err != nil {
		panic(err)
	}
	defer body.Close() // This stops the wheels.

	for {
		o, err := body.Observe()
		if err == nil && o.Odometry.X >= 0.1 {
			fmt.Println("arrived, with a scan of", len(o.Scan.Ranges), "beams")
			return
		}
		if err == nil {
			err = body.Drive(robot.Command{Speed: 0.2})
		}
		// A late reading holds the wheels, until the robot is told to go on.
		if err != nil && body.Resume(context.Background(), body.Patience()) != nil {
			panic(err)
		}
	}
	// Output: arrived, with a scan of 360 beams
}
