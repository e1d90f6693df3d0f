package main

import (
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/locate"
)

func init() {
	locate.Estimators.Register("calibrated", func(s locate.Start) locate.Estimator { return &calibrated{s.Pose} })
}

var wheelScale = locate.Parameters.Float("calibrated.scale", 1, "", 0.5, 2, "The true distance for each metre of odometry.")

// calibrated is dead reckoning with a correction for the size of the wheels.
type calibrated struct{ pose geom.Pose }

func (c *calibrated) Update(s locate.Step) (geom.Pose, *mapping.Grid) {
	scale := wheelScale.In(s.Settings.Extra)
	c.pose = c.pose.Compose(geom.P(scale*s.Motion.X, scale*s.Motion.Y, s.Motion.Theta))
	return c.pose, nil
}

func (c *calibrated) Resume(pose geom.Pose, _ locate.Step) { c.pose = pose }

func (*calibrated) Show() locate.DebugState { return locate.DebugState{} }

func (c *calibrated) Clone() locate.Estimator { return new(*c) }
