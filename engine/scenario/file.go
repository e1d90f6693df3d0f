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
	// formatVersion is the newest version of the scenario file. A new key does not raise it,
	// since older releases refuse that key by name. A change in the meaning of a key would.
	formatVersion = 1
	// maxFile is the most bytes that a scenario or a list of customers may have.
	maxFile = yamlfile.MaxSize
	// maxTime bounds every time, in seconds.
	maxTime = 1e7
	// The limits of a map's resolution, in metres, and of the speed, in multiples of real time.
	minResolution, maxResolution = 0.0001, 1000
	minSpeed, maxSpeed           = 0.25, 1000
	defaultTimeLimit             = 3600 // s
)

// draft is a scenario as a file gives it, before the options are applied and its
// maps are read.
type draft struct {
	Scenario
	// folder is what the names of files are relative to.
	folder string
	// floor and knownMap name the maps. knownMap may also be "true" or "false".
	floor, knownMap reference
	resolution      float64
	// robotParams are the parameters of the robot, and settings those under "set".
	model                 string
	modelNamed            bool
	robotParams, settings []assignment
}

// reference is the name of a file, with the folder that it is relative to and
// the place that gave it, for errors.
type reference struct{ name, folder, place string }

// assignment is a value for a parameter, with the place that gave it.
type assignment struct{ name, value, place string }

// newDraft returns the scenario that a bare map stands for.
func newDraft(name string) *draft {
	return &draft{Scenario: Scenario{Name: name, Seed: 1, Mission: pilot.Missions()[0], TimeLimit: defaultTimeLimit, Speed: 1}, model: robot.DefaultModel}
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
		"robot", "start", "explore_within", "customers", "boxes", "movers", "events", "nest", "food", "rounds", "set", "captions",
		"believed_start", "glass", "low_obstacles", "keep_out")
	d := newDraft(name)
	d.folder = folder
	d.Title = top.key("title").text()
	d.floor, d.knownMap = d.reference(top.key("map")), d.reference(top.key("known_map"))
	if d.floor.name == "" {
		top.check(errors.New("map is missing: give a map file, or a built-in map's name"))
	}
	d.resolution = top.key("resolution").numberOr(0, minResolution, maxResolution)
	d.Seed = top.key("seed").whole(d.Seed, math.MaxUint64)
	d.TimeLimit = top.key("time_limit").numberOr(d.TimeLimit, robot.Tick, maxTime)
	d.Speed = top.key("speed").numberOr(d.Speed, minSpeed, maxSpeed)
	if n := top.key("mission"); n.given() {
		var err error
		d.Mission, err = findMission(n.text())
		n.check(err)
	}
	if n := top.key("start"); n.given() {
		d.Start = new(n.pose())
	}
	if n := top.key("believed_start"); n.given() {
		d.BelievedStart = new(n.pose())
		if d.Start == nil {
			n.check(errors.New("believed_start needs start, which says where the robot truly is"))
		}
	}
	if n := top.key("explore_within"); n.given() {
		d.Area = n.rect()
	}
	d.readRobot(top.key("robot"))
	d.readForage(top)
	d.settings = d.assignments("", top.key("set"))
	d.Customers = readCustomers(top.key("customers"))
	d.Boxes = readBoxes(top.key("boxes"))
	d.Hazards.Glass = readGlass(top.key("glass"))
	d.Hazards.LowObstacles = readRects(top.key("low_obstacles"), "a low obstacle")
	d.KeepOut = readRects(top.key("keep_out"), "a keep-out zone")
	d.readMovers(top.key("movers"))
	d.Events = readEvents(top.key("events"), d.Boxes)
	d.Captions = readCaptions(top.key("captions"))
	if *top.fault != nil {
		return nil, fmt.Errorf("%s: %w", name, *top.fault)
	}
	return d, nil
}

func (d *draft) place(n node) string { return fmt.Sprintf("%s: line %d", d.Name, n.line) }

func (d *draft) reference(n node) reference { return reference{n.text(), d.folder, d.place(n)} }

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
				d.robotParams = append(d.robotParams, a)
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
