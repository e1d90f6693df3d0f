package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"gridrover/engine"
	"gridrover/hardware"
	"gridrover/hardware/emulate"
)

// emulateFlags are the flags of the emulate command.
type emulateFlags struct {
	runFlags
	faults                     emulate.Faults
	delay, unplugAt, unplugFor float64
}

func newEmulateCommand() *cobra.Command {
	var f emulateFlags
	cmd := &cobra.Command{
		Use:   "emulate WORLD",
		Short: "Put a simulated robot behind pseudo-terminals, as if it were real",
		Long: `Put a simulated robot behind pseudo-terminals that speak the protocols of real
devices, at their real baud rates. It prints the lines "base PATH" and "lidar PATH",
and then runs in real time until it is interrupted. A Lokarria base is on a port of
the loopback address instead.`,
		Example: `  gridrover emulate office --base create2 --lidar rplidar --out truth
  gridrover emulate office --base arduino --lidar ld06 --corrupt 0.01 --unplug base --unplug-at 20`,
		Args: worldArgument(false),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags, w := cmd.Flags(), &f.options.Wiring
	flags.StringVar(&w.Base.Kind, "base", hardware.Bases[0].Name, "the `KIND` of base: "+strings.Join(hardware.Bases.Names(), ", "))
	flags.StringVar(&w.Lidar.Kind, "lidar", hardware.Lidars[0].Name, "the `KIND` of lidar: "+strings.Join(hardware.Lidars.Names(), ", ")+", none")
	flags.Float64Var(&f.faults.Loss, "loss", 0, "the `SHARE` of frames that are lost, in both directions")
	flags.Float64Var(&f.faults.Corruption, "corrupt", 0, "the `SHARE` of frames that have a bit flipped, in both directions")
	flags.Float64Var(&f.delay, "delay", 0, "delay every frame by `S` seconds")
	flags.StringVar(&f.faults.Unplug, "unplug", "", "pull out a `CABLE` once: base, lidar or both")
	flags.Float64Var(&f.unplugAt, "unplug-at", 10, "pull it `S` seconds after a program first opens a port")
	flags.Float64Var(&f.unplugFor, "unplug-for", 2, "put it back after `S` seconds")
	f.register(cmd)
	flags.Lookup("out").Usage = "write the true trace and the contacts into `DIR`"
	flags.Lookup("time-limit").Usage = "end after `S` seconds (default: never)"
	for _, name := range []string{"mission", "customer", "customers", "known-map"} {
		flags.Lookup(name).Hidden = true // They matter only to the program that drives.
	}
	return cmd
}

func (f *emulateFlags) check(cmd *cobra.Command) error {
	w := &f.options.Wiring
	if _, err := hardware.Bases.Find("base", w.Base.Kind); err != nil {
		return err
	}
	w.Base.Port, w.Lidar.Port = hardware.Emulated, hardware.Emulated
	if w.Lidar.Kind == "none" {
		w.Lidar = hardware.Plug{}
	} else if _, err := hardware.Lidars.Find("lidar", w.Lidar.Kind); err != nil {
		return err
	}
	for _, limit := range []struct {
		flag     string
		maxValue float64
	}{{"loss", 1}, {"corrupt", 1}, {"delay", 10}, {"unplug-at", 1e6}, {"unplug-for", 1e6}} {
		if x, _ := cmd.Flags().GetFloat64(limit.flag); !(0 <= x && x <= limit.maxValue) {
			return fmt.Errorf("--%s must be from 0 to %g, not %g", limit.flag, limit.maxValue, x)
		}
	}
	if !slices.Contains([]string{"", "base", "lidar", "both"}, f.faults.Unplug) {
		return fmt.Errorf("--unplug must be base, lidar or both, not %q", f.faults.Unplug)
	}
	if f.faults.Unplug == "" && (cmd.Flags().Changed("unplug-at") || cmd.Flags().Changed("unplug-for")) {
		f.faults.Unplug = "both"
	}
	f.faults.Delay, f.faults.UnplugAt, f.faults.UnplugFor = seconds(f.delay), seconds(f.unplugAt), seconds(f.unplugFor)
	return nil
}

func seconds(s float64) time.Duration {
	const maxSeconds = 1e9 // well within what a Duration holds
	return time.Duration(min(s, maxSeconds) * float64(time.Second))
}

func (f *emulateFlags) run(cmd *cobra.Command, world string) error {
	if err := f.check(cmd); err != nil {
		return err
	}
	ctx, stop := interruptible(cmd)
	defer stop()
	f.options.Idle = true
	s, err := f.open(cmd, world)
	if err != nil {
		return err
	}
	truthRecorder := engine.NewTruthRecorder(s)
	if f.out != "" {
		truthRecorder.Out, err = createResultDir(f.out, f.read)
		if err != nil {
			return err
		}
		defer truthRecorder.Out.Discard()
	}
	config := s.Emulation(truthRecorder.See)
	config.Faults = f.faults
	bench, err := emulate.Start(config)
	if err != nil {
		return fmt.Errorf("%s: %w", s.Name, err)
	}
	base, lidar := bench.Ports()
	hint := fmt.Sprintf("gridrover %s --base %s:%s", world, config.Base, base)
	fmt.Fprintln(cmd.OutOrStdout(), "base", base)
	if lidar != "" {
		fmt.Fprintln(cmd.OutOrStdout(), "lidar", lidar)
		hint += fmt.Sprintf(" --lidar %s:%s", config.Lidar, lidar)
	}
	if isTerminal(cmd.ErrOrStderr()) {
		cmd.PrintErrf("\nIn another terminal, try\n  %s\nPress Ctrl-C to end.\n", hint)
	}
	if cmd.Flags().Changed("time-limit") {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, seconds(s.TimeLimit))
		defer cancel()
	}
	<-ctx.Done()
	bench.Close()

	summary, err := truthRecorder.Finish()
	_, printErr := fmt.Fprintf(cmd.OutOrStdout(), "%.1f m driven in %.1f s; contacts: %d with walls, %d with people\n",
		summary.Distance, summary.Time, summary.WallContacts, summary.MoverContacts)
	return errors.Join(err, printErr)
}
