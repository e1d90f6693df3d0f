package cli

import (
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"gridrover/engine/scenario"
	"gridrover/robot"
	"gridrover/robot/pilot"
)

// runFlags are the flags that the window and the run command share.
type runFlags struct {
	options     scenario.Options
	seed        uint64
	walkers     int
	start       string
	customers   []string
	out, record string
	web         listenFlags
	read        inputs
}

func (f *runFlags) register(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.options
	flags.SortFlags = false
	flags.Uint64Var(&f.seed, "seed", 0, "seed `N` for noise and people (default: the scenario's, or 1)")
	flags.StringVar(&o.Mission, "mission", "", "the mission's `NAME`: "+missionNames())
	flags.StringVar(&o.Robot, "robot", "", "the robot `MODEL`: "+strings.Join(robot.Models(), ", "))
	flags.StringVar(&f.start, "start", "", "the robot's first pose, `X,Y,DEG`")
	flags.StringArrayVar(&f.customers, "customer", nil, "a customer at `X,Y`, in place of the scenario's (repeats)")
	flags.StringVar(&o.CustomersFile, "customers", "", "a `FILE` of customers, x,y[,name] a line, in place of the scenario's")
	flags.IntVar(&f.walkers, "walkers", 0, "`N` people who walk at random, in place of the scenario's")
	flags.StringVar(&o.KnownMap, "known-map", "", "skip exploring: use the true map, or the one saved in `FILE`")
	flags.Lookup("known-map").NoOptDefVal = "true"
	flags.Float64Var(&o.Resolution, "resolution", 0, "the side of a cell of the world's map, `M` metres")
	flags.Float64Var(&o.TimeLimit, "time-limit", 0, "give up after `S` seconds of robot time (default: the scenario's, or 3600)")
	flags.StringArrayVar(&o.Set, "set", nil, "set a parameter, `KEY=VALUE` (repeats; gridrover params lists them)")
	flags.StringVar(&f.out, "out", "", "write the summary, trace, map and a picture into `DIR`")
}

func missionNames() string {
	var names []string
	for _, mission := range pilot.Missions() {
		names = append(names, string(mission))
	}
	return strings.Join(names, ", ")
}

// open reads a world, and overrides it by the flags that were given.
func (f *runFlags) open(cmd *cobra.Command, world string) (*scenario.Scenario, error) {
	flags, o := cmd.Flags(), f.options
	o.Warn, o.Reading, o.Context = warner(cmd), f.read.add, cmd.Context()
	if flags.Changed("seed") {
		o.Seed = &f.seed
	}
	if flags.Changed("walkers") {
		o.Walkers = &f.walkers
	}
	for _, name := range []string{"resolution", "time-limit"} {
		if x, _ := flags.GetFloat64(name); flags.Changed(name) && (!(x > 0) || math.IsInf(x, 0)) {
			return nil, fmt.Errorf("--%s must be a number above 0, not %g", name, x)
		}
	}
	if flags.Changed("start") {
		start, err := parsePose(f.start)
		if err != nil {
			return nil, fmt.Errorf("--start: %w", err)
		}
		o.Start = &start
	}
	for _, text := range f.customers {
		at, err := parsePoint(text)
		if err != nil {
			return nil, fmt.Errorf("--customer: %w", err)
		}
		o.Customers = append(o.Customers, at)
	}
	return scenario.Open(world, o)
}

// worldArgument accepts one world, or none if it is optional.
func worldArgument(optional bool) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if optional && len(args) == 0 {
			return nil
		}
		if len(args) == 2 && cmd.Flags().Changed("known-map") {
			return fmt.Errorf("got two worlds, %s and %s: to give a map to --known-map, write --known-map=FILE", args[0], args[1])
		}
		return oneArgument("a scenario's name, a scenario file or a map file")(cmd, args)
	}
}
