package cli

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"testing"

	"gridrover/engine/record"
	"gridrover/robot/pilot"
)

func TestReplayWritesTheSameFilesAsTheRun(t *testing.T) {
	dir := t.TempDir()
	in := func(names ...string) string { return filepath.Join(append([]string{dir}, names...)...) }
	for _, args := range [][]string{
		{"run", "office", "--time-limit", "6", "--record", in("run.grr"), "--out", in("first")},
		{"replay", in("run.grr"), "--out", in("second")},
	} {
		if status := Main(args, io.Discard, io.Discard); status != statusUnfinished {
			t.Fatalf("%v: status %d", args, status)
		}
	}
	for _, name := range []string{"trace.csv", "movers.csv", "map.yaml", "map.pgm", "summary.json"} {
		first, err := os.ReadFile(in("first", name))
		if second, _ := os.ReadFile(in("second", name)); err != nil || !bytes.Equal(first, second) {
			t.Errorf("%s differs (%v)", name, err)
		}
	}
	if status := Main([]string{"replay", in("run.grr"), "--set", "estimator=odometry"}, io.Discard, io.Discard); status != statusUnfinished {
		t.Errorf("with another estimator: status %d", status)
	}
	var complaint bytes.Buffer
	if status := Main([]string{"replay", in("first", "map.yaml")}, io.Discard, &complaint); status != statusBadInput || !bytes.Contains(complaint.Bytes(), []byte("map.yaml: this is not")) {
		t.Errorf("status %d: %s", status, &complaint)
	}
}

func TestAFreshPilotsOutcomeIsThatOfItsMission(t *testing.T) {
	inFlatFolder(t)
	runFor(t, statusUnfinished, "run round.yaml --known-map --time-limit 2 --record short.grr")
	if s := runFor(t, statusUnfinished, "replay short.grr --set estimator=odometry"); s.Outcome != record.Incomplete || s.Customers[0].Status != pilot.Pending {
		t.Errorf("with the customer still waiting, got %+v", s)
	}
	runFor(t, statusDone, "run round.yaml --known-map --record whole.grr")
	if s := runFor(t, statusDone, "replay whole.grr --again"); s.Customers[0].Status != pilot.Delivered {
		t.Errorf("with the customer served, got %+v", s)
	}
}
