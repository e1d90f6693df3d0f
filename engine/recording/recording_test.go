package recording

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"gridrover/engine"
	"gridrover/engine/edit"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/geom"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// shoot records some ticks of a scenario, with a customer added at tick 12. It
// returns the file, the engine, and what was shown at each tick.
func shoot(tb testing.TB, name string, ticks int) (string, *engine.Engine, []*engine.Snapshot) {
	tb.Helper()
	path, e := filepath.Join(tb.TempDir(), "run.grr"), must(engine.New(must(scenario.Open(name, scenario.Options{}))))
	w := must(Create(path))
	var shown []*engine.Snapshot
	for {
		err := w.Add(e)
		if e.Tick() == 12 && err == nil {
			if err = e.Apply(edit.AddCustomer{At: geom.V(3, 4), Name: "Zoë"}); err == nil {
				err = w.Add(e)
			}
		}
		if shown = append(shown, e.Snapshot()); err != nil {
			tb.Fatal(err)
		}
		if e.Tick() == ticks {
			break
		}
		e.Step()
	}
	if err := w.Close(e); err != nil {
		tb.Fatal(err)
	}
	return path, e, shown
}

func checkShown(t *testing.T, got, want *engine.Snapshot) {
	t.Helper()
	a, b := got.Belief, want.Belief
	near := func(p, q geom.Vec) bool { return p.Dist(q) < 2e-3 }
	switch {
	case got.Tick != want.Tick || a.Status != b.Status || !near(a.Pose.Pos(), b.Pose.Pos()) || !near(got.Truth.Robot.Pos(), want.Truth.Robot.Pos()):
		t.Fatalf("tick %d: got %d, %q at %v", want.Tick, got.Tick, a.Status, a.Pose)
	case !reflect.DeepEqual(a.Grid.Map(), b.Grid.Map()) || !reflect.DeepEqual(got.Truth.Map, want.Truth.Map):
		t.Fatalf("tick %d: a map differs", want.Tick)
	case len(a.Particles) != len(b.Particles) || len(a.Path) != len(b.Path) || len(a.Graph.Poses) != len(b.Graph.Poses) ||
		len(a.Customers) != len(b.Customers) || len(a.People) != len(b.People) || len(got.Trails.True) != len(want.Trails.True):
		t.Fatalf("tick %d: a layer differs", want.Tick)
	case !near(geom.V(a.InscribedRadius, a.InflationRadius), geom.V(b.InscribedRadius, b.InflationRadius)),
		!near(geom.V(a.Berth, a.Comfort), geom.V(b.Berth, b.Comfort)): //nolint:staticcheck // Released programs read these.
		t.Fatalf("tick %d: the costmap's radii differ", want.Tick)
	}
	for c := range b.Grid.Bounds().Cells() {
		if math.Abs(a.Grid.Clearance(c)-b.Grid.Clearance(c)) > 1e-3 {
			t.Fatalf("tick %d: the clearance differs at %v", want.Tick, c)
		}
	}
	for i, reading := range want.Scan.Ranges {
		if other := got.Scan.Ranges[i]; other != reading && !(math.Abs(other-reading) <= rangeUnit) {
			t.Fatalf("tick %d: beam %d is %g, not %g", want.Tick, i, other, reading)
		}
	}
}

func TestEveryTickIsShownAsItWasInAnyOrder(t *testing.T) {
	path, _, shown := shoot(t, "office", 230)
	p := must(Open(path, func(warning string) { t.Error(warning) }))
	for _, tick := range []int{0, 1, 2, 229, 12, 13, 11, 100, 99, 101, 230, 199, 0} {
		p.Seek(tick)
		checkShown(t, p.Snapshot(), shown[tick])
	}
	if size := must(os.Stat(path)).Size(); size > 4000*230 {
		t.Errorf("%d bytes a tick", size/230)
	}
}

func TestReplayGivesTheResultsBack(t *testing.T) {
	path, e, _ := shoot(t, "office", 40)
	ticks := 0
	got, belief := must(Open(path, nil)).Replay(func(record.Sample) { ticks++ })
	if want, wantBelief := e.Result(); ticks != 41 || !reflect.DeepEqual(got, want) || !reflect.DeepEqual(belief, wantBelief) {
		t.Errorf("%d ticks, and %+v, not %+v", ticks, got, want)
	}
}

func TestATornFileOpensUpToTheTear(t *testing.T) {
	path, _, shown := shoot(t, "office", 60)
	whole, last := must(os.ReadFile(path)), 0
	for _, share := range []int{50, 70, 99} {
		var warning string
		p := &Player{}
		if err := p.read(bytes.NewReader(whole[:len(whole)*share/100]), func(text string) { warning = text }); err != nil {
			t.Fatal(err)
		}
		summary, _ := p.Replay(func(record.Sample) {})
		if checkShown(t, p.Snapshot(), shown[p.now.tick]); p.now.tick <= last || !strings.Contains(warning, "cut short") || summary.Outcome != record.Stopped || summary.Coverage == 0 {
			t.Errorf("%d %%: up to tick %d, %q, %+v", share, p.now.tick, warning, summary)
		}
		last = p.now.tick
	}
}

func TestAPausedRunReachesTheDisk(t *testing.T) {
	path := filepath.Join(t.TempDir(), "run.grr")
	e, w := must(engine.New(must(scenario.Open("office", scenario.Options{})))), must(Create(path))
	defer w.Close(e)
	if err := w.Add(e); err != nil {
		t.Fatal(err)
	}
	for range 600 {
		if _, err := Open(path, nil); err == nil {
			return
		}
		time.Sleep(50 * time.Millisecond)
	}
	t.Error("the only frame was never written")
}

func TestTheLastBranchIsShown(t *testing.T) {
	path := filepath.Join(t.TempDir(), "run.grr")
	r := engine.Start(must(engine.New(must(scenario.Open("office", scenario.Options{})))), nil, must(Create(path)))
	r.SetPace(engine.Pace{Paused: true, Speed: 1})
	steps := func(n int) {
		for range n {
			r.StepOnce()
		}
	}
	steps(50)
	r.Seek(20)
	r.Apply(edit.RemoveBox{ID: 1})
	steps(5)
	e := r.Stop()
	p := must(Open(path, nil))
	p.Seek(1000)
	if checkShown(t, p.Snapshot(), e.Snapshot()); e.Tick() != 25 || len(p.Snapshot().Truth.Boxes) != 0 || r.RecordingError() != nil {
		t.Errorf("it ends at tick %d, with %v", e.Tick(), r.RecordingError())
	}
	if p.Seek(19); len(p.Snapshot().Truth.Boxes) != 1 {
		t.Error("the box is gone before it was removed")
	}
}

func TestAFreshPilotCanBeFedTheObservations(t *testing.T) {
	path, recorded, _ := shoot(t, "office", 120)
	pose := func(settings ...string) geom.Vec {
		e := must(engine.New(must(must(Open(path, nil)).Rerun(settings))))
		if e.Run(t.Context(), nil); e.Tick() != 120 || len(e.Snapshot().Belief.Customers) != 4 {
			t.Fatalf("%d ticks and %d customers", e.Tick(), len(e.Snapshot().Belief.Customers))
		}
		return e.Sample().Estimate.Pos()
	}
	if same := pose(); same.Dist(recorded.Sample().Estimate.Pos()) > 0.01 {
		t.Errorf("it ends at %v", same)
	}
	if drifted := pose("estimator=odometry"); drifted.Dist(recorded.Sample().Odometry.Pos()) > 1e-4 {
		t.Errorf("by odometry it ends at %v", drifted)
	}
}

func TestARerunOverridesAParameterByEitherName(t *testing.T) {
	names := []string{"tour.spare", "tour.max_unexplored"}
	for _, recorded := range names {
		path, _, _ := shoot(t, "office", 1)
		p := must(Open(path, nil))
		p.orders[1] = []order{{1, string(must(edit.Marshal(edit.Set{Name: recorded, Value: "0.1"})))}}
		all := len(must(p.Rerun(nil)).Events)
		for _, given := range names {
			if left := len(must(p.Rerun([]string{given + "=0"})).Events); left != all-1 {
				t.Errorf("%s leaves %d of the %d events, one of which sets %s", given, left, all, recorded)
			}
		}
	}
}

func TestOnlyARecordingIsReplaced(t *testing.T) {
	path := filepath.Join(t.TempDir(), "notes.txt")
	if err := os.WriteFile(path, []byte("mine"), 0o644); err != nil {
		t.Fatal(err)
	}
	if _, err := Create(path); err == nil || string(must(os.ReadFile(path))) != "mine" {
		t.Errorf("got %v", err)
	}
}

func TestAnEarlierRecordingOutlivesAFailedOne(t *testing.T) {
	path, e, _ := shoot(t, "office", 2)
	before, aside := must(os.ReadFile(path)), strings.Replace(path, ".grr", ".earlier.grr", 1)
	w := must(Create(path))
	_ = w.file.Close() // Writing now fails, as on a full disk.
	if err := w.Close(e); err == nil || !strings.Contains(err.Error(), aside) || !bytes.Equal(must(os.ReadFile(aside)), before) {
		t.Fatalf("the earlier recording is not kept and named: %v", err)
	}
	if err := must(Create(path)).Close(e); err != nil {
		t.Fatal(err)
	}
	if left := must(os.ReadDir(filepath.Dir(path))); len(left) != 2 || !bytes.Equal(must(os.ReadFile(aside)), before) {
		t.Errorf("a recording that succeeds leaves %v", left)
	}
}

// FuzzFrames packs its input, so that the fuzzer works on the text and not on checksums.
func FuzzFrames(f *testing.F) {
	f.Add([]byte("robot {\"Radius\":0.2}\ngrid {\"Resolution\":0.05,\"Bounds\":{\"Max\":{\"X\":9,\"Y\":9}},\"Patches\":[1,1,100,3,3]}\n" +
		"scan {\"Step\":0.1,\"MaxRange\":8,\"Steps\":[5,-6]}\nkeyframes {\"Add\":[{}]}\ntick 0\nedges {\"Add\":[{}]}\nkeyframes {\"Keep\":1}\ntick 1\n" +
		"walls {\"Width\":2,\"Height\":1,\"Resolution\":1,\"Cells\":\"AAA=\"}\ntruth {}\ntick 1\n"))
	const least = "robot {\"Radius\":0.2}\ngrid {\"Resolution\":0.05}\nwalls {\"Width\":2,\"Height\":1,\"Resolution\":1,\"Cells\":\"AAA=\"}\n"
	blocks, _, _ := readBlocks(bytes.NewReader(must(os.ReadFile("testdata/v1-exploring.grr"))))
	for line := range bytes.Lines(must(unpack(blocks[0]))) {
		if len(line) < 1500 {
			f.Add([]byte(least + string(line) + "tick 0\n"))
		}
	}
	f.Fuzz(func(_ *testing.T, text []byte) {
		p := &Player{}
		if p.read(bytes.NewReader(append([]byte(magic+"1\n"), pack(text)...)), nil) == nil {
			for p.Snapshot(); p.Step(); {
				p.Snapshot()
			}
			p.Seek(0)
			p.Replay(func(record.Sample) {})
			_, _ = p.Rerun(nil)
		}
	})
}

// BenchmarkRecording reports the size of a tick, in the built-in scenario with the most people.
func BenchmarkRecording(b *testing.B) {
	const ticks = 500
	for b.Loop() {
		path, _, _ := shoot(b, "plaza", ticks)
		b.ReportMetric(float64(must(os.Stat(path)).Size())/ticks, "B/tick")
	}
}
