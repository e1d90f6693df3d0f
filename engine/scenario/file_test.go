package scenario

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"gridrover/engine/edit"
	"gridrover/geom"
	"gridrover/robot/pilot"
	"gridrover/sim"
)

func ExampleOpen() {
	s, err := Open("office", Options{Mission: "explore", Set: []string{"lidar.range=4"}})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(s.Mission, s.Spec.Model, s.Spec.Lidar.Range)
	// Output: explore courier 4
}

func sampleText(tb testing.TB, name string) string {
	tb.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		tb.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

// inSampleFolder moves the test to a copy of the samples.
func inSampleFolder(t *testing.T) {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "testdata"), os.DirFS("testdata")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
}

// saved writes a file beside the samples, and returns its path.
func saved(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join("testdata", name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// savings returns a text as various programs would save it.
func savings(text string) map[string]string {
	crlf := strings.ReplaceAll(text, "\n", "\r\n")
	forms := map[string]string{"plain": text, "marked, CRLF": "\ufeff" + crlf, "CR, no last end": strings.ReplaceAll(strings.TrimRight(text, "\n"), "\n", "\r")}
	forms["UTF-16"], _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)
	if western, err := charmap.Windows1252.NewEncoder().String(crlf); err == nil {
		forms["Windows-1252"] = western
	}
	return forms
}

func TestEveryKeyOfVersionOneKeepsItsMeaning(t *testing.T) {
	s, err := Open("testdata/version1.yaml", Options{Warn: func(warning string) { t.Error(warning) }})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range [][2]any{
		{s.Title, "Every key"}, {s.Seed, uint64(7)}, {s.Mission, pilot.Explore}, {s.TimeLimit, 900.0}, {s.Speed, 2.0},
		{s.Map.Width, 8}, {s.Map.Resolution, 1.0}, {s.KnownMap != nil, true},
		{s.Spec.Model, "mbot"}, {s.Spec.Radius, 0.12}, {s.Spec.Lidar.Range, 4.0}, {s.Settings.Locate.Estimator, "odometry"},
		{*s.Start, geom.P(1.5, 1.5, math.Pi/2)}, {s.Area, geom.Rect{Max: geom.V(7, 6)}},
		{s.Customers, []edit.AddCustomer{{At: geom.V(6, 1.5)}, {At: geom.V(1.5, 4), Name: "Zoë"}}},
		{s.Boxes, []sim.Box{{Name: "crate", At: geom.V(3, 4), Size: geom.V(0.6, 0.4)}}},
		{s.Movers[:3], []sim.MoverSpec{
			{Kind: sim.Walk, Count: 3, Radius: 0.25, Speed: 0.4},
			{Kind: sim.Patrol, Count: 2, Radius: 0.15, Speed: 0.6, Route: []geom.Vec{{X: 2, Y: 2.5}, {X: 6, Y: 2.5}}},
			{Kind: sim.Crowd, Count: 2, Radius: 0.1, Speed: 0.9, Circle: sim.Circle{Centre: geom.V(4, 3), Radius: 1.5}},
		}},
		{fmt.Sprintf("%.1f %.1f", s.Movers[3].Radius, s.Movers[3].Trails), "0.3 [[{-0.4 {2.0 2.0}} {0.0 {2.5 2.0}} {0.4 {3.0 2.0}}] [{0.0 {5.0 3.0}}]]"},
		{s.Events, []Event{
			{30, edit.MoveBox{ID: 1, To: geom.V(5, 3)}}, {60, edit.Kidnap{To: geom.P(6, 4, math.Pi)}}, {70, edit.RemoveBox{ID: 1}},
			{90, edit.AddCustomer{At: geom.V(2, 2)}},
			{91, edit.AddFood{At: geom.V(3, 2)}}, {92, edit.MoveFood{ID: 1, To: geom.V(4, 2)}}, {93, edit.RemoveFood{ID: 2}},
			{94, edit.AddWalker{At: geom.V(2, 3), Radius: 0.1, Speed: 0.5}}, {95, edit.Set{Name: "controller", Value: "pursuit"}},
		}},
		{s.Captions, []Caption{{Time: 5, Text: "Look", Try: "Click", Show: []string{"particles"}, Hide: []string{"path"}, View: OverlayView, Pause: true}}},
		{*s.Forage.Nest, geom.V(2, 1.5)}, {s.Food, []geom.Vec{{X: 5, Y: 4}}}, {s.Forage.Rounds, 2},
	} {
		if !reflect.DeepEqual(c[0], c[1]) {
			t.Errorf("got %+v, want %+v", c[0], c[1])
		}
	}
}

func TestAScenarioMeansTheSameHoweverItWasSaved(t *testing.T) {
	inSampleFolder(t)
	clean := sampleText(t, "version1.yaml")
	want, err := Open(saved(t, "s.yaml", clean), Options{})
	if err != nil {
		t.Fatal(err)
	}
	for form, text := range map[string]string{
		"clean":                  clean,
		"between document marks": "---\n" + clean + "---\n",
		"pasted from a page":     strings.ReplaceAll(clean, " ", "\u00a0"),
		"with a Windows path":    strings.Replace(clean, "room.yaml", `..\testdata\room.yaml`, 1),
		"with an alias":          strings.NewReplacer("name: crate", "name: &it crate", "box: crate", "box: *it ").Replace(clean),
	} {
		for saving, content := range savings(text) {
			if got, err := Open(saved(t, "s.yaml", content), Options{}); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%s, %s: the scenario differs (%v)", form, saving, err)
			}
		}
	}
}

func TestABadScenarioIsNamedByLineAndCause(t *testing.T) {
	inSampleFolder(t)
	for _, c := range [][2]string{
		{"sead: 5", `line 2: unknown key "sead": the nearest is "seed"`},
		{"Time_Limit: 5", `line 2: unknown key "Time_Limit": the nearest is "time_limit"`},
		{"movers:\n  - {knd: walk}", `line 3: unknown key "knd": the nearest is "kind"`},
		{"movers:\n  - {count: 2}", "line 3: kind is missing: it must be one of walk"},
		{"movers:\n  - {kind: walk, sped: 1}", `line 3: unknown key "sped": the nearest is "speed"`},
		{"movers:\n  - {kind: walk, speed: 0,3}", "write decimals with a point"},
		{"movers:\n  - {kind: walk, count:3}", "write a colon and a space"},
		{"movers:\n  - &a {kind: walk}\n  - {<<: *a}", "line 4: unknown key \"<<\": mappings cannot be merged"},
		{"movers:\n  - {kind: walk, radius: -0.2}", "line 3: radius must be a number from 0.005"},
		{"movers:\n  - {kind: crowd, circle: [1, 1, 0]}", "line 3: circle must be"},
		{"movers:\n  - {kind: recorded, file: absent.txt}", "absent.txt"},
		{"movers:\n  - {kind: recorded, file: walkers.txt, from: 99}", "over before 99 s"},
		{"movers: [&a {kind: recorded, file: walkers.txt}" + strings.Repeat(", *a", 900) + "]", "limit of 10 recordings"},
		{"events:\n  - {tt: 3, kidnap: [1, 1]}", `line 3: unknown key "tt": the nearest is "t"`},
		{"boxes: [{at: [1, 1], size: [1, 1]}]\nevents: [{t: 1, remove_box: ''}]", "line 3: remove_box must be the name of one of the boxes"},
		{"boxes: [{at: [1, 1], size: [-1, 1]}]", "line 2: size must be [width, height], each above 0"},
		{"glass: [{from: [1, 1], to: [1, 1]}]", "line 2: a pane of glass must have two different ends"},
		{"glass: [{from: [1, 1]}]", "line 2: to is missing: it must be [x, y]"},
		{"low_obstacles: [[2, 2, 1, 3]]", "line 2: a low obstacle must be [left, bottom, right, top]"},
		{"keep_out: [1, 1, 2, 2]", "line 2: a keep-out zone must be [left, bottom, right, top]"},
		{"believed_start: [2, 2]", "line 2: believed_start needs start"},
		{"set: {sim.realism: rael}", `line 2: sim.realism cannot be "rael": choose from ideal, real`},
		{"start: [.nan, 1]", "line 2: each part of start must be a number"},
		{"start: [NaN, 1]", "line 2: each part of start must be a number"},
		{"start: [2,8, 2,2]", "line 2: start must be [x, y, degrees]"},
		{"time_limit: 1,5", `line 2: time_limit must be a number from 0.1 to 10000000, not "1,5"`},
		{"robot: {radious: 0.2}", "robot.radius"},
		{"robot: {radius: NaN}", "line 2: robot.radius"},
		{"set: {planer: astar}", `"planner"`},
		{"seed: 1\nseed: 2", "line 3: seed is given twice"},
		{"version: 2", "line 2: this gridrover reads scenario version 1, not 2"},
		{"customers:\n\t- [1, 1]", "on line 3, indent with spaces, not tabs"},
		{"seed:5\nspeed: 1", "on line 2, write a colon and a space"},
		{"title: Lesson 1: doors", "on line 2, put a title that has a colon in quotes"},
		{`known_map: "C:\Users\map.yaml"`, "on line 2, write a path with /"},
		{"---\nseed: 2", "line 2: a second document"},
		{"customers: [" + strings.Repeat("[1, 1], ", 201) + "]", "over the limit of 200"},
		{strings.Repeat("# padding\n", 110_000), "over the limit of 1 MiB"},
	} {
		_, err := Open(saved(t, "s.yaml", "map: room.yaml\n"+c[0]), Options{})
		if err == nil || !strings.Contains(err.Error(), "s.yaml: ") || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%.60q: got %v, want %q", c[0], err, c[1])
		}
	}
}

func TestAliasesThatExpandTooFarAreRefused(t *testing.T) {
	var nested, square strings.Builder
	nested.WriteString("a0: &a0 [x]\n")
	for i := range 30 {
		fmt.Fprintf(&nested, "a%d: &a%[1]d [*a%d, *a%[2]d, *a%[2]d]\n", i+1, i)
	}
	// Only one level deep, but each of many parameters is a whole mapping of them.
	square.WriteString("set:\n  a: &a\n")
	for _, format := range []string{"    k%d: 1\n", "  b%d: *a\n"} {
		for i := range 5000 {
			fmt.Fprintf(&square, format, i)
		}
	}
	for name, text := range map[string]string{"nested": nested.String(), "square": square.String(), "circular": "set: &a {b: *a}"} {
		if _, err := parseYAML(text); err == nil || !strings.Contains(err.Error(), "aliases") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAPatrolThroughAWallGetsAWarning(t *testing.T) {
	inSampleFolder(t)
	for route, want := range map[string]string{
		"[[2, 3], [6, 3]]":                   "",
		"[[2, 3]]":                           "",
		"[[2, 1.5], [6, 1.5]]":               "the patrol from 2,1.5 to 6,1.5 walks through a wall at 4.50,1.50",
		"[[2, 1.5], [2, 3], [6, 3], [6, 1]]": "from 6,1 to 2,1.5",
		"[[2, 3], [9000000, 3]]":             "at 7.50,3.50",
	} {
		got := ""
		_, err := Open(saved(t, "s.yaml", "map: room.yaml\nmovers: [{kind: patrol, route: "+route+"}]"), Options{Warn: func(warning string) { got += warning }})
		if err != nil || !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s: got %q, %v; want %q", route, got, err, want)
		}
	}
}

func TestEveryBuiltInScenarioOpensWithoutAWarning(t *testing.T) {
	list := Builtins()
	if len(list) != len(embedded("scenarios")) || list[0].Name != Default {
		t.Errorf("got %v", list)
	}
	for _, b := range list {
		if _, err := Open(b.Name, Options{Warn: func(warning string) { t.Error(warning) }}); err != nil {
			t.Error(err)
		}
	}
}

func FuzzScenario(f *testing.F) {
	f.Add(strings.Replace(sampleText(f, "version1.yaml"), "- {kind: recorded", "# {kind: recorded", 1))
	f.Add("map: a\nrobot: &a {lidar: {range: 4}}\nset: *a\n")
	f.Add("map: a\nmovers: [{kind: patrol, route: [[1, 2]]}]\nevents: [{t: 1, add_customer: {at: [1, 2]}}]\n")
	f.Fuzz(func(t *testing.T, text string) {
		top, err := parseYAML(text)
		if err != nil {
			return
		}
		for _, mover := range top.key("movers").items("", math.MaxInt) {
			if mover.key("file").given() {
				t.Skip("it would open a file of any name")
			}
		}
		d, err := readDraft("s.yaml", "", top)
		if err == nil {
			err = d.configure(Options{})
		}
		if err != nil {
			if !strings.HasPrefix(err.Error(), "s.yaml: line ") {
				t.Errorf("the error names no line: %v", err)
			}
			return
		}
		for _, e := range d.Events {
			if e.Edit == nil || !(e.Time >= 0) {
				t.Errorf("got the event %+v", e)
			}
		}
		if !(d.TimeLimit > 0 && d.Spec.Radius > 0) {
			t.Errorf("got a time limit of %g and a radius of %g", d.TimeLimit, d.Spec.Radius)
		}
	})
}
