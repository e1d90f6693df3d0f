package locate

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/posegraph"
	"gridrover/mapping/slam"
)

const (
	// redrawCells is how far the graph must move a keyframe before the map is drawn again.
	redrawCells = 2
	// redrawRate is how many keyframes are drawn each tick. Going by ticks, not by
	// the clock, the new map is ready at the same moment of every run.
	redrawRate = 20
)

// graph is graph-based SLAM. A slam.Mapper works out where each keyframe was, and
// the particle filter keeps the robot on the map as it is drawn now. When a loop
// closure shows that map to be bent, a new one is drawn from the keyframes, a few
// each tick, while the robot drives on by the old one.
//
// On a map that it did not make, it is just the particle filter.
type graph struct {
	tracker *particles
	blank   bool
	mapper  *slam.Mapper
	// pending is the motion that the mapper has not been told of yet.
	pending geom.Pose
	// budget is the number of keyframes at which mapping ends, or 0 while the map
	// grows. Without one, a robot that delivers all day would fill the memory.
	budget int

	// drawn holds the pose at which each keyframe is on the present map.
	drawn []geom.Pose
	// checked is the mapper's revision when the two were last compared.
	checked int
	// told is the number of edges that newLoop has seen, and closed the latest that closed a long loop.
	told   int
	closed posegraph.Edge
	// redraw is the map being drawn, or nil. It has the first done keyframes, at the poses in target.
	redraw *mapping.Grid
	target []geom.Pose
	done   int
}

func newGraph(s Start) Estimator { return &graph{tracker: newParticles(s), blank: s.Blank} }

func (g *graph) Update(step Step) (geom.Pose, *mapping.Grid) {
	if g.blank {
		g.mapper, g.blank = slam.NewMapper(g.tracker.pose, step.Grid.Resolution()), false
	}
	if g.mapper == nil {
		return g.tracker.Update(step)
	}
	if g.mapping(step) {
		step.Motion = g.match(step)
	} else {
		g.pending = g.pending.Compose(step.Motion)
	}
	pose, _ := g.tracker.Update(step)
	if len(g.drawn) < g.mapper.Keyframes() {
		g.drawn = append(g.drawn, pose)
	}
	if g.redraw == nil && g.checked != g.mapper.Revision() {
		g.checked = g.mapper.Revision()
		if graph := g.mapper.Graph(); bent(g.drawn, graph, step.Grid.Resolution()) {
			g.redraw, g.target, g.done = mapping.NewGrid(step.Grid.Resolution(), step.Grid.Reach()), graph.Poses, 0
		}
	}
	if g.redraw == nil || !g.drawOn() {
		return pose, nil
	}
	poses, redrawn := g.mapper.Graph().Poses, g.redraw
	pose = g.target[g.done-1].Compose(poses[g.done-1].Between(g.mapper.Pose())).Compose(g.pending)
	g.tracker.filter.Shift(pose.Minus(g.tracker.pose))
	g.tracker.pose, g.drawn, g.redraw, g.target = pose, g.target, nil, nil
	return pose, redrawn
}

// mapping reports whether the mapper is still at work. Once the map has stopped
// growing it goes on as far again, since loops may still be open.
func (g *graph) mapping(step Step) bool {
	switch {
	case g.retired():
		return g.redraw != nil
	case step.Growing:
		g.budget = 0
	case g.budget == 0:
		g.budget = 2*g.mapper.Keyframes() + 100
		g.mapper.Optimise()
	}
	return true
}

func (g *graph) retired() bool { return g.budget > 0 && g.mapper.Keyframes() >= g.budget }

// match passes the sweep to the mapper, if the robot has moved enough for that to
// tell it anything. It returns the step's motion as the mapper corrects it.
func (g *graph) match(step Step) geom.Pose {
	before := g.mapper.Odometry().Compose(g.pending)
	g.pending = g.pending.Compose(step.Motion)
	if g.mapper.Keyframes() > 0 && g.pending.Pos().Len() < 1.5*step.Grid.Resolution() && math.Abs(g.pending.Theta) < 0.05 {
		return step.Motion
	}
	g.mapper.Add(g.pending, step.Sweep)
	g.pending = geom.Pose{}
	return before.Between(g.mapper.Odometry())
}

// bent reports whether the graph shows that the map, as drawn, does not meet
// itself: across a closure, or along a short stretch of the way. Two maps that
// have merely drifted apart, each true to itself, are as good as each other.
func bent(drawn []geom.Pose, graph posegraph.Graph, resolution float64) bool {
	const sightCells, stretch = 60, 20
	return slices.ContainsFunc(graph.Edges, func(e posegraph.Edge) bool {
		from := e.From
		if !e.Closure {
			from = max(e.To-stretch, 0)
		}
		miss := graph.Poses[from].Between(graph.Poses[e.To]).Between(drawn[from].Between(drawn[e.To]))
		return !graph.Rejects(e) && miss.Pos().Len()/resolution+sightCells*math.Abs(miss.Theta) > redrawCells
	})
}

// newLoop returns the length of a long loop that has been closed since it was last
// asked, or 0. Of a run of closures along one stretch, only the first counts.
func (g *graph) newLoop() (length float64) {
	const long, stretch = 100, 60 // keyframes
	if g.mapper == nil {
		return 0
	}
	graph := g.mapper.Graph()
	for _, e := range graph.Edges[g.told:] {
		if !e.Closure || e.To-e.From < long {
			continue
		}
		if e.To > g.closed.To+stretch {
			length = wayThrough(graph.Poses[e.From : e.To+1])
		}
		g.closed = e
	}
	g.told = len(graph.Edges)
	return length
}

func wayThrough(poses []geom.Pose) (length float64) {
	for i := 1; i < len(poses); i++ {
		length += poses[i-1].Pos().Dist(poses[i].Pos())
	}
	return length
}

// drawOn adds a few keyframes to the new map, and reports whether it is finished.
func (g *graph) drawOn() bool {
	poses := g.mapper.Graph().Poses
	for last := min(g.done+redrawRate, len(poses)); g.done < last; g.done++ {
		if i := g.done; i == len(g.target) {
			g.target = append(slices.Clip(g.target), g.target[i-1].Compose(poses[i-1].Between(poses[i])))
		}
		g.redraw.InsertKeyframe(g.target[g.done], g.mapper.Sweep(g.done))
		// A longer step between keyframes is a kidnapping.
		if from, to := g.target[max(g.done-1, 0)].Pos(), g.target[g.done].Pos(); from.Dist(to) < 10*g.redraw.Resolution() {
			g.redraw.MarkTraversed(from, to)
		}
	}
	return g.done == len(poses)
}

func (g *graph) Resume(pose geom.Pose, step Step) {
	g.tracker.Resume(pose, step)
	if g.blank || g.mapper == nil || !g.mapping(step) {
		return
	}
	nearest := 0
	for i, at := range g.drawn {
		if at.Pos().Dist(pose.Pos()) < g.drawn[nearest].Pos().Dist(pose.Pos()) {
			nearest = i
		}
	}
	g.mapper.Jump(nearest, g.drawn[nearest].Between(pose), step.Sweep)
	g.drawn, g.pending = append(g.drawn, pose), geom.Pose{}
}

func (g *graph) Show() DebugState {
	w := g.tracker.Show()
	if g.mapper != nil {
		w.Graph = g.mapper.Graph()
		if !g.retired() {
			w.Covariance = g.mapper.Covariance()
		}
	}
	return w
}

func (g *graph) Clone() Estimator {
	clone := *g
	clone.tracker, clone.drawn = g.tracker.clone(), slices.Clip(g.drawn)
	if g.mapper != nil {
		clone.mapper = g.mapper.Clone()
	}
	if g.redraw != nil {
		clone.redraw = g.redraw.Clone()
	}
	return &clone
}
