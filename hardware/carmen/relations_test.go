package carmen

import (
	"fmt"
	"io"
	"math"
	"strings"
	"testing"

	"gridrover/geom"
	"gridrover/internal/testkit"
)

func TestCompareMatchesTimesNearlyAndInAnyOrder(t *testing.T) {
	relations, err := LoadRelations("testdata/corridor.relations")
	entries, _, _ := readAll(t, sample(t, "corridor.clf"))
	var track []Fix
	for _, e := range entries {
		track = append(track, Fix{e.Time, geom.P(-3, 7, 2).Compose(e.Laser)}) // The frame makes no difference.
	}
	// One relation is out by 0.1 m, one by 0.1 rad, and one has a time that is not in the log.
	if got := Compare(track, relations); got.Matched != 2 || math.Abs(got.Translation-0.05) > 1e-9 || math.Abs(got.Rotation-0.05) > 1e-9 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestBadRelationsAreNamedByFileAndLine(t *testing.T) {
	for content, want := range map[string]string{
		"# nothing\n":                "there are no relations",
		"1 2 0 0 0 0 0 0\n1 2 0 0 0": "line 2: the relation ends before roll",
		"1 2 0,5 0 0 0 0 0":          `line 1: the relation: expected x, found "0,5"`,
	} {
		if _, err := LoadRelations(save(t, content)); err == nil || !strings.Contains(err.Error(), "some.clf: "+want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

// The reference track of the MIT CSAIL log is from flirtlib.
func TestThePublishedTrackOfCsailGetsItsKnownScore(t *testing.T) {
	relations, err := LoadRelations(testkit.Shared(t, "data/logs/mit-csail.relations"))
	if err != nil {
		t.Fatal(err)
	}
	r, err := Open(testkit.Shared(t, "data/logs/mit-csail-reference.graph.gz"), nil)
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	text, err := io.ReadAll(r.lines)
	if err != nil {
		t.Fatal(err)
	}
	var track []Fix
	var vertex geom.Pose
	for line := range strings.Lines(string(text)) {
		_, _ = fmt.Sscanf(line, "VERTEX2 %d %g %g %g", new(int), &vertex.X, &vertex.Y, &vertex.Theta) // Other lines leave it as it is.
		if e, isScan, err := r.parse([]byte(line)); isScan && err == nil {
			track = append(track, Fix{e.Time, vertex})
		}
	}
	score := Compare(track, relations)
	if got, want := fmt.Sprintf("%.4f m, %.3f°", score.Translation, geom.Degrees(score.Rotation)), "0.0045 m, 0.046°"; got != want {
		t.Errorf("got %s over %d of %d relations, want %s", got, score.Matched, len(relations), want)
	}
}

func FuzzRelations(f *testing.F) {
	f.Add(sample(f, "corridor.relations"))
	f.Fuzz(func(t *testing.T, text string) {
		relations, err := parseRelations(text)
		if (err == nil) == (len(relations) == 0) {
			t.Fatalf("got %v, %v", relations, err)
		}
		for _, r := range relations {
			if sum := r.From + r.To + r.Motion.X + r.Motion.Y + r.Motion.Theta; math.IsNaN(sum) || math.IsInf(sum, 0) {
				t.Errorf("got %+v", r)
			}
		}
	})
}
