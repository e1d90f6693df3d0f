package scenario

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"gridrover/engine/edit"
	"gridrover/geom"
	"gridrover/hardware"
	"gridrover/hardware/carmen"
	"gridrover/internal/spell"
	"gridrover/internal/textfile"
	"gridrover/mapping"
	"gridrover/mapping/locate"
	"gridrover/mapping/mapio"
	"gridrover/param"
	"gridrover/planning/tour"
	"gridrover/registry"
	"gridrover/robot"
	"gridrover/robot/pilot"
	"gridrover/sim"
)

// Options override what a scenario says. The zero value overrides nothing.
type Options struct {
	Seed *uint64
	// Mission is a mission's name. Robot is a model's, which if it differs from the
	// scenario's also drops the scenario's changes to the robot.
	Mission, Robot string
	Start          *geom.Pose
	// Customers and those in CustomersFile together replace the scenario's.
	Customers     []geom.Vec
	CustomersFile string
	// Walkers replaces the number of people who walk at random.
	Walkers *int
	// KnownMap is "true" for the world's own map, "false" for none, or a map file.
	KnownMap string
	// Resolution is the side of a cell of the world's map.
	Resolution float64
	TimeLimit  float64
	// Set holds parameters as KEY=VALUE.
	Set []string
	// Wiring names a real robot's devices, and Context, unless nil, stops it for good when it ends.
	Wiring  hardware.Wiring
	Context context.Context
	// Idle is set if no mission will be run, so that the robot needs no range sensor.
	Idle bool
	// Warn, unless nil, is told of everything that was assumed or looks wrong.
	Warn func(string)
	// Reading, unless nil, is told of the scenario file, and of each file of its maps.
	Reading func(path string)
}

// findMission returns the mission of a name. It reads the list each time, since other modules add to it.
func findMission(name string) (pilot.Mission, error) {
	var missions registry.Of[pilot.Mission]
	for _, m := range pilot.Missions() {
		missions.Register(string(m), m)
	}
	return missions.Find("mission", name)
}

// Open returns the scenario for a world: a built-in scenario's name, a scenario
// file, a map file or a laser log. An error names the file, the place in it and the cause.
func Open(world string, o Options) (*Scenario, error) {
	d, err := openDraft(world, o)
	if err != nil {
		return nil, err
	}
	return d.finish(o)
}

// OnMap is Open for a map that is not in a file.
func OnMap(name string, m *mapping.Map, o Options) (*Scenario, error) {
	d := newDraft(name)
	d.Title, d.Map = name, m
	return d.finish(o)
}

func (d *draft) finish(o Options) (*Scenario, error) {
	for _, step := range []func(Options) error{d.override, d.overrideCustomers, d.chooseBody, d.configure, d.noteAssignments, d.checkSets, d.readMaps, d.wire} {
		if err := step(o); err != nil {
			return nil, err
		}
	}
	d.warnOfPatrols(o.Warn)
	d.warnOfUnusedBelief(o.Warn)
	return &d.Scenario, nil
}

func (d *draft) warnOfUnusedBelief(warn func(string)) {
	if warn != nil && d.BelievedStart != nil && d.Settings.Locate.StartPose == locate.UnknownStart {
		warn(d.Name + ": with start_pose=unknown, the robot is not told believed_start")
	}
}

func openDraft(world string, o Options) (*draft, error) {
	names := embedded("scenarios")
	switch extension := strings.ToLower(filepath.Ext(world)); {
	case slices.Contains(names, world):
		return builtinDraft(world)
	case world == Real:
		return realDraft(), nil
	case carmen.IsLog(world):
		return logDraft(world, o)
	case extension == "" && missing(world):
		return nil, fmt.Errorf("%q is not a command, a file or a built-in scenario: the nearest scenario is %q (see gridrover --help)",
			world, spell.Nearest(world, names))
	case extension == ".yaml" || extension == ".yml":
		top, err := textfile.Parse(world, maxFile, parseYAML)
		if err != nil {
			return nil, err
		}
		if !isMap(top) {
			if o.Reading != nil {
				o.Reading(world)
			}
			return readDraft(world, filepath.Dir(world), top)
		}
	}
	d := newDraft(world)
	d.Title, d.floor = filepath.Base(world), reference{name: world}
	return d, nil
}

func (d *draft) override(o Options) (err error) {
	if o.Mission != "" {
		d.Mission, err = findMission(o.Mission)
		if err != nil {
			return err
		}
	}
	d.Seed = *cmp.Or(o.Seed, &d.Seed)
	if o.Start != nil {
		d.MoveStart(*o.Start)
	}
	d.TimeLimit = cmp.Or(o.TimeLimit, d.TimeLimit)
	d.resolution = cmp.Or(o.Resolution, d.resolution)
	if o.KnownMap != "" {
		d.knownMap = reference{name: o.KnownMap, place: "--known-map"}
	}
	if o.Robot != "" && o.Robot != d.model {
		d.model, d.robotParams = o.Robot, nil
	}
	for _, text := range o.Set {
		name, value, ok := strings.Cut(text, "=")
		if !ok {
			return fmt.Errorf("--set %s: write KEY=VALUE, such as lidar.range=4", text)
		}
		d.settings = append(d.settings, assignment{strings.TrimSpace(name), strings.TrimSpace(value), "--set"})
	}
	if o.Walkers == nil {
		return nil
	}
	if *o.Walkers < 0 || *o.Walkers > sim.MaxMovers {
		return fmt.Errorf("--walkers must be from 0 to %d, not %d", sim.MaxMovers, *o.Walkers)
	}
	walks, walkers := func(m sim.MoverSpec) bool { return m.Kind == sim.Walk }, sim.Walkers(0)
	if i := slices.IndexFunc(d.Movers, walks); i >= 0 {
		walkers = d.Movers[i]
	}
	walkers.Count = *o.Walkers
	d.Movers = append(slices.DeleteFunc(d.Movers, walks), walkers)
	return nil
}

func (d *draft) overrideCustomers(o Options) error {
	if o.Customers == nil && o.CustomersFile == "" {
		return nil
	}
	d.Customers = nil
	for _, at := range o.Customers {
		if !(at.Len() <= 2*maxCoordinate) {
			return fmt.Errorf("the customer at %g,%g is beyond any map", at.X, at.Y)
		}
		d.Customers = append(d.Customers, edit.AddCustomer{At: at})
	}
	if o.CustomersFile != "" {
		listed, err := readCustomerFile(o.CustomersFile)
		if err != nil {
			return err
		}
		d.Customers = append(d.Customers, listed...)
	}
	if len(d.Customers) > tour.MaxStops {
		return fmt.Errorf("%d customers are over the limit of %d", len(d.Customers), tour.MaxStops)
	}
	return nil
}

// configure sets the realism, then the robot's figures, and then the pilot's settings, since
// the defaults of each follow from those before.
func (d *draft) configure(Options) (err error) {
	d.Spec, err = robot.Model(d.model)
	if err != nil {
		return err
	}
	assignments, robotParams := slices.Concat(d.robotParams, d.settings), slices.Concat(d.bodyParams(), d.Spec.Params())
	assign := func(params param.List) {
		for _, a := range assignments {
			if params.Has(a.name) {
				_ = params.Set(a.name, a.value) // The last loop reports any fault.
			}
		}
	}
	d.Realism = sim.Realism{}
	assign(d.Realism.Params())
	d.Spec.Latency = d.declaredLatency()
	assign(robotParams)
	d.Settings = pilot.DefaultSettings(d.Spec)
	all := slices.Concat(d.Settings.Params(d.Spec), robotParams, d.Realism.Params())
	for _, a := range assignments {
		if err := all.Set(a.name, a.value); err != nil {
			return fmt.Errorf("%s: %w", a.place, err)
		}
	}
	return nil
}

// declaredLatency returns the default of robot.latency. Nothing is known of a real robot's.
func (d *draft) declaredLatency() float64 {
	switch {
	case d.Rig.Base.Port == hardware.Emulated:
		return d.Realism.Effects().MotorLag // An emulator's commands are as late as its cable makes them.
	case d.Connect == nil && d.Rig.Wiring == hardware.Wiring{}:
		return d.Realism.Effects().Latency()
	default:
		return 0
	}
}

func (d *draft) readMaps(o Options) (err error) {
	if d.floor.name != "" {
		d.Map, err = d.floor.open(mapio.Options{Resolution: d.resolution, Warn: o.Warn, Reading: o.Reading})
		if err != nil {
			return err
		}
	}
	switch strings.ToLower(d.knownMap.name) {
	case "", "false", "no":
	case "true", "yes":
		if d.Map == nil {
			return fmt.Errorf("%s: there is no true map to know here: name a map file", d.knownMap.place)
		}
		d.KnownMap = asSurveyed(d.Map)
	default:
		d.KnownMap, err = d.knownMap.open(mapio.Options{Warn: o.Warn, Reading: o.Reading})
	}
	return err
}

// asSurveyed returns a world's map with every solid cell beside the floor
// occupied, since unknown cells are walls there too.
func asSurveyed(world *mapping.Map) *mapping.Map {
	corner := world.Origin.Compose(geom.P(-world.Resolution, -world.Resolution, 0))
	m := mapping.NewMap(world.Width+2, world.Height+2, world.Resolution, corner)
	free := func(c geom.Cell) bool { return !world.At(c).Solid() }
	for c := range m.Bounds().Cells() {
		at := c.Add(geom.C(-1, -1))
		if sides := at.Sides(); !free(at) && slices.ContainsFunc(sides[:], free) {
			m.Set(c, mapping.Occupied)
		} else {
			m.Set(c, world.At(at))
		}
	}
	return m
}
