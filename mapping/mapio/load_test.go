package mapio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"io/fs"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/mapping"
)

const (
	goodYAML = "image: m.pgm\nresolution: 0.1\norigin: [1, 2, 0.5]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n"
	goodPGM  = "P2 3 2 255\n0 205 254\n254 50 128\n"
	goodGrid = "type octile\nheight 2\nwidth 3\nmap\n.@G\nT.S\n"
)

// loadText loads a file of the given content, which has goodPGM beside it as m.pgm.
func loadText(name, content string, resolution float64) (m *mapping.Map, warnings string, err error) {
	files := fstest.MapFS{"maps/m.pgm": {Data: []byte(goodPGM)}}
	files["maps/"+name] = &fstest.MapFile{Data: []byte(content)}
	m, err = LoadFS(files, "maps/"+name, Options{Resolution: resolution, Warn: func(w string) { warnings += w + "\n" }})
	return m, warnings, err
}

func yamlWith(old, with string) string { return strings.Replace(goodYAML, old, with, 1) }

func encoded(img image.Image) string {
	var b bytes.Buffer
	if err := png.Encode(&b, img); err != nil {
		panic(err)
	}
	return b.String()
}

func TestROSRule(t *testing.T) {
	trinary := []mapping.Occupancy{0, 100, -1, 100, -1, 0}
	for _, c := range []struct {
		name, yaml string
		cells      []mapping.Occupancy
		warning    string
	}{
		{"trinary", goodYAML, trinary, ""},
		{"from Windows", "\ufeff" + strings.ReplaceAll(goodYAML, "\n", "\r\n"), trinary, ""},
		{"block origin", yamlWith("[1, 2, 0.5]", "\n- 1\n- 2\n- 5e-1"), trinary, ""},
		{"negated", yamlWith("negate: 0", "negate: true"), []mapping.Occupancy{100, -1, -1, 0, 100, 100}, ""},
		{"scale", goodYAML + "mode: scale", []mapping.Occupancy{0, 100, 67, 100, 0, 0}, ""},
		{"raw", goodYAML + "mode: Raw", []mapping.Occupancy{-1, 50, -1, 0, -1, -1}, ""},
		{"unknown read as free", yamlWith("0.196", "0.25"), []mapping.Occupancy{0, 100, -1, 100, 0, 0}, "free_thresh 0.25 makes it free"},
		{"no threshold", yamlWith("free_thresh: 0.196", ""), trinary, "does not give: free_thresh 0.196"},
		{"another's path", yamlWith("m.pgm", "/home/robot/m.pgm"), trinary, "using maps/m.pgm"},
		{"a Windows path", yamlWith("m.pgm", `C:\maps\m.pgm`), trinary, "using maps/m.pgm"},
	} {
		t.Run(c.name, func(t *testing.T) {
			m, warnings, err := loadText("m.yaml", c.yaml, 0)
			want := &mapping.Map{Width: 3, Height: 2, Resolution: 0.1, Origin: geom.P(1, 2, 0.5), Cells: c.cells}
			if err != nil || !reflect.DeepEqual(m, want) {
				t.Errorf("got %v, %v; want %v", m, err, want)
			}
			if !strings.Contains(warnings, c.warning) || (c.warning == "") != (warnings == "") {
				t.Errorf("warned %q, want %q", warnings, c.warning)
			}
		})
	}
}

func TestEveryFormOfImageGivesTheSameCells(t *testing.T) {
	greys := &image.Gray{Pix: []uint8{0, 205, 255, 255, 170, 238}, Stride: 3, Rect: image.Rect(0, 0, 3, 2)}
	palette := color.Palette{color.Gray{0}, color.Gray{170}, color.Gray{205}, color.Gray{238}, color.Gray{255}}
	deep, coloured, indexed := image.NewGray16(greys.Rect), image.NewNRGBA(greys.Rect), image.NewPaletted(greys.Rect, palette)
	for c := range (geom.Bounds{Max: geom.C(3, 2)}).Cells() {
		deep.Set(c.X, c.Y, greys.At(c.X, c.Y))
		coloured.Set(c.X, c.Y, greys.At(c.X, c.Y))
		indexed.Set(c.X, c.Y, greys.At(c.X, c.Y))
	}
	coloured.Set(1, 0, color.NRGBA{255, 255, 255, 254})
	coloured.Set(0, 0, color.NRGBA{255, 0, 0, 255})
	want := testkit.Map(0.05, `#?. .#.`)
	for name, content := range map[string]string{
		"plain.pgm":    "P2\n# a comment\n3 2 # another\n255\n0 205 255\r\n255\t170 238",
		"binary.PGM":   "P5\n#comment\n3 2\n255\n" + string(greys.Pix),
		"deep.pgm":     "P5 3 2 65535\n" + string(deep.Pix),
		"shallow.pgm":  "P2 3 2 51\n0 41 51 51 34 48\n",
		"grey.png":     encoded(greys),
		"deep.png":     encoded(deep),
		"coloured.png": encoded(coloured),
		"indexed.png":  encoded(indexed),
		"misnamed.pgm": encoded(greys),
	} {
		m, warnings, err := loadText(name, content, 0)
		if err != nil || !reflect.DeepEqual(m, want) {
			t.Errorf("%s: got %v, %v; want %v", name, m, err, want)
		}
		if !strings.Contains(warnings, "0.05 m a pixel") || !strings.Contains(warnings, "--resolution") || !strings.Contains(warnings, "as walls") {
			t.Errorf("%s: warned %q", name, warnings)
		}
	}
}

func TestMovingAIPointsAreColumnsAndRows(t *testing.T) {
	for _, text := range []string{goodGrid, strings.ReplaceAll(goodGrid, "\n", "\r\n") + "\r\n"} {
		m, _, err := loadText("m.map", text, 0)
		if err != nil {
			t.Fatal(err)
		}
		if want := []mapping.Occupancy{0, 100, 0, 100, 0, 0}; !slices.Equal(m.Cells, want) || m.Centre(geom.C(2, 1)) != geom.V(2, 1) {
			t.Errorf("got %v", m)
		}
	}
}

func TestResolutionOverridesEveryFormat(t *testing.T) {
	for name, content := range map[string]string{
		"m.yaml": goodYAML, "bare.yml": yamlWith("resolution: 0.1", ""), "m.map": goodGrid, "b.pgm": "P2 1 1 255 0",
	} {
		if m, warnings, err := loadText(name, content, 0.25); err != nil || m.Resolution != 0.25 || warnings != "" {
			t.Errorf("%s: got %v, %q, %v", name, m, warnings, err)
		}
		for _, bad := range []float64{-1, math.NaN(), math.Inf(1)} {
			if _, _, err := loadText(name, content, bad); err == nil {
				t.Errorf("%s: a resolution of %g was accepted", name, bad)
			}
		}
	}
}

// hugePNG returns a PNG file whose header claims 20,000 × 20,000 pixels.
func hugePNG() string {
	b := []byte(encoded(image.NewGray(image.Rect(0, 0, 1, 1))))
	binary.BigEndian.PutUint32(b[16:], 20_000)
	binary.BigEndian.PutUint32(b[20:], 20_000)
	binary.BigEndian.PutUint32(b[29:], crc32.ChecksumIEEE(b[12:29]))
	return string(b)
}

var badFiles = []struct{ name, content, says string }{
	{"m.txt", "", "unknown map format"},
	{"m.yaml", "", "the file is empty"},
	{"m.yaml", "image: a: b", "line 1: mapping values"},
	{"m.yaml", "image: a\norigin:\n\t- 0", "on line 3, indent with spaces"},
	{"m.yaml", "version: 1\nmap: office", `no "image" key`},
	{"m.yaml", "image: m.pgm\n\tresolution: 1", "line 2"},
	{"m.yaml", strings.Repeat("#", maxYAML+1), "over 64 KiB"},
	{"m.yaml", goodYAML + "negate: 1", "line 7: negate is given twice"},
	{"m.yaml", goodYAML + "mode: binary", `line 7: mode must be trinary, scale or raw, not "binary"`},
	{"m.yaml", goodYAML + "gridrover_format: 2", "a later release"},
	{"m.yaml", yamlWith("m.pgm", "gone.pgm"), "line 1: image maps/gone.pgm: file does not exist"},
	{"m.yaml", yamlWith("m.pgm", "old/gone.pgm"), "also tried maps/gone.pgm"},
	{"m.yaml", yamlWith("m.pgm", "m.yaml"), "not a PGM, PNG, JPEG or BMP image"},
	{"m.yaml", yamlWith("m.pgm", "."), "is a folder"},
	{"m.yaml", yamlWith("m.pgm", ""), "line 1: image must be"},
	{"m.yaml", yamlWith("resolution: 0.1", ""), "--resolution"},
	{"m.yaml", yamlWith("0.1", "0,1"), `line 2: resolution must be a cell's side in metres, such as 0.05, not "0,1"`},
	{"m.yaml", yamlWith("0.1", "-0.1"), "line 2: resolution"},
	{"m.yaml", yamlWith("0.5]", ".nan]"), "line 3: origin must be three numbers"},
	{"m.yaml", yamlWith(", 0.5]", "]"), "line 3: origin"},
	{"m.yaml", yamlWith("negate: 0", "negate: 2"), "line 4: negate"},
	{"m.yaml", yamlWith("0.65", "65"), "line 5: occupied_thresh"},
	{"m.yaml", yamlWith("0.196", "0.9"), "line 6: free_thresh 0.9 is above"},
	{"b.pgm", "", "empty"},
	{"b.pgm", "P5 3 x", "height: expected a whole number"},
	{"b.pgm", "P5 0 2 255\n", "empty"},
	{"b.pgm", "P5 1 1 0\n", "maximum grey"},
	{"b.pgm", "P5 10001 10000 255\n", "over the limit of 100 million"},
	{"b.pgm", "P5 99999999999999999999999 1 255\n", "far too large"},
	{"b.pgm", "P5 3 2 255\n1234", "row 2 of 2, column 2: the file ends too soon"},
	{"b.pgm", "P2 2 1 15 3 16", "column 2: grey 16 is over"},
	{"b.png", hugePNG(), "20000 × 20000 cells is over the limit"},
	{"b.png", hugePNG()[:20], "damaged or unsupported PNG header"},
	{"b.png", encoded(image.NewGray(image.Rect(0, 0, 9, 9)))[:45], "damaged PNG data"},
	{"m.map", "octile\n", "line 1: not a Moving AI map"},
	{"m.map", "type octile\nheight 2\nheight 2\n", "line 3: expected one"},
	{"m.map", "type octile\nheight two\n", "line 2: the height must be a whole number"},
	{"m.map", "type octile\nheight 4294967296\nwidth 4294967296\nmap\n", "over the limit"},
	{"m.map", strings.Replace(goodGrid, "map\n", "", 1), `line 4: expected "map"`},
	{"m.map", strings.Replace(goodGrid, "T.S", "T.", 1), "line 6: the row has 2 cells, but the width is 3"},
	{"m.map", strings.Replace(goodGrid, "T.S", "Tx.", 1), "line 6: column 2: unknown terrain 'x'"},
	{"m.map", strings.Replace(goodGrid, "T.S\n", "", 1), "ends after 1 of its 2 rows"},
	{"m.map", goodGrid + "...\n", "line 7: there are more rows"},
}

func TestErrorsNameFilePlaceAndCause(t *testing.T) {
	for _, c := range badFiles {
		_, _, err := loadText(c.name, c.content, 0)
		if err == nil || !strings.HasPrefix(err.Error(), "maps/"+c.name+": ") || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s holding %.40q: %v; want %q", c.name, c.content, err, c.says)
		}
	}
	if _, err := Load("absent.yaml", Options{}); !errors.Is(err, fs.ErrNotExist) || strings.Count(err.Error(), "absent.yaml") != 1 {
		t.Errorf("a missing file gives %v", err)
	}
}

func TestProblems(t *testing.T) {
	m, _, err := loadText("m.map", goodGrid, 0)
	if err != nil {
		t.Fatal(err)
	}
	got, err := readProblems(strings.NewReader("version 1\r\n0\tmy map.map\t3\t2\t2\t0\t1\t1\t2\r\n\r\n0 m.map 3 2 0 0 0 0 0"), m)
	if want := []Problem{{2, geom.V(2, 0), geom.V(1, 1), 2}, {Line: 4}}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
	for text, says := range map[string]string{
		"version 1\n":                  "without listing any problem",
		"version 1\n0 m 3 2 0 0 1 1":   "line 2: expected 9 fields",
		"0 m 3 2 0 0.5 1 1 2":          "line 1: the start y must be a whole number",
		"0 m 3 2 0 0 1 1 far":          "the length must be a number",
		"0 m 512 512 0 0 1 1 2":        "for a map of 512 × 512 cells, but this one has 3 × 2",
		strings.Repeat("long", 20_000): "too long",
	} {
		if _, err := readProblems(strings.NewReader(text), m); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%.40q: %v; want %q", text, err, says)
		}
	}
}

func FuzzLoad(f *testing.F) {
	for _, c := range badFiles {
		f.Add(c.content)
	}
	for _, good := range []string{goodYAML, goodPGM, goodGrid} {
		f.Add(good)
	}
	f.Fuzz(func(t *testing.T, content string) {
		for _, name := range []string{"m.yaml", "b.pgm", "m.map"} {
			m, _, err := loadText(name, content, 0)
			if err == nil && (len(m.Cells) == 0 || len(m.Cells) != m.Width*m.Height || checkResolution(m.Resolution) != nil) {
				t.Errorf("%s gives the malformed map %v", name, m)
			}
		}
	})
}
