// Package mapio reads and writes map files: ROS maps (a YAML file that names an
// image), bare images, and CSV, Moving AI and botlab grids.
package mapio

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"gridrover/internal/oserr"
	"gridrover/mapping"
)

// maxCells is the size beyond which a map is refused, before it is allocated.
const maxCells = 100_000_000

// Options adjusts how a map is read. The zero value reads it as it is.
type Options struct {
	// Resolution is the side of a cell in metres, whatever the file says. Zero
	// means the file's own or, if it has none, an assumed one.
	Resolution float64
	// Width is the length of a row, for a CSV grid that does not show it. Zero means a square.
	Width int
	// ForPlanning reads a botlab grid as that course plans on it, with the unknown as free.
	ForPlanning bool
	// Warn, unless nil, is told of everything that was assumed or looks wrong.
	Warn func(string)
	// Reading, unless nil, is told of each file that Load opens.
	Reading func(path string)
}

// Load reads a map, in the format that the file's extension names:
//
//   - .yaml or .yml is a ROS map, read by the rule of Nav2's map server.
//   - .csv or .csv.gz is the cells of a ROS grid, from -1 to 100, bottom row first.
//   - .pgm, .png, .jpg or .bmp is a bare image, at 0.05 m a pixel with its lower left corner
//     at the origin. Near-white is free, grey 205 and transparency are unknown,
//     and every other shade is occupied.
//   - .map is a Moving AI grid. Its cells are 1 m wide, and the point (X, Y) is
//     the centre of the file's column X and row Y. If the file begins with a number
//     it is a botlab grid instead, of log-odds: occupied above 0, and free below.
//
// An error names the file, the place in it and the cause.
func Load(path string, o Options) (*mapping.Map, error) {
	open := func(name string) (fs.File, error) {
		file, err := openOnDisk(name)
		if err == nil && o.Reading != nil {
			o.Reading(name)
		}
		return file, err
	}
	return loader{o, open, besideOnDisk}.load(path)
}

// LoadFS is Load for a file in fsys, such as an embedded one.
func LoadFS(fsys fs.FS, name string, o Options) (*mapping.Map, error) {
	beside := func(name, other string) string { return path.Join(path.Dir(name), other) }
	return loader{o, fsys.Open, beside}.load(name)
}

// loader reads maps from one kind of file system.
type loader struct {
	Options
	open func(name string) (fs.File, error)
	// beside returns the name of a file to which the named one refers.
	beside func(name, other string) string
}

func openOnDisk(name string) (fs.File, error) { return os.Open(name) }

func besideOnDisk(name, other string) string {
	if filepath.IsAbs(other) {
		return other
	}
	return filepath.Join(filepath.Dir(name), other)
}

func (l loader) load(name string) (*mapping.Map, error) {
	if l.Resolution != 0 {
		if err := checkResolution(l.Resolution); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	return readFile(l.open, name, func(r *bufio.Reader) (*mapping.Map, error) {
		switch extension(name) {
		case ".yaml", ".yml":
			return l.readROS(name, r)
		case ".csv", ".csv.gz":
			return l.readCSV(name, r)
		case ".pgm", ".png", ".jpg", ".jpeg", ".bmp":
			return l.readBareImage(name, r)
		case ".map":
			return l.readDotMap(r)
		}
		return nil, errors.New("unknown map format: the name must end in .yaml, .yml, .pgm, .png, .jpg, .bmp, .map, .csv or .csv.gz")
	})
}

func (l loader) warn(name, format string, args ...any) {
	if l.Warn != nil {
		l.Warn(name + ": " + fmt.Sprintf(format, args...))
	}
}

// readFile gives a file's content to read, and puts its name, once, before any error.
func readFile[T any](open func(string) (fs.File, error), name string, read func(*bufio.Reader) (T, error)) (T, error) {
	fail := func(err error) (T, error) {
		var none T
		return none, fmt.Errorf("%s: %w", name, oserr.Cause(err))
	}
	file, err := open(name)
	if err != nil {
		return fail(err)
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return fail(errors.New("is a folder, not a file"))
	}
	result, err := read(bufio.NewReaderSize(file, 1<<16))
	if err != nil {
		return fail(err)
	}
	return result, nil
}

func extension(name string) string {
	name = strings.ToLower(name)
	if strings.HasSuffix(name, ".csv.gz") {
		return ".csv.gz"
	}
	return filepath.Ext(name)
}

func checkSize(width, height int) error {
	switch {
	case width < 1 || height < 1:
		return fmt.Errorf("a map of %d × %d cells is empty", width, height)
	case width > maxCells/height:
		return fmt.Errorf("%d × %d cells is over the limit of %d million", width, height, maxCells/1_000_000)
	}
	return nil
}

func checkResolution(metres float64) error {
	const minResolution, maxResolution = 0.0001, 1000
	if minResolution <= metres && metres <= maxResolution {
		return nil
	}
	return fmt.Errorf("resolution must be from %v to %v metres a cell, not %g", minResolution, maxResolution, metres)
}
