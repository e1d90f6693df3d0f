package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/mapio"
)

func newMapCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "map",
		Short:   "Look into map files, and convert them",
		Example: "  gridrover map info office",
		// Without these two, a misspelt subcommand would pass for success.
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(newMapInfoCommand(), newMapConvertCommand())
	return cmd
}

func newMapInfoCommand() *cobra.Command {
	var source mapSource
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "info MAP",
		Short: "Show a map's size, scale, origin and cell counts",
		Long:  "Show a map's size, scale, origin and cell counts.\n\n" + mapArgumentHelp,
		Example: `  gridrover map info office
  gridrover map info lab.yaml --json
  gridrover map info floor.png --resolution 0.02`,
		Args: oneArgument("a map"),
		RunE: func(cmd *cobra.Command, args []string) error {
			m, err := source.open(cmd, args[0])
			if err != nil {
				return err
			}
			if asJSON {
				return json.NewEncoder(cmd.OutOrStdout()).Encode(describeMap(m))
			}
			return printMapInfo(cmd.OutOrStdout(), m)
		},
	}
	source.addFlags(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the result as JSON")
	return cmd
}

func newMapConvertCommand() *cobra.Command {
	var source mapSource
	cmd := &cobra.Command{
		Use:   "convert MAP OUT",
		Short: "Write a map in another format",
		Long: "Write a map in another format.\n\n" + mapArgumentHelp +
			"\n\nOUT is a ROS map (.yaml, with a .pgm beside it), an image (.pgm, .png), a CSV grid\n(.csv, .csv.gz) or a botlab grid (.map).",
		Example: `  gridrover map convert plan.jpg plan.yaml --resolution 0.02
  gridrover map convert lab.yaml lab.csv`,
		Args: cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			m, err := source.open(cmd, args[0])
			if err != nil {
				return err
			}
			out := args[1]
			var clash error
			err = mapio.Encode(out, m, func(path string, _ func(io.Writer) error) { clash = cmp.Or(clash, source.read.protect(path)) })
			if err := cmp.Or(clash, err); err != nil {
				return err
			}
			if err := mapio.Save(out, m); err != nil {
				return err
			}
			for _, loss := range mapio.Losses(out, m) {
				warner(cmd)(fmt.Sprintf("%s has no room for %s", out, loss))
			}
			return nil
		},
	}
	source.addFlags(cmd)
	return cmd
}

const mapArgumentHelp = `MAP is a built-in map's name, a ROS map (.yaml, .yml), an image (.pgm, .png,
.jpg, .bmp), a Moving AI or botlab grid (.map), or a CSV grid (.csv, .csv.gz).`

// mapSource is the flags that say how to read a command's MAP argument.
type mapSource struct {
	resolution float64
	width      int
	read       inputs
}

func (s *mapSource) addFlags(cmd *cobra.Command) {
	cmd.Flags().Float64Var(&s.resolution, "resolution", 0, "read the map at `M` metres a cell, whatever its file says")
	cmd.Flags().IntVar(&s.width, "width", 0, "rows of `N` cells, for a CSV grid with one value a line (default: a square)")
}

func (s *mapSource) open(cmd *cobra.Command, name string) (*mapping.Map, error) {
	if cmd.Flags().Changed("resolution") && s.resolution <= 0 {
		return nil, fmt.Errorf("--resolution must be above 0, not %g", s.resolution)
	}
	return scenario.OpenMap(name, mapio.Options{
		Resolution: s.resolution, Width: s.width, ForPlanning: cmd.Name() == "plan", Warn: warner(cmd), Reading: s.read.add,
	})
}

// mapInfo is the output of map info --json.
type mapInfo struct {
	Width      int        `json:"width"`
	Height     int        `json:"height"`
	Resolution float64    `json:"resolution"`
	Origin     [3]float64 `json:"origin"`
	Free       int        `json:"free"`
	Occupied   int        `json:"occupied"`
	Unknown    int        `json:"unknown"`
	Partial    int        `json:"partial"`
}

func describeMap(m *mapping.Map) mapInfo {
	info := mapInfo{Width: m.Width, Height: m.Height, Resolution: m.Resolution, Origin: [3]float64{m.Origin.X, m.Origin.Y, m.Origin.Theta}}
	for _, occupancy := range m.Cells {
		switch occupancy {
		case mapping.Free:
			info.Free++
		case mapping.Occupied:
			info.Occupied++
		case mapping.Unknown:
			info.Unknown++
		default:
			info.Partial++
		}
	}
	return info
}

func printMapInfo(w io.Writer, m *mapping.Map) error {
	var text strings.Builder
	info := describeMap(m)
	size, extent := m.Lattice().Rect(m.Bounds()).Size(), m.Extent(m.Bounds())
	fmt.Fprintf(&text, "size        %d × %d cells, %.6g × %.6g m\n", m.Width, m.Height, size.X, size.Y)
	fmt.Fprintf(&text, "resolution  %g m a cell\n", m.Resolution)
	fmt.Fprintf(&text, "origin      x %.10g, y %.10g, turned %.6g°\n", m.Origin.X, m.Origin.Y, geom.Degrees(m.Origin.Theta))
	fmt.Fprintf(&text, "extent      x %.2f to %.2f, y %.2f to %.2f\n", extent.Min.X, extent.Max.X, extent.Min.Y, extent.Max.Y)
	count := func(kind string, cells int) {
		fmt.Fprintf(&text, "%-11s %d cells (%.1f %%)\n", kind, cells, 100*float64(cells)/float64(len(m.Cells)))
	}
	count("free", info.Free)
	count("occupied", info.Occupied)
	count("unknown", info.Unknown)
	count("partial", info.Partial)
	_, err := io.WriteString(w, text.String())
	return err
}
