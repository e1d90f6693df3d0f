package cli

import (
	"encoding/csv"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"gridrover/internal/testkit"
	"gridrover/mapping/mapio"
)

// TestBatchAsAProcess is not a test, but the program that batchProgram starts.
func TestBatchAsAProcess(t *testing.T) {
	if os.Getenv("GRIDROVER_AS_PROGRAM") == "" {
		t.Skip("other tests run this in a process of its own")
	}
	os.Exit(Main(os.Args[slices.Index(os.Args, "--")+1:], os.Stdout, os.Stderr))
}

// batchProgram moves the test to a new folder with the map "Jo's hall.yaml", and
// with a script "gridrover", on the path, that runs the program.
func batchProgram(t *testing.T) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("this needs a POSIX shell")
	}
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	t.Chdir(dir)
	t.Setenv("GRIDROVER_AS_PROGRAM", self)
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	if err := os.WriteFile("gridrover", []byte("#!/bin/sh\n"+`exec "$GRIDROVER_AS_PROGRAM" -test.run=^TestBatchAsAProcess$ -- "$@"`), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := mapio.Save("Jo's hall.yaml", testkit.Room(6, 1.5)); err != nil {
		t.Fatal(err)
	}
}

const hallBatch = `gridrover batch "Jo's hall.yaml" --mission explore --start 1,0.7,-10 --time-limit 1 --set estimator=odometry --vary walkers=0,1 `

func inShell(t *testing.T, wantStatus int, line string) string {
	t.Helper()
	shell := exec.Command("sh", "-c", line)
	output, err := shell.CombinedOutput()
	if shell.ProcessState.ExitCode() != wantStatus {
		t.Fatalf("%s: %v, want status %d\n%s", line, err, wantStatus, output)
	}
	return string(output)
}

func TestBatchUnderGNUParallelMatchesOneProcess(t *testing.T) {
	if version, _ := exec.Command("parallel", "--version").Output(); !strings.HasPrefix(string(version), "GNU parallel") {
		t.Skip("GNU parallel is not installed")
	}
	batchProgram(t)
	t.Setenv("PARALLEL_HOME", t.TempDir())
	inShell(t, statusDone, hallBatch+"--seeds 1-2 --out whole")
	inShell(t, statusDone, "seq 3 | parallel -q "+hallBatch+"--seeds 1-2 --jobs 1 --shard {}/3 --out shard-{}")
	if got := inShell(t, statusUnfinished, "gridrover batch merge shard-1 shard-3 --out joined"); !strings.Contains(got, "walkers=0: seeds 2\n  unfinished shards, of 3: 2") {
		t.Errorf("a merge that lacks a shard says:\n%s", got)
	}
	inShell(t, statusDone, "gridrover batch merge shard-* --out joined")
	for _, name := range []string{"/runs.csv", "/report.html"} {
		if fileText(t, "joined"+name) != fileText(t, "whole"+name) {
			t.Errorf("joined%s differs from whole%s", name, name)
		}
	}
}

func TestBatchReportsCommandsThatGiveTheSameRuns(t *testing.T) {
	batchProgram(t)
	inShell(t, statusDone, hallBatch+"--seeds 9 --out out")
	rows, err := csv.NewReader(strings.NewReader(fileText(t, "out/runs.csv"))).ReadAll()
	shown := regexp.MustCompile(`<pre>gridrover (.*=(\d))</pre>\s*<img src="data:image/png;base64,iVBOR`).FindAllStringSubmatch(fileText(t, "out/report.html"), -1)
	if err != nil || len(shown) != 2 {
		t.Fatalf("the report has %d commands with pictures, want 2 (%v)", len(shown), err)
	}
	for _, command := range shown {
		summary := inShell(t, statusUnfinished, "gridrover run --json "+html.UnescapeString(command[1]))
		walkers, _ := strconv.Atoi(command[2])
		for _, score := range []string{"seed", "distance", "coverage", "odom_rmse"} {
			if want := `"` + score + `": ` + rows[1+walkers][slices.Index(rows[0], score)] + ","; !strings.Contains(summary, want) {
				t.Errorf("%s does not give %s:\n%s", command[1], want, summary)
			}
		}
	}
}

func TestBatchSurvivesAKillAndAFullDisk(t *testing.T) {
	batchProgram(t)
	const line = hallBatch + "--seeds 1-3 --jobs 1 --out out"
	process := exec.Command("sh", "-c", "exec "+line)
	if err := process.Start(); err != nil {
		t.Fatal(err)
	}
	first := filepath.Join("out", "runs", "000001.json")
	before, err := os.Stat(first)
	for deadline := time.Now().Add(time.Minute); err != nil && time.Now().Before(deadline); before, err = os.Stat(first) {
		time.Sleep(2 * time.Millisecond)
	}
	_ = process.Process.Kill()
	if _ = process.Wait(); err != nil {
		t.Fatal(err)
	}
	if got := inShell(t, statusDone, line); !strings.Contains(got, "resuming") || !strings.Contains(got, "6 of 6") {
		t.Errorf("resuming says:\n%s", got)
	}
	if after, err := os.Stat(first); err != nil || !os.SameFile(before, after) {
		t.Errorf("the finished run was made again (%v)", err)
	}

	// A limit on the size of files fails a write part way, as a full disk does.
	report := fileText(t, "out/report.html")
	if got := inShell(t, statusBadInput, "ulimit -f 16; "+line); !strings.HasPrefix(got, "gridrover: cannot write out/runs.csv: file too large") {
		t.Errorf("with no room, the batch says:\n%s", got)
	}
	if fileText(t, "out/report.html") != report {
		t.Error("the earlier report was changed")
	}
}

func TestBatchRefusesBadInputBeforeItMakesAFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	const valid = "batch office --seeds 1-2 --out out "
	for line, want := range map[string]string{
		"batch --seeds 1 --out out":                                "one or more arguments",
		"batch office --out out":                                   "--seeds is missing",
		"batch office --seeds 1":                                   "--out is missing",
		valid + "office":                                           "the world office is given twice",
		valid + "ofice":                                            `"office"`,
		valid + "--shard 0/2":                                      "I from 1",
		valid + "--jobs 0":                                         "--jobs must be 1 or more",
		valid + "--vary planner":                                   "is not KEY=A,B",
		valid + "--vary planer=astar":                              `the nearest is "planner"`,
		valid + "--vary planner=astar,magic":                       `planner cannot be "magic"`,
		valid + "--vary walkers=1,x":                               `"x" for "--walkers"`,
		valid + "--vary walkers=1,2 --walkers 3":                   "both varied and given",
		valid + "--vary walkers=1 --vary walkers=2":                "--vary walkers is given twice",
		valid + "--vary tour.spare=0 --set tour.max_unexplored=0":  "both varied and given",
		valid + "--vary tour.spare=0 --vary tour.max_unexplored=0": "under its other name",
		valid + "--vary start=1,2":                                 "--start cannot be varied",
		valid + "--seeds 1-60000 --vary lidar.range=3,4":           "over the limit",
		"batch merge nowhere --out out":                            "nowhere is not the folder of a batch",
	} {
		_, stderr, status := execute(t, strings.Fields(line)...)
		if _, err := os.Stat("out"); status != statusBadInput || !strings.Contains(stderr, want) || err == nil {
			t.Errorf("%s: status %d, folder made: %t, and %q; want %q", line, status, err == nil, stderr, want)
		}
	}
}

func TestAVersion1BatchFolderStillMerges(t *testing.T) {
	out := t.TempDir()
	if _, stderr, status := execute(t, "batch", "merge", "testdata/batch-v1", "--out", out); status != statusDone {
		t.Fatalf("status %d: %s", status, stderr)
	}
	rows, err := csv.NewReader(strings.NewReader(fileText(t, filepath.Join(out, "runs.csv")))).ReadAll()
	if err != nil || len(rows) != 3 {
		t.Fatalf("got %v, %v", rows, err)
	}
	for column, want := range map[string]string{"world": "maze", "seed": "2", "planner": "jps", "outcome": "time_limit", "time": "5"} {
		if i := slices.Index(rows[0], column); i < 0 || rows[2][i] != want {
			t.Errorf("%s is not %s in %v", column, want, rows)
		}
	}
}
