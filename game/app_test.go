package game

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gridrover/engine"
	"gridrover/engine/edit"
	"gridrover/engine/scenario"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/mapping/mapio"
	"gridrover/param"
	"gridrover/render"
	"gridrover/render/paint"
	"gridrover/robot"
	"gridrover/robot/pilot"
)

func TestNoDisplayPointsToRun(t *testing.T) {
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		t.Skip("this system always has a display")
	}
	t.Setenv("DISPLAY", "")
	e, err := engine.New(room())
	if err != nil {
		t.Fatal(err)
	}
	r := engine.Start(e, nil, nil)
	defer r.Stop()
	if err := Run(t.Context(), r, Options{}); err == nil || !strings.Contains(err.Error(), "gridrover run") {
		t.Errorf("the error is %v", err)
	}
}

func TestPaceControls(t *testing.T) {
	u := inRoom(t)
	u.click(u.find("Pause"))
	u.click(u.find("1×"))
	u.click(u.find("Flat out"))
	u.press("]", ".", "r")
	if want := (engine.Pace{Paused: true, Speed: engine.FlatOut}); u.run.pace != want || u.run.steps != 1 || u.run.loaded != u.scene.Scenario {
		t.Errorf("the runner was left as %+v", u.run)
	}
	for _, c := range []struct {
		from float64
		key  ui.Key
		want float64
	}{{3, "]", 4}, {3, "[", 2}, {4, "[", 2}, {0.25, "[", 0.25}, {32, "]", engine.FlatOut}} {
		u.run.pace.Speed = c.from
		if u.press(c.key); u.run.pace.Speed != c.want {
			t.Errorf("%s from %g gives %g, want %g", c.key, c.from, u.run.pace.Speed, c.want)
		}
	}
	u.expect()
}

func TestScenarioPicker(t *testing.T) {
	u, next := inRoom(t), &scenario.Scenario{Speed: 4}
	u.options.Open = func(name string) (*scenario.Scenario, error) {
		if name != scenario.Builtins()[0].Name {
			return nil, errors.New("it: gone")
		}
		return next, nil
	}
	for _, label := range u.scenarios.labels[:2] {
		u.click(u.find("room.yaml"))
		u.click(u.find(label))
	}
	if u.run.loaded != next || u.run.pace.Speed != 4 || !u.sees("Cannot open it: gone") {
		t.Errorf("the runner was left as %+v, with toasts %v", u.run, u.toasts.list)
	}
	u.expect()
}

func TestDrivingByHand(t *testing.T) {
	u := inRoom(t)
	for _, held := range [][]ui.Key{{ui.Up}, {ui.Up}, {ui.Down, ui.Right}, nil, nil} {
		u.in.Held = held
		u.next()
	}
	u.change(func(s *engine.Snapshot) { s.Belief.Phase = pilot.Manual })
	u.click(u.find("Resume the mission (Enter)"))
	spec := u.scene.Spec
	u.expect(
		edit.Drive{Command: robot.Command{Speed: spec.MaxSpeed}},
		edit.Drive{Command: robot.Command{Speed: -spec.MaxSpeed, Turn: -0.6 * spec.MaxTurn}}, edit.Drive{}, edit.Release{})
}

func TestPanelSwitchesLayersAndSetsParameters(t *testing.T) {
	u := inRoom(t)
	u.size.Y = 4000
	u.next()
	u.click(u.find("Frontiers"))
	if i := slices.IndexFunc(render.Layers, func(l render.Layer) bool { return l.Name == "Frontiers" }); u.scene.Shows(&render.Layers[i]) {
		t.Error("the layer is still on")
	}
	u.click(u.find("Tune"))
	u.click(u.find("graph"))
	u.click(u.find("odometry"))
	row := u.find("Min")
	u.click(geom.V(u.size.X-40, row.Y))
	u.press("4", "2", ui.Enter)
	u.drag(row.Add(geom.V(0, 23)), geom.V(0, row.Y))
	u.expect(edit.Set{Name: "estimator", Value: "odometry"}, edit.Set{Name: "particles.min", Value: "42"}, edit.Set{Name: "particles.min", Value: "10"})
	if !u.tools.isSelecting() {
		t.Error("typing a number chose a tool")
	}
}

func TestEverySliderGivesValuesThatTheEngineTakes(t *testing.T) {
	e, err := engine.New(room())
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range e.Snapshot().Params {
		if p.Fixed || p.Choices != nil {
			continue
		}
		for i := range 51 {
			share := float64(i) / 50
			value := valueAt(p, share)
			if err := e.Apply(edit.Set{Name: p.Name, Value: value}); err != nil {
				t.Error(err)
			}
			if number, _ := strconv.ParseFloat(value, 64); !p.Whole && math.Abs(shareOf(p, number)-share) > 0.06 {
				t.Errorf("%s: the knob jumps from %g to %g for %s", p.Name, share, shareOf(p, number), value)
			}
		}
	}
}

func TestMissionSaysWhetherTheTourIsProven(t *testing.T) {
	u := inRoom(t)
	for optimal, want := range map[bool]string{true: "125.0 m, proven optimal", false: "125.0 m, not proven optimal"} {
		u.change(func(s *engine.Snapshot) {
			s.Belief.Tour = pilot.Tour{Optimal: optimal, Stops: []pilot.Stop{{Customer: 1, Leg: []geom.Vec{{}, {X: 125}}}}}
		})
		u.find(want)
		u.find("next")
	}
}

func TestInspectorShowsTheCellUnderThePointer(t *testing.T) {
	u := inRoom(t)
	u.in.Pointer = u.truth(geom.V(5.5, 1))
	u.next()
	u.find("5.50, 1.00 m")
	u.find("unknown, 50 % solid")
}

func TestEachNoticeIsToastedOnce(t *testing.T) {
	u := inRoom(t)
	first, second := engine.Notice{Number: 1, Text: "First"}, engine.Notice{Number: 2, Text: "Second"}
	for i, c := range []struct {
		notices []engine.Notice
		want    []string
	}{
		{[]engine.Notice{first}, []string{"First"}},
		{[]engine.Notice{first}, nil},
		{[]engine.Notice{first, second}, []string{"Second"}},
		{[]engine.Notice{first}, []string{"First"}}, // The run was reset.
		{nil, nil},
		{[]engine.Notice{first}, []string{"First"}},
	} {
		u.in.Time += toastLife
		u.change(func(s *engine.Snapshot) { s.Notices = c.notices })
		if got := slices.DeleteFunc([]string{"First", "Second"}, func(s string) bool { return !u.sees(s) }); !slices.Equal(got, c.want) {
			t.Errorf("step %d shows %q, want %q", i, got, c.want)
		}
	}
}

func TestSavingNeverOverwrites(t *testing.T) {
	u := inRoom(t)
	u.folder = t.TempDir()
	earlier := filepath.Join(u.folder, "room-map.pgm")
	if err := os.WriteFile(earlier, []byte("mine"), 0o644); err != nil {
		t.Fatal(err)
	}
	u.press("s", "s")
	u.finishWork()
	for _, name := range []string{"room-map-2.yaml", "room-map-3.yaml"} {
		path := filepath.Join(u.folder, name)
		if m, err := mapio.Load(path, mapio.Options{}); err != nil || !slices.Equal(m.Cells, u.scene.Belief.Grid.Map().Cells) {
			t.Errorf("%s is not the robot's map: %v", name, err)
		}
		if !slices.ContainsFunc(u.toasts.list, func(m toast) bool { return strings.HasSuffix(m.text, path) }) {
			t.Errorf("no toast names %s: %v", name, u.toasts.list)
		}
	}
	if content, _ := os.ReadFile(earlier); string(content) != "mine" {
		t.Error("an earlier file was overwritten")
	}

	u.folder = filepath.Join(u.folder, "missing")
	u.press("s")
	u.finishWork()
	if last := u.toasts.list[len(u.toasts.list)-1]; !last.warning || !strings.Contains(last.text, u.folder) {
		t.Errorf("a failed save says %+v", last)
	}
}

func TestWithNoTruthTheBeliefIsTheOnlyView(t *testing.T) {
	u := inRoom(t)
	u.press("5")
	u.change(func(s *engine.Snapshot) { s.Truth = nil })
	u.press("3")
	u.click(u.belief(floorAt))
	u.expect(edit.AddCustomer{At: floorAt})
	if len(u.views.list) != 1 || u.sees("Erase") || u.sees("True trail") || u.sees("Pose error") {
		t.Errorf("%d views, with texts %v", len(u.views.list), u.texts)
	}
}

func TestHelpShieldsTheViews(t *testing.T) {
	u := inRoom(t)
	u.press("?")
	for _, c := range u.runCommands() {
		u.find(c.help)
	}
	u.click(u.truth(floorAt))
	u.expect()
	if u.help.isOpen() {
		t.Error("a click did not close the help")
	}
}

func TestNoTextIsCutShortOrOverlaps(t *testing.T) {
	u := inRoom(t)
	u.size.Y = 4000
	u.next()
	u.click(u.find("Tune"))
	u.run.pace = engine.Pace{Paused: true, Speed: engine.FlatOut}
	for _, size := range []geom.Vec{{X: minWidth, Y: minHeight}, {X: wideWindow, Y: 800}, {X: minWidth, Y: 4000}} {
		for i := range u.tools.all() {
			u.size = size
			u.press(toolKey(i))
			for text, r := range u.texts {
				if strings.HasSuffix(text, "…") || !paint.Inside(r.Max, u.ui.Window()) {
					t.Errorf("at %v, %q does not fit", size, text)
				}
				for other, o := range u.texts {
					if text < other && paint.Overlap(r, o) {
						t.Errorf("at %v, %q overlaps %q", size, text, other)
					}
				}
			}
		}
	}
}

// Another module may give its parameters any names, even those of the window's own widgets.
func TestPanelSetsParametersOfAnyName(t *testing.T) {
	u := inRoom(t)
	var mode string
	var gain, delay float64
	list := param.List{
		param.Choice(&mode, "speed", "slow", []string{"slow", "fast"}, "Which."),
		param.Float(&gain, "my_planner.left.gain", 2, "", 0, 10, "How hard."),
		param.Float(&delay, "timeline", 3, "s", -5, 5, "How late."),
	}
	list.Reset()
	u.change(func(s *engine.Snapshot) { s.Params = list.Describe() })
	u.choose("Tune", "slow", "fast")
	u.find("My planner")
	for _, label := range []string{"Left gain", "Timeline (s)"} {
		u.click(geom.V(u.size.X-40, u.find(label).Y))
		u.press("4", ui.Enter)
	}
	u.expect(edit.Set{Name: "speed", Value: "fast"}, edit.Set{Name: "my_planner.left.gain", Value: "4"}, edit.Set{Name: "timeline", Value: "4"})
}
