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
	mostRivals = 48
	// ruin is the debt at which a hypothesis is dropped, and tolerance the misfit
	// beyond the best one's that runs up none.
	ruin, tolerance = 1.0, 0.04
	// guessEvery is the least number of steps between two looks over the whole map.
	guessEvery = 15
)

// atlas is a map that is held still, to look for the robot on.
type atlas struct {
	grid *mapping.Grid
	// The rest is made from the grid when it is first needed.
	pyramid *slam.Pyramid
	walls   []geom.Vec
}

func (a *atlas) prepare() {
	if a.pyramid == nil {
		a.walls = a.grid.Walls()
		a.pyramid = slam.NewPyramid(a.walls, 2*a.grid.Resolution())
	}
}

// guess returns the poses anywhere on the map at which a sweep fits about best.
func (a *atlas) guess(sweep *mapping.Sweep) []geom.Pose {
	g, area := a.grid, a.grid.Lattice().Rect(a.grid.Bounds())
	a.prepare()
	// Far returns would ask for very fine steps of heading.
	near := slices.DeleteFunc(slices.Clone(sweep.Returns), func(r mapping.Return) bool { return r.Point.Len() > 240*g.Resolution() })
	var poses []geom.Pose
	for _, peak := range a.pyramid.Search(slam.Query{
		Points: slam.Thin(near, 3*g.Resolution(), 70), Centre: geom.P(area.Centre().X, area.Centre().Y, 0), Reach: area.Size().Scale(0.5), Turn: math.Pi,
		Least: 0.45, Rival: 0.85, Most: mostRivals, Apart: 10 * g.Resolution(),
		Allowed: func(p geom.Vec) bool { return g.At(g.Lattice().Cell(p)) == mapping.Free },
	}) {
		poses = append(poses, a.settle(peak.Pose, sweep))
	}
	return poses
}

// settle returns the pose near a rough one at which a sweep fits best.
func (a *atlas) settle(rough geom.Pose, sweep *mapping.Sweep) geom.Pose {
	return slam.Refine(a.grid, sweep.Returns, rough, slam.Around(rough, 4*a.grid.Resolution(), 0.1)).Pose
}

// misfit is 0 for a pose at which every return is on a wall, and up to 2.
func misfit(a mapping.Agreement) float64 { return 1 - a.OnWalls + a.Through - a.Uncharted/3 }

// hypothesis is one place where the robot might be, with a particle filter of its own.
type hypothesis struct {
	*particles
	agreement mapping.Agreement
	// debt adds up how much worse than the best hypothesis it has fitted.
	debt float64
}

// search is Monte Carlo localisation from nowhere. Particles are drawn where the
// scan says that the robot could be, and each cluster of them is resampled on its
// own (Milstein, Sánchez and Williamson, "Robust global localization using
// clustered particle filtering", 2002). So twin places stay rivals until the scans
// tell them apart, where one filter would settle on either by chance.
type search struct {
	// rivals has the best first.
	rivals []hypothesis
	// complete is set if the rivals began as all the places that fitted.
	complete bool
	// steps and travelled count from the latest guess. poor is how badly the best has lately fitted.
	steps           int
	travelled, poor float64
	seed            uint64
}

func (s *search) clone() *search {
	clone := *s
	clone.rivals = slices.Clone(s.rivals)
	for i := range clone.rivals {
		clone.rivals[i].particles = s.rivals[i].clone()
	}
	return &clone
}

// begin replaces the rivals.
func (s *search) begin(poses []geom.Pose, step Step) {
	*s = search{complete: len(poses) < mostRivals, seed: s.seed}
	for _, pose := range poses {
		s.seed++
		h := hypothesis{particles: newParticles(Start{Seed: s.seed})}
		h.Resume(pose, step)
		s.rivals = append(s.rivals, h)
	}
	s.judge(step)
}

// update moves and judges the rivals, on the atlas. It reports whether the best is beyond doubt.
func (s *search) update(a *atlas, step Step) (found bool) {
	step.Grid = a.grid
	s.steps, s.travelled = s.steps+1, s.travelled+step.Motion.Pos().Len()
	if s.steps >= guessEvery && (len(s.rivals) == 0 || !s.complete || s.poor > 3) {
		s.begin(a.guess(step.Sweep), step)
		return false
	}
	for _, h := range s.rivals {
		h.Update(step)
	}
	if s.judge(step); len(s.rivals) == 0 {
		return false
	}
	// With part of the world not on the map, the only place that fits may still be
	// the wrong one. So it has to hold for longer, and explain more.
	best, way, least, conflict := s.rivals[0].agreement, 20*a.grid.Resolution(), 0.4, 1.5*step.Settings.Alarm
	if step.AssumeNoKidnapping {
		conflict = 3
	}
	if step.Growing {
		way, least, conflict = 3*way, 0.7, conflict/5
	}
	if best.Conflict() > conflict || best.OnWalls < least {
		s.poor++
	} else {
		s.poor = max(s.poor-0.5, 0)
	}
	const patience = 100 // steps, for a robot that has no room to move
	return len(s.rivals) == 1 && s.complete && s.poor == 0 && (s.travelled > way || s.steps > patience)
}

// judge charges each rival for its misfit, and drops the ruined and the duplicates.
func (s *search) judge(step Step) {
	best := math.Inf(1)
	for i := range s.rivals {
		h := &s.rivals[i]
		h.agreement = step.Grid.Agreement(h.pose, step.Sweep)
		best = min(best, misfit(h.agreement))
	}
	weight := 1.0
	if step.Motion == (geom.Pose{}) {
		weight = 0.1 // The same view again says little.
	}
	for i := range s.rivals {
		h := &s.rivals[i]
		h.debt = max(h.debt+weight*min(misfit(h.agreement)-best-tolerance, 0.3), 0.98*h.debt)
	}
	slices.SortStableFunc(s.rivals, func(a, b hypothesis) int {
		return int(1e4 * (a.debt - b.debt + (misfit(a.agreement)-misfit(b.agreement))/10))
	})
	var kept []hypothesis
	for _, h := range s.rivals {
		twin := func(k hypothesis) bool { return alike(k.pose, h.pose, step.Grid.Resolution()) }
		if h.debt < s.rivals[0].debt+ruin && !slices.ContainsFunc(kept, twin) {
			kept = append(kept, h)
		}
	}
	s.rivals = kept
}

// clue returns the nearest stretch of wall, by the best rival, that some other
// rival would not find there: the place to go and look. The point is in the robot's frame.
func (s *search) clue(a *atlas) (point geom.Vec, ok bool) {
	const mostCompared, sizeCells, fewest = 8, 20, 10
	a.prepare()
	best, resolution := s.rivals[0].pose, a.grid.Resolution()
	patches, counts := geom.Lattice(sizeCells*resolution), map[geom.Cell]int{}
	for _, rival := range s.rivals[1:min(len(s.rivals), mostCompared)] {
		clear(counts)
		there := rival.pose.Compose(best.Inverse()).Frame()
		for _, wall := range a.walls {
			if a.grid.Explains(there.Apply(wall), 3*resolution) {
				continue
			}
			counts[patches.Cell(wall)]++
			if local := best.Frame().Local(wall); counts[patches.Cell(wall)] >= fewest && (!ok || local.Len() < point.Len()) {
				point, ok = local, true
			}
		}
	}
	return point, ok
}

func alike(a, b geom.Pose, resolution float64) bool {
	return a.Pos().Dist(b.Pos()) < 4*resolution && math.Abs(geom.Wrap(a.Theta-b.Theta)) < 0.1
}

func (s *search) particles() []mcl.Particle {
	var all []mcl.Particle
	for _, h := range s.rivals {
		for _, p := range h.filter.Particles() {
			all = append(all, mcl.Particle{Pose: p.Pose, Weight: p.Weight / float64(len(s.rivals))})
		}
	}
	return all
}
