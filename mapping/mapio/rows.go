package mapio

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"gridrover/mapping"
)

// lineReader reads text a line at a time, and knows which line it is on.
type lineReader struct {
	scanner *bufio.Scanner
	number  int
}

func newLineReader(r io.Reader, maxLength int) *lineReader {
	scanner := bufio.NewScanner(r)
	scanner.Buffer(nil, maxLength)
	return &lineReader{scanner: scanner}
}

// next returns the next line that is not blank, trimmed, or "" at the end.
func (r *lineReader) next() string {
	for r.number++; r.scanner.Scan(); r.number++ {
		if line := strings.TrimSpace(strings.TrimPrefix(r.scanner.Text(), "\ufeff")); line != "" {
			return line
		}
	}
	return ""
}

// fault describes what is wrong with the present line, unless reading it failed.
func (r *lineReader) fault(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", r.number, cmp.Or(r.scanner.Err(), fmt.Errorf(format, args...)))
}

// writeRows writes a line for each row, bottom row first.
func writeRows(w io.Writer, m *mapping.Map, separator byte, value func(mapping.Occupancy) int) error {
	var line []byte
	for y := range m.Height {
		line = line[:0]
		for _, o := range m.Cells[y*m.Width:][:m.Width] {
			line = append(strconv.AppendInt(line, int64(value(o)), 10), separator)
		}
		line[len(line)-1] = '\n'
		if _, err := w.Write(line); err != nil {
			return err
		}
	}
	return nil
}
