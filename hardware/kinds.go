package hardware

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"gridrover/hardware/arduino"
	"gridrover/hardware/create2"
	"gridrover/hardware/device"
	"gridrover/hardware/khepera"
	"gridrover/hardware/ld06"
	"gridrover/hardware/lokarria"
	"gridrover/hardware/mbot"
	"gridrover/hardware/rplidar"
	"gridrover/registry"
	"gridrover/robot"
)

// Kind is a make of base or lidar. To add one, write its driver and add a line to
// Bases or Lidars.
type Kind struct {
	driver func(device.Config) device.Driver
	// Model names the robot that a base usually is.
	Model string
	// Wheel and WheelBase are a base's usual figures. A WheelBase of 0 is the model's.
	Wheel     device.Wheel
	WheelBase float64
	// Sensor describes a lidar, or a base's own laser. It has no beams if there is none.
	Sensor robot.Lidar
	// infrared is set for a base with a ring of infrared sensors.
	infrared bool
	// nearest is the least range of a lidar.
	nearest float64
	// Networked is set if the port is a server's address. Text is set if the traffic is text.
	Networked, Text bool
	// watchdog is set for a base that stops by itself when it hears nothing.
	watchdog bool
}

func (k Kind) sees() bool { return k.infrared || k.Sensor.Beams > 0 }

var spinning = robot.Lidar{Beams: 360, FieldOfView: 2 * math.Pi, Range: 8, Noise: 0.01, Dropout: 0.01}

// The kinds of base and of lidar. They must not be changed.
var (
	Bases = registry.Of[Kind]{
		{Name: "create2", Value: Kind{driver: create2.New, Model: "create2", Wheel: create2.Wheel, WheelBase: create2.WheelBase}},
		{Name: "mbot", Value: Kind{driver: mbot.New, Model: "mbot", Wheel: mbot.Wheel, WheelBase: mbot.WheelBase, watchdog: true}},
		{Name: "arduino", Value: Kind{driver: arduino.New, Model: robot.DefaultModel, Wheel: arduino.Wheel, Text: true, watchdog: true}},
		{Name: "khepera", Value: Kind{driver: khepera.New, Model: "khepera", Wheel: khepera.Wheel, WheelBase: khepera.WheelBase, infrared: true, Text: true}},
		{Name: "lokarria", Value: Kind{driver: lokarria.New, Model: "factory", Wheel: arduino.Wheel, Sensor: lokarria.Laser, Networked: true, Text: true}},
	}
	Lidars = registry.Of[Kind]{
		{Name: "rplidar", Value: Kind{driver: rplidar.New, Sensor: spinning, nearest: rplidar.Nearest}},
		{Name: "ld06", Value: Kind{driver: ld06.New, Sensor: spinning, nearest: ld06.Nearest}},
	}
)

// Plug is a kind of device and the port that it is on. The zero value is no device.
type Plug struct{ Kind, Port string }

// Emulated is the name of the port on which a device's emulator is.
const Emulated = "emulated"

// ParsePlug reads "KIND:PORT", where KIND is one of the given ones.
func ParsePlug(text string, kinds registry.Of[Kind]) (Plug, error) {
	name, port, _ := strings.Cut(text, ":")
	kind, err := kinds.Find("kind", name)
	switch {
	case err != nil:
	case port == "" && kind.Networked:
		err = fmt.Errorf("the address is missing: write %s:HOST:PORT, such as %[1]s:localhost:50000", name)
	case port == "":
		err = fmt.Errorf("the port is missing: write %s:PORT, such as %[1]s:/dev/ttyUSB0 or %[1]s:COM3 (see gridrover ports)", name)
	case kind.Networked && port != Emulated:
		_, err = lokarria.Address(port)
	}
	return Plug{name, port}, err
}

// String writes the plug as ParsePlug reads it, or "" for no device.
func (p Plug) String() string {
	if p.Kind == "" {
		return ""
	}
	return p.Kind + ":" + p.Port
}

// Wiring says what a real robot is made of. With no base, the lidar is carried by hand.
type Wiring struct{ Base, Lidar Plug }

func (w Wiring) kinds() (base, lidar Kind) {
	// A kind that is not listed is none.
	base, _ = Bases.Find("", w.Base.Kind)
	lidar, _ = Lidars.Find("", w.Lidar.Kind)
	return base, lidar
}

// Model names the robot that this usually is.
func (w Wiring) Model() string {
	base, _ := w.kinds()
	return cmp.Or(base.Model, robot.DefaultModel)
}

// Wheel returns the base's usual wheel.
func (w Wiring) Wheel() device.Wheel {
	base, _ := w.kinds()
	return cmp.Or(base.Wheel, arduino.Wheel)
}

// Sees reports whether the robot has any range sensor.
func (w Wiring) Sees() bool {
	base, lidar := w.kinds()
	return base.sees() || lidar.sees()
}

// Adapt returns a model's figures with those that these devices settle.
func (w Wiring) Adapt(spec robot.Spec) robot.Spec {
	base, lidar := w.kinds()
	spec.WheelBase = cmp.Or(base.WheelBase, spec.WheelBase)
	switch mount := spec.Lidar.Mount; {
	case lidar.sees():
		spec.Sensor, spec.Lidar = robot.LidarSensor, lidar.Sensor
		spec.Lidar.Mount = mount
	case base.infrared:
		spec.Sensor = robot.InfraredSensor
	case base.sees():
		spec.Sensor, spec.Lidar = robot.LidarSensor, base.Sensor
	}
	return spec
}
