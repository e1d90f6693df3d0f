package game

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gridrover/engine"
	"gridrover/engine/edit"
	"gridrover/engine/recording"
	"gridrover/engine/scenario"
	"gridrover/engine/stepper"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/mapping/frontier"
	"gridrover/mapping/track"
	"gridrover/planning/control"
	"gridrover/render"
	"gridrover/render/paint"
	"gridrover/robot/pilot"
)

// settled is a paused runner that has done all that it was asked by the time that it is looked at.
type settled struct {
	*engine.Runner
	// pauseOn is what it was last asked to pause on.
	pauseOn []pilot.Kind
}

func (r *settled) PauseOn(kinds ...pilot.Kind) {
	r.pauseOn = kinds
	r.Runner.PauseOn(kinds...)
}

func (r *settled) Snapshot() *engine.Snapshot {
	// The runner publishes the effects of one request before it takes up a later one.
	for range 2 {
		done := make(chan struct{})
		r.Revisit(func(*engine.Timeline) { close(done) })
		<-done
	}
	return r.Runner.Snapshot()
}

// withPast runs a test on a real runner, paused at a tick.
func withPast(t *testing.T, s *scenario.Scenario, ticks int, test func(*testing.T, *user, *settled)) {
	e, err := engine.New(s)
	if err != nil {
		t.Fatal(err)
	}
	r := &settled{Runner: engine.StartPaused(e, nil, nil)}
	t.Cleanup(func() { _ = r.Stop().Close() })
	for range ticks {
		r.StepOnce()
	}
	u := &user{app: newApp(r, Options{}), t: t, size: geom.V(minWidth, minHeight)}
	u.folder = t.TempDir()
	u.next()
	test(t, u, r)
}

// starting returns a text on show that begins with a prefix.
func (u *user) starting(prefix string) string {
	u.t.Helper()
	for text := range u.texts {
		if strings.HasPrefix(text, prefix) {
			return text
		}
	}
	u.t.Fatalf("nothing on show begins with %q", prefix)
	return ""
}

// timelineAt returns the point at a share of the timeline, in a window of the minimum size.
func (u *user) timelineAt(share float64) geom.Vec {
	const left, margin = 106, 28
	right := u.texts["Back to now"].Min.X - margin
	return geom.V(left+share*(right-left), u.size.Y-statusHeight-11)
}

func (u *user) isAt(tick, last int) {
	u.t.Helper()
	if s := u.scene; s.Tick != tick || s.History.Last != last {
		u.t.Fatalf("the window shows tick %d of %d, want %d of %d", s.Tick, s.History.Last, tick, last)
	}
}

func TestTimelineRewindsAndBranches(t *testing.T) {
	withPast(t, room(), 60, func(t *testing.T, u *user, _ *settled) {
		u.starting("Now.")
		u.drag(u.timelineAt(0.9), u.timelineAt(0.5))
		u.isAt(30, 60)
		u.starting("In the past, 3.0 s ago. An edit here starts a new branch")
		u.press(",", ",", ",")
		u.isAt(27, 60)
		u.press(".")
		u.isAt(28, 60)
		u.click(u.find("Back to now"))
		u.isAt(60, 60)
		u.drag(u.timelineAt(0.5), geom.V(0, 0))
		u.press(",")
		u.isAt(0, 60)

		u.click(u.timelineAt(0.25))
		u.click(u.truth(floorAt))
		u.isAt(15, 15)
		if len(u.scene.History.Former) == 0 || len(u.scene.Belief.Customers) != 2 {
			t.Errorf("the branch has a former trail of %d points, and customers %v", len(u.scene.History.Former), u.scene.Belief.Customers)
		}
	})
}

func TestGoingBackShowsWhatWasShownThen(t *testing.T) {
	withPast(t, room(), 10, func(t *testing.T, u *user, r *settled) {
		picture := func() []byte {
			canvas := paint.NewSoftware(minWidth, minHeight, paint.Colour{})
			u.views.painter.Draw(canvas, u.views.list[1], u.scene)
			return canvas.Pixels().Pix
		}
		then := picture()
		for range 80 {
			r.StepOnce()
		}
		if u.next(); bytes.Equal(picture(), then) {
			t.Fatal("the belief has not changed")
		}
		u.press(".")
		u.tell("Only once")
		u.next()
		u.in.Time += 2 * toastLife
		u.timeline.seek(10)
		if u.next(); !bytes.Equal(picture(), then) || u.scene.Before != nil || len(u.toasts.list) > 0 {
			t.Errorf("the past differs, is interpolated from %v, or has toasts %v", u.scene.Before, u.toasts.list)
		}
	})
}

func TestAFixedPastSaysSo(t *testing.T) {
	u := inRoom(t)
	u.change(func(s *engine.Snapshot) { s.History = engine.History{Last: 1234, Fixed: true} })
	u.find("In the past, 02:03.4 ago. It really happened, so it can be viewed, but not changed.")
}

func TestThinningKeepsMarksApartAndRareOnesIn(t *testing.T) {
	var marks []engine.Mark
	for tick := range 20000 {
		marks = append(marks, engine.Mark{Tick: tick, Kind: []pilot.Kind{pilot.NewGoal, pilot.Replan, "unheard of"}[tick%3]})
	}
	marks[777].Kind, marks[15001].Kind = engine.Contact, pilot.Delivery
	const room = 350
	kept := thinMarks(marks, room)
	if !slices.Contains(kept, marks[777]) || !slices.Contains(kept, marks[15001]) || len(kept) < len(marks)/(2*room) {
		t.Errorf("the marks kept are %v", kept)
	}
	slices.SortFunc(kept, func(a, b engine.Mark) int { return a.Tick - b.Tick })
	for i := 1; i < len(kept); i++ {
		if kept[i].Tick-kept[i-1].Tick < room {
			t.Errorf("%v overlaps %v", kept[i], kept[i-1])
		}
	}
	for _, kind := range append(pilot.Kinds(), engine.Contact, engine.Edited) {
		if markStyles[rankOf(kind)].kind != kind {
			t.Errorf("marks of kind %q has no style", kind)
		}
	}
}

func TestLogJumpsAndSwitchesPause(t *testing.T) {
	withPast(t, room(), 12, func(t *testing.T, u *user, r *settled) {
		r.Apply(edit.AddCustomer{At: floorAt})
		r.StepOnce()
		u.click(u.find("Log"))
		u.click(u.find(u.starting("Edit: ")))
		u.isAt(12, 13)

		u.click(u.find("Lost"))
		u.click(u.find("Contact"))
		u.click(u.find("Lost"))
		// A person is set down beside the robot and walks at it.
		at := u.scene.Truth.Robot.Pos()
		r.Apply(edit.AddWalker{At: at.Add(geom.V(0, 1)), Radius: 0.25, Speed: 0.4})
		r.Apply(edit.Drive{})
		u.next()
		r.Apply(edit.MoveMover{ID: u.scene.Truth.Movers[0].ID, To: at.Add(geom.V(0, u.scene.Spec.Radius+0.251))})
		for range 300 {
			r.StepOnce()
		}
		u.next()
		if !slices.Equal(r.pauseOn, []pilot.Kind{engine.Contact}) || !slices.ContainsFunc(u.scene.Notices, func(n engine.Notice) bool { return strings.HasPrefix(n.Text, "Paused: ") }) {
			t.Errorf("pausing on %v gave notices %v for marks %v", r.pauseOn, u.scene.Notices, u.scene.History.Marks)
		}
	})
}

func TestLogScrollsToTheViewedTick(t *testing.T) {
	u := inRoom(t)
	u.click(u.find("Log"))
	h := engine.History{Last: 500}
	for tick := 0; tick < h.Last; tick += 10 {
		h.Marks = append(h.Marks, engine.Mark{Tick: tick, Kind: pilot.Replan, Text: fmt.Sprint("At ", tick)})
	}
	for _, tick := range []int{105, 400} {
		u.change(func(s *engine.Snapshot) { s.Tick, s.History = tick, h })
		u.next()
		u.next()
		u.find(fmt.Sprint("At ", tick/10*10))
	}
}

func TestChartsFollowTheViewedTick(t *testing.T) {
	withPast(t, room(), 60, func(_ *testing.T, u *user, _ *settled) {
		u.size.Y = 1400
		u.next()
		u.click(u.find("Charts"))
		u.drag(u.find("Coverage").Add(geom.V(150, 40)), geom.V(0, 0))
		u.isAt(0, 60)
		u.timeline.seek(25)
		u.next()
		u.find(length(u.scene.History.Readings[2].OdometryError))
		for _, c := range charts {
			u.find(c.title)
		}
	})
	for x, want := range map[float64]float64{0.05: 0.05, 0.051: 0.1, 1: 1, 1.2: 2, 430: 500} {
		if got := roundUp(x); fmt.Sprintf("%.4g", got) != fmt.Sprint(want) {
			t.Errorf("roundUp(%g) = %g, want %g", x, got, want)
		}
	}
}

func TestInspectorPinsWithoutEditing(t *testing.T) {
	u := inRoom(t)
	e, err := engine.New(room())
	if err != nil {
		t.Fatal(err)
	}
	for range 5 {
		e.Step()
	}
	person := geom.V(2, 1)
	u.change(func(s *engine.Snapshot) {
		s.Belief = e.Snapshot().Belief
		s.Belief.People = []control.Forecast{{Track: track.Track{ID: 7, At: person, Moving: true}, Points: []geom.Vec{person}, Doubts: []float64{0}}}
	})
	b := u.scene.Belief
	var cells []geom.Cell
	for _, f := range b.Frontiers {
		cells = append(cells, f.Cells...)
	}
	open := cells[slices.IndexFunc(cells, func(c geom.Cell) bool {
		return frontier.Is(b.Grid, c) && b.Grid.Lattice().Centre(c).Dist(customerAt) > 1
	})]
	for title, at := range map[string]geom.Vec{
		"Customer 1": customerAt, "Track 7": person, "Particle ": b.Particles[0].Pose.Pos(), "Frontier ": b.Grid.Lattice().Centre(open),
	} {
		u.click(u.belief(at))
		if found, _ := u.inspector.inspect(nil); u.inspector.pinned == nil || !strings.HasPrefix(found.title, title) || title == "Frontier " && found.why == "" {
			t.Errorf("a click on %s gives %+v", title, found)
		}
		u.click(u.find("Unpin"))
	}
	u.rightClick(u.truth(geom.V(5.5, 1)))
	u.in.Pointer = geom.Vec{}
	u.next()
	u.find("5.50, 1.00 m")
	u.expect()
	u.click(u.belief(floorAt))
	u.expect(edit.AddCustomer{At: floorAt})
}

func TestRecordButtonWritesANewFileEachTime(t *testing.T) {
	withPast(t, room(), 5, func(t *testing.T, u *user, r *settled) {
		mine := filepath.Join(u.folder, "room.grr")
		if err := os.WriteFile(mine, []byte("mine"), 0o644); err != nil {
			t.Fatal(err)
		}
		var playback *recording.Player
		for i, end := range []func(){func() { u.click(u.find("Finish")) }, func() { r.Load(room()); u.press() }} {
			u.click(u.find("Record"))
			u.press(".", ".")
			end()
			path := filepath.Join(u.folder, fmt.Sprintf("room-%d.grr", i+2))
			var err error
			if playback, err = recording.Open(path, func(s string) { t.Error(s) }); err != nil {
				t.Fatal(err)
			}
			if h := playback.Snapshot().History; h.First != 5+2*i || h.Last != 7+2*i {
				t.Errorf("%s has ticks %d to %d", path, h.First, h.Last)
			}
			if last := u.toasts.list[len(u.toasts.list)-1]; last.text != "The recording is in "+path {
				t.Errorf("the last toast is %+v", last)
			}
		}
		if content, _ := os.ReadFile(mine); string(content) != "mine" {
			t.Error("an earlier file was overwritten")
		}
		u.folder = filepath.Join(u.folder, "missing")
		u.click(u.find("Record"))
		u.starting("Cannot record")

		r.Play(playback)
		u.next()
		r.Seek(0)
		u.press()
		u.click(u.find("Steps"))
		u.click(u.find("Tour"))
		u.starting("A recording, at 00:00.7 of 00:00.9")
		u.starting("Tour has nothing to step through")
		if u.sees("Record") {
			t.Error("a recording can be recorded")
		}
	})
}

func TestSteppingThroughAnAlgorithm(t *testing.T) {
	withPast(t, room(), 20, func(t *testing.T, u *user, _ *settled) {
		u.click(u.find("Steps"))
		u.click(u.find("Path search"))
		u.starting("Step 1 of")
		u.press(".", ".", ",")
		u.click(u.find("Next"))
		u.starting("Step 3 of")
		u.starting("Takes the next cell")
		u.click(u.truth(floorAt))
		u.press(ui.Escape)
		u.find(render.Truth.Title())
		u.isAt(20, 20)
		if len(u.scene.Belief.Customers) != 1 {
			t.Error("a click on the steps changed the run")
		}

		u.click(u.find("Frontiers"))
		u.stepping.player.togglePlay(u.in.Time)
		u.in.Time += 10 * toastLife
		u.next()
		u.starting("The wave has covered")
		u.click(u.timelineAt(0.5))
		u.find(render.Truth.Title())
	})
}

func TestDebuggerTextFits(t *testing.T) {
	s := room()
	s.KnownMap, s.Customers = s.Map, append(s.Customers, edit.AddCustomer{At: personAt})
	withPast(t, s, 40, func(t *testing.T, u *user, _ *settled) {
		check := func(what string) {
			u.next()
			for text, r := range u.texts {
				if strings.HasSuffix(text, "…") || !paint.Inside(r.Max, u.ui.Window()) {
					t.Errorf("in %s, %q does not fit", what, text)
				}
				for other, o := range u.texts {
					if text < other && paint.Overlap(r, o) {
						t.Errorf("in %s, %q overlaps %q", what, text, other)
					}
				}
			}
		}
		u.timeline.seek(30)
		for _, tab := range []string{"Log", "Charts", "Steps"} {
			u.choose(tab)
			u.in.Pointer = geom.Vec{} // A tooltip would cover other texts.
			check(tab)
		}
		for i := range stepper.Algorithms {
			u.stepping.open(&stepper.Algorithms[i])
			u.next()
			u.toasts.list = nil
			if w := u.stepping.player; u.stepping.isShown() {
				for _, step := range []int{0, 1, 2, w.walkthrough.Steps} {
					w.goTo(step)
					check(w.algorithm.Name)
				}
			}
		}
	})
}
