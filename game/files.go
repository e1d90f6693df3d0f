package game

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gridrover/internal/atomicfile"
	"gridrover/mapping"
	"gridrover/mapping/mapio"
)

// stem returns a file's name with no folder or extension.
func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func isYAML(name string) bool { return hasExtension(name, ".yaml", ".yml") }

func hasExtension(name string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(name)))
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// claim reserves the first free name, numbered from 2 after the plain one, with an empty
// file of the first extension. It returns that file's full path.
func claim(stem string, extensions ...string) (string, error) {
	stem, err := filepath.Abs(stem)
	if err != nil {
		return "", err
	}
	return atomicfile.Claim(func(attempt int) string {
		if attempt == 1 {
			return stem
		}
		return fmt.Sprintf("%s-%d", stem, attempt)
	}, extensions...)
}

// saveMap writes the robot's map in the background, and then says where.
func saveMap(e *env) {
	grid, stem := e.scene.Belief.Grid, e.fileStem()+"-map"
	e.jobs.start(func() func() {
		save := saveNew
		if e.options.Download != nil {
			save = e.options.Download
		}
		path, err := save(stem, grid.Map())
		if err != nil {
			return func() { e.warn(fmt.Sprint("The map was not saved: ", err)) }
		}
		return func() { e.tell("Saved the map as " + path) }
	})
}

// saveNew writes a ROS map as stem.yaml and stem.pgm or, if either name is taken,
// under the first number that is free. It returns the full path of the YAML file.
func saveNew(stem string, m *mapping.Map) (string, error) {
	path, err := claim(stem, ".yaml", ".pgm")
	if err != nil {
		return "", err
	}
	if err := mapio.Save(path, m); err != nil {
		return "", errors.Join(err, os.Remove(path))
	}
	return path, nil
}
