package locate

import "gridrover/mapping/mcl"

// Stage is a part of a particle filter's update.
type Stage int

// The stages, in the order in which an update goes through them. While the robot
// stands still, it ends after Resampled.
const (
	// Begun is the state that the update started from.
	Begun Stage = iota
	// Resampled is reported even if the filter saw no need to draw new particles.
	Resampled
	Moved
	Weighed
	// Matched is after scan matching has refined the pose, and shifted the particles with it.
	Matched
)

// Watcher is given a copy of the particles after each stage.
type Watcher func(Stage, []mcl.Particle)

// tell costs one comparison while nobody watches.
func (w Watcher) tell(stage Stage, f *mcl.Filter) {
	if w != nil {
		w(stage, f.Particles())
	}
}
