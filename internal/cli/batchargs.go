package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"gridrover/engine/scenario"
	"gridrover/internal/batch"
	"gridrover/robot"
)

// A batch gives each run a command line, which is read as the window would read
// it. So the command that the report gives for a run is the one that made it.

var (
	// sharedFlags are the run flags that a batch passes on to all its runs.
	sharedFlags = []string{"mission", "robot", "start", "customer", "customers", "walkers", "known-map", "resolution", "time-limit", "set"}
	// variableFlags are those that --vary takes. Of the others, most have commas in their
	// values, and runs.csv has a column "customers" already.
	variableFlags = []string{"mission", "robot", "walkers", "known-map", "resolution", "time-limit"}
)

// newRunParser returns a command that serves only to read run flags.
func newRunParser() (*cobra.Command, *runFlags) {
	cmd, flags := new(cobra.Command), new(runFlags)
	cmd.SetContext(context.Background())
	flags.register(cmd)
	return cmd, flags
}

func addSharedFlags(cmd *cobra.Command) {
	parser, _ := newRunParser()
	for _, name := range sharedFlags {
		cmd.Flags().AddFlag(parser.Flags().Lookup(name))
	}
}

// sharedArguments writes out the shared flags that were given, in a fixed order.
func sharedArguments(cmd *cobra.Command) (args []string) {
	for _, name := range sharedFlags {
		flag := cmd.Flags().Lookup(name)
		if !flag.Changed {
			continue
		}
		values := []string{flag.Value.String()}
		if list, ok := flag.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		for _, value := range values {
			if flag.NoOptDefVal != "" {
				args = append(args, "--"+name+"="+value)
			} else {
				args = append(args, "--"+name, value)
			}
		}
	}
	return args
}

// checkAxis refuses to vary what cannot be varied, or what a flag has fixed.
func checkAxis(cmd *cobra.Command, axis batch.Axis, earlier []batch.Axis) error {
	settings, _ := cmd.Flags().GetStringArray("set")
	isSet := slices.ContainsFunc(settings, func(setting string) bool {
		key, _, _ := strings.Cut(setting, "=")
		return currentKey(strings.TrimSpace(key)) == currentKey(axis.Key)
	})
	isAlias := func(other batch.Axis) bool {
		return other.Key != axis.Key && currentKey(other.Key) == currentKey(axis.Key)
	}
	switch {
	case slices.ContainsFunc(earlier, isAlias):
		return fmt.Errorf("%s is varied under its other name too", axis.Key)
	case axis.Key == "seed":
		return errors.New("seeds are varied by --seeds")
	case !axis.Flag && slices.Contains(sharedFlags, axis.Key):
		return fmt.Errorf("--%s cannot be varied: write a scenario file for each value", axis.Key)
	case isSet || axis.Flag && cmd.Flags().Changed(axis.Key):
		return fmt.Errorf("%s is both varied and given one value for all runs", axis.Key)
	}
	return nil
}

// currentKey returns the name of a parameter, given that or its deprecated name.
func currentKey(key string) string {
	for _, info := range allParams(robot.Spec{}).Describe() {
		if info.Alias == key {
			return info.Name
		}
	}
	return key
}

// openArguments reads the scenario for a world and the run flags that follow it.
func openArguments(args []string, warn func(string)) (*scenario.Scenario, error) {
	parser, flags := newRunParser()
	var warnings strings.Builder
	parser.SetErr(&warnings)
	if err := parser.Flags().Parse(args[1:]); err != nil {
		return nil, err
	}
	s, err := flags.open(parser, args[0])
	for line := range strings.Lines(warnings.String()) {
		warn(strings.TrimSpace(strings.TrimPrefix(line, "warning:")))
	}
	return s, err
}
