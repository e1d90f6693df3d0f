package pilot

import (
	"math"
	"slices"

	"gridrover/mapping/lines"
	"gridrover/mapping/locate"
	"gridrover/mapping/track"
	"gridrover/param"
	"gridrover/planning"
	"gridrover/planning/control"
	"gridrover/planning/explore"
	"gridrover/robot"
	"gridrover/robot/pilot/forage"
	"gridrover/robot/pilot/navigation"
	"gridrover/robot/pilot/perception"
)

// Settings holds every parameter of the pilot. Params says what each one means.
type Settings struct {
	Resolution    float64
	Planner       string
	Walls         string
	Planning      planning.Settings
	Lines         lines.Settings
	Margin        float64
	ClearanceCost float64
	ReturnHome    string
	Patience      float64
	Locate        locate.Settings
	Track         track.Settings
	Explore       explore.Settings
	Control       control.Settings
	Forage        forage.Settings
	// Extra holds the values of Parameters.
	Extra param.Values[Settings]
}

// Parameters declares the parameters of registered missions.
var Parameters param.Keys[Settings]

// DefaultSettings returns the settings that suit a robot.
func DefaultSettings(spec robot.Spec) Settings {
	var s Settings
	s.Params(spec).Reset()
	return s
}

// Params declares the settings, with defaults that suit the robot.
func (s *Settings) Params(spec robot.Spec) param.List {
	return slices.Concat(
		param.List{
			param.Float(&s.Resolution, "map.resolution", cellSide(spec), "m", 0.005, 1, "Side of a cell of the robot's own map.").Fixed(),
		},
		s.Locate.Params(spec),
		s.Track.Params(),
		s.Explore.Params(spec),
		param.List{
			param.Choice(&s.Planner, "planner", planning.Planners[0].Name, planning.Planners.Names(), "How the robot finds a path."),
			param.Choice(&s.Walls, "planner.walls", "grid", []string{"grid", "lines"}, "Whether paths keep clear of the grid's cells, or of the outlines of the wall segments."),
			param.Float(&s.Margin, "planner.margin", 0.12*spec.Radius, "m", 0, 0.3, "The least gap that a path leaves between the robot and a wall."),
			param.Float(&s.ClearanceCost, "planner.clearance_cost", 4, "", 0, 15, "Extra cost of a metre right beside a wall, in metres."),
			param.Choice(&s.ReturnHome, "return_home", "no", []string{"no", "yes"}, "Whether the robot goes back to its start when it has explored or delivered."),
			param.Float(&s.Patience, "deliver.patience", 60, "s", 0, 600, "How long the robot keeps trying a blocked way before it calls a customer unreachable."),
		},
		s.Planning.Params(),
		s.Lines.Params(spec),
		s.Control.Params(spec),
		s.Forage.Params(spec),
		Parameters.Bind(&s.Extra),
	)
}

func (s *Settings) perception() perception.Settings {
	return perception.Settings{Resolution: s.Resolution, Locate: s.Locate, Track: s.Track, Lines: s.Lines}
}

func (s *Settings) navigation(spec robot.Spec) navigation.Settings {
	return navigation.Settings{
		Planner: s.Planner, Planning: s.Planning, Margin: s.Margin, InflationCost: s.ClearanceCost,
		OnLines: s.Walls == "lines", LineTolerance: s.Lines.Tolerance, Control: s.Control, Wandering: s.Forage.Wandering(spec),
	}
}

// cellSide returns a round number near a third of the robot's radius, but not so
// small that the lidar's noise smears a wall over several cells.
func cellSide(spec robot.Spec) float64 {
	const cellsPerRadius, sigmasPerCell = 3.4, 3
	wanted, best := max(spec.Radius/cellsPerRadius, sigmasPerCell*spec.Lidar.Noise), 0.005
	for _, side := range [...]float64{0.01, 0.02, 0.025, 0.04, 0.05, 0.1, 0.2, 0.5} {
		if math.Abs(math.Log(side/wanted)) < math.Abs(math.Log(best/wanted)) {
			best = side
		}
	}
	return best
}
