package game

import (
	"image/gif"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"gridrover/engine"
	"gridrover/engine/recording"
	"gridrover/engine/scenario"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/mapio"
	"gridrover/render"
	"gridrover/robot/pilot"
)

// atWork opens a scenario in a folder of its own, with a script for a runner.
func atWork(t *testing.T, s *scenario.Scenario) *user {
	u := newUser(t, s)
	u.folder = t.TempDir()
	u.options.Open = func(name string) (*scenario.Scenario, error) { return scenario.Open(name, scenario.Options{}) }
	return u
}

// withRunner gives the app a real runner, paused after some ticks.
func (u *user) withRunner(ticks int) *engine.Runner {
	e, err := engine.New(u.scene.Scenario)
	if err != nil {
		u.t.Fatal(err)
	}
	r := engine.Start(e, nil, nil)
	u.t.Cleanup(func() { u.exporter.stop(); u.jobs.Wait(); r.Stop() })
	for range ticks {
		r.StepOnce()
	}
	u.runner = r
	u.until(func() bool { return u.scene.Tick >= ticks })
	return r
}

func (u *user) until(done func() bool) {
	u.t.Helper()
	for deadline := time.Now().Add(time.Minute); !done(); u.next() {
		if time.Sleep(time.Millisecond); time.Now().After(deadline) {
			u.t.Fatal("gave up waiting")
		}
	}
}

func (u *user) finishWork() { u.jobs.Wait(); u.next(); u.next() }

func (u *user) enterText(text string) {
	for _, r := range text {
		u.in.Pressed = append(u.in.Pressed, ui.Key(strings.Replace(string(r), " ", string(ui.Space), 1)))
	}
	u.press(append(u.in.Pressed, ui.Enter)...)
}

func (u *user) inEditor(x, y float64) geom.Vec { return u.editor.draft.view.Point(geom.V(x, y)) }

func (u *user) choose(labels ...string) {
	u.t.Helper()
	for _, label := range labels {
		u.click(u.find(label))
	}
}

func TestBuildingSavingAndRunningAScenario(t *testing.T) {
	u := atWork(t, room())
	u.choose("File", "New blank room…", "Begin", "Wall")
	u.drag(u.inEditor(6, 0), u.inEditor(6.1, 8))
	u.choose("Erase")
	u.click(u.inEditor(6, 4))
	u.choose("Box")
	u.drag(u.inEditor(2, 5), u.inEditor(3, 6))
	u.choose("Select")
	u.drag(u.inEditor(3, 6), u.inEditor(4, 7))
	u.drag(u.inEditor(3, 6), u.inEditor(3, 5))
	u.choose("Robot")
	u.drag(u.inEditor(2, 2), u.inEditor(2, 3))
	for i, tool := range []string{"Customer", "Person", "Food", "Nest"} {
		u.choose(tool)
		u.click(u.inEditor(8+float64(i), 2))
	}
	u.choose("Patrol")
	for _, x := range []float64{8, 10, 8} {
		u.click(u.inEditor(x, 6))
	}
	u.rightClick(u.inEditor(8, 2))
	u.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Y")
	u.press("Ctrl+S")
	u.enterText("my room")

	s, err := scenario.Open(filepath.Join(u.folder, "my room.yaml"), scenario.Options{})
	if err != nil {
		t.Fatal(err)
	}
	solid := func(x, y float64) bool { return s.Map.At(s.Map.Cell(geom.V(x, y))).Solid() }
	if !solid(5.96, 7.5) || solid(6, 4) || *s.Start != geom.P(2, 2, geom.Radians(90)) || s.Boxes[0].At != geom.V(3, 5) || s.Boxes[0].Size != geom.V(2, 2) ||
		len(s.Customers) != 1 || len(s.Events) != 1 || len(s.Food) != 1 || *s.Forage.Nest != geom.V(11, 2) || len(s.Movers[0].Route) != 2 {
		t.Errorf("saved %v %v %v %v %v %v", *s.Start, s.Boxes, s.Customers, s.Events, s.Food, s.Movers)
	}
	if u.choose("Run"); u.editor.isOpen() || u.run.loaded == nil || len(u.run.loaded.Boxes) != 1 || u.run.pace.Paused {
		t.Errorf("Run left the runner as %+v", u.run)
	}
	u.expect()
}

func TestUnsavedWorkIsNeverDroppedUnasked(t *testing.T) {
	u := atWork(t, room())
	u.press("e")
	u.press("2")
	u.click(u.inEditor(2, 2))
	u.press("e")
	u.choose("room.yaml", u.scenarios.labels[0], "Cancel")
	u.close()
	u.next()
	if u.press(ui.Escape); u.run.loaded != nil || u.quit {
		t.Fatal("the work was dropped")
	}

	taken := filepath.Join(u.folder, "room.yaml")
	if err := os.WriteFile(taken, []byte("mine"), 0o644); err != nil {
		t.Fatal(err)
	}
	u.close()
	u.next()
	u.choose("Save…", "Save")
	if text, _ := os.ReadFile(taken); string(text) != "mine" || u.quit {
		t.Fatal("a file was replaced unasked")
	}
	u.choose("Replace")
	if s, err := scenario.Open(taken, scenario.Options{}); err != nil || len(s.Customers) != 2 || !u.quit {
		t.Errorf("after Replace: %v, and quit is %v", err, u.quit)
	}
}

func TestOpeningByPickerAndByDropping(t *testing.T) {
	u := atWork(t, room())
	folder := filepath.Join(u.folder, "maps")
	if err := os.Mkdir(folder, 0o755); err != nil {
		t.Fatal(err)
	}
	if err := mapio.Save(filepath.Join(folder, "a.yaml"), room().Map); err != nil {
		t.Fatal(err)
	}
	loads := func(how, name string) {
		t.Helper()
		if u.finishWork(); u.run.loaded == nil || u.run.loaded.Name != name {
			t.Errorf("%s did not open %s: %v", how, name, u.toasts.list)
		}
		u.run.loaded = nil
	}
	u.press("Ctrl+O")
	u.choose("maps"+string(filepath.Separator), "a.yaml", "Open")
	loads("the picker", filepath.Join(folder, "a.yaml"))
	u.opener.drop(os.DirFS(folder), func(e fs.DirEntry) string { return filepath.Join(folder, e.Name()) })
	loads("a drop", filepath.Join(folder, "a.yaml"))
	u.opener.drop(os.DirFS(folder), func(fs.DirEntry) string { return "" })
	loads("a drop in a browser", "a.yaml")

	u.opener.openFile(filepath.Join(folder, "gone.yaml"))
	if u.finishWork(); u.run.loaded != nil || !strings.HasPrefix(u.toasts.list[len(u.toasts.list)-1].text, "Cannot open") {
		t.Errorf("a missing file gave %v", u.toasts.list)
	}
	u.options.Download = func(string, *mapping.Map) (string, error) { return "", nil }
	if u.press("Ctrl+O"); u.modal.isOpen() {
		t.Error("a browser shows a picker")
	}
}

func TestExportingAStretchOfARunAndOfItsRecording(t *testing.T) {
	u := atWork(t, room())
	r, path := u.withRunner(1), filepath.Join(u.folder, "a"+recording.Extension)
	writer, err := recording.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	r.Record(writer)
	for range 6 {
		r.StepOnce()
	}
	r.Record(nil)
	u.until(func() bool { return u.scene.Tick >= 7 && !r.Recording() })
	for _, name := range []string{"room.gif", "room-2.gif"} {
		tick, first := u.scene.Tick, u.scene.History.First
		u.press("x")
		u.choose("Save a GIF")
		u.finishWork()
		file, err := os.Open(filepath.Join(u.folder, name))
		if err != nil {
			t.Fatal(err, u.toasts.list)
		}
		if g, err := gif.DecodeAll(file); err != nil || len(g.Image) != tick-first+1 || r.Snapshot().Tick != tick {
			t.Errorf("%s: %v; it should have ticks %d to %d, and leave the last on show", name, err, first, tick)
		}
		file.Close()
		u.opener.openFile(path)
		u.finishWork()
		u.until(func() bool {
			return u.scene.History.Playback && u.scene.Tick == u.scene.History.Last && r.Pace().Paused
		})
	}
}

func TestCaptionsSwitchLayersAndViews(t *testing.T) {
	s := room()
	s.Captions = []scenario.Caption{{Text: "First"}, {Time: 2, Text: "Second", Try: "this", Show: []string{"search"}, View: scenario.OverlayView, Pause: true}}
	u := atWork(t, s)
	at := func(time float64, text string, on bool) {
		t.Helper()
		if u.change(func(s *engine.Snapshot) { s.Time = time }); !u.sees(text) || u.scene.Flipped["Search"] != on || u.views.overlay != on {
			t.Errorf("at %g s: want %q, with the layer and the overlay %v", time, text, on)
		}
	}
	at(1.9, "First", false)
	u.pause() // The runner does this at the caption.
	at(2, "Try: this", true)
	u.choose("Continue")
	if at(3, "Second", true); u.run.pace.Paused {
		t.Error("Continue did not go on")
	}
	at(0, "First", false)
	if u.press("v"); !u.sees("First") || u.sees("File") || u.enlargement() <= 1 {
		t.Error("presenting should show the caption, large, and no toolbar")
	}
	if u.press(ui.Escape); !u.sees("File") {
		t.Error("Esc did not end the presenting")
	}
}

func TestEveryLessonNamesRealLayersAndHasSomethingToTry(t *testing.T) {
	lessons := 0
	for _, b := range scenario.Builtins() {
		s, err := scenario.Open(b.Name, scenario.Options{})
		if err != nil {
			t.Fatal(err)
		}
		try := ""
		for _, c := range s.Captions {
			if try += c.Try; render.Switch(map[string]bool{}, c.Show, c.Hide) != nil {
				t.Errorf("%s: a layer is unknown in %v", b.Name, c)
			}
		}
		if try != "" {
			lessons++
		}
	}
	if lessons < 6 {
		t.Errorf("there are %d lessons with something to try", lessons)
	}
}

func TestThousandsOfRandomClicksDragsAndKeys(t *testing.T) {
	keys := []ui.Key{ui.Escape, ui.Escape, ui.Enter, ui.Backspace, "0", "7", "8", "9", "e", "Ctrl+Z"}
	u := atWork(t, room())
	u.press("e")
	for _, c := range append(u.runCommands(), u.editorCommands()...) {
		keys = append(keys, c.key)
	}
	for i := range u.tools.all() {
		keys = append(keys, toolKey(i))
	}
	for seed := range uint64(3) {
		u, r := atWork(t, room()), rand.New(rand.NewPCG(seed, 7))
		home, runner := u.folder, u.withRunner(5)
		u.options.Open = func(string) (*scenario.Scenario, error) { return room(), nil }
		point := func() geom.Vec { return geom.V(u.size.X*(1.04*r.Float64()-0.02), u.size.Y*(1.04*r.Float64()-0.02)) }
		edited, asked := 0, 0
		for range 1200 {
			switch n := r.IntN(20); {
			case n < 6:
				u.click(point())
			case n < 10:
				u.drag(point(), point())
			case n < 11:
				u.rightClick(point())
			case n < 12:
				u.in.Wheel = 6*r.Float64() - 3
			case n < 13:
				u.hold(&u.in.Left, point(), point()) // The next keys come in the middle of a drag.
			default:
				u.press(keys[r.IntN(len(keys))], keys[r.IntN(len(keys))])
			}
			// It must keep to its own folder, and to little work.
			if u.sees("Name or path") && r.IntN(2) == 0 || u.sees("Name or path") && !u.sees(home) && !u.seesEndOf(home) {
				u.letGo()
				u.press(ui.Escape)
			}
			u.exporter.stop()
			if pace := runner.Pace(); !pace.Paused && pace.Speed > 4 {
				u.setSpeed(4)
			}
			if u.editor.isOpen() && u.editor.draft.doc.Unsaved() {
				edited++
			}
			if u.modal.isOpen() {
				asked++
			}
		}
		if edited == 0 || asked == 0 {
			t.Errorf("seed %d: %d actions were on unsaved work, and %d in a dialog", seed, edited, asked)
		}
	}
}

// seesEndOf reports whether a text is on show with its beginning cut off.
func (u *user) seesEndOf(whole string) bool {
	for text := range u.texts {
		if end, cut := strings.CutPrefix(text, "…"); cut && end != "" && strings.HasSuffix(whole, end) {
			return true
		}
	}
	return false
}

func TestALessonPausesLiveAndInThePast(t *testing.T) {
	s := room()
	s.Captions = []scenario.Caption{{Time: 0.5, Text: "Wait", Pause: true, Hide: []string{"Manoeuvres"}}}
	u := atWork(t, s)
	u.withRunner(1)
	for _, when := range []string{"live", "in the past"} {
		u.press(ui.Space)
		u.until(func() bool { return u.isPaused() && u.scene.Tick >= 5 })
		if u.next(); u.scene.Tick != 5 || !u.sees("Continue") || !u.scene.Flipped["Trajectories"] {
			t.Fatalf("%s, it stopped at tick %d, with the layers %v flipped", when, u.scene.Tick, u.scene.Flipped)
		}
		u.press(".", ".")
		u.until(func() bool { return u.scene.Tick == 7 })
		u.timeline.seek(0)
		u.until(func() bool { return u.scene.Tick == 0 })
	}
}

func TestTheEditorOffersEveryMission(t *testing.T) {
	u := atWork(t, room())
	u.press("e")
	missions := pilot.Missions()
	for i := range missions {
		next := missions[(i+1)%len(missions)]
		u.choose(string(missions[i]), string(next))
		if got := u.editor.draft.doc.Scenario().Mission; got != next || u.sees("This mission does not visit customers.") == next.VisitsCustomers() {
			t.Errorf("choosing %s gives %s, with the texts %v", next, got, u.texts)
		}
	}
}
