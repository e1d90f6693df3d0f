package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// inMapFolder moves the test to a new folder that holds a few small maps.
func inMapFolder(t *testing.T) {
	t.Helper()
	dir := t.TempDir()
	for name, content := range map[string]string{
		"hall.pgm": "P2 4 2 255\n255 128 0 255\n255 255 255 255\n",
		"hall.yaml": "image: hall.pgm\nmode: scale\nresolution: 0.5\norigin: [10, 20, 1.5707963267948966]\n" +
			"negate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n",
		"yard.map":  "type octile\nheight 3\nwidth 7\nmap\n.....@.\n@@@..@.\n.....@.\n",
		"yard.scen": "version 1\n0 yard.map 7 3 0 0 4 1 4.41421\n0 yard.map 7 3 0 0 0 2 8\n",
		"shut.scen": "version 1\n0 yard.map 7 3 0 0 6 0 0\n0 yard.map 7 3 0 0 1 0 1\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	t.Chdir(dir)
}

// mapCase is a command line, and what it must print and exit with.
type mapCase struct {
	line           string
	status         int
	stdout, stderr string // a part of each, or "" if it must be empty
}

func runMapCases(t *testing.T, cases []mapCase) {
	t.Helper()
	inMapFolder(t)
	holds := func(text, part string) bool { return strings.Contains(text, part) && (text == "") == (part == "") }
	for _, c := range cases {
		stdout, stderr, status := execute(t, strings.Fields(c.line)...)
		if status != c.status || !holds(stdout, c.stdout) || !holds(stderr, c.stderr) {
			t.Errorf("%s\n got %d, %q, %q\nwant %d, %q, %q", c.line, status, stdout, stderr, c.status, c.stdout, c.stderr)
		}
	}
}

func TestMapInfo(t *testing.T) {
	runMapCases(t, []mapCase{
		{"map info hall.yaml --json", 0,
			`{"width":4,"height":2,"resolution":0.5,"origin":[10,20,1.5707963267948966],"free":6,"occupied":1,"unknown":0,"partial":1}`, ""},
		{"map info hall.yaml", 0, "turned 90°\nextent      x 9.00 to 10.00, y 20.00 to 22.00\nfree        6 cells (75.0 %)", ""},
		{"map info hall.pgm --json", 0, `"resolution":0.05,`, "--resolution"},
		{"map info yard.map --resolution 2", 0, "7 × 3 cells, 14 × 6 m", ""},
		{"map info yard.map --resolution 0", 2, "", "--resolution must be above 0"},
		{"map info absent.yaml", 2, "", "absent.yaml"},
		{"map info", 2, "", "takes one argument, a map"},
		{"map inof hall.yaml", 2, "", "inof"},
	})
}
