// Package forage holds the orders and the settings of the foraging mission, and its memory
// of where food was found. The mission itself is in package pilot.
package forage

import (
	"gridrover/geom"
	"gridrover/param"
	"gridrover/planning/reactive"
	"gridrover/robot"
)

// DefaultRounds is the number of rounds unless the orders give another.
const DefaultRounds = 3

// Orders are what a forager is told before it starts.
type Orders struct {
	// Nest is where food is carried to, or nil for the robot's start.
	Nest *geom.Vec
	// Rounds is 0 for DefaultRounds.
	Rounds int
}

// Settings are the parameters of foraging.
type Settings struct {
	// ExploreTime is the time to look for food in each round, and Boredom the mean time to follow one wall.
	ExploreTime, Boredom float64
}

// Params declares the settings, with defaults that suit the robot.
func (s *Settings) Params(spec robot.Spec) param.List {
	radiusTime := spec.Radius / spec.MaxSpeed // The time to drive one radius.
	return param.List{
		param.Float(&s.ExploreTime, "forage.explore_time", 200*radiusTime, "s", 1, 3600, "How long a forager looks for new food in each round."),
		param.Float(&s.Boredom, "forage.follow_time", 24*radiusTime, "s", 1, 3600, "How long it follows a wall, on average, before it crosses the floor.").Formerly("forage.boredom"),
	}
}

// Wandering returns the settings with which a robot passes within reach of all the food.
func (s Settings) Wandering(spec robot.Spec) reactive.Settings {
	return reactive.Settings{FollowTime: s.Boredom, Spacing: spec.FoodReach()}
}
