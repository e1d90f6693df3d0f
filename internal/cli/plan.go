package cli

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"gridrover/geom"
	"gridrover/internal/atomicfile"
	"gridrover/internal/planpic"
	"gridrover/mapping"
	"gridrover/mapping/mapio"
	"gridrover/param"
	"gridrover/planning"
	"gridrover/planning/tour"
	"gridrover/planning/trip"
)

// planFlags is the flags of the plan command.
type planFlags struct {
	mapSource
	from, planner, png, scen string
	to, set                  []string
	seed                     uint64
	radius                   float64
	asJSON                   bool
}

func newPlanCommand() *cobra.Command {
	var f planFlags
	cmd := &cobra.Command{
		Use:   "plan MAP (--from X,Y --to X,Y... | --scen FILE)",
		Short: "Find the shortest route through points on a map",
		Long: fmt.Sprintf(`Find the shortest route from one point through all the others, in the best order
and without returning. The order is proven best for up to %d stops.

%s

Points are in metres, in the map's world frame. On a Moving AI grid they are the
file's own column and row, and lengths are in cells.`, tour.MaxExact, mapArgumentHelp),
		Example: `  gridrover plan lab.yaml --from 1,1 --to 8,5
  gridrover plan lab.yaml --from 1,1 --to 8,5 --to 2,6 --radius 0.2 --png route.png
  gridrover plan office --from 1,1 --to 8,5 --planner prm --set prm.milestones=300 --png roadmap.png
  gridrover plan arena.map --scen arena.map.scen`,
		Args: oneArgument("a map"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("scen") {
				return f.solveProblems(cmd, args[0])
			}
			return f.planTrip(cmd, args[0])
		},
	}
	f.addFlags(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.from, "from", "", "start at `X,Y`")
	flags.StringArrayVar(&f.to, "to", nil, "visit `X,Y` (repeat for more stops)")
	flags.StringVar(&f.planner, "planner", planning.Planners[0].Name, "plan with `NAME`: "+strings.Join(planning.Planners.Names(), ", "))
	flags.StringArrayVar(&f.set, "set", nil, "set a planner's parameter, as `KEY=VALUE` (repeats): "+plannerKeys())
	flags.Uint64Var(&f.seed, "seed", 1, "seed the samples of prm and rrt with `N`")
	flags.Float64Var(&f.radius, "radius", 0, "keep `M` metres from walls")
	flags.StringVar(&f.png, "png", "", "draw the search and the route in `FILE`")
	flags.BoolVar(&f.asJSON, "json", false, "print the result as JSON")
	flags.StringVar(&f.scen, "scen", "", "solve the Moving AI scenario in `FILE`, printing one length a line")
	return cmd
}

func (f *planFlags) openRouter(cmd *cobra.Command, mapName string) (*mapping.Map, *trip.Router, error) {
	if f.radius < 0 || math.IsNaN(f.radius) || math.IsInf(f.radius, 0) {
		return nil, nil, fmt.Errorf("--radius must be a length of 0 or more, not %g", f.radius)
	}
	planner, err := f.newPlanner()
	if err != nil {
		return nil, nil, err
	}
	m, err := f.open(cmd, mapName)
	if err != nil {
		return nil, nil, err
	}
	return m, trip.NewRouter(m, f.radius, planner), nil
}

func (f *planFlags) newPlanner() (planning.Planner, error) {
	settings := planning.DefaultSettings()
	params := append(settings.Params(), param.Choice(&f.planner, "planner", "", planning.Planners.Names(), ""))
	for _, setting := range f.set {
		key, value, ok := strings.Cut(setting, "=")
		if !ok {
			return nil, fmt.Errorf("--set needs KEY=VALUE, not %q", setting)
		}
		if err := params.Set(key, value); err != nil {
			return nil, fmt.Errorf("--set: %w", err)
		}
	}
	algorithm, err := planning.Planners.Find("planner", f.planner)
	if err != nil {
		return nil, err
	}
	return algorithm.New(settings, f.seed), nil
}

func plannerKeys() string {
	var keys []string
	for _, p := range new(planning.Settings).Params().Describe() {
		keys = append(keys, p.Name)
	}
	return strings.Join(keys, ", ")
}

func (f *planFlags) points() (from geom.Vec, stops []geom.Vec, err error) {
	switch {
	case f.from == "" || len(f.to) == 0:
		return from, nil, errors.New("give --from X,Y and at least one --to X,Y, or else --scen FILE")
	case len(f.to) > tour.MaxStops:
		return from, nil, fmt.Errorf("%d --to points are over the limit of %d", len(f.to), tour.MaxStops)
	}
	if from, err = parsePoint(f.from); err != nil {
		return from, nil, fmt.Errorf("--from: %w", err)
	}
	stops = make([]geom.Vec, len(f.to))
	for i, text := range f.to {
		stops[i], err = parsePoint(text)
		if err != nil {
			return from, nil, fmt.Errorf("--to: %w", err)
		}
	}
	return from, stops, nil
}

func (f *planFlags) planTrip(cmd *cobra.Command, mapName string) error {
	from, stops, err := f.points()
	if err != nil {
		return err
	}
	m, router, err := f.openRouter(cmd, mapName)
	if err != nil {
		return err
	}
	picture := planpic.Picture{Map: m, Fits: router.Fits}
	if f.png != "" {
		if err := cmp.Or(f.read.protect(f.png), atomicfile.Check(f.png)); err != nil {
			return err
		}
		picture.Search = router.Watch()
	}
	t, err := router.Trip(from, stops)
	if err != nil {
		return unfinished{err}
	}
	if f.png != "" {
		picture.Trip = t
		if err := picture.Save(f.png); err != nil {
			return err
		}
	}
	if f.asJSON {
		return json.NewEncoder(cmd.OutOrStdout()).Encode(describeTrip(t))
	}
	return printTrip(cmd.OutOrStdout(), t)
}

// solveProblems prints a line for every row, "inf" if it has no path, so that
// the output always lines up with the file.
func (f *planFlags) solveProblems(cmd *cobra.Command, mapName string) error {
	for _, name := range []string{"from", "to", "png", "json", "resolution"} {
		if cmd.Flags().Changed(name) {
			return fmt.Errorf("--%s cannot be used with --scen", name)
		}
	}
	m, router, err := f.openRouter(cmd, mapName)
	if err != nil {
		return err
	}
	problems, err := mapio.LoadProblems(f.scen, m)
	if err != nil {
		return err
	}
	warn, failed := warner(cmd), 0
	for _, problem := range problems {
		length := "inf"
		if path, err := router.Path(problem.From, problem.To); err == nil {
			length = fmt.Sprintf("%.8f", path.Length())
		} else {
			warn(fmt.Sprintf("%s: line %d: %v", f.scen, problem.Line, err))
			failed++
		}
		if _, err := fmt.Fprintln(cmd.OutOrStdout(), length); err != nil {
			return err
		}
	}
	if failed > 0 {
		return unfinished{fmt.Errorf("%s: no path for %d of %d problems", f.scen, failed, len(problems))}
	}
	return nil
}

// tripInfo is the output of plan --json.
type tripInfo struct {
	Length  float64      `json:"length"`
	Order   []int        `json:"order"`
	Optimal bool         `json:"optimal"`
	Path    [][2]float64 `json:"path"`
}

func describeTrip(t trip.Trip) tripInfo {
	// To the nanometre, which hides the rounding errors of the arithmetic.
	tidy := func(x float64) float64 { return math.Round(x*1e9) / 1e9 }
	path := t.Path()
	info := tripInfo{Length: tidy(path.Length()), Order: t.Order, Optimal: t.Optimal}
	for _, p := range path {
		info.Path = append(info.Path, [2]float64{tidy(p.X), tidy(p.Y)})
	}
	return info
}

func printTrip(w io.Writer, t trip.Trip) error {
	var text strings.Builder
	table, total := tabwriter.NewWriter(&text, 0, 0, 3, ' ', tabwriter.AlignRight), 0.0
	fmt.Fprint(table, "stop\tat\tleg (m)\ttotal (m)\t\n")
	for i, leg := range t.Legs {
		end := leg[len(leg)-1]
		total += leg.Length()
		fmt.Fprintf(table, "%d\t%g,%g\t%.2f\t%.2f\t\n", i+1, end.X, end.Y, leg.Length(), total)
	}
	if err := table.Flush(); err != nil {
		return err
	}
	verdict := "in the shortest order"
	if !t.Optimal {
		verdict = "in the best order found, not proven optimal"
	}
	_, err := fmt.Fprintf(w, "%slength %.2f m, %s\n", text.String(), total, verdict)
	return err
}
