package hardware

import (
	"cmp"
	"math"
	"slices"
	"time"

	"gridrover/geom"
	"gridrover/robot"
)

// outage is a time in which the base was not heard from, and the command that it had then.
type outage struct {
	length  time.Duration
	command robot.Command
}

// estimateMotion returns the motion between the scans before and after an outage. A base may
// drive on with its cable out, and then come back with its counters reset. So what
// it reported is weighed against the arcs that its last command could have led to.
func (o outage) estimateMotion(before, after robot.Scan, reported geom.Pose, spec robot.Spec) geom.Pose {
	const (
		maxOutage = 6 * time.Second
		minPoints = 20
		// A scan with no return beyond this many robot radii is covered.
		coveredRadii = 3
		// A reported motion that scores above goodScore is kept. Another must score above minScore.
		goodScore, minScore = 0.8, 0.2
		// A report of more than stillDistance or stillTurn gets a bonus, and at least movedScore.
		stillDistance, stillTurn = 0.01, 0.02 // m, rad
		movedBonus, movedScore   = 0.15, 0.55
		// The arcs spread by minFan, and by a share of the most that the robot could have turned.
		minFan, fanShare, fanStep = 0.1, 0.4, 3 * degree
	)
	m := newMatcher(before, after)
	reportedScore := m.score(reported)
	covered := func(s robot.Scan) bool { // by someone who has come to see to the cable
		return !slices.ContainsFunc(s.Ranges, func(length float64) bool { return coveredRadii*spec.Radius < length && length <= s.MaxRange })
	}
	if len(m.points) < minPoints || reportedScore > goodScore || covered(before) || covered(after) {
		return reported
	}
	// A base that reports some motion has probably kept count, so its report is preferred.
	if reported.Pos().Len() > stillDistance || math.Abs(reported.Theta) > stillTurn {
		reportedScore = max(reportedScore+movedBonus, movedScore)
	}
	// The last command to get through may not be the last one sent, so the arcs fan out.
	var arcs []geom.Pose
	for t := 0.0; t <= min(o.length, maxOutage).Seconds()+2*robot.Tick; t += robot.Tick {
		fan := min(minFan+fanShare*spec.MaxTurn*t, math.Pi/2)
		for extra := -fan; extra <= fan; extra += fanStep {
			arcs = append(arcs, geom.Pose{}.Arc(o.command.Speed*t, o.command.Turn*t+extra))
		}
	}
	if best, score := m.best(append(arcs, reported)); score > max(reportedScore, minScore) {
		return best
	}
	return reported
}

// matcher finds the motion between two scans, by how well the returns of the second
// agree with the ranges of the first.
type matcher struct {
	before robot.Scan
	points []geom.Vec
}

func newMatcher(before, after robot.Scan) matcher {
	const enough = 120
	m := matcher{before: before}
	for i := 0; i < len(after.Ranges) && before.Bearings == nil; i += max(len(after.Ranges)/enough, 1) {
		if after.Returned(i) {
			m.points = append(m.points, after.Point(i))
		}
	}
	return m
}

// score returns the agreement, from 0 to 1, if the robot made a motion.
func (m matcher) score(motion geom.Pose) float64 {
	const sigma, sigmaPerMetre = 0.04, 0.02 // of a range, in metres
	frame, sum := m.before.Mount.Between(motion).Frame(), 0.0
	for _, p := range m.points {
		p = frame.Apply(p)
		i := int(math.Round(math.Mod(p.Angle()-m.before.First+4*math.Pi, 2*math.Pi) / m.before.Step))
		if i < len(m.before.Ranges) && m.before.Returned(i) {
			miss := (p.Len() - m.before.Ranges[i]) / (sigma + sigmaPerMetre*p.Len())
			sum += 1 / (1 + miss*miss)
		}
	}
	return sum / float64(max(len(m.points), 1))
}

// best refines the highest-scoring guesses by hill climbing, and returns the best result with its score.
func (m matcher) best(guesses []geom.Pose) (geom.Pose, float64) {
	const refined, firstStep, lastStep = 12, 0.04, 0.001 // The steps are in metres and in radians.
	type scored struct {
		motion geom.Pose
		score  float64
	}
	all := make([]scored, len(guesses))
	for i, guess := range guesses {
		all[i] = scored{guess, m.score(guess)}
	}
	better := func(a, b scored) int { return cmp.Compare(b.score, a.score) }
	slices.SortStableFunc(all, better)
	all = all[:min(len(all), refined)]
	for i := range all {
		for s, step := &all[i], firstStep; step > lastStep; {
			from := s.motion
			for _, d := range [...]geom.Pose{{X: step}, {X: -step}, {Y: step}, {Y: -step}, {Theta: step}, {Theta: -step}} {
				if score := m.score(from.Compose(d)); score > s.score {
					*s = scored{from.Compose(d), score}
				}
			}
			if s.motion == from {
				step /= 2
			}
		}
	}
	top := slices.MinFunc(all, better)
	return top.motion, top.score
}
