package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"gridrover/engine/scenario"
	"gridrover/hardware"
	"gridrover/hardware/link"
	"gridrover/internal/failsafe"
	"gridrover/registry"
)

// plugFlag is a flag of the form KIND:PORT.
type plugFlag struct {
	plug  *hardware.Plug
	kinds registry.Of[hardware.Kind]
}

func (f plugFlag) String() string { return f.plug.String() }
func (plugFlag) Type() string     { return "string" }

func (f plugFlag) Set(text string) (err error) {
	*f.plug, err = hardware.ParsePlug(text, f.kinds)
	return err
}

// registerDevices adds the flags that choose a real robot.
func (f *runFlags) registerDevices(cmd *cobra.Command) {
	flags, w := cmd.Flags(), &f.options.Wiring
	flags.Var(plugFlag{&w.Base, hardware.Bases}, "base", "a real base, `KIND:PORT`: "+strings.Join(hardware.Bases.Names(), ", "))
	flags.Var(plugFlag{&w.Lidar, hardware.Lidars}, "lidar", "a real lidar, `KIND:PORT`: "+strings.Join(hardware.Lidars.Names(), ", "))
}

// defaultWorld returns the world to use if none is named.
func (f *runFlags) defaultWorld() string {
	if w := f.options.Wiring; w != (hardware.Wiring{}) && w.Base.Port != hardware.Emulated {
		return scenario.Real
	}
	return scenario.Default
}

// opener returns how the window opens a world with some devices, or with none.
func (f *runFlags) opener(cmd *cobra.Command, first string) func(string, hardware.Wiring) (*scenario.Scenario, error) {
	return func(name string, w hardware.Wiring) (*scenario.Scenario, error) {
		if name == first { // The flags were meant for the world that they came with.
			flags := *f
			flags.options.Wiring = w
			return flags.open(cmd, name)
		}
		o := scenario.Options{Warn: warner(cmd), Wiring: w, Context: cmd.Context()}
		if w != (hardware.Wiring{}) { // But the robot is still the same one.
			o.Robot, o.Set = f.options.Robot, f.options.Set
		}
		return scenario.Open(name, o)
	}
}

// classify gives the errors of a real robot their exit statuses.
func classify(err error) error {
	if _, ok := errors.AsType[hardware.Fault](err); ok {
		return deviceFault{err}
	}
	if errors.Is(err, context.Canceled) {
		return unfinished{err}
	}
	return err
}

func newPortsCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "ports",
		Short:   "List this computer's serial ports",
		Example: "  gridrover ports",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			ports, err := link.List()
			if err != nil {
				return deviceFault{err}
			}
			if len(ports) == 0 {
				cmd.PrintErrln("No serial port was found. Check the cable: some USB cables carry only power.")
			}
			table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			for _, p := range ports {
				fmt.Fprintf(table, "%s\t%s\n", p.Name, p.Description())
			}
			return table.Flush()
		},
	}
}

func newDoctorCommand() *cobra.Command {
	var flags runFlags
	var yes bool
	cmd := &cobra.Command{
		Use:   "doctor [WORLD] --base KIND:PORT [--lidar KIND:PORT]",
		Short: "Check a real robot's links, and the signs and scale of its wheels",
		Long: `Check a real robot's links and, after asking, turn each wheel a little to check
its signs and scale. With a lidar the motion is measured; with none you are asked
what you saw. WORLD is a scenario file that describes the robot.

The exit status is 0 if all is well, and 3 if not.`,
		Example: `  gridrover doctor --base create2:/dev/ttyUSB0 --lidar rplidar:/dev/ttyUSB1
  gridrover doctor my-robot.yaml --base arduino:COM3 --lidar ld06:COM4`,
		Args: worldArgument(true),
		RunE: func(cmd *cobra.Command, args []string) error {
			if flags.options.Wiring == (hardware.Wiring{}) {
				return errors.New("say what to check, with --base KIND:PORT, --lidar KIND:PORT or both (gridrover ports lists the ports)")
			}
			ctx, stop := interruptible(cmd)
			defer stop()
			flags.options.Idle = true
			s, err := flags.open(cmd, append(args, flags.defaultWorld())[0])
			if err != nil {
				return err
			}
			body, err := s.ConnectRobot()
			if err != nil {
				return err
			}
			err = (&hardware.Doctor{Robot: body, Out: cmd.OutOrStdout(), Ask: asker(cmd, yes)}).Examine()
			if ctx.Err() != nil {
				err = unfinished{errors.New("stopped before the checks were over")}
			}
			return errors.Join(err, body.Close())
		},
	}
	cmd.Flags().SortFlags = false
	flags.registerDevices(cmd)
	cmd.Flags().StringVar(&flags.options.Robot, "robot", "", "the robot `MODEL` (default: the base's own)")
	cmd.Flags().StringArrayVar(&flags.options.Set, "set", nil, "set a parameter, `KEY=VALUE` (repeats; gridrover params lists them)")
	cmd.Flags().BoolVarP(&yes, "yes", "y", false, "turn the wheels without asking first")
	return cmd
}

// asker returns a function that asks a question on the terminal. No answer is a no.
// If agreed is set, the first question is taken as answered with a yes.
func asker(cmd *cobra.Command, agreed bool) func(string) (yes, answered bool) {
	input := bufio.NewScanner(cmd.InOrStdin())
	return func(question string) (yes, answered bool) {
		if agreed {
			agreed = false
			return true, true
		}
		cmd.PrintErr(question, " [y/N] ")
		read := make(chan bool, 1)
		go func() {
			defer failsafe.OnPanic()
			read <- input.Scan()
		}()
		select {
		case answered = <-read:
		case <-cmd.Context().Done():
		}
		if !answered {
			cmd.PrintErrln()
		}
		return answered && strings.HasPrefix(strings.ToLower(strings.TrimSpace(input.Text())), "y"), answered
	}
}
