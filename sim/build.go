package sim

import (
	"gridrover/geom"
	"gridrover/internal/rng"
	"gridrover/robot"
)

// buildErrors are how one robot differs from its drawing, in standard deviations.
type buildErrors struct {
	wheelBase float64
	mount     geom.Pose
}

func newBuildErrors(seed uint64) buildErrors {
	noise := rng.New(seed, rng.Build)
	return buildErrors{noise.Normal(1), geom.P(noise.Normal(1), noise.Normal(1), noise.Normal(1))}
}

// TrueSpec returns the robot's figures with the true wheel base and the lidar's true
// mounting. It is for emulators and for tests, and never for a pilot.
func (w *World) TrueSpec() robot.Spec {
	spec := w.spec
	spec.WheelBase *= 1 + w.effects.WheelBaseError*w.build.wheelBase
	spec.Lidar.Mount.X += w.effects.MountError * w.build.mount.X
	spec.Lidar.Mount.Y += w.effects.MountError * w.build.mount.Y
	spec.Lidar.Mount.Theta += w.effects.MountYawError * w.build.mount.Theta
	return spec
}
