// Package slam builds a consistent map while working out where its scans were taken.
//
// A [Mapper] has a front end, which matches each scan to a submap of the last few
// metres, and a back end, which keeps a graph of keyframes. When the robot comes
// back to a place, a search finds the old submap of it. That adds a loop closure
// to the graph, and optimising the graph spreads the drift round the loop.
//
// Lengths are set in cells of the resolution, so the same defaults serve a robot
// on a table and one in a factory.
package slam

import (
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/posegraph"
	"gridrover/robot"
)

const (
	// A scan goes into the submap after a move of insertCells or a turn of
	// insertRadians, and becomes a keyframe after keyframeCells or keyframeRadians.
	insertCells, insertRadians     = 1, 0.03
	keyframeCells, keyframeRadians = 5, 0.3
	// Every submapKeyframes keyframes a copy of the submap is kept, and what has not been
	// seen for submapMemory keyframes is dropped from it.
	submapKeyframes, submapMemory = 15, 30
)

// keyframe is a pose of the graph.
type keyframe struct {
	// local is the pose in the front end's frame.
	local geom.Pose
	scan  robot.Scan
	// dynamic lists, in order, the beams that came back from moving things.
	dynamic []int
}

// Mapper is graph-based SLAM. What it does follows from the calls made to it alone.
type Mapper struct {
	resolution float64
	front      frontEnd

	// keyframes, finished and the graph's slices are only appended to or replaced,
	// so clones and views share them.
	keyframes []keyframe
	finished  []finished
	graph     posegraph.Graph
	// links lists each keyframe's edges, but for the closures found to be false.
	links [][]int

	closer closer
	// These are the numbers of edges and of keyframes at the latest optimisation.
	optimisedEdges, optimisedKeyframes int
	// covariance is that of the newest keyframe, in its own frame, with the first held still.
	covariance geom.Mat3
}

// NewMapper returns a mapper for a robot at the given pose. The resolution is
// that of the maps that will be drawn, and several times the lidar's noise.
func NewMapper(start geom.Pose, resolution float64) *Mapper {
	return &Mapper{resolution: resolution, front: frontEnd{submap: newSubmap(resolution, nil), pose: start}}
}

// Clone returns a mapper that goes on exactly as m would, independently of it.
func (m *Mapper) Clone() *Mapper {
	clone := *m
	clone.front.submap = m.front.submap.clone()
	clone.closer.cache, clone.closer.lastSearched = nil, slices.Clone(m.closer.lastSearched)
	clone.keyframes, clone.finished = slices.Clip(m.keyframes), slices.Clip(m.finished)
	clone.graph, clone.links = m.Graph(), slices.Clone(m.links)
	return &clone
}

// Anchor is a pose relative to a keyframe, so that it follows every later correction.
type Anchor struct {
	keyframe int
	offset   geom.Pose
}

// Add takes in a sweep, and the motion since the last one by odometry. It
// returns the place of the sweep.
func (m *Mapper) Add(motion geom.Pose, sweep *mapping.Sweep) Anchor {
	m.front.match(motion, sweep.Sample())
	count := len(m.keyframes)
	isKeyframe := count == 0 || m.front.moved(m.keyframes[count-1].local, keyframeCells, keyframeRadians)
	m.front.updateSubmap(sweep, count, isKeyframe)
	if isKeyframe {
		var edge posegraph.Edge
		if count > 0 {
			step := m.anchor().offset
			edge = posegraph.Edge{From: count - 1, To: count, Motion: step, Covariance: m.motionCovariance(step)}
		}
		m.addKeyframe(sweep, edge)
		m.closeLoops(sweep)
	}
	return m.anchor()
}

func (m *Mapper) anchor() Anchor {
	last := len(m.keyframes) - 1
	return Anchor{last, m.keyframes[last].local.Between(m.front.pose)}
}

// addKeyframe makes a keyframe at the front end's pose. Unless it is the first,
// the edge from an earlier one puts it there.
func (m *Mapper) addKeyframe(sweep *mapping.Sweep, e posegraph.Edge) {
	pose := m.front.pose
	m.links = append(m.links, nil)
	if e.To > 0 {
		pose = m.graph.Poses[e.From].Compose(e.Motion)
		m.link(e)
		m.covariance = m.covariance.Through(geom.Rotation(-e.Motion.Theta).Mul(geom.Lever(e.Motion.Pos()))).Add(e.Covariance)
	}
	m.keyframes = append(m.keyframes, keyframe{m.front.pose, sweep.Scan, sweep.Withheld()})
	m.graph.Poses = append(m.graph.Poses, pose)
	m.finishSubmap(sweep.Sample())
}

// Jump goes on from a new place, found by other means, at an offset from a keyframe.
func (m *Mapper) Jump(from int, offset geom.Pose, sweep *mapping.Sweep) {
	pose, count := m.keyframes[from].local.Compose(offset), len(m.keyframes)
	m.front = frontEnd{submap: newSubmap(m.resolution, nil), pose: pose, calibration: m.front.calibration, wheels: m.front.wheels}
	m.front.updateSubmap(sweep, count, true)
	const sigmaCells, sigmaRadians = 1, 0.01
	variance := square(sigmaCells * m.resolution)
	m.addKeyframe(sweep, posegraph.Edge{From: from, To: count, Motion: offset, Covariance: geom.Diagonal(variance, variance, sigmaRadians*sigmaRadians)})
}

// link adds an edge. It copies the lists that it adds to, which clones may share.
func (m *Mapper) link(e posegraph.Edge) {
	for _, end := range [...]int{e.From, e.To} {
		m.links[end] = append(slices.Clip(m.links[end]), len(m.graph.Edges))
	}
	m.graph.Edges = append(m.graph.Edges, e)
}

// motionCovariance returns the covariance of the front end's motion up to its latest
// match: what the scan and odometry leave uncertain, and a slow drift that neither shows.
func (m *Mapper) motionCovariance(motion geom.Pose) geom.Mat3 {
	const (
		driftCells, driftRadians = 0.04, 5e-4 // The drift is a random walk, with these steps for each cell driven.
		// The heading is also out by this share of a turn, and by misfitRadians if nothing fits.
		turnShare, misfitRadians = 0.005, 0.02
		// If trusted wheels agree with a scan that fits badly, it mostly shows new ground.
		agreedShare = 0.25
	)
	position, heading := m.front.wheels.sigmas(motion, m.resolution)
	cells := motion.Pos().Len()/m.resolution + 1
	// Where scan and odometry disagree, or the scan fits badly, either may be wrong.
	misfit := max(1-m.front.latest.Fit/goodFit, 0)
	if m.front.wheels.sigma > 0 && m.front.odometryError < smallErrorCells*m.resolution {
		misfit *= agreedShare
	}
	positionVariance := cells*square(driftCells*m.resolution) + square(m.front.odometryError/2) + square(misfit*position)
	headingVariance := cells*square(driftRadians) + square(turnShare*motion.Theta) + square(misfit*misfitRadians)
	return covariance(m.front.latest, Around(geom.Pose{}, position, heading)).Add(geom.Diagonal(positionVariance, positionVariance, headingVariance))
}

// covariance returns that of a matched pose, in its own frame. Neighbouring
// returns share their errors, so they count as fewer than they are.
func covariance(m Match, prior Prior) geom.Mat3 {
	const independentShare = 0.2
	return m.Information.Through(geom.Rotation(-m.Pose.Theta)).Scale(independentShare).Add(prior.Information).Inverse()
}

func square(x float64) float64 { return x * x }

// Optimise brings the graph up to date with every closure found so far. Add does
// that by itself as often as is worthwhile, so this is for the end of a run.
func (m *Mapper) Optimise() {
	newEdges := m.graph.Edges[m.optimisedEdges:]
	if !slices.ContainsFunc(newEdges, func(e posegraph.Edge) bool { return e.Closure }) {
		return
	}
	m.graph.Poses = m.graph.Optimise()
	m.optimisedEdges, m.optimisedKeyframes = len(m.graph.Edges), len(m.keyframes)
	m.links = make([][]int, len(m.keyframes))
	for i, e := range m.graph.Edges {
		if !m.graph.Rejects(e) {
			m.links[e.From], m.links[e.To] = append(m.links[e.From], i), append(m.links[e.To], i)
		}
	}
}

// Resolve returns where an anchor is now believed to be.
func (m *Mapper) Resolve(a Anchor) geom.Pose { return m.graph.Poses[a.keyframe].Compose(a.offset) }

// Pose returns the robot's pose at the latest sweep, in the graph's frame.
func (m *Mapper) Pose() geom.Pose {
	if len(m.keyframes) == 0 {
		return m.front.pose
	}
	return m.Resolve(m.anchor())
}

// Follows reports whether a sweep, after a motion, fits the last few metres as well as
// sweeps usually do. If so the robot has not been kidnapped, whatever older maps say.
func (m *Mapper) Follows(motion geom.Pose, sweep *mapping.Sweep) bool {
	const minMeanFit, minRatio = 0.5, 0.92
	return m.front.meanFit > minMeanFit && m.front.matchFrom(motion, sweep.Sample()).Fit > minRatio*m.front.meanFit
}

// Covariance returns that of Pose, with the start held still.
func (m *Mapper) Covariance() geom.Mat3 { return m.covariance.Through(geom.Rotation(m.Pose().Theta)) }

// Keyframes returns the number of keyframes.
func (m *Mapper) Keyframes() int { return len(m.keyframes) }

// Revision returns a number that changes when optimising may have moved keyframes.
func (m *Mapper) Revision() int { return m.optimisedEdges }

// Odometry returns the pose by scan matching alone, which drifts but never jumps.
func (m *Mapper) Odometry() geom.Pose { return m.front.pose }

// Graph returns the keyframes' poses and their edges. Later calls do not affect
// it, and it must not be changed.
func (m *Mapper) Graph() posegraph.Graph {
	return posegraph.Graph{Poses: slices.Clip(m.graph.Poses), Edges: slices.Clip(m.graph.Edges)}
}

// Sweep returns the sweep of a keyframe.
func (m *Mapper) Sweep(index int) *mapping.Sweep {
	k := m.keyframes[index]
	sweep := mapping.NewSweep(k.scan, m.resolution)
	return sweep.Only(func(i int) bool {
		_, dynamic := slices.BinarySearch(k.dynamic, sweep.Returns[i].Beam)
		return !dynamic
	})
}
