package game

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"gridrover/engine"
	"gridrover/engine/scenario"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/hardware"
	"gridrover/hardware/emulate"
	"gridrover/hardware/link"
	"gridrover/robot"
	"gridrover/robot/pilot"
)

// owner is the user of a real runner, whose robots are emulated in memory whatever their ports.
type owner struct {
	*user
	bench *emulate.Bench
	// asked are the devices that the window last asked for.
	asked hardware.Wiring
}

func withOwner(t *testing.T, test func(*testing.T, *owner)) {
	synctest.Test(t, func(t *testing.T) {
		e, err := engine.New(room())
		if err != nil {
			t.Fatal(err)
		}
		o, r := &owner{}, engine.Start(e, nil, nil)
		t.Cleanup(func() { _ = r.Stop().Close() })
		options := Options{
			Connect: func(_ string, w hardware.Wiring) (*scenario.Scenario, error) { return o.open(t, w) },
			Ports: func() ([]link.Info, error) {
				return []link.Info{{Name: "/dev/ttyUSB0", USB: "0403:6015", Product: "FT231X"}, {Name: "/dev/ttyUSB1"}}, nil
			},
		}
		o.user = &user{app: newApp(r, options), t: t, size: geom.V(minWidth, minHeight)}
		o.next()
		test(t, o)
	})
}

func (o *owner) open(t *testing.T, w hardware.Wiring) (*scenario.Scenario, error) {
	o.asked = w
	s, err := scenario.OnMap("room", room().Map, scenario.Options{Start: room().Start, Customers: []geom.Vec{geom.V(7, 1)}, Wiring: w})
	if err != nil || s.Connect == nil {
		return s, err
	}
	emulation := s.Emulation(nil)
	emulation.InMemory = true
	if o.bench, err = emulate.Start(emulation); err != nil {
		return nil, err
	}
	c := hardware.Config{Wiring: w, Spec: s.Spec, Settings: s.Rig.Build, Opener: o.bench.Open, Closed: o.bench.Close}
	c.Base.Port, c.Lidar.Port = o.bench.Ports()
	s.Connect = func() (robot.Backend, error) { return hardware.Connect(t.Context(), c) }
	return s, nil
}

func (o *owner) wait(d time.Duration) {
	time.Sleep(d)
	o.next()
	o.next()
}

func (o *owner) choose(texts ...string) {
	o.t.Helper()
	for _, text := range texts {
		o.click(o.find(text))
	}
}

func (o *owner) reads(words string) bool {
	for text := range o.texts {
		if strings.Contains(text, words) {
			return true
		}
	}
	return false
}

// moves reports whether a wheel turns at all in the next two seconds.
func (o *owner) moves() (moved bool) {
	for range 40 {
		time.Sleep(50 * time.Millisecond)
		moved = moved || o.bench.State().Wheels != [2]float64{}
	}
	o.wait(0)
	return moved
}

func (o *owner) connectEmulated() {
	o.choose("Sim", "Emulated robot…", "Connect")
	o.wait(3 * time.Second)
}

func TestARealRobotWaitsForStartAndTheStopButtonLatches(t *testing.T) {
	stops := map[string]func(*owner){
		"click":            func(o *owner) { o.choose("STOP") },
		"Esc":              func(o *owner) { o.press(ui.Escape) },
		"Esc, over a menu": func(o *owner) { o.choose("Emulated"); o.press(ui.Escape) },
	}
	withOwner(t, func(t *testing.T, o *owner) {
		if o.connectEmulated(); len(o.views.list) != 1 || o.moves() {
			t.Fatalf("there are %d views, or the robot moved before Start", len(o.views.list))
		}
		for name, stop := range stops {
			if o.choose("Start"); !o.moves() {
				t.Fatalf("%s: the robot did not start", name)
			}
			stop(o)
			o.wait(500 * time.Millisecond)
			if o.press(ui.Space); o.moves() || !o.sees("STOPPED") {
				t.Errorf("%s: the stop did not latch", name)
			}
			if o.choose("Release"); o.moves() {
				t.Errorf("%s: the robot moved on release, with no Start", name)
			}
		}
	})
}

func TestTheWindowShowsLinksAndDisconnects(t *testing.T) {
	withOwner(t, func(t *testing.T, o *owner) {
		o.connectEmulated()
		if o.choose("Traffic"); !o.reads("0 errors") || !o.reads("91 00 00 00 00") {
			t.Errorf("no health or no traffic is shown: %v", o.texts)
		}
		o.bench.Inflict(emulate.Mishap{MuteLidar: true})
		if o.wait(time.Second); !o.sees("in trouble") || !o.reads("no reading") {
			t.Errorf("the silent lidar is not shown: %v", o.texts)
		}
		o.choose("Disconnect")
		if o.wait(3 * time.Second); !o.reads("The robot is disconnected") {
			t.Errorf("the robot is still connected: %v", o.texts)
		}
		o.choose("Emulated", "Simulator")
		if o.wait(time.Second); len(o.views.list) != 2 || o.sees("STOP") || o.runner.Pace().Paused {
			t.Error("the simulator is not running again")
		}
	})
}

func TestPortsAreChosenFromAList(t *testing.T) {
	withOwner(t, func(t *testing.T, o *owner) {
		o.choose("Sim", "Real robot…")
		o.wait(time.Millisecond)
		if o.choose("Connect"); !o.reads("the base’s port") {
			t.Error("a missing port was not pointed out")
		}
		o.choose("Ports", "/dev/ttyUSB1") // The lidar's is the last one drawn.
		o.click(geom.V(o.find("Ports").X, o.find("Base").Y))
		o.choose("/dev/ttyUSB0   FT231X 0403:6015", "Connect")
		if o.asked.Base.String() != "create2:/dev/ttyUSB0" || o.asked.Lidar.String() != "rplidar:/dev/ttyUSB1" {
			t.Errorf("the window asked for %v", o.asked)
		}
	})
}

func TestBoxesAreKeepOutZonesThatHoldForDrivingByHand(t *testing.T) {
	withOwner(t, func(t *testing.T, o *owner) {
		o.connectEmulated()
		o.choose("Keep out")
		o.drag(o.belief(geom.V(2, 0.3)), o.belief(geom.V(3, 2)))
		o.in.Held = []ui.Key{ui.Up}
		o.press(ui.Space)
		o.wait(8 * time.Second)
		if front := o.bench.State().Pose.X + o.scene.Spec.Radius; o.scene.Belief.Phase != pilot.Manual || front < 1.7 || front > 2 {
			t.Errorf("the robot's front got to %.2f, want just short of the zone at 2", front)
		}
		o.rightClick(o.belief(geom.V(2.5, 1)))
		if o.wait(3 * time.Second); o.bench.State().Pose.X < 2.1 {
			t.Error("the zone still holds after it was removed")
		}
	})
}
