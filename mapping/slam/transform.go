package slam

import "gridrover/geom"

// Transform moves the whole graph rigidly, so that each pose p becomes by.Compose(p).
func (m *Mapper) Transform(by geom.Pose) {
	poses := make([]geom.Pose, len(m.graph.Poses))
	for i, pose := range m.graph.Poses {
		poses[i] = by.Compose(pose)
	}
	m.graph.Poses = poses
}
