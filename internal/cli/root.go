// Package cli is gridrover's commands and flags. It only wires other packages together.
package cli

import (
	"errors"
	"fmt"
	"io"
	"math"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"gridrover/geom"
	"gridrover/internal/failsafe"
)

// The exit statuses.
const (
	statusDone = iota
	statusUnfinished
	statusBadInput
	statusDeviceFault
)

// unfinished marks a command that ended without finishing its job.
type unfinished struct{ error }

// deviceFault marks a failure of the robot's hardware.
type deviceFault struct{ error }

// Main runs the command that args give, and returns the exit status.
func Main(args []string, stdout, stderr io.Writer) int {
	defer failsafe.OnPanic()
	failsafe.WatchSignals()
	root := newRootCommand()
	root.SetArgs(append([]string{}, args...))
	root.SetOut(stdout)
	root.SetErr(stderr)
	cobra.MousetrapHelpText = "" // A double click on Windows should open the window.

	err := classify(root.Execute())
	if err == nil {
		return statusDone
	}
	fmt.Fprintln(stderr, "gridrover:", err)
	switch {
	case errors.As(err, new(unfinished)):
		return statusUnfinished
	case errors.As(err, new(deviceFault)):
		return statusDeviceFault
	default:
		return statusBadInput
	}
}

func newRootCommand() *cobra.Command {
	root := newWindowCommand()
	root.Version = version()
	root.SilenceErrors, root.SilenceUsage = true, true
	root.CompletionOptions.HiddenDefaultCmd = true
	root.AddCommand(newRunCommand(), newScenariosCommand(), newParamsCommand(), newMapCommand(), newPlanCommand(),
		newReplayCommand(), newExportCommand(), newServeCommand(), newSlamCommand(), newLocalizeCommand(), newBatchCommand(),
		newEmulateCommand(), newPortsCommand(), newDoctorCommand())
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w (see %s --help)", err, cmd.CommandPath())
	})
	return root
}

// release is the version of the source. A build from a tagged module reports the tag.
const release = "0.1.0"

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") && !strings.HasPrefix(info.Main.Version, "v0.0.0") {
		return strings.TrimPrefix(info.Main.Version, "v")
	}
	return release
}

// warner returns a function that prints a warning on standard error.
func warner(cmd *cobra.Command) func(string) {
	return func(text string) { cmd.PrintErrln("warning:", text) }
}

// oneArgument accepts exactly one argument, and says what it is for.
func oneArgument(what string) cobra.PositionalArgs { return exactArguments(1, "one argument, "+what) }

func exactArguments(n int, what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != n {
			return fmt.Errorf("%s takes %s, but got %d (see %s --help)", cmd.Name(), what, len(args), cmd.CommandPath())
		}
		return nil
	}
}

// parsePoint reads "X,Y".
func parsePoint(text string) (geom.Vec, error) {
	n, ok := parseNumbers(text)
	if !ok || len(n) != 2 {
		return geom.Vec{}, fmt.Errorf("%q is not a point: write X,Y, such as 2.5,-1", text)
	}
	return geom.V(n[0], n[1]), nil
}

// parsePose reads "X,Y,DEG", or "X,Y" for a heading of 0.
func parsePose(text string) (geom.Pose, error) {
	n, ok := parseNumbers(text)
	if !ok || len(n) < 2 || len(n) > 3 {
		return geom.Pose{}, fmt.Errorf("%q is not a pose: write X,Y,DEG, such as 2.5,-1,90", text)
	}
	n = append(n, 0)
	return geom.P(n[0], n[1], geom.Wrap(geom.Radians(n[2]))), nil
}

func parseNumbers(text string) (numbers []float64, ok bool) {
	for field := range strings.SplitSeq(text, ",") {
		x, err := strconv.ParseFloat(strings.TrimSpace(field), 64)
		if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
			return nil, false
		}
		numbers = append(numbers, x)
	}
	return numbers, true
}
