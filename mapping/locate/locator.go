package locate

import (
	"math"

	"gridrover/geom"
	"gridrover/mapping"
)

// Fix is a position fix: a Locator's estimate after one step.
type Fix struct {
	// Pose is only the best guess while Lost is set.
	Pose geom.Pose
	Lost bool
	// Hypotheses is the number of places that a lost robot could be in.
	Hypotheses int
	// Deprecated: Use Hypotheses.
	Rivals int
	// Grid, unless nil, takes the place of the map: it has been drawn again after a
	// loop closure, or put back as it was before the robot got lost.
	Grid *mapping.Grid
	// Redrawing is set while the map is known to be distorted, and a corrected one is being drawn.
	Redrawing bool
	// InQuestion is set if the pose is too uncertain for the scan to be added to the map.
	InQuestion bool
	// Loop is the length in metres of a long loop that has just been closed, or 0.
	Loop float64
}

// Locator keeps the robot's pose through kidnappings and unknown starts.
//
// When a scan contradicts the map, either the world has changed or the robot has
// been moved. It tells which by looking over the whole map for a place where the
// scan fits clearly better. People can only shorten beams, so they contradict nothing.
// Unless the scan has jumped, another place must fit far better: after furniture is moved,
// a scan of one room may fit the map of a similar room better.
type Locator struct {
	estimator Estimator
	name      string
	pose      geom.Pose
	seed      uint64
	// global is nil unless the robot is lost.
	global *globalLocaliser
	// reference is the map as it was when last trusted, since a kidnapped robot soon
	// overwrites the live one from its wrong pose. Its grid is nil while the map grows.
	reference referenceMap
	// agreement is that of the latest sweep with the map.
	agreement mapping.Agreement
	// cooldown counts down the steps after a false alarm, in which only a large conflict is checked.
	cooldown int
	// previous is the sweep of the step before, or nil.
	previous *mapping.Sweep
	// probation is how far the robot must yet drive, in metres, before tracking counts as unbroken.
	probation float64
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

// Forget makes the robot lost, and so starts global localisation.
func (l *Locator) Forget() {
	l.global = &globalLocaliser{steps: searchInterval, seed: l.seed}
	l.previous, l.probation = nil, afterSearch
}

// Clone returns a locator that goes on exactly as l would, independently of it.
func (l *Locator) Clone() *Locator {
	clone := *l
	clone.estimator = l.estimator.Clone()
	clone.reference.pyramid = nil
	if l.global != nil {
		clone.global = l.global.clone()
	}
	return &clone
}

// Show returns what there is to draw.
func (l *Locator) Show() DebugState {
	state := l.estimator.Show()
	if l.global != nil {
		state = DebugState{Particles: l.global.particles(), Graph: state.Graph}
	}
	return state
}

// Drawn returns the pose of each keyframe on the present map. Until the map is drawn
// again, these lag behind the graph's. It is empty unless the estimator is a LoopCloser.
func (l *Locator) Drawn() []geom.Pose {
	if closer, ok := l.estimator.(LoopCloser); ok {
		return closer.Keyframes()
	}
	return nil
}

// LoopCandidates returns the places where another visit would close a loop.
func (l *Locator) LoopCandidates() []LoopCandidate {
	if closer, ok := l.estimator.(LoopCloser); ok {
		return closer.LoopCandidates()
	}
	return nil
}

// RelocalisationTarget returns a place, in the frame of a lost robot, that would tell its hypotheses apart.
func (l *Locator) RelocalisationTarget() (point geom.Vec, ok bool) {
	if l.global == nil || len(l.global.hypotheses) < 2 {
		return point, false
	}
	return l.global.target(&l.reference)
}

// Update takes in one step.
func (l *Locator) Update(step Step) Fix {
	l.cooldown = max(l.cooldown-1, 0)
	tracking := l.global == nil
	switch {
	case tracking && step.Growing:
		l.reference = referenceMap{}
	case l.reference.grid == nil, tracking && l.cooldown == 1:
		// A false alarm means that the world has changed, so the map is copied again as the cooldown ends.
		l.reference = referenceMap{grid: step.Grid.Clone()}
	}
	l.pose = l.pose.Compose(step.Motion)
	if !tracking {
		return l.relocalise(step)
	}
	l.checkContinuity(step)
	suspect := l.name != DeadReckoning && l.suspectKidnapping(step)
	drifted := suspect && l.explainedByDrift(step)
	if suspect && !drifted {
		if fix, kidnapped := l.confirmKidnapping(step); kidnapped {
			return fix
		}
	}
	var fix Fix
	fix.Pose, fix.Grid = l.estimator.Update(step)
	if fix.Grid != nil {
		l.reference, l.agreement = referenceMap{}, mapping.Agreement{}
	}
	if closer, ok := l.estimator.(LoopCloser); ok {
		fix.Redrawing, fix.Loop = closer.LoopStatus()
	}
	fix.InQuestion = drifted || !step.Growing && l.headingInQuestion(step)
	l.pose = fix.Pose
	return fix
}

// headingInQuestion reports whether the heading is so uncertain that the ends of the beams may be
// a cell out. That is so when no wall has been seen for a while, and the beams would then erase walls.
func (l *Locator) headingInQuestion(step Step) bool {
	const maxRangeCells = 100 // Few beams go further, however long the lidar.
	variance := l.estimator.Show().OnMap[2][2]
	return math.Sqrt(variance)*min(step.Sweep.Scan.MaxRange/step.Grid.Resolution(), maxRangeCells) > 1
}

// relocalise is Update for a lost robot.
func (l *Locator) relocalise(step Step) Fix {
	found := l.global.update(&l.reference, step)
	if len(l.global.hypotheses) > 0 {
		l.pose = l.global.hypotheses[0].pose
	}
	if !found {
		return l.lostFix(nil)
	}
	l.seed, l.global = l.global.seed, nil
	return l.resume(l.pose, step)
}

func (l *Locator) lostFix(restored *mapping.Grid) Fix {
	count := len(l.global.hypotheses)
	return Fix{Pose: l.pose, Lost: true, Hypotheses: count, Rivals: count, Grid: restored}
}

func (l *Locator) resume(pose geom.Pose, step Step) Fix {
	l.estimator.Resume(pose, step)
	l.pose = pose
	l.agreement = l.reference.grid.Agreement(pose, step.Sweep)
	return Fix{Pose: pose}
}
