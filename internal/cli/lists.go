package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"gridrover/engine/scenario"
	"gridrover/hardware"
	"gridrover/hardware/device"
	"gridrover/param"
	"gridrover/robot"
	"gridrover/robot/pilot"
	"gridrover/sim"
)

func newScenariosCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "scenarios",
		Short:   "List the built-in scenarios",
		Example: "  gridrover scenarios",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			for _, b := range scenario.Builtins() {
				fmt.Fprintf(table, "%s\t%s\n", b.Name, b.Title)
			}
			return table.Flush()
		},
	}
}

func newParamsCommand() *cobra.Command {
	var model string
	var markdown bool
	cmd := &cobra.Command{
		Use:     "params",
		Short:   "List the parameters that --set can change",
		Example: "  gridrover params\n  gridrover params --robot khepera",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			spec, err := robot.Model(model)
			if err != nil {
				return err
			}
			infos := allParams(spec).Describe()
			if markdown {
				printParams(cmd.OutOrStdout(), "| name | default | range | meaning |\n|---|---|---|---|\n", "| `%s` | %s | %s | %s |\n", infos)
				return nil
			}
			table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			printParams(table, "NAME\tDEFAULT\tRANGE\tMEANING\n", "%s\t%s\t%s\t%s\n", infos)
			return table.Flush()
		},
	}
	cmd.Flags().StringVar(&model, "robot", robot.DefaultModel, "show the defaults for this `MODEL`")
	cmd.Flags().BoolVar(&markdown, "markdown", false, "print a Markdown table")
	return cmd
}

// allParams declares every parameter that --set can change, with the defaults for a robot.
func allParams(spec robot.Spec) param.List {
	return slices.Concat(new(pilot.Settings).Params(spec), spec.Params(), new(sim.Realism).Params(), new(device.Settings).Params(hardware.Wiring{}.Wheel()))
}

func printParams(w io.Writer, header, row string, infos []param.Info) {
	fmt.Fprint(w, header)
	for _, p := range infos {
		span, help := strings.Join(p.Choices, ", "), p.Help
		if p.Choices == nil {
			span = fmt.Sprintf("%g to %g", p.Min, p.Max)
		}
		if p.Fixed {
			help += " Fixed once a run has begun."
		}
		if p.Alias != "" {
			help += " Its old name, " + p.Alias + ", still works."
		}
		fmt.Fprintf(w, row, p.Name, strings.TrimSpace(p.Default+" "+p.Unit), span, help)
	}
}
