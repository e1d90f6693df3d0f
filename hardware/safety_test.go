package hardware_test

import (
	"math"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"gridrover/engine"
	"gridrover/engine/edit"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/hardware"
	"gridrover/hardware/emulate"
	"gridrover/hardware/link"
	"gridrover/internal/failsafe"
	"gridrover/robot"
)

const stopTime = 500 * time.Millisecond

var flatOut = robot.Command{Speed: 9}

// forEachBase runs a test on a rig of each kind of base.
func forEachBase(t *testing.T, test func(*testing.T, *rig)) {
	for _, base := range hardware.Bases.Names() {
		t.Run(base, func(t *testing.T) {
			t.Parallel()
			synctest.Test(t, func(t *testing.T) {
				test(t, newRig(t, setup{base: base, lidar: "rplidar", set: []string{"lidar.scan=standard"}}))
			})
		})
	}
}

// underway returns a runner whose robot has got up to its top speed.
func (r *rig) underway() *engine.Runner {
	r.t.Helper()
	runner := engine.Start(r.engine(), nil, nil)
	r.t.Cleanup(func() { _ = runner.Stop().Close() })
	r.staysAtRest(time.Second / 2)
	runner.Apply(edit.Drive{Command: flatOut})
	runner.SetPace(engine.Pace{Speed: 8})
	time.Sleep(1530 * time.Millisecond)
	if top := r.scenario.Spec.MaxSpeed; top > 0.25 || math.Abs(r.pace()-top) > 0.1*top {
		r.t.Fatalf("the robot goes at %g m/s, want its top speed of %g, within the cap", r.pace(), top)
	}
	return runner
}

func panicSomewhere() {
	defer func() { _ = recover() }() // In the program, this is where it would die.
	defer failsafe.OnPanic()
	panic("a bug")
}

func TestEveryCauseStopsEveryBase(t *testing.T) {
	for name, c := range map[string]struct {
		cause func(*rig, *engine.Runner)
		// hidden is how long the cause takes to become detectable.
		hidden time.Duration
	}{
		"pause":       {cause: func(_ *rig, runner *engine.Runner) { runner.SetPace(engine.Pace{Paused: true, Speed: 1}) }},
		"stop button": {cause: func(_ *rig, runner *engine.Runner) { runner.Body().Latch(true) }},
		"disconnect":  {cause: func(_ *rig, runner *engine.Runner) { runner.Disconnect() }},
		"backend switch": {cause: func(r *rig, runner *engine.Runner) {
			simulated, _ := scenario.OnMap("flat", r.scenario.Map, scenario.Options{})
			runner.Load(simulated)
			runner.SetPace(engine.Pace{Speed: 0.25})
		}},
		"window closed": {cause: func(_ *rig, runner *engine.Runner) { runner.Stop() }},
		"signal":        {cause: func(r *rig, _ *engine.Runner) { r.cancel() }},
		"stale lidar":   {func(r *rig, _ *engine.Runner) { r.Inflict(emulate.Mishap{MuteLidar: true}) }, stopTime},
		"stale base":    {func(r *rig, _ *engine.Runner) { r.Inflict(emulate.Mishap{MuteBase: true}) }, stopTime},
	} {
		t.Run(name, func(t *testing.T) {
			forEachBase(t, func(_ *testing.T, r *rig) {
				go c.cause(r, r.underway())
				time.Sleep(c.hidden + stopTime)
				r.staysAtRest(time.Second)
			})
		})
	}
}

// A panic stops every robot in the process, so these cannot run beside other tests.
func TestAPanicStopsEveryBase(t *testing.T) {
	for _, base := range hardware.Bases.Names() {
		synctest.Test(t, func(t *testing.T) {
			r := newRig(t, setup{base: base, lidar: "rplidar"})
			r.underway()
			go panicSomewhere()
			time.Sleep(stopTime)
			r.staysAtRest(time.Second)
		})
	}
}

func TestAStalledPilotStopsEveryBase(t *testing.T) {
	forEachBase(t, func(t *testing.T, r *rig) {
		if r.follow(r.connect(), flatOut, 12); r.pace() < 0.05 {
			t.Fatal("the robot is not moving")
		}
		// The stall shows once the next command is a quarter of a second late.
		time.Sleep(250*time.Millisecond + stopTime)
		r.staysAtRest(time.Second)
	})
}

func TestACliffOrAWheelDropStopsTheRobotUntilTheUserGoesOn(t *testing.T) {
	for words, mishap := range map[string]emulate.Mishap{"cliff": {Cliff: true}, "wheel has dropped": {WheelDrop: true}} {
		synctest.Test(t, func(t *testing.T) {
			r := newRig(t, setup{base: "create2", lidar: "rplidar"})
			runner := r.underway()
			// Turning on the spot, the robot itself would not stop for a cliff.
			runner.Apply(edit.Drive{Command: robot.Command{Turn: 1}})
			time.Sleep(time.Second)
			r.Inflict(mishap)
			time.Sleep(stopTime)
			runner.SetPace(engine.Pace{Speed: 1})
			r.staysAtRest(time.Second)
			r.Inflict(emulate.Mishap{})
			r.staysAtRest(time.Second)
			if notices := runner.Snapshot().Notices; len(notices) != 2 || !strings.Contains(notices[0].Text, words) {
				t.Errorf("the notices are %v", notices)
			}
			runner.SetPace(engine.Pace{Speed: 1})
			if time.Sleep(time.Second); r.pace() == 0 {
				t.Error("the robot does not go on")
			}
		})
	}
}

func TestABumpStopsTheRobotAndLetsItOnlyBackAway(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t, setup{base: "create2", lidar: "ld06"})
		body := r.connect()
		r.follow(body, flatOut, 10)
		r.Inflict(emulate.Mishap{Bump: true})
		if o := r.follow(body, robot.Command{Speed: 9, Turn: 1}, 5); !o.Bump || r.pace() != 0 {
			t.Errorf("0.5 s after a bump the wheels go at %g m/s, and the pilot hears of it: %v", r.pace(), o.Bump)
		}
		if r.follow(body, flatOut, 10); r.pace() != 0 {
			t.Error("the robot pushes on")
		}
		if r.follow(body, robot.Command{Speed: -0.1}, 5); r.State().Wheels[0] > -0.09 {
			t.Error("the robot cannot back away")
		}
	})
}

func TestAfterAnUnpluggingTheWindowKeepsTheMapAndWaits(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t, setup{base: "arduino", lidar: "ld06", faults: emulate.Faults{Unplug: "base", UnplugAt: 5 * time.Second, UnplugFor: 3 * time.Second}})
		runner := r.underway()
		time.Sleep(4 * time.Second)
		r.staysAtRest(5 * time.Second)
		before := runner.Snapshot()
		if status := runner.Body().Status(); status.Trouble != "" || !runner.Pace().Paused {
			t.Fatalf("it has not reconnected and paused: %q", status.Trouble)
		}
		runner.Apply(edit.Drive{})
		runner.SetPace(engine.Pace{Speed: 1})
		time.Sleep(time.Second)
		// The board drove on for its watchdog's two seconds, and then lost its counts.
		after := runner.Snapshot()
		if unseen, miss := r.State().Pose.X-before.Odometry.X, after.Odometry.Pos().Dist(r.State().Pose.Pos()); unseen < 0.4 || miss > 0.05 {
			t.Errorf("the robot went %.2f m unseen, and its odometry is now %.2f m off", unseen, miss)
		}
		if after.Tick <= before.Tick || after.Scenario != before.Scenario {
			t.Error("the run did not go on from where it was")
		}
	})
}

// flippingPort turns one Drive Direct of a Create 2 into Baud.
type flippingPort struct {
	link.Port
	at *time.Time
}

func (p flippingPort) Write(b []byte) error {
	if b[0] == 0x91 && time.Now().After(*p.at) {
		b, *p.at = []byte{0x81, 0, 0, 0, 0}, p.at.Add(time.Hour)
	}
	return p.Port.Write(b)
}

func TestACreate2IsBroughtBackFromAGarbledBaudRate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r, at := newRig(t, setup{base: "create2", lidar: "ld06"}), time.Now().Add(3*time.Second)
		r.config.Opener = func(name string, m link.Mode) (link.Port, error) {
			port, err := r.Open(name, m)
			return flippingPort{port, &at}, err
		}
		runner := r.underway()
		time.Sleep(5 * time.Second)
		r.staysAtRest(time.Second)
		if status := runner.Body().Status(); !strings.Contains(status.Held, "no reading") || status.Trouble != "" {
			t.Errorf("it is held because %q, and its trouble is %q", status.Held, status.Trouble)
		}
	})
}

func TestARunWithNoWindowGivesUpOnADeviceThatStaysAway(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t, setup{base: "create2", lidar: "ld06", faults: emulate.Faults{Unplug: "lidar", UnplugAt: 3 * time.Second, UnplugFor: time.Hour}})
		e, start := r.engine(), time.Now()
		e.Run(r.ctx, nil)
		if outcome, reason := e.Outcome(); outcome != record.Fault || !strings.Contains(reason, link.ErrUnplugged.Error()) || time.Since(start) > 19*time.Second {
			t.Errorf("after %v the outcome is %s: %s", time.Since(start), outcome, reason)
		}
		r.staysAtRest(time.Second)
	})
}
