package planning

import "gridrover/param"

// Settings holds the planners' parameters. Params says what each one means.
type Settings struct {
	Weight float64

	Milestones, Neighbours int
	Edge, Area             float64

	Step, GoalBias float64
	Samples        int
	// Extra holds the values of Parameters.
	Extra param.Values[Settings]
}

// Parameters declares the parameters of planners from other packages. Such a planner
// keeps each [param.Key] in a package-level variable, and reads it with key.In(settings.Extra).
var Parameters param.Keys[Settings]

// DefaultSettings returns the settings that suit any map.
func DefaultSettings() Settings {
	var s Settings
	s.Params().Reset()
	return s
}

// Params declares the settings.
func (s *Settings) Params() param.List {
	return append(param.List{
		param.Float(&s.Weight, "astar.weight", 1, "", 0, 10, "Factor on A*'s heuristic. Above 1 it searches less, and a path may cost that many times the minimum."),
		param.Int(&s.Milestones, "prm.milestones", 1000, "", 10, 20000, "How many milestones the roadmap scatters over its area."),
		param.Float(&s.Area, "prm.area", 0, "m", 0, 200, "Side of the square that gets that many milestones; all floor is sampled as densely. 0 spreads them over the known floor."),
		param.Float(&s.Edge, "prm.edge", 0, "m", 0, 100, "The longest edge of the roadmap. 0 suits it to the spacing of the milestones."),
		param.Int(&s.Neighbours, "prm.neighbours", 8, "", 1, 50, "How many of the nearest visible milestones a new one is joined to."),
		param.Float(&s.Step, "rrt.step", 0, "m", 0, 100, "How far the tree grows towards each sample. 0 suits it to the size of the floor."),
		param.Float(&s.GoalBias, "rrt.goal_bias", 0.05, "", 0, 1, "The share of samples that are the goal itself."),
		param.Int(&s.Samples, "rrt.samples", 4000, "", 0, 100000, "Samples drawn from the whole floor, before the tree is guided through the doors that it has missed."),
	}, Parameters.Bind(&s.Extra)...)
}
