package locate

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/mcl"
	"gridrover/mapping/slam"
)

const (
	maxHypotheses  = 48
	searchInterval = 15 // steps, at least, between two searches of the whole map
)

// referenceMap is a fixed copy of the map, on which to look for the robot.
type referenceMap struct {
	grid *mapping.Grid
	// The rest is made from the grid when it is first needed.
	pyramid *slam.Pyramid
	walls   []geom.Vec
}

func (m *referenceMap) prepare() {
	const stepCells = 2 // between the positions that a search tries
	if m.pyramid == nil {
		m.walls = m.grid.Walls()
		m.pyramid = slam.NewPyramid(m.walls, stepCells*m.grid.Resolution())
	}
}

// search returns the poses anywhere on the map at which a sweep fits best or nearly best.
func (m *referenceMap) search(sweep *mapping.Sweep) []geom.Pose {
	area := m.grid.Lattice().Rect(m.grid.Bounds())
	return m.searchAround(geom.P(area.Centre().X, area.Centre().Y, 0), area.Size().Scale(0.5), math.Pi, sweep)
}

// searchAround is search for the poses within a reach and a turn of one.
func (m *referenceMap) searchAround(centre geom.Pose, reach geom.Vec, turn float64, sweep *mapping.Sweep) (poses []geom.Pose) {
	const (
		maxRangeCells           = 240 // Farther returns would need very fine steps of heading.
		maxPoints, spacingCells = 70, 3
		minScore, minScoreRatio = 0.45, 0.85 // The ratio is to the best pose's score.
		separationCells         = 10         // between two results
	)
	m.prepare()
	g := m.grid
	near := slices.DeleteFunc(slices.Clone(sweep.Returns), func(r mapping.Return) bool { return r.Point.Len() > maxRangeCells*g.Resolution() })
	query := slam.Query{
		Points: slam.Thin(near, spacingCells*g.Resolution(), maxPoints),
		Centre: centre, Reach: reach, Turn: turn,
		Least: minScore, Rival: minScoreRatio, Most: maxHypotheses, Apart: separationCells * g.Resolution(),
		Allowed: func(p geom.Vec) bool { return g.At(g.Lattice().Cell(p)) == mapping.Free },
	}
	for _, peak := range m.pyramid.Search(query) {
		poses = append(poses, m.refine(peak.Pose, sweep))
	}
	return poses
}

// refine returns the pose near a rough one at which a sweep fits best.
func (m *referenceMap) refine(rough geom.Pose, sweep *mapping.Sweep) geom.Pose {
	const sigmaCells, sigmaRadians = 4, 0.1
	return slam.Refine(m.grid, sweep.Returns, rough, slam.Around(rough, sigmaCells*m.grid.Resolution(), sigmaRadians)).Pose
}

// misfit is 0 for a pose at which every return is on a wall, and up to 2. A return on
// unknown ground counts a third less than one on free ground.
func misfit(a mapping.Agreement) float64 { return 1 - a.OnWalls + a.Through - a.Uncharted/3 }

// hypothesis is one place where the robot might be, with a particle filter of its own.
type hypothesis struct {
	*particles
	agreement mapping.Agreement
	// penalty adds up how much worse than the best hypothesis it has fitted.
	penalty float64
}

// globalLocaliser is Monte Carlo localisation from an unknown pose. Particles are drawn
// where the scan says that the robot could be, and each cluster of them is resampled on
// its own (Milstein, Sánchez and Williamson, "Robust global localization using clustered
// particle filtering", 2002). So places that look alike stay separate hypotheses until
// the scans tell them apart, where one filter would converge on either by chance.
type globalLocaliser struct {
	// hypotheses has the best first.
	hypotheses []hypothesis
	// complete is set if the hypotheses began as all the places that fitted.
	complete bool
	// steps and travelled, in metres, count from the latest search of the map.
	steps     int
	travelled float64
	// poorFits rises at each step where the best hypothesis fits badly, and falls at the others.
	poorFits float64
	seed     uint64
}

func (g *globalLocaliser) clone() *globalLocaliser {
	clone := *g
	clone.hypotheses = slices.Clone(g.hypotheses)
	for i, h := range g.hypotheses {
		clone.hypotheses[i].particles = h.clone()
	}
	return &clone
}

// restart replaces the hypotheses by one for each pose.
func (g *globalLocaliser) restart(poses []geom.Pose, step Step) {
	*g = globalLocaliser{complete: len(poses) < maxHypotheses, seed: g.seed}
	for _, pose := range poses {
		g.seed++
		h := hypothesis{particles: newParticles(Start{Seed: g.seed})}
		h.Resume(pose, step)
		g.hypotheses = append(g.hypotheses, h)
	}
	g.prune(step)
}

// update moves and prunes the hypotheses. It reports whether the best one is now certain.
func (g *globalLocaliser) update(reference *referenceMap, step Step) (found bool) {
	const (
		maxPoorFits, goodFitCredit = 3, 0.5
		maxSteps                   = 100 // After this many, minTravel is not needed: the robot may have no room to move.
	)
	step.Grid = reference.grid
	g.steps++
	g.travelled += step.Motion.Pos().Len()
	if g.steps >= searchInterval && (len(g.hypotheses) == 0 || !g.complete || g.poorFits > maxPoorFits) {
		g.restart(reference.search(step.Sweep), step)
		return false
	}
	for _, h := range g.hypotheses {
		h.Update(step)
	}
	g.prune(step)
	if len(g.hypotheses) == 0 {
		return false
	}
	minTravel, minOnWalls, maxConflict := acceptanceLimits(step)
	if best := g.hypotheses[0].agreement; best.Conflict() > maxConflict || best.OnWalls < minOnWalls {
		g.poorFits++
	} else {
		g.poorFits = max(g.poorFits-goodFitCredit, 0)
	}
	return len(g.hypotheses) == 1 && g.complete && g.poorFits == 0 && (g.travelled > minTravel || g.steps > maxSteps)
}

// acceptanceLimits returns how far the robot must drive, in metres, and how well the scans must fit,
// before the only hypothesis left is accepted. The limits are stricter while the map grows,
// since the true place may not be on the map at all.
func acceptanceLimits(step Step) (minTravel, minOnWalls, maxConflict float64) {
	const (
		travelCells, growingTravelFactor       = 20, 3
		onWalls, growingOnWalls                = 0.4, 0.7 // shares of the returns
		conflictFactor, growingConflictDivisor = 1.5, 5
		lenientConflict                        = 3 // No conflict is over 1, so this has an effect only once it is divided.
	)
	minTravel = travelCells * step.Grid.Resolution()
	maxConflict = conflictFactor * step.Settings.Alarm
	if step.AssumeNoKidnapping {
		maxConflict = lenientConflict
	}
	if step.Growing {
		return growingTravelFactor * minTravel, growingOnWalls, maxConflict / growingConflictDivisor
	}
	return minTravel, onWalls, maxConflict
}

// prune adds to each hypothesis's penalty, sorts them, and drops the worst and the duplicates.
func (g *globalLocaliser) prune(step Step) {
	const (
		tolerance, maxExcess   = 0.04, 0.3 // The excess is the misfit above the best one's plus tolerance.
		maxPenalty, decay      = 1.0, 0.98 // In one step a penalty keeps at least the share decay.
		standingWeight         = 0.1       // A second scan from the same pose is little new evidence.
		misfitScale            = 10        // In sorting, the present misfit counts a tenth as much as the penalty,
		sortScale              = 1e4       // and differences below 1/sortScale are ties.
		sameCells, sameRadians = 4, 0.1    // Poses as near as this are duplicates.
	)
	best := math.Inf(1)
	for i := range g.hypotheses {
		h := &g.hypotheses[i]
		h.agreement = step.Grid.Agreement(h.pose, step.Sweep)
		best = min(best, misfit(h.agreement))
	}
	weight := 1.0
	if step.Motion == (geom.Pose{}) {
		weight = standingWeight
	}
	for i := range g.hypotheses {
		h := &g.hypotheses[i]
		excess := min(misfit(h.agreement)-best-tolerance, maxExcess)
		h.penalty = max(h.penalty+weight*excess, decay*h.penalty)
	}
	slices.SortStableFunc(g.hypotheses, func(a, b hypothesis) int {
		return int(sortScale * (a.penalty - b.penalty + (misfit(a.agreement)-misfit(b.agreement))/misfitScale))
	})
	var kept []hypothesis
	for _, h := range g.hypotheses {
		duplicate := func(k hypothesis) bool { return k.pose.Near(h.pose, sameCells*step.Grid.Resolution(), sameRadians) }
		if h.penalty < g.hypotheses[0].penalty+maxPenalty && !slices.ContainsFunc(kept, duplicate) {
			kept = append(kept, h)
		}
	}
	g.hypotheses = kept
}

// target returns the nearest stretch of wall that the best hypothesis expects and some
// other does not. The point is in the robot's frame.
func (g *globalLocaliser) target(reference *referenceMap) (point geom.Vec, ok bool) {
	const (
		maxCompared, toleranceCells = 8, 3
		minPoints, squareCells      = 10, 20 // A stretch is this many points of wall in one square of this side.
	)
	reference.prepare()
	best, resolution := g.hypotheses[0].pose, reference.grid.Resolution()
	squares := geom.Lattice(squareCells * resolution)
	for _, other := range g.hypotheses[1:min(len(g.hypotheses), maxCompared)] {
		counts := map[geom.Cell]int{}
		toOther := other.pose.Compose(best.Inverse()).Frame()
		for _, wall := range reference.walls {
			if reference.grid.Explains(toOther.Apply(wall), toleranceCells*resolution) {
				continue
			}
			counts[squares.Cell(wall)]++
			if local := best.Frame().Local(wall); counts[squares.Cell(wall)] >= minPoints && (!ok || local.Len() < point.Len()) {
				point, ok = local, true
			}
		}
	}
	return point, ok
}

func (g *globalLocaliser) particles() (all []mcl.Particle) {
	for _, h := range g.hypotheses {
		for _, p := range h.filter.Particles() {
			all = append(all, mcl.Particle{Pose: p.Pose, Weight: p.Weight / float64(len(g.hypotheses))})
		}
	}
	return all
}
