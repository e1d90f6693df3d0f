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
)

// Mission is the job that the robot is given.
type Mission string

// The missions.
const (
	// Deliver explores, unless the map is known, then visits every customer in
	// the shortest order, not returning.
	Deliver Mission = "deliver"
	// Explore maps all that the robot can reach.
	Explore Mission = "explore"
	// Escape finds a way out of the building, to beyond the bounding square of its walls.
	Escape Mission = "escape"
	// Forage finds food, collects it, and carries it to the nest, round after round.
	Forage Mission = "forage"
	// Observe maps what it is shown, and gives no commands. It is for logs.
	Observe Mission = "observe"
)

// Missions returns the missions for a robot that can be driven, the default first.
func Missions() []Mission { return []Mission{Deliver, Explore, Escape, Forage} }

// VisitsCustomers reports whether customers are what the mission drives to.
func (m Mission) VisitsCustomers() bool { return m == Deliver }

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
}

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
	)
}

func (s *Settings) returnsHome() bool { return s.ReturnHome == "yes" }

// cellSide returns a round number near a third of the robot's radius, but not so
// small that the lidar's noise smears a wall over several cells.
func cellSide(spec robot.Spec) float64 {
	wanted, best := max(spec.Radius/3.4, 3*spec.Lidar.Noise), 0.005
	for _, side := range [...]float64{0.01, 0.02, 0.025, 0.04, 0.05, 0.1, 0.2, 0.5} {
		if math.Abs(math.Log(side/wanted)) < math.Abs(math.Log(best/wanted)) {
			best = side
		}
	}
	return best
}
