package mapio

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"gridrover/geom"
	"gridrover/mapping"
)

// readMovingAI reads a grid in the format of Sturtevant's "Benchmarks for
// grid-based pathfinding" (2012), from its second line on.
func (l loader) readMovingAI(lines *lineReader) (*mapping.Map, error) {
	width, height, err := readMovingAIHeader(lines)
	if err != nil {
		return nil, err
	}
	side := cmp.Or(l.Resolution, 1)
	m := mapping.NewMap(width, height, side, geom.P(-side/2, -side/2, 0))
	for y := range height {
		row := lines.next()
		if row == "" {
			return nil, lines.fault("the file ends after %d of its %d rows", y, height)
		}
		if len(row) != width {
			return nil, lines.fault("the row has %d cells, but the width is %d", len(row), width)
		}
		for x, terrain := range row {
			switch terrain {
			case '.', 'G', 'S': // ground and swamp
			case '@', 'O', 'T', 'W': // out of bounds, trees and water
				m.Set(geom.C(x, y), mapping.Occupied)
			default:
				return nil, lines.fault("column %d: unknown terrain %q", x+1, terrain)
			}
		}
	}
	if lines.next() != "" {
		return nil, lines.fault("there are more rows than the height of %d", height)
	}
	return m, nil
}

func readMovingAIHeader(lines *lineReader) (width, height int, err error) {
	sizes := map[string]*int{"width": &width, "height": &height}
	for range 2 {
		line := lines.next()
		words := strings.Fields(line)
		if len(words) != 2 || sizes[words[0]] == nil {
			return 0, 0, lines.fault(`expected one "height N" and one "width N", not %.30q`, line)
		}
		*sizes[words[0]], err = strconv.Atoi(words[1])
		if err != nil {
			return 0, 0, lines.fault("the %s must be a whole number, not %.30q", words[0], words[1])
		}
		delete(sizes, words[0])
	}
	if err := checkSize(width, height); err != nil {
		return 0, 0, lines.fault("%w", err)
	}
	if line := lines.next(); line != "map" {
		return 0, 0, lines.fault(`expected "map", not %.30q`, line)
	}
	return width, height, nil
}

// Problem is one row of a Moving AI scenario.
type Problem struct {
	// Line is the row's line in the file, counted from 1.
	Line int
	// From and To are the file's own columns and rows, which are world points.
	From, To geom.Vec
	// Length is the published length of the shortest path.
	Length float64
}

// LoadProblems reads a Moving AI scenario (a .scen file). It refuses one that
// was not made for m, which must be a Moving AI map at its own scale.
func LoadProblems(path string, m *mapping.Map) ([]Problem, error) {
	return readFile(openOnDisk, path, func(r *bufio.Reader) ([]Problem, error) {
		if m.Resolution != 1 || m.Origin != geom.P(-0.5, -0.5, 0) {
			return nil, errors.New("a Moving AI scenario needs a Moving AI map (.map)")
		}
		return readProblems(r, m)
	})
}

func readProblems(r io.Reader, m *mapping.Map) ([]Problem, error) {
	lines := newLineReader(r, bufio.MaxScanTokenSize)
	var problems []Problem
	line := lines.next()
	if strings.HasPrefix(line, "version") {
		line = lines.next()
	}
	for ; line != ""; line = lines.next() {
		problem, err := parseProblem(line, m)
		if err != nil {
			return nil, lines.fault("%w", err)
		}
		problem.Line = lines.number
		problems = append(problems, problem)
	}
	if len(problems) == 0 || lines.scanner.Err() != nil {
		return nil, lines.fault("the file ends without listing any problem")
	}
	return problems, nil
}

func parseProblem(line string, m *mapping.Map) (Problem, error) {
	// The map's name may hold spaces, so the numbers are counted from the end.
	words := strings.Fields(line)
	if len(words) < 9 {
		return Problem{}, fmt.Errorf("expected 9 fields (bucket, map, width, height, start x and y, goal x and y, length), not %d", len(words))
	}
	words = words[len(words)-7:]
	var n [6]int
	for i, name := range []string{"width", "height", "start x", "start y", "goal x", "goal y"} {
		var err error
		n[i], err = strconv.Atoi(words[i])
		if err != nil {
			return Problem{}, fmt.Errorf("the %s must be a whole number, not %.30q", name, words[i])
		}
	}
	length, err := strconv.ParseFloat(words[6], 64)
	if err != nil {
		return Problem{}, fmt.Errorf("the length must be a number, not %.30q", words[6])
	}
	if n[0] != m.Width || n[1] != m.Height {
		return Problem{}, fmt.Errorf("it is for a map of %d × %d cells, but this one has %d × %d", n[0], n[1], m.Width, m.Height)
	}
	return Problem{From: m.Centre(geom.C(n[2], n[3])), To: m.Centre(geom.C(n[4], n[5])), Length: length}, nil
}
