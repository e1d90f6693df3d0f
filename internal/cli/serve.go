package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"

	"github.com/spf13/cobra"

	"gridrover/engine"
	"gridrover/internal/server"
)

// defaultAddress has the port that Lokarria programs expect.
const defaultAddress = "localhost:50000"

// listenFlags say who may reach the robot over HTTP.
type listenFlags struct{ server.Config }

func (f *listenFlags) register(cmd *cobra.Command, address string) {
	flags := cmd.Flags()
	flags.StringVar(&f.Address, "listen", address, "let programs drive the robot over HTTP, at `HOST:PORT`")
	flags.StringVar(&f.Token, "token", "", "the `SECRET` that they must send; any host but loopback needs one (default: $GRIDROVER_TOKEN)")
	flags.BoolVar(&f.OpenLokarria, "open-lokarria", false, "let other machines use the Lokarria interface, which has no token")
}

// listen takes the address, or returns nil if none was given.
func (f *listenFlags) listen(cmd *cobra.Command) (*server.Server, error) {
	switch {
	case f.Address == "" && (f.Token != "" || f.OpenLokarria):
		return nil, errors.New("--token and --open-lokarria need --listen")
	case f.Address == "":
		return nil, nil
	case f.OpenLokarria && cmd.Flags().Changed("base"):
		return nil, errors.New("--open-lokarria cannot be used with a real robot: anyone on the network could drive it")
	}
	f.Token = cmp.Or(f.Token, os.Getenv("GRIDROVER_TOKEN"))
	s, err := server.Listen(f.Config)
	if err == nil {
		fmt.Fprintf(cmd.OutOrStdout(), "listening on http://%s\n", s.Address())
	}
	return s, err
}

func newServeCommand() *cobra.Command {
	var flags runFlags
	cmd := &cobra.Command{
		Use:   "serve WORLD",
		Short: "Offer a simulated robot to other programs, over HTTP",
		Long: `Offer a simulated robot to other programs, until interrupted: by a JSON API under
/v1, and by the Lokarria interface under /lokarria. The clock starts with the
first client, unless that steps the run itself.`,
		Example: `  gridrover serve office
  gridrover serve factory --listen localhost:50000 --out out
  gridrover serve office --listen 0.0.0.0:50000 --token SECRET`,
		Args: worldArgument(false),
		RunE: func(cmd *cobra.Command, args []string) error { return serve(cmd, &flags, args[0]) },
	}
	flags.register(cmd)
	flags.registerRecord(cmd)
	flags.web.register(cmd, defaultAddress)
	return cmd
}

func serve(cmd *cobra.Command, flags *runFlags, world string) error {
	ctx, stop := interruptible(cmd)
	defer stop()
	if cmd.Flags().Changed("base") {
		return errors.New("a real robot can be served only from the window, where someone can stop it")
	}
	// A server has no end of its own, unless it is given one.
	flags.options.TimeLimit = cmp.Or(flags.options.TimeLimit, math.MaxInt32)
	e, out, err := flags.begin(cmd, world)
	if err != nil {
		return err
	}
	flags.web.Address = cmp.Or(flags.web.Address, defaultAddress)
	s, err := flags.web.listen(cmd)
	if err != nil {
		return abandon(err, e, out)
	}
	defer s.Close()
	runWriter, err := flags.startRecording(e, out)
	if err != nil {
		return err
	}
	runner := engine.StartPaused(e, recorderOf(out), runWriter)
	s.Serve(runner, true)
	<-ctx.Done()
	_, err = finish(runner.Stop(), out)
	return errors.Join(err, runner.RecordingError())
}
