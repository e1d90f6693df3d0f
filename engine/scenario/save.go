package scenario

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"gridrover/internal/atomicfile"
	"gridrover/mapping"
	"gridrover/mapping/mapio"
)

// Save writes a scenario file that runs exactly as s does, with its map beside it:
// for NAME.yaml, that is NAME.floor.yaml and NAME.floor.pgm. A known map that is not
// the true one becomes NAME.known.yaml, with its cells rounded to free, occupied or
// unknown. Recordings of pedestrians are referred to where they lie. A parameter
// that was changed in Go, and not by a file or an option, keeps six digits.
//
// No file is ever left half written, and the scenario file is put in place last. If
// any of the files exists, Save writes nothing and its error is [fs.ErrExist].
func Save(path string, s *Scenario) error { return save(path, s, false) }

// Replace is Save, but writes over the files if they exist.
func Replace(path string, s *Scenario) error { return save(path, s, true) }

type existsError string

func (e existsError) Error() string { return string(e) + " exists already" }
func (existsError) Unwrap() error   { return fs.ErrExist }

func save(path string, s *Scenario, replace bool) error {
	extension := filepath.Ext(path)
	if lower := strings.ToLower(extension); lower != ".yaml" && lower != ".yml" {
		return fmt.Errorf("cannot write %s: the name must end in .yaml or .yml", path)
	}
	if s.Map == nil || s.Connect != nil {
		return fmt.Errorf("cannot write %s: only a simulated world can be saved", path)
	}
	stem := strings.TrimSuffix(path, extension)
	stems, maps := []string{stem + ".floor"}, []*mapping.Map{solidified(s.Map)}
	known := ""
	if s.KnowsMap() {
		known = "true"
	} else if s.KnownMap != nil {
		stems, maps = append(stems, stem+".known"), append(maps, s.KnownMap)
		known = filepath.Base(stem) + ".known.yaml"
	}
	text, err := s.encode(filepath.Dir(path), filepath.Base(stem)+".floor.yaml", known)
	if err == nil {
		err = checkText(path, text)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}

	files := []string{path}
	for _, stem := range stems {
		files = append(files, stem+".yaml", stem+".pgm")
	}
	for _, file := range files {
		if !replace && atomicfile.Exists(file) {
			return existsError(file)
		}
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		for i, m := range maps {
			if err := mapio.Save(stems[i]+".yaml", m); err != nil {
				return err
			}
		}
		_, err := io.WriteString(w, text)
		return err
	})
}

// checkText reads what is about to be written, so that no file is saved that cannot be opened.
func checkText(path, text string) error {
	if len(text) > maxFile {
		return errors.New("it would be over the limit of a scenario file's size")
	}
	top, err := parseYAML(text)
	if err == nil {
		_, err = readDraft(filepath.Base(path), filepath.Dir(path), top)
	}
	return err
}

// solidified returns a world's map with its partial cells occupied, as a simulation takes them.
func solidified(world *mapping.Map) *mapping.Map {
	m := *world
	m.Cells = slices.Clone(m.Cells)
	for i, o := range m.Cells {
		if o > mapping.Free {
			m.Cells[i] = mapping.Occupied
		}
	}
	return &m
}

// KnowsMap reports whether the robot starts with the true map, and not with another or none.
func (s *Scenario) KnowsMap() bool {
	if s.Map == nil || s.KnownMap == nil {
		return false
	}
	a, b := s.KnownMap, asSurveyed(s.Map)
	return a.Width == b.Width && a.Resolution == b.Resolution && a.Origin == b.Origin && slices.Equal(a.Cells, b.Cells)
}

// Survey gives the robot the true map to start with, as "known_map: true" does.
func (s *Scenario) Survey() { s.KnownMap = asSurveyed(s.Map) }
