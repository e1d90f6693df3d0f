// Package carmen reads the laser logs of the CARMEN toolkit, and plays them as a robot.
package carmen

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"

	"gridrover/internal/oserr"
)

// maxLineLength is the most bytes that a line may have, far more than any laser needs.
const maxLineLength = 1 << 20

// Reader reads the scans of a log, in the file's order, which is their true order
// even where their time stamps step back.
type Reader struct {
	path  string
	file  *os.File
	lines *bufio.Reader
	warn  func(string)

	line, scans int
	// kind is the message that scans are taken from. Some logs hold every scan in both kinds.
	kind     string
	laser    laser
	odometry odometry
	// final is the error, or io.EOF, that ended the reading.
	final error
}

// Open opens a log, which may be compressed with gzip or bzip2. warn, unless nil,
// is told of a torn end, and of odometry that was reset.
func Open(path string, warn func(string)) (*Reader, error) {
	r := &Reader{path: path, warn: warn}
	if err := r.open(); err != nil {
		_ = r.file.Close()
		return nil, fmt.Errorf("%s: %w", path, oserr.Cause(err))
	}
	return r, nil
}

func (r *Reader) open() (err error) {
	r.file, err = os.Open(r.path)
	if err != nil {
		return err
	}
	raw := bufio.NewReaderSize(r.file, 1<<14)
	var text io.Reader = raw
	switch magic, err := raw.Peek(3); {
	case err != nil && !errors.Is(err, io.EOF):
		return err
	case bytes.HasPrefix(magic, []byte{0x1f, 0x8b}):
		if text, err = gzip.NewReader(raw); err != nil {
			return fmt.Errorf("the compressed file is damaged: %w", err)
		}
	case string(magic) == "BZh":
		text = bzip2.NewReader(raw)
	}
	r.lines = bufio.NewReaderSize(text, maxLineLength)
	return nil
}

// Close closes the file.
func (r *Reader) Close() error { return r.file.Close() }

// Next returns the next scan, or io.EOF after the last. A last line that is torn
// is skipped with a warning. Any other bad line, and a log with no scans, is an error.
// Once it has returned an error, it goes on returning it.
func (r *Reader) Next() (e Entry, err error) {
	if r.final == nil {
		e, r.final = r.next()
	}
	return e, r.final
}

func (r *Reader) next() (Entry, error) {
	// A log has a scan every few lines, so a long stretch with none is no log.
	// Each line counts for a few bytes more, so that empty ones are soon too many.
	const maxIdle, perLine = 64 << 20, 16
	for idle := 0; idle < maxIdle; {
		line, err := r.lines.ReadSlice('\n')
		r.line, idle = r.line+1, idle+len(line)+perLine
		cut := errors.Is(err, io.ErrUnexpectedEOF)
		switch {
		case errors.Is(err, bufio.ErrBufferFull):
			return Entry{}, r.fault(errors.New("the line is over 1 MiB long: this is not a CARMEN log"))
		case err != nil && !cut && !errors.Is(err, io.EOF):
			return Entry{}, r.fault(err)
		case cut && r.scans == 0:
			return Entry{}, r.fault(errors.New("the compressed file is cut short before its first scan"))
		case cut:
			return Entry{}, r.end("the compressed file is cut short")
		}
		entry, isScan, fault := r.parse(line)
		switch {
		case fault != nil && r.scans > 0 && r.atEnd():
			return Entry{}, r.end("the last line is torn")
		case fault != nil:
			return Entry{}, r.fault(fault)
		case isScan:
			if jump := r.odometry.splice(&entry, r.scans == 0); jump > 0 {
				r.warnf("the odometry leaps %.0f m at once; taking that for a reset, and no motion", jump)
			}
			r.scans++
			return entry, nil
		case err != nil:
			return Entry{}, r.end("")
		}
	}
	return Entry{}, r.fault(errors.New("no laser scan in 64 MiB of text: this is not a CARMEN log"))
}

// atEnd reports whether nothing but a little white space is left.
func (r *Reader) atEnd() bool {
	rest, err := r.lines.Peek(64)
	return err != nil && len(bytes.TrimSpace(rest)) == 0
}

// end returns io.EOF, after warning of any damage.
func (r *Reader) end(damage string) error {
	if r.scans == 0 {
		return fmt.Errorf("%s: there is no FLASER or ROBOTLASER1 line: this is not a CARMEN laser log", r.path)
	}
	if damage != "" {
		r.warnf("%s; using the %d scans before it", damage, r.scans)
	}
	return io.EOF
}

func (r *Reader) warnf(format string, args ...any) {
	if r.warn != nil {
		r.warn(r.fault(fmt.Errorf(format, args...)).Error())
	}
}

func (r *Reader) fault(err error) error { return fmt.Errorf("%s: line %d: %w", r.path, r.line, err) }
