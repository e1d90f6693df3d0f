package mapio

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"gridrover/internal/textfile"
	"gridrover/mapping"
)

// A grid as text is bulky, so its limits are lower than an image's.
const (
	maxCSVCells = 25_000_000
	maxCSVText  = 128 << 20
)

var errTooManyCells = fmt.Errorf("it is over the limit of %d million cells for a CSV grid", maxCSVCells/1_000_000)

// readCSV reads the cells of a ROS occupancy grid, bottom row first: a row a line, or
// all of them one after another.
func (l loader) readCSV(name string, r *bufio.Reader) (*mapping.Map, error) {
	text, err := unzip(r)
	if err != nil {
		return nil, err
	}
	cells, width, err := parseCells(text)
	if err != nil {
		return nil, err
	}
	if width == 1 || width == len(cells) {
		width = cmp.Or(l.Width, int(math.Sqrt(float64(len(cells)))))
		if width < 1 || len(cells)%width != 0 || l.Width == 0 && width*width != len(cells) {
			return nil, fmt.Errorf("its %d values, all in one line or column, do not make a square or rows of the given width: give --width", len(cells))
		}
	}
	if l.Resolution == 0 {
		l.warn(name, "a CSV grid has no scale or origin, so assuming %g m a cell from 0,0 (%d × %d cells); --resolution changes the scale",
			assumedResolution, width, len(cells)/width)
	}
	return &mapping.Map{Width: width, Height: len(cells) / width, Resolution: cmp.Or(l.Resolution, assumedResolution), Cells: cells}, nil
}

// unzip returns a file's text, whether or not gzip has packed it.
func unzip(r *bufio.Reader) ([]byte, error) {
	var source io.Reader = r
	if head, _ := r.Peek(2); bytes.Equal(head, []byte{0x1f, 0x8b}) {
		unpacked, err := gzip.NewReader(r)
		if err != nil {
			return nil, err
		}
		source = unpacked
	}
	data, err := io.ReadAll(io.LimitReader(source, maxCSVText+1))
	switch {
	case err != nil:
		return nil, err
	case len(data) > maxCSVText:
		return nil, fmt.Errorf("its text is over the limit of %d MiB", maxCSVText>>20)
	case bytes.Count(data, []byte(","))+bytes.Count(data, []byte("\n")) > 2*maxCSVCells:
		return nil, errTooManyCells
	case bytes.IndexByte(data[:min(len(data), 4)], 0) < 0:
		return bytes.TrimPrefix(data, []byte("\ufeff")), nil
	}
	text, err := textfile.Decode(data)
	return []byte(text), err
}

// parseCells returns all the values, and how many each line has.
func parseCells(text []byte) (cells []mapping.Occupancy, width int, err error) {
	lineEnd := []byte("\n")
	if !bytes.Contains(text, lineEnd) {
		lineEnd = []byte("\r")
	}
	for n := 1; len(text) > 0; n++ {
		line, rest, _ := bytes.Cut(text, lineEnd)
		before := len(cells)
		text = rest
		if len(line) > 0 && line[0] == '#' {
			continue
		}
		for word := range bytes.FieldsFuncSeq(line, isSeparator) {
			value, ok := parseCell(word)
			if !ok {
				return nil, 0, fmt.Errorf("line %d: value %d must be -1 (unknown) or a whole number from 0 (free) to 100 (occupied), not %.30q", n, len(cells)-before+1, word)
			}
			cells = append(cells, value)
			if len(cells) > maxCSVCells {
				return nil, 0, errTooManyCells
			}
		}
		if count := len(cells) - before; count > 0 && width > 0 && count != width {
			return nil, 0, fmt.Errorf("line %d has %d values, but the lines before it have %d", n, count, width)
		} else if count > 0 {
			width = count
		}
	}
	if len(cells) == 0 {
		return nil, 0, errors.New("the file is empty")
	}
	return cells, width, nil
}

func isSeparator(r rune) bool {
	return r == ',' || r == ';' || r == ' ' || r == '\t' || r == '"' || r == '\r'
}

func parseCell(word []byte) (mapping.Occupancy, bool) {
	if whole, err := strconv.ParseInt(string(word), 10, 8); err == nil {
		return mapping.Occupancy(whole), -1 <= whole && whole <= 100
	}
	x, err := strconv.ParseFloat(string(word), 64)
	return mapping.Occupancy(x), err == nil && -1 <= x && x <= 100 && x == math.Trunc(x)
}

func writeCSV(w io.Writer, m *mapping.Map, packed bool) error {
	if len(m.Cells) > maxCSVCells {
		return errTooManyCells
	}
	asItIs := func(o mapping.Occupancy) int { return int(o) }
	if !packed {
		return writeRows(w, m, ',', asItIs)
	}
	packer := gzip.NewWriter(w)
	return errors.Join(writeRows(packer, m, ',', asItIs), packer.Close())
}
