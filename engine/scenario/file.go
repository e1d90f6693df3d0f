package scenario

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"go.yaml.in/yaml/v3"

	"gridrover/internal/yamlfile"
	"gridrover/robot"
	"gridrover/robot/pilot"
)

const (
	// formatVersion is the newest version of the scenario file.
	formatVersion = 1
	// maxFile is the most bytes that a scenario or a list of customers may have.
	maxFile = yamlfile.MaxSize
	// longestRun bounds every time, in seconds.
	longestRun = 1e7
)

// draft is a scenario as a file gives it, before the options are applied and its
// maps are read.
type draft struct {
	Scenario
	// floor and knownMap name the maps. knownMap may also be "true" or "false".
	floor, knownMap reference
	resolution      float64
	// figures are the parameters of the robot, and settings those under "set".
	model             string
	modelNamed        bool
	figures, settings []assignment
}

// reference is the name of a file, with the folder that it is relative to and
// the place that gave it, for errors.
type reference struct{ name, folder, place string }

// assignment is a value for a parameter, with the place that gave it.
type assignment struct{ name, value, place string }

// newDraft returns the scenario that a bare map stands for.
func newDraft(name string) *draft {
	return &draft{Scenario: Scenario{Name: name, Seed: 1, Mission: pilot.Missions()[0], TimeLimit: 3600, Speed: 1}, model: robot.DefaultModel}
}

// isMap tells a ROS map from a scenario, which are both YAML.
func isMap(top node) bool {
	return !top.key("map").given() && (top.key("image").given() || top.key("origin").given())
}

// readDraft reads a scenario file that lies in the given folder.
func readDraft(name, folder string, top node) (*draft, error) {
	if v := top.key("version").whole(formatVersion, math.MaxInt32); v != formatVersion {
		return nil, fmt.Errorf("%s: line %d: this gridrover reads scenario version %d, not %d", name, top.key("version").line, formatVersion, v)
	}
	top.allow("version", "title", "map", "resolution", "seed", "mission", "time_limit", "speed", "known_map",
		"robot", "start", "explore_within", "customers", "boxes", "movers", "events", "nest", "food", "rounds", "set", "captions")
	d := newDraft(name)
	d.Title = top.key("title").text()
	d.floor, d.knownMap = d.reference(top.key("map"), folder), d.reference(top.key("known_map"), folder)
	if d.floor.name == "" {
		top.check(errors.New("map is missing: give a map file, or a built-in map's name"))
	}
	d.resolution = top.key("resolution").numberOr(0, 0.0001, 1000)
	d.Seed = top.key("seed").whole(d.Seed, math.MaxUint64)
	d.TimeLimit = top.key("time_limit").numberOr(d.TimeLimit, robot.Tick, longestRun)
	d.Speed = top.key("speed").numberOr(d.Speed, 0.25, 1000)
	if n := top.key("mission"); n.given() {
		var err error
		d.Mission, err = findMission(n.text())
		n.check(err)
	}
	if n := top.key("start"); n.given() {
		d.Start = new(n.pose())
	}
	if n := top.key("explore_within"); n.given() {
		d.Area = n.rect()
	}
	d.readRobot(top.key("robot"))
	d.readForage(top)
	d.settings = d.assignments("", top.key("set"))
	d.Customers, d.Boxes, d.Movers = readCustomers(top.key("customers")), readBoxes(top.key("boxes")), readMovers(top.key("movers"), folder)
	d.Events, d.Captions = readEvents(top.key("events"), d.Boxes), readCaptions(top.key("captions"))
	d.noteRecordings(top.key("movers"), folder)
	if *top.fault != nil {
		return nil, fmt.Errorf("%s: %w", name, *top.fault)
	}
	return d, nil
}

func (d *draft) place(n node) string { return fmt.Sprintf("%s: line %d", d.Name, n.line) }

func (d *draft) reference(n node, folder string) reference {
	return reference{n.text(), folder, d.place(n)}
}

// readRobot reads a model's name, or a mapping of it and the figures that differ.
func (d *draft) readRobot(n node) {
	model := n
	if !n.is(yaml.ScalarNode) {
		model = n.key("model")
		for _, a := range d.assignments("", n) {
			if !strings.Contains(a.name, ".") {
				a.name = "robot." + a.name
			}
			if a.name != "robot.model" {
				d.figures = append(d.figures, a)
			}
		}
	}
	if model.given() {
		d.model, d.modelNamed = model.text(), true
		_, err := robot.Model(d.model)
		model.check(err)
	}
}

// assignments reads a mapping of parameters. {lidar: {range: 4}} means lidar.range.
func (d *draft) assignments(prefix string, n node) []assignment {
	var found []assignment
	for _, entry := range n.entries() {
		if prefix == "" && entry.is(yaml.MappingNode) {
			found = append(found, d.assignments(entry.name+".", entry)...)
		} else {
			found = append(found, assignment{prefix + entry.name, entry.text(), d.place(entry)})
		}
	}
	return found
}
