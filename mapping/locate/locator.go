package locate

import (
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
)

// Fix is where a Locator puts the robot.
type Fix struct {
	// Pose is only the best guess while Lost is set.
	Pose geom.Pose
	Lost bool
	// Hypotheses is the number of places that a lost robot could be in.
	Hypotheses int
	// Rivals is the same number.
	//
	// Deprecated: Use Hypotheses.
	Rivals int
	// Grid, unless nil, takes the place of the map: it has been drawn again after a
	// loop closure, or put back as it was before the robot went astray.
	Grid *mapping.Grid
	// Redrawing is set while the map is known to be bent, and a better one is on its way.
	Redrawing bool
	// Loop is the length of a long loop that has just been closed, or 0.
	Loop float64
}

// Locator keeps the robot's pose through kidnappings and unknown starts.
//
// When a scan contradicts the map, either the world has changed or the robot has
// been moved. It tells which by looking over the whole map for a place where the
// scan fits clearly better. People only ever shorten beams, so they raise no alarm.
// A robot that drew the map itself, and has seen no break since, needs more to convince
// it: moved furniture can make a room look more like its twin than like itself.
type Locator struct {
	estimator Estimator
	name      string
	pose      geom.Pose
	seed      uint64
	// search is nil unless the robot is lost.
	search *search
	// atlas is the map as it was when last trusted, since a robot that is astray
	// soon redraws the live one to suit itself. Its grid is nil while the map grows.
	atlas atlas
	// last is the agreement at the step before, and calm the number of steps for
	// which an alarm that proved false is not raised again.
	last mapping.Agreement
	calm int
	// previous is the sweep of the step before. It is nil unless every sweep has followed
	// on from the last, ever since the robot began to draw the map.
	previous *mapping.Sweep
	begun    bool
}

// NewLocator returns a locator with the named estimator.
func NewLocator(estimator string, start Start) (*Locator, error) {
	l := &Locator{pose: start.Pose, seed: start.Seed}
	return l, l.use(estimator, start)
}

// Use changes the estimator, unless it is that one already.
func (l *Locator) Use(estimator string) error {
	return l.use(estimator, Start{Pose: l.pose, Seed: l.seed})
}

func (l *Locator) use(name string, start Start) error {
	newEstimator, err := Estimators.Find("estimator", name)
	if err == nil && name != l.name {
		l.estimator, l.name = newEstimator(start), name
	}
	return err
}

// Forget makes the robot lost.
func (l *Locator) Forget() {
	l.search, l.previous, l.begun = &search{steps: guessEvery, seed: l.seed}, nil, true
}

// Clone returns a locator that goes on exactly as l would, independently of it.
func (l *Locator) Clone() *Locator {
	clone := *l
	clone.estimator, clone.atlas.pyramid = l.estimator.Clone(), nil
	if l.search != nil {
		clone.search = l.search.clone()
	}
	return &clone
}

// Show returns what there is to draw.
func (l *Locator) Show() DebugState {
	w := l.estimator.Show()
	if l.search != nil {
		w.Particles, w.Covariance = l.search.particles(), geom.Mat3{}
	}
	return w
}

// Drawn returns the pose at which each keyframe is on the present map. Until the map is
// drawn again, these lag behind the graph's. It is empty for an estimator with no graph.
func (l *Locator) Drawn() []geom.Pose {
	if g, ok := l.estimator.(*graph); ok {
		return slices.Clip(g.drawn)
	}
	return nil
}

// LoopCandidate is a place where the robot has been, and that it is no longer sure of the way back to.
type LoopCandidate struct {
	At geom.Vec
	// PathLength is the distance to it through the pose graph, in metres.
	PathLength float64
}

// LoopCandidates returns the places at which coming by again would close a loop.
func (l *Locator) LoopCandidates() []LoopCandidate {
	g, ok := l.estimator.(*graph)
	if !ok || g.mapper == nil || g.retired() {
		return nil
	}
	var ends []LoopCandidate
	for _, b := range g.mapper.LoopCandidates() {
		ends = append(ends, LoopCandidate{g.drawn[b.Index].Pos(), b.Way})
	}
	return ends
}

// RelocalisationTarget returns a place, in the frame of a lost robot, that would tell its rivals apart.
func (l *Locator) RelocalisationTarget() (point geom.Vec, ok bool) {
	if l.search == nil || len(l.search.rivals) < 2 {
		return point, false
	}
	return l.search.clue(&l.atlas)
}

// Update takes in one step.
func (l *Locator) Update(step Step) Fix {
	l.calm = max(l.calm-1, 0)
	switch {
	case l.search == nil && step.Growing:
		l.atlas = atlas{}
	case l.atlas.grid == nil || l.search == nil && l.calm == 1:
		l.atlas = atlas{grid: step.Grid.Clone()}
	}
	l.pose = l.pose.Compose(step.Motion)
	if l.search != nil {
		return l.look(step)
	}
	l.follow(step)
	if l.name != DeadReckoning && l.alarmed(step) {
		if fix, moved := l.investigate(step); moved {
			return fix
		}
	}
	var fix Fix
	if fix.Pose, fix.Grid = l.estimator.Update(step); fix.Grid != nil {
		l.atlas, l.last = atlas{}, mapping.Agreement{}
	}
	if g, ok := l.estimator.(*graph); ok {
		fix.Redrawing, fix.Loop = g.redraw != nil, g.newLoop()
	}
	l.pose = fix.Pose
	return fix
}

// follow notes whether the sweep follows on from the one before.
func (l *Locator) follow(step Step) {
	const mostUpheaval = 0.3
	switch {
	case !l.begun && step.Growing, l.previous != nil && mapping.ScanChange(l.previous, step.Sweep, step.Motion, step.Grid.Resolution()) < mostUpheaval:
		l.previous = step.Sweep
	default:
		l.previous = nil
	}
	l.begun = true
}

// alarmed reports whether the sweep contradicts the map. While the map grows, the
// two may also drift apart slowly round a loop, which is for SLAM to put right.
func (l *Locator) alarmed(step Step) bool {
	grid, before, alarm := l.atlas.grid, l.last, step.Settings.Alarm
	if grid == nil {
		grid = step.Grid
	}
	l.last = grid.Agreement(l.pose, step.Sweep)
	if step.AssumeNoKidnapping {
		return false
	}
	sudden := l.last.Conflict() > before.Conflict()+alarm && l.last.OnWalls < before.OnWalls-alarm
	if g, ok := l.estimator.(*graph); ok && sudden && step.Growing && g.mapper != nil && !g.retired() {
		sudden = !g.mapper.Follows(g.pending.Compose(step.Motion), step.Sweep)
	}
	return sudden && (l.calm == 0 || l.last.Conflict() > 3*alarm) || !step.Growing && l.calm == 0 && l.last.Conflict() > alarm
}

// investigate reports whether the robot has been moved, and if so what is known of where to.
func (l *Locator) investigate(step Step) (fix Fix, moved bool) {
	if l.atlas.grid == nil {
		l.atlas = atlas{grid: step.Grid.Clone()}
	}
	grid, alarm := l.atlas.grid, step.Settings.Alarm
	nudged := l.atlas.settle(l.pose, step.Sweep)
	here := grid.Agreement(nudged, step.Sweep)
	if here.Conflict() < alarm/3 && here.OnWalls > l.last.OnWalls+alarm {
		return l.resume(nudged, step), true
	}
	const quietSteps = 30
	if l.previous != nil && here.Conflict() < 4*alarm {
		l.calm = quietSteps
		return fix, false
	}
	guesses := l.atlas.guess(step.Sweep)
	better := slices.ContainsFunc(guesses, func(p geom.Pose) bool {
		there := grid.Agreement(p, step.Sweep)
		return there.Conflict() < here.Conflict()/2 && misfit(there) < misfit(here)-alarm
	})
	if !better && here.Conflict() < 4*alarm {
		l.calm = quietSteps
		return fix, false
	}
	l.Forget()
	step.Grid = grid
	l.search.begin(append(guesses, nudged), step)
	return Fix{Pose: l.pose, Lost: true, Hypotheses: len(l.search.rivals), Rivals: len(l.search.rivals), Grid: grid.Clone()}, true
}

// look carries on the search for a lost robot.
func (l *Locator) look(step Step) Fix {
	found := l.search.update(&l.atlas, step)
	if len(l.search.rivals) > 0 {
		l.pose = l.search.rivals[0].pose
	}
	if !found {
		return Fix{Pose: l.pose, Lost: true, Hypotheses: len(l.search.rivals), Rivals: len(l.search.rivals)}
	}
	l.seed, l.search = l.search.seed, nil
	return l.resume(l.pose, step)
}

func (l *Locator) resume(pose geom.Pose, step Step) Fix {
	l.estimator.Resume(pose, step)
	l.pose, l.last = pose, l.atlas.grid.Agreement(pose, step.Sweep)
	return Fix{Pose: pose}
}
