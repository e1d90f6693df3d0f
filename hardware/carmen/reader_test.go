package carmen

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gridrover/geom"
	"gridrover/robot"
)

func ExampleReader() {
	log, err := Open("testdata/corridor.clf.gz", nil)
	if err != nil {
		fmt.Println(err)
		return
	}
	defer log.Close()
	for e, err := log.Next(); err == nil; e, err = log.Next() {
		fmt.Println(e.Stamp, e.Laser, e.Scan.Ranges)
	}
	// Output:
	// 100.10 {10 20 0} [1 1.4 4 1.4 1]
	// 100.30 {10.5 20 0} [1 1.4 3.5 1.4 1]
	// 100.20 {11 20 0.1} [1 +Inf 3 +Inf 1]
}

func sample(tb testing.TB, name string) string {
	tb.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		tb.Fatal(err)
	}
	return string(data)
}

func save(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "some.clf")
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// readAll reads a log with the given content up to its end or its first fault.
func readAll(t *testing.T, content string) (entries []Entry, warnings []string, err error) {
	t.Helper()
	r, err := Open(save(t, content), func(w string) { warnings = append(warnings, w) })
	if err != nil {
		return nil, nil, err
	}
	defer r.Close()
	for {
		e, err := r.Next()
		if err == nil {
			entries = append(entries, e)
			continue
		}
		if _, again := r.Next(); !errors.Is(again, err) {
			t.Errorf("got %v after %v", again, err)
		}
		if errors.Is(err, io.EOF) {
			err = nil
		}
		return entries, warnings, err
	}
}

// flaserLine returns a scan at x with the given readings.
func flaserLine(x, time float64, readings ...string) string {
	return fmt.Sprintf("FLASER %d %s %g 0 0 0 0 0 %g rover 0\n", len(readings), strings.Join(readings, " "), x, time)
}

func TestEveryFormOfALogGivesTheSameScans(t *testing.T) {
	plain := sample(t, "corridor.clf")
	want, _, _ := readAll(t, plain)
	for name, content := range map[string]string{
		"gzip":              sample(t, "corridor.clf.gz"),
		"bzip2":             sample(t, "corridor.clf.bz2"),
		"from Windows":      "\ufeff" + strings.ReplaceAll(plain, "\n", "\r\n"),
		"tabs, blank lines": strings.NewReplacer(" ", "\t", "\n", "\n\n").Replace(plain),
		"no last line end":  strings.TrimSpace(plain),
		"zeros at the end":  plain + strings.Repeat("\x00", 4096),
	} {
		if got, warnings, err := readAll(t, content); len(got) != 3 || !reflect.DeepEqual(got, want) || warnings != nil || err != nil {
			t.Errorf("%s: got %v, %q, %v", name, got, warnings, err)
		}
	}
}

func TestRobotLaserLinesGiveTheirOwnFanAndAreNotReadTwice(t *testing.T) {
	got, _, err := readAll(t, sample(t, "robotlaser.clf"))
	scan := func(first float64, ranges ...float64) robot.Scan {
		return robot.Scan{First: first, Step: 0.5, MaxRange: 19.9, Vouched: noReturnRange, Ranges: ranges}
	}
	want := []Entry{{7.25, "7.25", geom.P(1.2, 2, 0), scan(-0.5, 2, math.Inf(1), 2.5)}, {7.5, "7.50", geom.P(1.3, 2, 0), scan(-0.25, 2.1, 2.4)}}
	if !reflect.DeepEqual(got, want) || err != nil {
		t.Errorf("got %v, %v\nwant %v", got, err, want)
	}
}

func TestTheFanOfAFlaserFollowsItsCount(t *testing.T) {
	line := func(beams int) string { return flaserLine(0, 1, slices.Repeat([]string{"2"}, beams)...) }
	entries, _, err := readAll(t, line(180)+line(181)+line(360)+line(361)+"PARAM laser_front_laser_resolution 0.25 nohost 0\n"+line(401))
	var got []string
	for _, e := range entries {
		got = append(got, fmt.Sprintf("%.4g by %.4g", geom.Degrees(e.Scan.First), geom.Degrees(e.Scan.Step)))
	}
	if want := []string{"-90 by 1", "-90 by 1", "-90 by 0.5", "-90 by 0.5", "-50 by 0.25"}; !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestEveryWayOfWritingNoReturn(t *testing.T) {
	entries, _, err := readAll(t, flaserLine(0, 1, "39.5", "81.83", "81.91", "51.06", "0", "-1", "nan", "inf"))
	if err != nil {
		t.Fatal(err)
	}
	for i, reading := range entries[0].Scan.Ranges {
		if math.IsInf(reading, 1) != (i > 0) {
			t.Errorf("reading %d is %g", i, reading)
		}
	}
}

func TestALogCutAnywhereInItsLastLineKeepsTheRest(t *testing.T) {
	whole := sample(t, "corridor.clf")
	for end := strings.LastIndex(whole, "FLASER") + len("FLASER"); end <= strings.LastIndex(whole, " rover"); end++ {
		entries, warnings, err := readAll(t, whole[:end])
		if len(entries) != 2 || err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], "some.clf: line 6: the last line is torn") {
			t.Fatalf("cut after %q: got %d scans, %q, %v", whole[end-20:end], len(entries), warnings, err)
		}
	}
}

func TestACompressedLogThatIsCutShortKeepsItsStart(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	for i := range 3000 {
		fmt.Fprint(w, flaserLine(0, float64(i), "1", fmt.Sprint(1+math.Sin(float64(i)))))
	}
	_ = w.Close()
	entries, warnings, err := readAll(t, packed.String()[:packed.Len()/2])
	if len(entries) < 1000 || err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], "cut short") {
		t.Errorf("got %d scans, %q, %v", len(entries), warnings, err)
	}
}

func TestAResetOfOdometryIsSplicedOutButALongGapIsNot(t *testing.T) {
	entries, warnings, err := readAll(t, flaserLine(500, 1, "1", "1")+flaserLine(0, 1.2, "1", "1")+flaserLine(1, 2, "1", "1")+flaserLine(21, 60, "1", "1"))
	var got []float64
	for _, e := range entries {
		got = append(got, e.Laser.X)
	}
	if !slices.Equal(got, []float64{500, 500, 501, 521}) || len(warnings) != 1 || !strings.Contains(warnings[0], "line 2: the odometry leaps 500 m") {
		t.Errorf("got %v, %q, %v", got, warnings, err)
	}
}

func TestBadLogsAreNamedByFileLineAndCause(t *testing.T) {
	good := flaserLine(0, 1, "1", "2")
	for _, c := range [][2]string{
		{"", "there is no FLASER or ROBOTLASER1 line"},
		{"ODOM 0 0 0 0 0 0 1 rover 0\n", "there is no FLASER or ROBOTLASER1 line"},
		{flaserLine(0, 1, "1,5", "2"), `line 1: FLASER: expected reading 1 of 2, found "1,5"`},
		{good + "FLASER 3 1 2\n" + good, "line 2: FLASER ends before reading 3 of 3"},
		{good + "FLASER 999999999 1 2\n" + good, "line 2: FLASER: expected the number of readings"},
		{good + "FLASER -2 1 2\n" + good, "line 2: FLASER: expected the number of readings"},
		{good + flaserLine(math.NaN(), 1, "1", "2") + good, `line 2: FLASER: expected a pose, found "NaN"`},
		{strings.Replace(sample(t, "robotlaser.clf"), "1.0 0.5 20", "1.0 0 20", 1), "line 2: ROBOTLASER1: expected a step and a range above 0"},
		{good + strings.Repeat("x", 2<<20), "line 2: the line is over 1 MiB long"},
		{"\x1f\x8b\x08", "the compressed file is damaged"},
		{sample(t, "corridor.clf.bz2")[:60], "line 1: the compressed file is cut short"},
	} {
		if _, _, err := readAll(t, c[0]); err == nil || !strings.Contains(err.Error(), "some.clf: "+c[1]) {
			t.Errorf("%.50q: got %v, want %q", c[0], err, c[1])
		}
	}
}

func TestPlayGivesAScanATickAndThenEnds(t *testing.T) {
	backend, err := Play("testdata/corridor.clf.bz2", robot.Spec{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer backend.Close()
	for tick, x := range []float64{10, 10.5, 11} {
		if o, err := backend.Observe(); err != nil || o.Time != float64(tick)*robot.Tick || o.Odometry.X != x {
			t.Errorf("tick %d: got %+v, %v", tick, o, err)
		}
	}
	if _, err := backend.Observe(); !errors.Is(err, robot.ErrEnded) {
		t.Errorf("got %v at the end", err)
	}
}

func TestIsLogGoesByTheName(t *testing.T) {
	for name, want := range map[string]bool{"a.clf": true, "A.LOG.GZ": true, "a.carmen.bz2": true, "a.csv.gz": false, "log": false} {
		if IsLog(name) != want {
			t.Errorf("%s: want %t", name, want)
		}
	}
}

func FuzzReader(f *testing.F) {
	f.Add(sample(f, "corridor.clf"))
	f.Add(sample(f, "robotlaser.clf"))
	f.Fuzz(func(t *testing.T, content string) {
		r := Reader{path: "some.clf", lines: bufio.NewReader(strings.NewReader(content))}
		e, err := r.Next()
		for ; err == nil; e, err = r.Next() {
			sum := e.Time + e.Laser.X + e.Laser.Y + e.Laser.Theta + e.Scan.First + e.Scan.Step
			if math.IsNaN(sum) || math.IsInf(sum, 0) || e.Scan.Step <= 0 || len(e.Scan.Ranges) < 2 || slices.ContainsFunc(e.Scan.Ranges, func(x float64) bool { return !(x > 0) }) {
				t.Fatalf("got %+v", e)
			}
		}
		if !errors.Is(err, io.EOF) && !strings.HasPrefix(err.Error(), "some.clf: ") {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}
