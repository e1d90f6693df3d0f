package locate_test

import (
	"reflect"
	"testing"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
	"gridrover/mapping"
	"gridrover/mapping/locate"
	"gridrover/robot"
	"gridrover/sim"
)

// rover drives in circles on a known map, with poor wheels.
type rover struct {
	*rig.Rig
	*locate.Locator
	settings locate.Settings
	odometry geom.Pose
}

func newRover(t *testing.T, estimator string, m *mapping.Map, start geom.Pose, movers ...sim.MoverSpec) *rover {
	t.Helper()
	r := &rover{odometry: start, Rig: rig.New(t, m, start, func(c *sim.Config) { c.Spec.WheelError, c.Spec.Slip, c.Movers = 0.03, 0.1, movers })}
	r.settings.Params(r.Spec()).Reset()
	var err error
	if r.Locator, err = locate.NewLocator(estimator, locate.Start{Pose: start, Seed: 1}); err != nil {
		t.Fatal(err)
	}
	if err := r.Grid.Adopt(m); err != nil {
		t.Fatal(err)
	}
	return r
}

func (r *rover) step() locate.Step {
	_ = r.Drive(robot.Command{Speed: 0.3, Turn: 0.6})
	o, _ := r.Observe()
	motion := r.odometry.Between(o.Odometry)
	r.odometry = o.Odometry
	return locate.Step{Motion: motion, Sweep: mapping.NewSweep(o.Scan, rig.Resolution), Grid: r.Grid, Settings: r.settings}
}

// circle drives for some ticks. It returns the last fix, how many were lost, and
// the worst error of the others.
func (r *rover) circle(ticks int) (fix locate.Fix, lost int, worst float64) {
	for range ticks {
		if fix = r.Update(r.step()); fix.Lost {
			lost++
		} else {
			worst = max(worst, fix.Pose.Pos().Dist(r.Pose().Pos()))
		}
	}
	return fix, lost, worst
}

func flat() *mapping.Map {
	return testkit.Room(9, 6, testkit.Wall(4, 0, 4.2, 4), testkit.Wall(0, 4.5, 1.5, 6), testkit.Wall(7.5, 0, 9, 0.8))
}

func TestOnlyDeadReckoningDrifts(t *testing.T) {
	for _, name := range locate.Estimators.Names() {
		_, lost, worst := newRover(t, name, flat(), geom.P(2, 1.5, 0)).circle(200)
		if blind := name == locate.DeadReckoning; lost > 0 || blind && worst < 0.1 || !blind && worst > 0.04 {
			t.Errorf("%s: up to %.3f m out, and lost for %d ticks", name, worst, lost)
		}
	}
}

func TestAKidnappedRobotIsNeverSureOfAWrongPlace(t *testing.T) {
	r := newRover(t, "graph", flat(), geom.P(2, 1.5, 0))
	r.circle(10)
	if err := r.Kidnap(geom.P(6.5, 3, 2)); err != nil {
		t.Fatal(err)
	}
	if fix, lost, worst := r.circle(100); fix.Lost || lost == 0 || worst > 0.1 {
		t.Errorf("lost for %d of 100 ticks, and otherwise up to %.2f m out", lost, worst)
	}
}

func TestInASymmetricRoomBothPlacesStayHypotheses(t *testing.T) {
	r := newRover(t, "particles", testkit.Room(7, 4), geom.P(2, 1, 0))
	r.Forget()
	if fix, lost, _ := r.circle(120); lost != 120 || fix.Hypotheses != 2 {
		t.Errorf("lost for %d of 120 ticks, with %d hypotheses; want all, with 2", lost, fix.Hypotheses)
	}
}

func TestBystandersRaiseNoAlarm(t *testing.T) {
	crowd := sim.MoverSpec{Kind: sim.Crowd, Count: 10, Radius: 0.2, Circle: sim.Circle{Centre: geom.V(2, 2), Radius: 1.3}}
	if _, lost, worst := newRover(t, "graph", flat(), geom.P(2, 1.5, 0), crowd).circle(100); lost > 0 || worst > 0.1 {
		t.Errorf("lost for %d ticks, and up to %.2f m out", lost, worst)
	}
}

func TestACloneOfALostLocatorGoesOnAlike(t *testing.T) {
	r := newRover(t, "graph", flat(), geom.P(2, 1.5, 0))
	r.Forget()
	r.circle(5)
	clone := r.Clone()
	var fix locate.Fix
	for i := range 60 {
		step := r.step()
		if fix = r.Update(step); fix != clone.Update(step) || !reflect.DeepEqual(r.Show(), clone.Show()) {
			t.Fatalf("the two differ at step %d", i)
		}
	}
	if fix.Lost {
		t.Error("the robot is still lost")
	}
}

func TestAssumingNoKidnappingEqualsAThresholdOutOfReach(t *testing.T) {
	for _, growing := range []bool{false, true} {
		r := newRover(t, "graph", flat(), geom.P(2, 1.5, 0))
		r.Forget()
		other := r.Clone()
		for i := range 150 {
			if i == 130 {
				if err := r.Kidnap(geom.P(6.5, 3, 2)); err != nil {
					t.Fatal(err)
				}
			}
			step := r.step()
			step.Growing = growing
			assumed, unreachable := step, step
			assumed.AssumeNoKidnapping = true
			unreachable.Settings.Alarm = 2
			if got, want := r.Update(assumed), other.Update(unreachable); got != want || i >= 130 && got.Lost {
				t.Fatalf("growing %t, step %d: got %+v, want %+v and not lost", growing, i, got, want)
			}
		}
	}
}

// loopCloser stands for another module's estimator. It blames every conflict on drift.
type loopCloser struct{ locate.Estimator }

func (loopCloser) Keyframes() []geom.Pose { return []geom.Pose{{X: 1}} }

func (loopCloser) LoopCandidates() []locate.LoopCandidate {
	return []locate.LoopCandidate{{PathLength: 7}}
}

func (loopCloser) LoopStatus() (bool, float64) { return true, 12 }

func (loopCloser) FitsRecentScans(locate.Step) bool { return true }

func TestARegisteredEstimatorCanCloseLoops(t *testing.T) {
	builtIn := locate.Estimators
	t.Cleanup(func() { locate.Estimators = builtIn })
	newParticles, err := builtIn.Find("estimator", "particles")
	if err != nil {
		t.Fatal(err)
	}
	locate.Estimators.Register("closer", func(s locate.Start) locate.Estimator { return loopCloser{newParticles(s)} })
	for _, name := range []string{"particles", "closer"} {
		r := newRover(t, name, flat(), geom.P(2, 1.5, 0))
		fix, _, _ := r.circle(10)
		closes := name == "closer"
		if fix.Redrawing != closes || (fix.Loop == 12) != closes || (len(r.Drawn()) == 1) != closes || (len(r.LoopCandidates()) == 1) != closes {
			t.Errorf("%s: got %+v, keyframes %v and candidates %v", name, fix, r.Drawn(), r.LoopCandidates())
		}
		if err := r.Kidnap(geom.P(6.5, 3, 2)); err != nil {
			t.Fatal(err)
		}
		step := r.step()
		step.Growing = true
		if lost := r.Update(step).Lost; lost == closes {
			t.Errorf("%s: after a sudden conflict with a growing map, lost is %t", name, lost)
		}
	}
}
