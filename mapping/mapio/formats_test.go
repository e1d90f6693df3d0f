package mapio

import (
	"bytes"
	"compress/gzip"
	"image"
	"image/jpeg"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"golang.org/x/image/bmp"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/mapping"
)

func loadBytes(name string, data []byte, o Options) (*mapping.Map, error) {
	return LoadFS(fstest.MapFS{name: {Data: data}, "v1.pgm": {Data: []byte("P2 1 1 255 0")}}, name, o)
}

func TestSavingAndLoadingChangesNoCellInAnyFormat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, name := range []string{"m.yaml", "m.pgm", "m.png", "m.csv", "m.csv.gz", "m.map"} {
		for _, kinds := range [][]mapping.Occupancy{{-1, 0, 100}, {-1, 0, 1, 50, 99, 100}} {
			m, path := mapping.NewMap(7, 5, assumedResolution, geom.Pose{}), filepath.Join(t.TempDir(), name)
			for i := range m.Cells {
				m.Cells[i] = kinds[random.IntN(len(kinds))]
			}
			if err := Save(path, m); err != nil {
				t.Fatal(err)
			}
			again, err := Load(path, Options{})
			if err != nil || (again.Width == m.Width && slices.Equal(again.Cells, m.Cells)) != (Losses(path, m) == nil) {
				t.Errorf("%s of %v: %v, with losses %v", name, kinds, err, Losses(path, m))
			}
		}
	}
}

func TestCSVGridsAsTheyAreSaved(t *testing.T) {
	for name, text := range map[string]string{
		"rows":          "0,100\n-1,50\n",
		"spreadsheet":   "\ufeff0;100\r\n-1;50\r\n;\r\n",
		"old line ends": "0\t100\r-1\t50",
		"numpy":         "# grid\n0.000e+00\n1.000e+02\n-1.000e+00\n5.000e+01\n",
		"one line":      "0, 100, -1, 50",
		"UTF-16":        "\xff\xfe0\x00,\x001\x000\x000\x00\n\x00-\x001\x00,\x005\x000\x00",
	} {
		if m, err := loadBytes("g.csv", []byte(text), Options{}); err != nil || m.Width != 2 || !slices.Equal(m.Cells, []mapping.Occupancy{0, 100, -1, 50}) {
			t.Errorf("%s: %v, %v", name, m, err)
		}
	}
	if m, err := loadBytes("g.csv", []byte("0\n0\n0\n0\n0\n0\n"), Options{Width: 3}); err != nil || m.Height != 2 {
		t.Errorf("with a width: %v, %v", m, err)
	}
	for text, want := range map[string]string{
		"0,0\n0\n": "line 2 has 1 values", "0,0\n0,0.5\n": "line 2: value 2 must be", "0\n0\n0\n": "give --width", "\n": "empty", "0,255\n0,0": "not \"255\"",
	} {
		if _, err := loadBytes("g.csv", []byte(text), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestACSVGridThatExpandsTooFarIsRefused(t *testing.T) {
	var member bytes.Buffer
	packer := gzip.NewWriter(&member)
	_, _ = packer.Write(bytes.Repeat([]byte("0\n"), 1<<20))
	_ = packer.Close()
	if _, err := loadBytes("g.csv.gz", bytes.Repeat(member.Bytes(), 5000), Options{}); err == nil || !strings.Contains(err.Error(), "over the limit") {
		t.Errorf("got %v", err)
	}
}

func TestThePublicCSVGrids(t *testing.T) {
	for _, name := range []string{"newmaze-grid.csv.gz", "newmaze-rows.csv.gz"} {
		if m, err := Load(testkit.Shared(t, "data/floors/"+name), Options{}); err != nil || m.Width != 400 || m.Height != 400 || !slices.Contains(m.Cells, mapping.Occupied) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestJPEGAndBMPPlans(t *testing.T) {
	plan := mapping.NewMap(50, 40, assumedResolution, geom.Pose{})
	for c := range plan.Bounds().Cells() {
		if c.X%13 < 2 && c.Y > 9 || c.Y == 5 || c.X-c.Y == 20 {
			plan.Set(c, mapping.Occupied)
		}
	}
	for name, encode := range map[string]func(io.Writer, image.Image) error{
		"plan.bmp": bmp.Encode,
		"plan.JPG": func(w io.Writer, img image.Image) error { return jpeg.Encode(w, img, &jpeg.Options{Quality: 70}) },
	} {
		var file bytes.Buffer
		if err := encode(&file, trinaryImage(plan)); err != nil {
			t.Fatal(err)
		}
		if m, err := loadBytes(name, file.Bytes(), Options{}); err != nil || !slices.Equal(m.Cells, plan.Cells) {
			t.Errorf("%s does not read as it was drawn: %v", name, err)
		}
	}
}

var sampleNames = []string{"v1.yaml", "v1.pgm", "v1.csv", "v1.map", "v1.png", "v1.bmp", "v1.csv.gz", "half.jpg", "octile.map"}

func TestASampleOfEachFormatStillOpens(t *testing.T) {
	want, err := Load("testdata/v1.yaml", Options{})
	if err != nil {
		t.Fatal(err)
	}
	const free, wall = mapping.Free, mapping.Occupied
	// These two formats have no way to say unknown.
	others := map[string][]mapping.Occupancy{
		"half.jpg":   slices.Repeat(slices.Concat(slices.Repeat([]mapping.Occupancy{wall}, 8), make([]mapping.Occupancy, 8)), 8),
		"octile.map": {wall, free, free, free, wall, free},
	}
	for _, name := range sampleNames {
		cells, other := others[name]
		if !other {
			cells = want.Cells
		}
		m, err := Load(filepath.Join("testdata", name), Options{})
		if err != nil || !slices.Equal(m.Cells, cells) {
			t.Errorf("%s: %v", name, err)
		} else if name == "octile.map" {
			if problems, err := LoadProblems("testdata/octile.map.scen", m); err != nil || problems[0] != (Problem{2, geom.V(1, 0), geom.V(2, 1), 2}) {
				t.Errorf("its scenario gives %v, %v", problems, err)
			}
		}
	}
}

func FuzzSamples(f *testing.F) {
	for i, name := range sampleNames {
		data, _ := os.ReadFile(filepath.Join("testdata", name))
		f.Add(uint(i), data)
	}
	f.Add(uint(1), []byte("P2\n# c\n2 1\n300\n0 300\n"))
	f.Fuzz(func(t *testing.T, kind uint, data []byte) {
		if m, err := loadBytes(sampleNames[kind%uint(len(sampleNames))], data, Options{}); err == nil && (len(m.Cells) != m.Width*m.Height || len(m.Cells) == 0) {
			t.Errorf("%d cells in %d × %d", len(m.Cells), m.Width, m.Height)
		}
	})
}

func FuzzProblems(f *testing.F) {
	text, _ := os.ReadFile("testdata/octile.map.scen")
	f.Add(text)
	m := mapping.NewMap(3, 2, 1, geom.P(-0.5, -0.5, 0))
	f.Fuzz(func(t *testing.T, text []byte) {
		if problems, err := readProblems(bytes.NewReader(text), m); (err == nil) == (len(problems) == 0) {
			t.Errorf("got %v, %v", problems, err)
		}
	})
}
