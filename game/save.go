package game

import (
	"errors"
	"fmt"
	"os"

	"gridrover/mapping"
	"gridrover/mapping/mapio"
)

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
