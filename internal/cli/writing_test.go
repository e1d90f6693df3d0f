package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gridrover/internal/testkit"
	"gridrover/mapping/mapio"
)

// filesHere returns the content of every file under the current folder, and "" for every folder.
func filesHere(t *testing.T) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if files[path] = ""; err == nil && !entry.IsDir() {
			files[path] = fileText(t, path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func TestAnImpossibleOutputIsRefusedBeforeTheWork(t *testing.T) {
	inLogFolder(t)
	err := errors.Join(os.MkdirAll("a/summary.json", 0o755), os.MkdirAll("b/map.png", 0o755), mapio.Save("room.png", testkit.Room(3, 3)))
	if _, _, status := execute(t, "run", "office", "--time-limit", "1", "--record", "run.grr"); err != nil || status != statusUnfinished {
		t.Fatal(err, status)
	}
	picture, err := filepath.Abs("room.png")
	if err != nil {
		t.Fatal(err)
	}
	before := filesHere(t)
	// Work that was done shows as a summary, a new file, or a complaint about something else.
	for want, lines := range map[string][][]string{
		"summary.json: it is a directory": {
			{"run", "office", "--time-limit", "1", "--out", "a"},
			{"replay", "run.grr", "--out", "a"},
			{"emulate", "office", "--time-limit", "0.1", "--out", "a"},
		},
		"map.png: it is a directory": {{"slam", "drive.clf", "--out", "b"}},
		"cannot write absent": {
			{"run", "office", "--time-limit", "1", "--record", "absent/run.grr"},
			{"export", "no-such-world", "absent/run.gif"},
			{"plan", "office", "--from", "1,1.8", "--to", "-5,0", "--png", "absent/route.png"},
			{"map", "convert", "office", "absent/office.yaml"},
		},
		"would overwrite": {
			{"plan", "room.png", "--from", "1,1", "--to", "2,2", "--png", picture},
			{"plan", "true.yaml", "--from", "1,1", "--to", "2,1", "--png", "true.pgm"},
			{"map", "convert", "true.yaml", "true.pgm"},
		},
	} {
		for _, args := range lines {
			stdout, stderr, status := execute(t, args...)
			if status != statusBadInput || stdout != "" || !strings.Contains(stderr, want) || !maps.Equal(filesHere(t), before) {
				t.Fatalf("%v: status %d, want 2 and %q, and no change\n%s%s", args, status, want, stdout, stderr)
			}
		}
	}
}

func TestAFailedWriteLeavesAllEarlierResults(t *testing.T) {
	batchProgram(t)
	inLogFolder(t)
	inShell(t, statusUnfinished, "gridrover run office --time-limit 1 --record run.grr")
	inShell(t, statusUnfinished, "gridrover run maze --time-limit 0.5 --out out")
	for _, name := range []string{"out/trajectory.csv", "out/map.png", "out/route.png"} {
		if err := os.WriteFile(name, []byte("earlier"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	before := filesHere(t)
	// A limit is in blocks of 512 bytes. The larger ones let the command's first files through.
	for line, limit := range map[string]int{
		"run office --time-limit 1 --out out":                          8,
		"replay run.grr --out out":                                     8,
		"slam drive.clf --resolution 0.02 --out out":                   32,
		"localize drive.clf --map true.yaml --start 3,1.2,0 --out out": 1,
		"map convert office out/map.yaml":                              8,
		"plan office --from 1,1.8 --to 9,6.6 --png out/route.png":      1,
		"export office out/run.png --to 0.1":                           1,
		"emulate office --time-limit 0.1 --out out":                    0,
	} {
		output := inShell(t, statusBadInput, fmt.Sprintf("ulimit -f %d; gridrover %s", limit, line))
		if !strings.Contains(output, "cannot write out/") || strings.Contains(output, ".new") || !maps.Equal(filesHere(t), before) {
			t.Fatalf("%s: want the file to be named, and no change\n%s", line, output)
		}
		if strings.HasPrefix(line, "run") && !strings.Contains(output, "outcome ") {
			t.Errorf("%s: the summary was not printed\n%s", line, output)
		}
	}
}

func TestARunNeverWritesOverTheMapThatItReads(t *testing.T) {
	t.Chdir(t.TempDir())
	if _, stderr, status := execute(t, "map", "convert", "office", "map.yaml"); status != statusDone {
		t.Fatal(stderr)
	}
	if err := os.WriteFile("lesson.yaml", []byte("map: map.yaml\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	before := fileText(t, "map.pgm")
	for _, world := range [][]string{{"map.yaml"}, {"map.pgm"}, {"lesson.yaml"}, {"office", "--known-map=map.yaml"}} {
		_, stderr, status := execute(t, append([]string{"run", "--out", "."}, world...)...)
		if status != statusBadInput || !strings.Contains(stderr, "would overwrite the input") || fileText(t, "map.pgm") != before {
			t.Errorf("%v gives status %d and %s", world, status, stderr)
		}
	}
}
