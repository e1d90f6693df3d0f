// Package forage holds the parts of the foraging mission that need no map: steering
// by what is felt nearby, wall following with a boredom rule, and the memory of
// where food was found. Package pilot puts them together into rounds.
//
// Lengths follow the robot's radius, so the same rules suit any robot.
package forage

import (
	"gridrover/geom"
	"gridrover/param"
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
type Settings struct{ ExploreTime, Boredom float64 }

// Params declares the settings, with defaults that suit the robot.
func (s *Settings) Params(spec robot.Spec) param.List {
	radius := spec.Radius / spec.MaxSpeed // The time to drive one.
	return param.List{
		param.Float(&s.ExploreTime, "forage.explore_time", 200*radius, "s", 1, 3600, "How long a forager looks for new food in each round."),
		param.Float(&s.Boredom, "forage.boredom", 24*radius, "s", 1, 3600, "How long it follows a wall, on average, before it gets bored and crosses the floor."),
	}
}
