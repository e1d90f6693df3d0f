package forage

import (
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/planning/reactive"
	"gridrover/robot"
)

// WallGap is the gap, in radii, at which the robot follows a wall.
//
// Deprecated: Use reactive.WallGap.
const WallGap = reactive.WallGap

// Larder is the robot's memory of food.
//
// Deprecated: Use FoodMemory.
type Larder = FoodMemory

// Feelers hold what the robot has sensed close by.
//
// Deprecated: Use reactive.ObstacleMemory.
type Feelers struct{ reactive.ObstacleMemory }

// Wanderer explores by following walls.
//
// Deprecated: Use reactive.Wanderer.
type Wanderer struct{ reactive.Wanderer }

// NewWanderer returns a wanderer that sets off straight ahead.
//
// Deprecated: Use reactive.NewWanderer.
func NewWanderer(seed uint64) Wanderer { return Wanderer{reactive.NewWanderer(seed)} }

// Situation is what a wanderer is told each tick.
//
// Deprecated: Use reactive.Situation.
type Situation struct {
	Spec     robot.Spec
	Settings Settings
	Pose     geom.Pose
	Turned   float64
	Grid     *mapping.Grid
	Feelers  *Feelers
	Mapping  bool
}

// Steer returns the command for this tick, and what the robot is doing in plain words.
func (w *Wanderer) Steer(s Situation) (command robot.Command, doing string) {
	return w.Wanderer.Steer(reactive.Situation{
		Spec: s.Spec, Settings: s.Settings.Wandering(s.Spec), Pose: s.Pose, Turned: s.Turned, Grid: s.Grid,
		Obstacles: &s.Feelers.ObstacleMemory, Mapping: s.Mapping,
	})
}
