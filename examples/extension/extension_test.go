package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gridrover/app"
	"gridrover/engine/record"
)

// run runs the program in the office with nobody about, and returns the summary.
func run(t *testing.T, flags string) (s record.Summary) {
	t.Helper()
	folder := t.TempDir()
	var output strings.Builder
	app.Run(append(strings.Fields("run office --walkers 0 "+flags), "--out", folder), &output, &output)
	text, err := os.ReadFile(filepath.Join(folder, "summary.json"))
	if err == nil {
		err = json.Unmarshal(text, &s)
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, &output)
	}
	return s
}

func TestEachAlgorithmChangesTheRunAndStillDelivers(t *testing.T) {
	builtIn := run(t, "")
	for _, setting := range []string{"planner=bfs", "explorer=farthest", "controller=proportional"} {
		s := run(t, "--set "+setting)
		if s.Outcome != record.Complete || s.Delivered != 3 || s.WallContacts > 0 || s.Distance == builtIn.Distance {
			t.Errorf("with %s: %s, %+v", setting, s.Reason, s.Scores)
		}
	}
}

func TestTheEstimatorReadsItsParameter(t *testing.T) {
	const flags = "--known-map --time-limit 4 --set estimator=calibrated"
	if s := run(t, flags); s.PoseRMSE != s.OdomRMSE {
		t.Errorf("at a scale of 1 it is off by %g m, and odometry by %g m", s.PoseRMSE, s.OdomRMSE)
	}
	if s := run(t, flags+" --set calibrated.scale=1.1"); s.PoseRMSE < 2*s.OdomRMSE {
		t.Errorf("at a scale of 1.1 it is off by only %g m, and odometry by %g m", s.PoseRMSE, s.OdomRMSE)
	}
}

func TestTheMissionGivesItsOwnOutcome(t *testing.T) {
	const flags = "--known-map --mission ahead --set ahead.distance="
	if s := run(t, flags+"2"); s.Outcome != record.Complete || s.Reason != "the robot is there" || s.Distance < 1.9 || s.Distance > 2.1 {
		t.Errorf("%s: %s, after %g m", s.Outcome, s.Reason, s.Distance)
	}
	if s := run(t, flags+"50"); s.Outcome != record.Incomplete || s.Reason != "no path leads there" {
		t.Errorf("with a goal off the map: %s: %s", s.Outcome, s.Reason)
	}
}

func TestTheProgramListsWhatIsRegistered(t *testing.T) {
	var output strings.Builder
	app.Run([]string{"params"}, &output, &output)
	app.Run([]string{"run", "--help"}, &output, &output)
	for _, name := range strings.Fields("bfs farthest proportional.gain calibrated.scale ahead") {
		if !strings.Contains(output.String(), name) {
			t.Errorf("%s is not listed", name)
		}
	}
}
