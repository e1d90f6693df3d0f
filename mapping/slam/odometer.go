package slam

import (
	"gridrover/geom"
	"gridrover/mapping"
)

// Odometer corrects wheel odometry by scan matching. It is a Mapper's front end
// alone, so it keeps no more than the last few metres.
type Odometer struct {
	front frontEnd
	// keyframes counts the keyframes, and keyframe is the pose of the latest.
	keyframe  geom.Pose
	keyframes int
}

// NewOdometer returns an odometer. The resolution is as for NewMapper.
func NewOdometer(resolution float64) *Odometer {
	return &Odometer{front: frontEnd{submap: newSubmap(resolution, nil)}}
}

// Correct takes in a sweep and the motion since the last one, and returns the motion corrected.
func (o *Odometer) Correct(motion geom.Pose, sweep *mapping.Sweep) geom.Pose {
	f, before := &o.front, o.front.pose
	f.match(motion, sweep.Sample())
	isKeyframe := o.keyframes == 0 || f.moved(o.keyframe, keyframeCells, keyframeRadians)
	f.updateSubmap(sweep, o.keyframes, isKeyframe)
	if isKeyframe {
		o.keyframe = f.pose
		o.keyframes++
		if o.keyframes%submapKeyframes == 0 {
			f.submap = newSubmap(f.submap.resolution, f.submap.since(o.keyframes-submapMemory))
		}
	}
	return before.Between(f.pose)
}
