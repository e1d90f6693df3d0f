package locate

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/posegraph"
	"gridrover/mapping/slam"
	"gridrover/robot"
)

// graph is graph-based SLAM. A slam.Mapper works out where each keyframe was, and
// the particle filter keeps the robot on the map as it is drawn now. When a loop
// closure shows that map to be distorted, a new one is drawn from the keyframes, a few
// each tick, while the robot drives on by the old one.
//
// On a map that it did not make, it has no mapper and is just the particle filter.
type graph struct {
	filter *particles
	// blank is set until the first step, which makes the mapper, if nothing was mapped at the start.
	blank  bool
	mapper *slam.Mapper
	// pending is the motion that the mapper has not been told of yet.
	pending geom.Pose
	yaw     lidarYaw
	// maxKeyframes is the number at which mapping ends, or 0 while the map
	// grows. Without a limit, a robot that delivers all day would fill the memory.
	maxKeyframes int

	// drawn holds the pose at which each keyframe is on the present map.
	drawn []geom.Pose
	// revision is the mapper's when its poses were last compared with drawn.
	revision int
	// seenEdges counts the edges that newLoop has looked at, and loopEnd is the keyframe
	// that last closed a long loop. loop is what newLoop returned at the latest step.
	seenEdges, loopEnd int
	loop               float64
	// redraw is the map being drawn, or nil. target holds the keyframes' poses on it, and done counts those drawn.
	redraw *mapping.Grid
	target []geom.Pose
	done   int
}

// A loop of over longLoopCells always has the map redrawn. A gap too small to see at
// its ends can still mean that its far side is out of place.
const longLoopCells = 2000

var _ LoopCloser = (*graph)(nil)

func newGraph(s Start) Estimator { return &graph{filter: newParticles(s), blank: s.Blank} }

func (g *graph) Update(step Step) (geom.Pose, *mapping.Grid) {
	resolution := step.Grid.Resolution()
	if g.blank {
		g.mapper = slam.NewMapper(g.filter.pose, resolution)
		g.blank = false
	}
	if g.mapper == nil {
		return g.filter.Update(step)
	}
	step.Motion = g.yaw.correct(step.Motion)
	if g.keepMapping(step) {
		step.Motion = g.match(step)
		step.Spec = robot.Spec{} // The motion is no longer that of the wheels.
	} else {
		g.pending = g.pending.Compose(step.Motion)
	}
	g.loop = g.newLoop()
	if g.loop > longLoopCells*resolution {
		g.mapper.Optimise()
	}
	pose, _ := g.filter.Update(step)
	if len(g.drawn) < g.mapper.Keyframes() {
		g.drawn = append(g.drawn, pose)
	}
	if g.redraw == nil && g.revision != g.mapper.Revision() {
		g.revision = g.mapper.Revision()
		if g.loop > longLoopCells*resolution || distorted(g.drawn, g.mapper.Graph(), resolution) {
			g.beginRedraw(step.Grid)
		}
	}
	if g.redraw == nil && g.mapperActive() && g.yaw.align(g.mapper, resolution) {
		g.beginRedraw(step.Grid)
	}
	if g.redraw == nil || !g.continueRedraw() {
		return pose, nil
	}
	// The new map is ready. The robot keeps its pose relative to the last keyframe.
	redrawn, last := g.redraw, g.done-1
	pose = g.target[last].Compose(g.mapper.Graph().Poses[last].Between(g.mapper.Pose())).Compose(g.pending)
	g.filter.moveTo(pose, g.filter.pose)
	g.drawn = g.target
	g.redraw, g.target = nil, nil
	return pose, redrawn
}

// keepMapping reports whether the mapper should be given this step. Once the map has stopped
// growing, the number of keyframes may still double, since some loops may not be closed yet.
func (g *graph) keepMapping(step Step) bool {
	const spareKeyframes = 100
	switch {
	case !g.mapperActive():
		return g.redraw != nil
	case step.Growing:
		g.maxKeyframes = 0
	case g.maxKeyframes == 0:
		g.maxKeyframes = 2*g.mapper.Keyframes() + spareKeyframes
		g.mapper.Optimise()
	}
	return true
}

// mapperActive reports whether there is a mapper, with room for more keyframes.
func (g *graph) mapperActive() bool {
	return g.mapper != nil && (g.maxKeyframes == 0 || g.mapper.Keyframes() < g.maxKeyframes)
}

// match passes the sweep to the mapper, if the robot has moved enough for that to
// tell it anything. It returns the step's motion as the mapper corrects it.
func (g *graph) match(step Step) geom.Pose {
	const minCells, minRadians = 1.5, 0.05
	before := g.mapper.Odometry().Compose(g.pending)
	g.pending = g.pending.Compose(step.Motion)
	if g.mapper.Keyframes() > 0 && g.pending.Near(geom.Pose{}, minCells*step.Grid.Resolution(), minRadians) {
		return step.Motion
	}
	if step.odometryKnown() {
		g.mapper.TrustOdometry(math.Hypot(max(step.Spec.Slip, minSlip), max(step.Spec.WheelError, minWheelError)), step.Spec.WheelBase)
	}
	from := g.mapper.Odometry()
	g.mapper.Add(g.pending, step.Sweep)
	g.yaw.learn(from.Between(g.mapper.Odometry()), step.Grid.Resolution())
	g.pending = geom.Pose{}
	return before.Between(g.mapper.Odometry())
}

// distorted reports whether the drawn poses disagree with the graph's across a loop closure,
// or along a short stretch of the path. Slow drift over a long stretch does no harm.
func distorted(drawn []geom.Pose, graph posegraph.Graph, resolution float64) bool {
	const (
		stretchKeyframes        = 20
		maxErrorCells, armCells = 2, 60 // An error in heading counts by how far it moves a wall armCells away.
	)
	return slices.ContainsFunc(graph.Edges, func(e posegraph.Edge) bool {
		from := e.From
		if !e.Closure {
			from = max(e.To-stretchKeyframes, 0)
		}
		residual := graph.Poses[from].Between(graph.Poses[e.To]).Between(drawn[from].Between(drawn[e.To]))
		return !graph.Rejects(e) && residual.Pos().Len()/resolution+armCells*math.Abs(residual.Theta) > maxErrorCells
	})
}

// newLoop returns the length of a long loop that has been closed since it was last
// called, or 0. Of several closures along one stretch, only the first counts.
func (g *graph) newLoop() (length float64) {
	const minLoopKeyframes, stretchKeyframes = 100, 60
	graph := g.mapper.Graph()
	for _, e := range graph.Edges[g.seenEdges:] {
		if !e.Closure || e.To-e.From < minLoopKeyframes {
			continue
		}
		if e.To > g.loopEnd+stretchKeyframes {
			length = 0
			for i := e.From; i < e.To; i++ {
				length += graph.Poses[i].Pos().Dist(graph.Poses[i+1].Pos())
			}
		}
		g.loopEnd = e.To
	}
	g.seenEdges = len(graph.Edges)
	return length
}

// beginRedraw starts a new map like the present one, from the mapper's poses.
func (g *graph) beginRedraw(present *mapping.Grid) {
	g.redraw = mapping.NewGrid(present.Resolution(), present.Reach())
	g.target, g.done = g.mapper.Graph().Poses, 0
}

// continueRedraw adds a few keyframes to the new map, and reports whether it is finished.
func (g *graph) continueRedraw() bool {
	const (
		keyframesPerTick = 20 // A limit in ticks, and not in time, makes runs repeatable.
		maxStepCells     = 10 // A longer step between keyframes is a kidnapping.
	)
	poses := g.mapper.Graph().Poses
	for end := min(g.done+keyframesPerTick, len(poses)); g.done < end; g.done++ {
		i := g.done
		if i == len(g.target) { // This keyframe was made after the redrawing began.
			g.target = append(slices.Clip(g.target), g.target[i-1].Compose(poses[i-1].Between(poses[i])))
		}
		g.redraw.InsertKeyframe(g.target[i], g.mapper.Sweep(i))
		if from, to := g.target[max(i-1, 0)].Pos(), g.target[i].Pos(); from.Dist(to) < maxStepCells*g.redraw.Resolution() {
			g.redraw.MarkTraversed(from, to)
		}
	}
	return g.done == len(poses)
}

func (g *graph) Resume(pose geom.Pose, step Step) {
	g.filter.Resume(pose, step)
	if g.mapper == nil || !g.keepMapping(step) {
		return
	}
	nearest := 0
	for i, at := range g.drawn {
		if at.Pos().Dist(pose.Pos()) < g.drawn[nearest].Pos().Dist(pose.Pos()) {
			nearest = i
		}
	}
	g.mapper.Jump(nearest, g.drawn[nearest].Between(pose), step.Sweep)
	g.drawn = append(g.drawn, pose)
	g.pending = geom.Pose{}
}

func (g *graph) Keyframes() []geom.Pose { return slices.Clip(g.drawn) }

func (g *graph) LoopCandidates() (candidates []LoopCandidate) {
	if g.mapperActive() {
		for _, p := range g.mapper.LoopCandidates() {
			candidates = append(candidates, LoopCandidate{g.drawn[p.Index].Pos(), p.PathLength})
		}
	}
	return candidates
}

func (g *graph) LoopStatus() (redrawing bool, loop float64) { return g.redraw != nil, g.loop }

func (g *graph) FitsRecentScans(step Step) bool {
	return g.mapperActive() && g.mapper.Follows(g.pending.Compose(step.Motion), step.Sweep)
}

func (g *graph) Show() DebugState {
	state := g.filter.Show()
	if g.mapper != nil {
		state.Graph = g.mapper.Graph()
	}
	if g.mapperActive() {
		state.Covariance = g.mapper.Covariance()
	}
	return state
}

func (g *graph) Clone() Estimator {
	clone := *g
	clone.filter, clone.drawn = g.filter.clone(), slices.Clip(g.drawn)
	if g.mapper != nil {
		clone.mapper = g.mapper.Clone()
	}
	if g.redraw != nil {
		clone.redraw = g.redraw.Clone()
	}
	return &clone
}
