package batch

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gridrover/engine"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/internal/testkit"
)

// small is six short runs. Its seeds are told apart by the noise in their scores.
func small() Experiment {
	return Experiment{Worlds: []string{"room"}, Axes: []Axis{{Key: "lidar.range", Values: []string{"1", "4"}}}, Seeds: []uint64{1, 2, 3}}
}

// openRoom opens any world as a small room, for a second.
func openRoom(args []string, _ func(string)) (*scenario.Scenario, error) {
	seed, err := strconv.ParseUint(args[2], 10, 64)
	if err != nil {
		return nil, err
	}
	set := []string{"estimator=odometry", args[len(args)-1]}
	return scenario.OnMap(args[0], testkit.Room(6, 1.5), scenario.Options{Seed: &seed, Mission: "explore", TimeLimit: 1, Set: set})
}

func options(out string) Options {
	return Options{Out: out, Shard: Shard{1, 1}, Jobs: 2, Open: openRoom, Warn: func(string) {}, Progress: func(int, int) {}}
}

// TestMain spares most tests the drawing, which takes far longer than their runs.
func TestMain(m *testing.M) {
	drawRun = func(w io.Writer, s *engine.Snapshot) error {
		_, err := fmt.Fprint(w, "picture of ", s.Scenario.Seed, s.Spec.Lidar.Range)
		return err
	}
	os.Exit(m.Run())
}

func mustRun(t *testing.T, x Experiment, o Options) Tally {
	t.Helper()
	tally, err := Run(t.Context(), x, o)
	if err != nil {
		t.Fatal(err)
	}
	return tally
}

func fileText(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// tableOf returns the rows of runs.csv, each by the columns' names.
func tableOf(t *testing.T, dir string) (rows []map[string]string) {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(fileText(t, dir, TableName))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, name := range records[0] {
			row[name] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}

// wantAsUnbroken compares a folder with that of small, run in one go on one core.
func wantAsUnbroken(t *testing.T, dir string) {
	t.Helper()
	o := options(t.TempDir())
	o.Jobs = 1
	mustRun(t, small(), o)
	for _, name := range []string{TableName, ReportName} {
		if got, want := fileText(t, dir, name), fileText(t, o.Out, name); got != want {
			t.Errorf("%s differs from that of an unbroken batch:\n%.2000s\nwant\n%.2000s", name, got, want)
		}
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want one with %q", err, want)
	}
}

// beforeEachRun calls a function with each scenario that is about to be run.
func beforeEachRun(t *testing.T, hook func(*scenario.Scenario)) {
	t.Cleanup(func() { newEngine = engine.New })
	newEngine = func(s *scenario.Scenario) (*engine.Engine, error) {
		hook(s)
		return engine.New(s)
	}
}

func TestARowHasEveryNumberOfTheRunsOwnSummary(t *testing.T) {
	o := options(t.TempDir())
	mustRun(t, small(), o)
	rows := tableOf(t, o.Out)
	if len(rows) != 6 || rows[3]["odom_rmse"] == rows[4]["odom_rmse"] && rows[3]["coverage"] == rows[4]["coverage"] {
		t.Fatalf("want six runs that differ, got %v", rows)
	}
	s, _ := openRoom([]string{"room", "--seed", "2", "lidar.range=4"}, nil)
	e, err := engine.New(s)
	if err != nil {
		t.Fatal(err)
	}
	e.Run(t.Context(), nil)
	summary, _ := e.Result()
	var text strings.Builder
	var fields map[string]json.RawMessage
	if summary.Write(&text) != nil || json.Unmarshal([]byte(text.String()), &fields) != nil {
		t.Fatal("the summary cannot be written")
	}
	want := map[string]string{"world": "room", "lidar.range": "4", "outcome": "time_limit", "reason": summary.Reason}
	for name, value := range fields {
		if _, err := strconv.ParseFloat(string(value), 64); err == nil && name != "version" {
			want[name] = string(value)
		}
	}
	for name, value := range want {
		if rows[4][name] != value {
			t.Errorf("%s is %q, want %q", name, rows[4][name], value)
		}
	}
}

func TestShardsGiveTheSameResultsInOneFolderOrMany(t *testing.T) {
	shared, dirs := t.TempDir(), []string{t.TempDir(), t.TempDir(), t.TempDir(), t.TempDir()}
	errs := make(chan error)
	for i, dir := range dirs {
		apart, together := options(dir), options(shared)
		apart.Shard, together.Shard = Shard{i + 1, 4}, Shard{i + 1, 4}
		mustRun(t, small(), apart)
		go func() {
			_, err := Run(t.Context(), small(), together)
			errs <- err
		}()
	}
	for range dirs {
		if err := <-errs; err != nil {
			t.Error(err)
		}
	}
	wantAsUnbroken(t, shared)

	out, warn := t.TempDir(), func(text string) { t.Error(text) }
	tally, err := Merge([]string{dirs[3], dirs[0]}, out, warn)
	want := []string{"room, lidar.range=1: seeds 2-3", "room, lidar.range=4: seeds 3", "unfinished shards, of 4: 2-3"}
	if err != nil || tally.Remaining != 3 || !slices.Equal(tally.Missing, want) || !strings.Contains(fileText(t, out, ReportName), want[0]) {
		t.Errorf("with two shards missing: %+v (%v), want %q", tally, err, want)
	}
	if tally, err = Merge(append(dirs, out), out, warn); err != nil || tally.Remaining != 0 {
		t.Errorf("with all shards: %+v (%v)", tally, err)
	}
	wantAsUnbroken(t, out)
}

func TestAnInterruptedBatchResumesWithoutRedoingRuns(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	o, begun := options(t.TempDir()), 0
	o.Jobs = 1
	beforeEachRun(t, func(*scenario.Scenario) {
		if begun++; begun == 4 {
			interrupt()
		}
	})
	if tally, err := Run(ctx, small(), o); err != nil || tally.Remaining != 3 || len(tableOf(t, o.Out)) != 3 {
		t.Fatalf("interrupted in the fourth run: %+v (%v)", tally, err)
	}
	if err := os.Truncate(filepath.Join(o.Out, runsName, "000001.json"), 20); err != nil {
		t.Fatal(err)
	}
	if mustRun(t, small(), o); begun != 4+3+1 {
		t.Errorf("resuming made %d runs, want the three left and the damaged one", begun-4)
	}
	wantAsUnbroken(t, o.Out)
}

func TestARunThatPanicsDoesNotEndTheBatch(t *testing.T) {
	beforeEachRun(t, func(s *scenario.Scenario) {
		if s.Seed == 2 {
			panic("a wheel fell off")
		}
	})
	o := options(t.TempDir())
	if tally := mustRun(t, small(), o); tally.Faults != 2 || tally.Made != 6 {
		t.Errorf("got %+v, want two faults in six runs", tally)
	}
	rows := tableOf(t, o.Out)
	if r := rows[1]; r["outcome"] != string(record.Fault) || r["reason"] != "panic: a wheel fell off" || r["coverage"] != "" || rows[2]["coverage"] == "" {
		t.Errorf("got the rows %v", rows)
	}
	_, worst, _ := strings.Cut(fileText(t, o.Out, ReportName), "<pre>")
	if want := "gridrover room --seed 2 --set lidar.range=1<"; !strings.HasPrefix(worst, want) {
		t.Errorf("the worst run is %.50s, want %s", worst, want)
	}
}

func TestAFolderTakesOnlyItsOwnExperiment(t *testing.T) {
	dir := t.TempDir()
	mustRun(t, small(), options(dir))
	otherRoom := func(args []string, warn func(string)) (*scenario.Scenario, error) {
		s, err := openRoom(args, warn)
		s.Map.Cells[len(s.Map.Cells)/3]++
		return s, err
	}
	for want, change := range map[string]func(*Experiment, *Options){
		`worlds "room", not "hall"`:           func(x *Experiment, _ *Options) { x.Worlds[0] = "hall" },
		`seeds "1-3", not "1-2,5"`:            func(x *Experiment, _ *Options) { x.Seeds[2] = 5 },
		`not "lidar.range=2,4"`:               func(x *Experiment, _ *Options) { x.Axes[0].Values[0] = "2" },
		`flags "", not "--walkers 0"`:         func(x *Experiment, _ *Options) { x.Flags = []string{"--walkers", "0"} },
		"other contents in the files of room": func(_ *Experiment, o *Options) { o.Open = otherRoom },
	} {
		x, o := small(), options(dir)
		change(&x, &o)
		_, err := Run(t.Context(), x, o)
		wantError(t, err, want)

		o.Out, o.Shard = t.TempDir(), Shard{7, 7}
		mustRun(t, x, o)
		_, err = Merge([]string{o.Out, dir}, t.TempDir(), o.Warn)
		wantError(t, err, want)
	}
	wantAsUnbroken(t, dir)

	m, err := readManifest(dir)
	if m.Build = "commit 0123"; err != nil {
		t.Fatal(err)
	}
	_, err = claimFolder(dir, m, nil)
	wantError(t, err, `not "commit 0123"`)
}

func TestAWorldThatChangesUnderABatchStopsIt(t *testing.T) {
	o, begun := options(t.TempDir()), 0
	beforeEachRun(t, func(*scenario.Scenario) { begun++ })
	o.Jobs, o.Open = 1, func(args []string, warn func(string)) (*scenario.Scenario, error) {
		s, err := openRoom(args, warn)
		s.TimeLimit += float64(begun)
		return s, err
	}
	_, err := Run(t.Context(), small(), o)
	wantError(t, err, "the files of room changed during the batch")
}

func TestAFolderThatCannotTakeTheResultsIsRefusedBeforeAnyRun(t *testing.T) {
	beforeEachRun(t, func(*scenario.Scenario) { t.Error("a run was begun") })
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, TableName), []byte("my own"), 0o644); err != nil {
		t.Fatal(err)
	}
	_, err := Run(t.Context(), small(), options(dir))
	wantError(t, err, "not of this experiment")
	_, err = Run(t.Context(), small(), options(filepath.Join(dir, TableName, "under a file")))
	wantError(t, err, "cannot use")
	if got := fileText(t, dir, TableName); got != "my own" {
		t.Errorf("the earlier file now holds %q", got)
	}

	o := options(t.TempDir())
	o.Shard = Shard{7, 7}
	mustRun(t, small(), o)
	if err := os.Mkdir(filepath.Join(o.Out, ReportName), 0o755); err != nil {
		t.Fatal(err)
	}
	_, err = Run(t.Context(), small(), options(o.Out))
	wantError(t, err, "report.html: it is a directory")
}

func TestNamesStayText(t *testing.T) {
	x, o := small(), options(t.TempDir())
	x.Worlds, x.Seeds = []string{`=1+1,"café"`, "<script>a&b"}, x.Seeds[:1]
	x.Axes = slices.Insert(x.Axes, 0, Axis{Key: "known-map", Values: []string{"</svg><i>@", "-2"}, Flag: true})
	mustRun(t, x, o)
	rows := tableOf(t, o.Out)
	if got := []string{rows[0]["world"], rows[4]["world"], rows[2]["known-map"]}; !slices.Equal(got, []string{`'=1+1,"café"`, "<script>a&b", "-2"}) {
		t.Errorf("the table has %q", got)
	}
	page := fileText(t, o.Out, ReportName)
	if strings.Contains(page, "<script") || strings.Contains(page, "<i>@") || !strings.Contains(page, "&lt;script&gt;a&amp;b") {
		t.Error("the report has a name as markup, or not at all")
	}
}
