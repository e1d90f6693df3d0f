package scenario

import (
	"reflect"
	"strings"
	"testing"

	"gridrover/geom"
	"gridrover/internal/testkit"
)

func TestEveryFormOfARecordingGivesTheSameTrails(t *testing.T) {
	inSampleFolder(t)
	want, err := ReadTrails("testdata/walkers.txt", geom.Vec{}, 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{
		"# in no order\n120 1 1 1\n\n  100  1  0  1\n110 2 3 2\n110 1 .5 1\n",
		"frame,id,x,y\n100,1,0,1\n110,1,0.5,1\n110, 2, 3, 2\n120,1,1,1\n,,,\n",
		"\"Frame\";\"Ped_ID\";\"Pos_X\";\"Pos_Y\"\n100;1;0;1\n110;1;0,5;1\n110;2;3;2\n120;1;1;1\n",
		"1.0e2\t1\t0\t1\n110\t1\t0,5\t1\n110\t2\t3\t2\n120\t1\t1\t1\n",
	} {
		for saving, content := range savings(text) {
			if got, err := ReadTrails(saved(t, "p.txt", content), geom.Vec{}, 0); !reflect.DeepEqual(got, want) {
				t.Errorf("%q, %s: got %v, %v", text, saving, got, err)
			}
		}
	}
}

func TestABadRecordingIsNamedByLine(t *testing.T) {
	inSampleFolder(t)
	for text, want := range map[string]string{
		"# nobody\n":               "there is nobody",
		"1 1 0 0\n2 1 0\n":         "line 2: expected four numbers",
		"1 1 NaN 0\n":              "line 1: expected four numbers",
		"id frame x y\n1 10 0 0\n": "line 1: expected four numbers, frame id x y",
	} {
		if _, err := ReadTrails(saved(t, "p.txt", text), geom.Vec{}, 0); err == nil || !strings.Contains(err.Error(), "p.txt: "+want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

// The recording is by Lerner, Chrysanthou and Lischinski.
func TestTheZaraRecordingHasAllItsPeople(t *testing.T) {
	if trails, err := ReadTrails(testkit.Shared(t, "data/crowds/crowds_zara01.txt"), geom.Vec{}, 0); len(trails) != 148 {
		t.Errorf("got %d people, %v; want 148", len(trails), err)
	}
}

func FuzzTrails(f *testing.F) {
	f.Add(sampleText(f, "walkers.txt"))
	f.Add("frame;id;x;y\n2;1;0,5;1\n1;1;0;0\n")
	f.Fuzz(func(t *testing.T, text string) {
		trails, err := parseTrails(text)
		if (err == nil) == (len(trails) == 0) {
			t.Fatalf("got %v, %v", trails, err)
		}
		for _, trail := range trails {
			for i, step := range trail {
				if !(step.Time >= trail[max(i-1, 0)].Time && step.Time >= trails[0][0].Time && step.At.Len() <= 2*maxCoordinate) {
					t.Fatalf("got %v", trails)
				}
			}
		}
	})
}
