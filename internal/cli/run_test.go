package cli

import (
	"encoding/json"
	"image/png"
	"os"
	"strings"
	"testing"

	"gridrover/engine/record"
	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/mapping/mapio"
	"gridrover/robot/pilot"
)

// inFlatFolder moves the test to a new folder that holds flat.yaml, a map of two
// rooms with a sealed cupboard at 5.5,0.5, and a scenario and customers for it.
func inFlatFolder(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	flat := testkit.Room(6, 3, testkit.Wall(3, 0, 3.1, 2), testkit.Wall(4.9, 0, 5, 1.1), testkit.Wall(4.9, 1, 6, 1.1))
	if err := mapio.Save("flat.yaml", flat); err != nil {
		t.Fatal(err)
	}
	for name, content := range map[string]string{
		"round.yaml": "version: 1\nmap: flat.yaml\nseed: 5\nstart: [1, 1, 0]\ncustomers: [[4, 1]]\nset: {deliver.patience: 1}\n",
		"typo.yaml":  "version: 1\nmap: flat.yaml\nsead: 5\n",
		"stops.csv":  "x,y,name\n1,2,Ada\n",
	} {
		if err := os.WriteFile(name, []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

// runFor runs a command line with --json, checks its exit status, and returns its summary.
func runFor(t *testing.T, wantStatus int, line string) (summary record.Summary) {
	t.Helper()
	stdout, stderr, status := execute(t, strings.Fields(line+" --json")...)
	if err := json.Unmarshal([]byte(stdout), &summary); err != nil || status != wantStatus {
		t.Fatalf("%s: status %d, want %d (%v)\n%s%s", line, status, wantStatus, err, stdout, stderr)
	}
	if status != statusDone && !strings.Contains(stderr, summary.Reason) {
		t.Errorf("%s: standard error holds %q, want the reason %q", line, stderr, summary.Reason)
	}
	return summary
}

func fileText(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestRunWritesItsResultsAndItsMapCanBeUsedAgain(t *testing.T) {
	inFlatFolder(t)
	stdout, stderr, status := execute(t, "run", "round.yaml", "--walkers", "1", "--out", "new/out")
	if status != statusDone || stderr != "" || !strings.Contains(stdout, "1 of 1 delivered") {
		t.Fatalf("status %d\n%s%s", status, stdout, stderr)
	}
	var first record.Summary
	if err := json.Unmarshal([]byte(fileText(t, "new/out/summary.json")), &first); err != nil || first.Outcome != record.Complete || first.Seed != 5 {
		t.Errorf("the summary is %+v (%v)", first, err)
	}
	for _, name := range []string{"trace.csv", "movers.csv"} {
		// A header, the start, and a row for each tick.
		if got, want := strings.Count(fileText(t, "new/out/"+name), "\n"), 2+int(first.Time*10+0.5); got != want {
			t.Errorf("%s has %d lines, want %d", name, got, want)
		}
	}
	if picture, err := png.DecodeConfig(strings.NewReader(fileText(t, "new/out/run.png"))); err != nil || picture.Width <= picture.Height {
		t.Errorf("run.png is %d × %d (%v), want two views side by side", picture.Width, picture.Height, err)
	}
	if files, err := os.ReadDir("new/out"); err != nil || len(files) != 6 {
		t.Errorf("the folder holds %v (%v), want six files", files, err)
	}

	for _, flag := range []string{"--known-map=new/out/map.yaml", "--known-map"} {
		if again := runFor(t, statusDone, "run round.yaml "+flag); first.ExploreTime == 0 || again.ExploreTime != 0 || again.Delivered != 1 {
			t.Errorf("with %s it explores for %g s, against %g s without, and delivers %d", flag, again.ExploreTime, first.ExploreTime, again.Delivered)
		}
	}
}

func TestRunFlagsOverrideTheScenario(t *testing.T) {
	inFlatFolder(t)
	s := runFor(t, statusUnfinished, "run round.yaml --seed 0 --robot mbot --set robot.max_speed=0.3 --start 2,1.5,90 "+
		"--customer 4,2 --customers stops.csv --time-limit 0.5 --out out")
	if s.Outcome != record.TimeLimit || s.Time != 0.5 || s.Seed != 0 || s.Robot != (record.Robot{Model: "mbot", Radius: 0.1, MaxSpeed: 0.3}) {
		t.Errorf("the summary is %+v", s)
	}
	if len(s.Customers) != 2 || geom.V(s.Customers[0].X, s.Customers[0].Y) != geom.V(4, 2) || s.Customers[1].Name != "Ada" || s.Customers[1].Status != pilot.Pending {
		t.Errorf("the customers are %+v", s.Customers)
	}
	if trace := fileText(t, "out/trace.csv"); !strings.Contains(trace, "\n0.000,2.00000,1.50000,1.57080,") {
		t.Errorf("the trace does not begin at the start:\n%s", trace)
	}
}

func TestRunExploresABareMap(t *testing.T) {
	inFlatFolder(t)
	if s := runFor(t, statusDone, "run flat.yaml --mission explore"); s.Mission != pilot.Explore || s.Robot.Model != "courier" || s.Coverage < 0.98 {
		t.Errorf("the summary is %+v", s)
	}
}

func TestRunWithAnUnreachableCustomerServesTheOthersAndIsUnfinished(t *testing.T) {
	inFlatFolder(t)
	s := runFor(t, statusUnfinished, "run round.yaml --known-map --customer 5.5,0.5 --customer 2,2")
	if s.Outcome != record.Incomplete || s.Customers[0].Status != pilot.Unreachable || s.Customers[1].Status != pilot.Delivered {
		t.Errorf("the summary is %+v", s)
	}
}

func TestRunWithTheSameSeedGivesTheSameTrace(t *testing.T) {
	inFlatFolder(t)
	trace := func(seed string) string {
		runFor(t, statusUnfinished, "run round.yaml --walkers 2 --time-limit 3 --out out --seed "+seed)
		return fileText(t, "out/trace.csv")
	}
	if first := trace("1"); trace("1") != first || trace("2") == first {
		t.Error("the trace must change with the seed, and only with it")
	}
}

func TestRunRefusesBadInputBeforeWritingAnything(t *testing.T) {
	inFlatFolder(t)
	for args, want := range map[string]string{
		"":                                  "takes one argument",
		"ofice":                             `"office"`,
		"absent.yaml":                       "absent.yaml",
		"typo.yaml":                         `typo.yaml: line 3: unknown key "sead"`,
		"flat.yaml --sed 1":                 "unknown flag: --sed",
		"flat.yaml --seed -1":               "--seed",
		"flat.yaml --mission dance":         "explore",
		"flat.yaml --robot tank":            "courier",
		"flat.yaml --start 1":               "--start",
		"flat.yaml --start 1,NaN,0":         "--start",
		"flat.yaml --start 3,1,0":           "cannot start at 3,1",
		"flat.yaml --start 1e300,1,0":       "cannot start at",
		"flat.yaml --customer 1,2,3":        "--customer",
		"flat.yaml --customers absent.csv":  "absent.csv",
		"flat.yaml --walkers -1":            "--walkers",
		"flat.yaml --walkers 900":           "room for only",
		"flat.yaml --time-limit 0":          "--time-limit",
		"flat.yaml --resolution NaN":        "--resolution",
		"flat.yaml --set planner":           "KEY=VALUE",
		"flat.yaml --set planer=astar":      `"planner"`,
		"flat.yaml --set lidar.range=-4":    "lidar.range must be",
		"flat.yaml --known-map=absent.yaml": "absent.yaml",
		"flat.yaml --known-map flat.yaml":   "--known-map=FILE",
		"flat.yaml --out stops.csv/out":     "stops.csv",
	} {
		stdout, stderr, status := execute(t, strings.Fields("run --out out "+args)...)
		if status != statusBadInput || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("run %s\n got %d, %q, %q\nwant %d and an error that says %q", args, status, stdout, stderr, statusBadInput, want)
		}
		if _, err := os.Stat("out"); err == nil {
			t.Fatalf("run %s made the folder for its results", args)
		}
	}
}
