package mapio

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"gridrover/geom"
	"gridrover/mapping"
)

// readDotMap reads either of the two formats that end in .map, which their first lines tell apart.
func (l loader) readDotMap(r io.Reader) (*mapping.Map, error) {
	lines := newLineReader(r, maxCells+len("\r\n"))
	first := lines.next()
	switch {
	case strings.HasPrefix(first, "type"):
		return l.readMovingAI(lines)
	case strings.IndexAny(first, "+-.0123456789") == 0:
		return l.readBotlab(first, lines)
	}
	return nil, lines.fault(`not a Moving AI map or a botlab grid: expected "type octile" or five numbers, not %.30q`, first)
}

// readBotlab reads a grid of log-odds in the format of the University of Michigan's
// botlab course. Above 0 is occupied and below is free. 0 is unknown, unless no cell is
// below: a grid that was drawn by hand has its floor at 0.
func (l loader) readBotlab(header string, lines *lineReader) (*mapping.Map, error) {
	m, err := l.parseBotlabHeader(header)
	if err != nil {
		return nil, lines.fault("%w", err)
	}
	for y := range m.Height {
		row := strings.Fields(lines.next())
		if len(row) == 0 {
			return nil, lines.fault("the file ends after %d of its %d rows", y, m.Height)
		}
		if len(row) != m.Width {
			return nil, lines.fault("the row has %d cells, but the width is %d", len(row), m.Width)
		}
		for x, word := range row {
			odds, err := strconv.Atoi(word)
			if err != nil {
				return nil, lines.fault("cell %d: log-odds must be a whole number, not %.30q", x+1, word)
			}
			if odds > 0 {
				m.Set(geom.C(x, y), mapping.Occupied)
			} else if odds == 0 {
				m.Set(geom.C(x, y), mapping.Unknown)
			}
		}
	}
	if lines.next() != "" {
		return nil, lines.fault("there are more rows than the height of %d", m.Height)
	}
	if l.ForPlanning || !slices.Contains(m.Cells, mapping.Free) {
		for i, o := range m.Cells {
			m.Cells[i] = max(o, mapping.Free)
		}
	}
	return m, nil
}

func writeBotlab(w io.Writer, m *mapping.Map) error {
	if _, err := fmt.Fprintf(w, "%s %s %d %d %s\n", plain(m.Origin.X), plain(m.Origin.Y), m.Width, m.Height, plain(m.Resolution)); err != nil {
		return err
	}
	const maxLogOdds = 127
	return writeRows(w, m, ' ', func(o mapping.Occupancy) int {
		switch o {
		case mapping.Unknown:
			return 0
		case mapping.Free:
			return -maxLogOdds
		default:
			return maxLogOdds
		}
	})
}

func (l loader) parseBotlabHeader(line string) (*mapping.Map, error) {
	words := strings.Fields(line)
	if len(words) != 5 {
		return nil, fmt.Errorf("a botlab grid begins with 5 numbers (origin x and y, width, height, metres a cell), not %d", len(words))
	}
	var v [5]float64
	for i, name := range []string{"origin x", "origin y", "width", "height", "metres a cell"} {
		var err error
		v[i], err = strconv.ParseFloat(words[i], 64)
		if err != nil || math.IsNaN(v[i]) || math.Abs(v[i]) > 1e9 {
			return nil, fmt.Errorf("the %s must be a number within ±1e9, not %.30q", name, words[i])
		}
	}
	width, height := int(v[2]), int(v[3])
	if float64(width) != v[2] || float64(height) != v[3] {
		return nil, fmt.Errorf("the width and height must be whole numbers, not %g and %g", v[2], v[3])
	}
	if err := cmp.Or(checkSize(width, height), checkResolution(v[4])); err != nil {
		return nil, err
	}
	return mapping.NewMap(width, height, cmp.Or(l.Resolution, v[4]), geom.P(v[0], v[1], 0)), nil
}
