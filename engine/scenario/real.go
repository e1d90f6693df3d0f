package scenario

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"gridrover/engine/edit"
	"gridrover/geom"
	"gridrover/hardware"
	"gridrover/hardware/device"
	"gridrover/hardware/emulate"
	"gridrover/param"
	"gridrover/robot"
	"gridrover/robot/pilot"
	"gridrover/sim"
)

// Real names the world of a real robot that knows nothing of where it is. In a
// scenario file, the map "none" says the same.
const Real = "real"

// Rig is what a scenario says of a real robot, or of an emulated one.
type Rig struct {
	// Wiring is the zero value for a body that is not reached through drivers.
	hardware.Wiring
	Build device.Settings
	// Context, unless nil, stops the robot for good when it ends.
	Context context.Context
	// world and worldEvents are the parts of the scenario that an emulator runs.
	world       sim.Config
	worldEvents []Event
}

func realDraft() *draft {
	d := newDraft(Real)
	d.Title, d.floor.name = "Wherever the real robot is", "none"
	return d
}

// chooseBody settles which robot it is, before its figures are set.
func (d *draft) chooseBody(o Options) error {
	w, noMap := o.Wiring, d.floor.name == "none"
	d.Rig.Wiring, d.Rig.Context = w, o.Context
	if noMap {
		d.floor.name = ""
	}
	emulated := w.Base.Port == hardware.Emulated
	switch {
	case w == hardware.Wiring{} && noMap:
		return fmt.Errorf("%s has no map, and so needs a real robot: give --base and --lidar", d.Name)
	case w == hardware.Wiring{}:
		return nil
	case d.Connect != nil:
		return fmt.Errorf("%s is a log, which cannot be given a base or a lidar", d.Name)
	case w.Lidar.Kind != "" && emulated != (w.Lidar.Port == hardware.Emulated):
		return errors.New("the base and the lidar must both be emulated, or neither")
	case emulated && noMap:
		return fmt.Errorf("%s has no map for an emulated robot to be in: name a scenario or a map", d.Name)
	case !emulated && w.Base.Port == w.Lidar.Port:
		return fmt.Errorf("the base and the lidar cannot both be on %s", w.Base.Port)
	}
	if !d.modelNamed && o.Robot == "" {
		d.model = w.Model()
	}
	return nil
}

// bodyParams fits the model's figures to the devices, and declares the settings of those.
func (d *draft) bodyParams() param.List {
	d.Spec = d.Rig.Adapt(d.Spec)
	list := d.Rig.Build.Params(d.Rig.Wheel())
	list.Reset()
	return list
}

// wire makes the scenario one for a real robot, if it has devices.
func (d *draft) wire(o Options) error {
	rig := &d.Rig
	if rig.Wiring == (hardware.Wiring{}) {
		return nil
	}
	if !rig.Sees() && d.KnownMap == nil && !o.Idle {
		return fmt.Errorf("the base %s has no range sensor: add --lidar, or --known-map to drive blind", rig.Base.Kind)
	}
	if rig.Base.Kind == "" {
		d.Mission, d.Customers = pilot.Observe, nil
	}
	rig.world = d.World()
	if d.Map != nil && d.Start == nil {
		// The place that an emulator of this world chooses too.
		world, err := sim.New(rig.world)
		if err != nil {
			return fmt.Errorf("%s: %w", d.Name, err)
		}
		d.Start = new(world.Truth().Robot)
	}
	isOrder := func(e Event) bool { _, order := e.Edit.(edit.AddCustomer); return order }
	rig.worldEvents = slices.DeleteFunc(slices.Clone(d.Events), isOrder)
	d.Events = slices.DeleteFunc(d.Events, func(e Event) bool { return !isOrder(e) })
	d.Speed = 1
	d.Spec = rig.Build.Capped(d.Spec)
	d.Connect = func() (robot.Backend, error) {
		body, err := d.ConnectRobot()
		if err != nil {
			return nil, err
		}
		return body, nil
	}
	return nil
}

// ConnectRobot connects to the scenario's devices, having started their emulators if
// that is what they are.
func (s *Scenario) ConnectRobot() (*hardware.Robot, error) {
	c := hardware.Config{Wiring: s.Rig.Wiring, Spec: s.Spec, Settings: s.Rig.Build}
	if c.Base.Port == hardware.Emulated {
		emulation := s.Emulation(nil)
		emulation.InMemory = !emulate.HasTerminals
		bench, err := emulate.Start(emulation)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", s.Name, err)
		}
		c.Base.Port, c.Lidar.Port = bench.Ports()
		if emulation.InMemory {
			c.Opener, c.Transport = bench.Open, bench
		}
		c.Closed = bench.Close
	}
	return hardware.Connect(cmp.Or(s.Rig.Context, context.Background()), c)
}

// Emulation describes an emulator of the scenario's devices, in its world and with its
// events. Unless each is nil, it is told of the truth after every tick.
func (s *Scenario) Emulation(each func(time float64, truth sim.Truth, odometry geom.Pose)) emulate.Config {
	due := s.Rig.worldEvents
	return emulate.Config{
		World: s.Rig.world, Base: s.Rig.Base.Kind, Lidar: s.Rig.Lidar.Kind, Build: s.Rig.Build,
		Tick: func(time float64, world *sim.World, odometry geom.Pose) {
			// As in any run, an event that cannot happen is skipped.
			for ; len(due) > 0 && due[0].Time < time+robot.Tick/2; due = due[1:] {
				switch change := due[0].Edit.(type) {
				case edit.MoveBox:
					_ = world.MoveBox(change.ID, change.To)
				case edit.RemoveBox:
					_ = world.RemoveBox(change.ID)
				case edit.Kidnap:
					_ = world.Kidnap(change.To)
				}
			}
			if each != nil {
				each(time, world.Truth(), odometry)
			}
		},
	}
}
