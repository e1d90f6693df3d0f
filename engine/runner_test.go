package engine_test

import (
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"gridrover/engine"
	"gridrover/engine/edit"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
	"gridrover/robot/pilot"
	"gridrover/sim"
)

// These tests run on the make-believe clock of package synctest, which moves only
// when every goroutine waits, so the speed of the machine has no say in them.

// sampleLog is a Recorder that keeps the samples.
type sampleLog struct{ samples []record.Sample }

func (r *sampleLog) Restart()            { r.samples = nil }
func (r *sampleLog) Add(s record.Sample) { r.samples = append(r.samples, s) }

// runnerScenario is a delivery that takes far longer than any of these tests.
func runnerScenario(name string) *scenario.Scenario {
	s := &scenario.Scenario{
		Name: name, Map: testkit.Room(12, 4, testkit.Wall(4, 0, 4.1, 2.5)), Seed: 1, Mission: pilot.Deliver, TimeLimit: 3600, Speed: 1,
		Spec: rig.Courier(), Start: new(geom.P(1, 1, 0)), Movers: []sim.MoverSpec{sim.Walkers(2)}, Customers: []edit.AddCustomer{{At: geom.V(11, 1)}},
	}
	s.Settings.Params(s.Spec).Reset()
	return s
}

func runnerEngine(t *testing.T, s *scenario.Scenario) *engine.Engine {
	t.Helper()
	e, err := engine.New(s)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// withRunner starts a runner on the make-believe clock, and stops it after the test.
func withRunner(t *testing.T, s *scenario.Scenario, test func(*testing.T, *engine.Runner, *sampleLog)) {
	synctest.Test(t, func(t *testing.T) {
		var recorded sampleLog
		r := engine.Start(runnerEngine(t, s), &recorded, nil)
		defer r.Stop()
		test(t, r, &recorded)
	})
}

// snapshotAfter lets some time pass, and returns the snapshot once the runner has caught up.
func snapshotAfter(r *engine.Runner, d time.Duration) *engine.Snapshot {
	time.Sleep(d)
	synctest.Wait()
	return r.Snapshot()
}

func wantNotice(t *testing.T, s *engine.Snapshot, words string) {
	t.Helper()
	if len(s.Notices) != 1 || !strings.Contains(s.Notices[0].Text, words) {
		t.Errorf("the notices are %+v, want one that says %q", s.Notices, words)
	}
}

func TestRunnerKeepsItsPace(t *testing.T) {
	s := runnerScenario("hall")
	s.Speed = 2
	withRunner(t, s, func(t *testing.T, r *engine.Runner, _ *sampleLog) {
		if got := snapshotAfter(r, time.Second).Tick; got != 20 {
			t.Errorf("a second at the scenario's speed of 2 gives %d ticks, want 20", got)
		}
		r.SetPace(engine.Pace{Speed: 0.25})
		if got := snapshotAfter(r, 2*time.Second).Tick - 20; got != 5 {
			t.Errorf("two seconds at a quarter speed give %d ticks, want 5", got)
		}
	})
}

func TestRunnerStandsStillWhilePausedAndDoesNotCatchUp(t *testing.T) {
	withRunner(t, runnerScenario("hall"), func(t *testing.T, r *engine.Runner, _ *sampleLog) {
		r.SetPace(engine.Pace{Paused: true, Speed: 1})
		paused := snapshotAfter(r, 0)
		if later := snapshotAfter(r, time.Hour); later != paused || later.Tick != 0 {
			t.Errorf("an hour's pause gives a new snapshot, at tick %d", later.Tick)
		}
		r.SetPace(engine.Pace{Speed: 1})
		if got := snapshotAfter(r, time.Second).Tick; got != 10 {
			t.Errorf("a second after the pause, the tick is %d, want 10", got)
		}
	})
}

func TestRunnerStepsOnce(t *testing.T) {
	withRunner(t, runnerScenario("hall"), func(t *testing.T, r *engine.Runner, recorded *sampleLog) {
		for range 3 {
			r.StepOnce()
		}
		if got := snapshotAfter(r, time.Hour).Tick; got != 3 || len(recorded.samples) != 4 || r.Pace() != (engine.Pace{Paused: true, Speed: 1}) {
			t.Errorf("three steps lead to tick %d, with %d samples, at pace %+v", got, len(recorded.samples), r.Pace())
		}
	})
}

func TestRunnerAppliesEditsInOrderEvenWhilePaused(t *testing.T) {
	withRunner(t, runnerScenario("hall"), func(t *testing.T, r *engine.Runner, _ *sampleLog) {
		r.SetPace(engine.Pace{Paused: true, Speed: 1})
		before := snapshotAfter(r, 0)
		r.Apply(edit.RemoveBox{ID: 1})
		r.Apply(edit.AddBox{At: geom.V(3, 3), Size: geom.V(0.5, 0.5)})
		r.Apply(edit.MoveBox{ID: 1, To: geom.V(6, 3)})
		after := snapshotAfter(r, 0)
		if boxes := after.Truth.Boxes; len(boxes) != 1 || boxes[0].At != geom.V(6, 3) || after.Tick != 0 || len(before.Truth.Boxes) != 0 {
			t.Errorf("the boxes went from %v to %v, at tick %d", before.Truth.Boxes, boxes, after.Tick)
		}
		wantNotice(t, after, "no box 1")
	})
}

func TestRunnerLoadsAnotherScenario(t *testing.T) {
	withRunner(t, runnerScenario("first"), func(t *testing.T, r *engine.Runner, recorded *sampleLog) {
		snapshotAfter(r, time.Second)
		r.Load(runnerScenario("second"))
		if s := snapshotAfter(r, time.Second/2); s.Scenario.Name != "second" || s.Tick != 5 || len(recorded.samples) != 6 {
			t.Errorf("it runs %s at tick %d, with %d samples", s.Scenario.Name, s.Tick, len(recorded.samples))
		}
	})
}

func TestRunnerGoesOnIfAScenarioCannotStart(t *testing.T) {
	withRunner(t, runnerScenario("first"), func(t *testing.T, r *engine.Runner, recorded *sampleLog) {
		snapshotAfter(r, time.Second)
		broken := runnerScenario("broken")
		broken.Start = new(geom.P(-1, -1, 0))
		r.Load(broken)
		s := snapshotAfter(r, time.Second/2)
		if s.Scenario.Name != "first" || s.Tick != 15 || len(recorded.samples) != 16 {
			t.Errorf("it runs %s at tick %d, with %d samples", s.Scenario.Name, s.Tick, len(recorded.samples))
		}
		wantNotice(t, s, "broken")
	})
}

func TestRunnerPausesOnceAtTheTimeLimit(t *testing.T) {
	s := runnerScenario("hall")
	s.TimeLimit, s.Speed = 2, engine.FlatOut
	withRunner(t, s, func(t *testing.T, r *engine.Runner, _ *sampleLog) {
		if got := snapshotAfter(r, 0).Tick; got != 20 || !r.Pace().Paused {
			t.Errorf("flat out, it comes to tick %d at pace %+v", got, r.Pace())
		}
		r.SetPace(engine.Pace{Speed: 1})
		later := snapshotAfter(r, time.Second)
		if later.Tick != 30 {
			t.Errorf("a second after it is resumed, the tick is %d, want 30", later.Tick)
		}
		wantNotice(t, later, "time limit")
	})
}

func TestRunnerStopsAfterTheRequestsMadeSoFar(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		e := runnerEngine(t, runnerScenario("hall"))
		r := engine.Start(e, nil, nil)
		r.StepOnce()
		r.Apply(edit.RemoveMover{ID: 1})
		if r.Stop() != e {
			t.Fatal("Stop returns another engine")
		}
		r.StepOnce()
		if s := r.Stop().Snapshot(); s.Tick != 1 || len(s.Truth.Movers) != 1 {
			t.Errorf("it stopped at tick %d with %d movers, want 1 and 1", s.Tick, len(s.Truth.Movers))
		}
	})
}

// Under the race detector, this also shows that the run never writes to what a snapshot shares.
func TestRunnerIsUndisturbedByItsWatchers(t *testing.T) {
	const ticks = 60
	s := runnerScenario("hall")
	s.TimeLimit = ticks / 10

	// The same run with nobody watching.
	alone := runnerEngine(t, s)
	samples, snapshots := []record.Sample{alone.Sample()}, []*engine.Snapshot{alone.Snapshot()}
	alone.Run(t.Context(), func() { samples, snapshots = append(samples, alone.Sample()), append(snapshots, alone.Snapshot()) })

	withRunner(t, s, func(t *testing.T, r *engine.Runner, recorded *sampleLog) {
		var watchers sync.WaitGroup
		for _, speed := range []float64{1, 2, 4} {
			watchers.Go(func() {
				for last := 0; last < ticks; time.Sleep(100 * time.Millisecond) {
					got := r.Snapshot()
					if got.Tick < last || !sameView(got, snapshots[got.Tick]) {
						t.Errorf("the snapshot of tick %d, after that of tick %d, is not that of a run alone", got.Tick, last)
						return
					}
					if last = got.Tick; last < ticks/2 {
						r.SetPace(engine.Pace{Speed: speed})
					}
				}
			})
		}
		watchers.Wait()
		if r.Stop(); !reflect.DeepEqual(recorded.samples, samples) {
			t.Error("the samples are not those of a run alone")
		}
	})
}

// sameView reads all that a window would draw.
func sameView(a, b *engine.Snapshot) bool {
	beliefA, beliefB := a.Belief, b.Belief
	beliefA.Grid, beliefB.Grid = nil, nil
	return reflect.DeepEqual(a.Truth, b.Truth) && reflect.DeepEqual(a.Scan, b.Scan) && reflect.DeepEqual(a.Trails, b.Trails) &&
		reflect.DeepEqual(beliefA, beliefB) && slices.Equal(a.Belief.Grid.Map().Cells, b.Belief.Grid.Map().Cells)
}

func (r *sampleLog) Rewind(time float64) {
	r.samples = slices.DeleteFunc(r.samples, func(s record.Sample) bool { return s.Time > time+1e-3 })
}

func TestRunnerStopsRightAtACaptionThatPauses(t *testing.T) {
	s := runnerScenario("lesson")
	s.Speed, s.Captions = 50, []scenario.Caption{{Time: 1, Text: "Go on"}, {Time: 2, Text: "Wait", Pause: true}}
	withRunner(t, s, func(t *testing.T, r *engine.Runner, _ *sampleLog) {
		if got := snapshotAfter(r, time.Second); got.Tick != 20 || got.History.Last != 20 {
			t.Errorf("it shows tick %d of %d, want 20 of 20", got.Tick, got.History.Last)
		}
		r.SetPace(engine.Pace{Speed: 1})
		if got := snapshotAfter(r, time.Second); got.Tick < 25 {
			t.Errorf("it went on only to tick %d", got.Tick)
		}
	})
}

func TestRunnerWaitsAtACaptionThatPausesAtTheStart(t *testing.T) {
	s := runnerScenario("lesson")
	s.Captions = []scenario.Caption{{Text: "Wait", Pause: true}}
	withRunner(t, s, func(t *testing.T, r *engine.Runner, _ *sampleLog) {
		if got := snapshotAfter(r, time.Second); got.History.Last != 0 {
			t.Errorf("it ran on to tick %d", got.History.Last)
		}
	})
}

func TestThePastPlaysOnWhileTheRunWaitsAtACaption(t *testing.T) {
	s := runnerScenario("lesson")
	s.Speed, s.Captions = 50, []scenario.Caption{{Time: 2, Text: "Wait", Pause: true}}
	withRunner(t, s, func(t *testing.T, r *engine.Runner, _ *sampleLog) {
		snapshotAfter(r, time.Second)
		r.Seek(0)
		snapshotAfter(r, time.Second)
		r.SetPace(engine.Pace{Speed: 1})
		if got := snapshotAfter(r, time.Second); got.Tick < 9 {
			t.Errorf("it went on only to tick %d", got.Tick)
		}
	})
}

func TestPlayingThePastStopsAtACaptionAgain(t *testing.T) {
	s := runnerScenario("lesson")
	s.Speed, s.Captions = 50, []scenario.Caption{{Time: 1, Text: "Wait", Pause: true}, {Time: 3, Text: "Wait again", Pause: true}}
	withRunner(t, s, func(t *testing.T, r *engine.Runner, _ *sampleLog) {
		playsTo := func(want int) {
			t.Helper()
			r.SetPace(engine.Pace{Speed: 50})
			if got := snapshotAfter(r, time.Second).Tick; got != want || !r.Pace().Paused {
				t.Fatalf("it came to tick %d at pace %+v, want a pause at %d", got, r.Pace(), want)
			}
		}
		snapshotAfter(r, time.Second)
		playsTo(30)
		r.Seek(0)
		snapshotAfter(r, 0)
		playsTo(10)
		playsTo(30)
	})
}

// endless is a Playback that never ends.
type endless struct{ *engine.Timeline }

func (e endless) Step() bool { e.Timeline.Step(); return true }

func TestAPlaybackStopsAtItsOwnCaptions(t *testing.T) {
	s := runnerScenario("lesson")
	s.Speed, s.Captions = 50, []scenario.Caption{{Time: 1, Text: "Wait", Pause: true}}
	withRunner(t, runnerScenario("hall"), func(t *testing.T, r *engine.Runner, _ *sampleLog) {
		r.Play(endless{engine.NewTimeline(runnerEngine(t, s))})
		if got := snapshotAfter(r, time.Second); got.Tick != 10 || !got.History.Playback {
			t.Errorf("it came to tick %d, and Playback is %v", got.Tick, got.History.Playback)
		}
	})
}

func TestLoadAndStartEndsAPauseButNotThatOfACaption(t *testing.T) {
	plain, lesson := runnerScenario("plain"), runnerScenario("lesson")
	plain.Speed, lesson.Captions = 2, []scenario.Caption{{Text: "Wait", Pause: true}}
	withRunner(t, runnerScenario("hall"), func(t *testing.T, r *engine.Runner, _ *sampleLog) {
		r.LoadAndStart(lesson)
		if got := snapshotAfter(r, time.Second); got.Scenario != lesson || got.Tick != 0 {
			t.Errorf("%s came to tick %d, want the lesson at 0", got.Scenario.Name, got.Tick)
		}
		r.LoadAndStart(plain)
		if got := snapshotAfter(r, time.Second); got.Scenario != plain || got.Tick != 20 {
			t.Errorf("%s came to tick %d, want the plain run at 20", got.Scenario.Name, got.Tick)
		}
	})
}
