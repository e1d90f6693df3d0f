package locate

import (
	"cmp"
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
)

// This file decides whether a scan that contradicts the map means that the robot has been moved.

// The distances, in metres, that the robot must drive with scans that fit before a pose is trusted again.
const (
	afterScanJump = 0.2
	afterSearch   = 10
)

// checkContinuity notes whether the sweep follows on from the one before. A kidnapping
// makes the scan jump, unless the new place looks just like the old one.
func (l *Locator) checkContinuity(step Step) {
	const (
		maxScanChange = 0.3 // More is a jump.
		minOnWalls    = 0.5
	)
	jumped := l.previous != nil && mapping.ScanChange(l.previous, step.Sweep, step.Motion, step.Grid.Resolution()) >= maxScanChange
	// If most of the scan was withheld as moving, a jump cannot be seen, or it was taken for motion.
	if jumped || len(step.Sweep.Withheld()) > len(step.Sweep.Returns) {
		l.probation = max(l.probation, afterScanJump)
	} else if l.agreement.Conflict() < step.Settings.Alarm && l.agreement.OnWalls > minOnWalls {
		l.probation = max(l.probation-step.Motion.Pos().Len(), 0)
	}
	l.previous = step.Sweep
}

// suspectKidnapping reports whether the sweep contradicts the map. While the map grows only a
// sudden conflict counts, since the two may also drift apart round a loop, which SLAM corrects.
func (l *Locator) suspectKidnapping(step Step) bool {
	const largeConflict = 3 // times the threshold
	before, threshold := l.agreement, step.Settings.Alarm
	l.agreement = cmp.Or(l.reference.grid, step.Grid).Agreement(l.pose, step.Sweep)
	if step.AssumeNoKidnapping {
		return false
	}
	conflict := l.agreement.Conflict()
	sudden := conflict > before.Conflict()+threshold && l.agreement.OnWalls < before.OnWalls-threshold
	if closer, ok := l.estimator.(LoopCloser); ok && sudden && step.Growing {
		sudden = !closer.FitsRecentScans(step)
	}
	if l.cooldown > 0 {
		return sudden && conflict > largeConflict*threshold
	}
	return sudden || !step.Growing && conflict > threshold
}

// confirmKidnapping reports whether the robot has been moved, and if so what is known of its new pose.
// It tries the explanations of a conflict in the order of their prior probability: the pose has
// drifted, the robot was pushed or turned, the world has changed, the robot was carried elsewhere.
func (l *Locator) confirmKidnapping(step Step) (fix Fix, kidnapped bool) {
	const cooldownSteps = 30
	if l.reference.grid == nil {
		l.reference = referenceMap{grid: step.Grid.Clone()}
	}
	grid := l.reference.grid
	tracked := l.reference.refine(l.pose, step.Sweep)
	if _, ok := l.onlyGoodFit([]geom.Pose{tracked}, step); ok {
		return l.resume(tracked, step), true
	}
	here := grid.Agreement(tracked, step.Sweep)
	// After a jump, a pose that fits only once it has been refined may be of another place.
	jumped := l.probation > 0 && l.agreement.Conflict() >= minConflict(step)
	if here.Conflict() < minConflict(step) && !jumped {
		l.cooldown = cooldownSteps
		return fix, false
	}
	near, fitsNear := l.onlyGoodFit(l.searchNear(step), step)
	var candidates []geom.Pose
	if fitsNear || misfit(here) > l.kidnapMargin(step) {
		candidates = l.reference.search(step.Sweep)
	}
	if fitsNear && !l.beatenByAny(near, candidates, step.Sweep) {
		l.probation = afterSearch
		return l.resume(near, step), true
	}
	fitsBetter := func(pose geom.Pose) bool {
		there := grid.Agreement(pose, step.Sweep)
		return there.Conflict() < here.Conflict()/2 && misfit(there) < misfit(here)-l.kidnapMargin(step)
	}
	// After a jump of the scan, so large a conflict means a kidnapping even if no other place fits.
	const certainConflict = 4 // times the threshold
	certain := l.probation > 0 && here.Conflict() >= certainConflict*step.Settings.Alarm
	if !certain && !slices.ContainsFunc(candidates, fitsBetter) {
		l.cooldown = cooldownSteps
		return fix, false
	}
	l.Forget()
	step.Grid = grid
	l.global.restart(append(candidates, tracked), step)
	return l.lostFix(grid.Clone()), true
}

// beatenByAny reports whether a sweep fits some candidate clearly better than a pose nearby.
// A push is more probable than a kidnapping, so the pose nearby wins a tie.
func (l *Locator) beatenByAny(near geom.Pose, candidates []geom.Pose, sweep *mapping.Sweep) bool {
	const tieMargin = 0.04
	grid := l.reference.grid
	limit := misfit(grid.Agreement(near, sweep)) - tieMargin
	return slices.ContainsFunc(candidates, func(pose geom.Pose) bool { return misfit(grid.Agreement(pose, sweep)) < limit })
}

// minConflict returns the conflict below which no other pose is tried. On a growing map it is
// higher, since any place that is mapped already fits better than new ground does.
func minConflict(step Step) float64 {
	const growingFactor = 3
	if step.Growing {
		return growingFactor * step.Settings.Alarm
	}
	return step.Settings.Alarm
}

// kidnapMargin returns how much less misfit another place must have, for a kidnapping to be more
// probable than a change in the world. Misfit stands for the negative log-likelihood of a scan, so this
// is the log of the prior odds. Furniture is moved far more often than a robot is carried to a place
// that looks the same, so the odds are long unless the scan has jumped.
func (l *Locator) kidnapMargin(step Step) float64 {
	const unbrokenMargin = 0.6
	if l.probation > 0 {
		return step.Settings.Alarm
	}
	return unbrokenMargin
}

// onlyGoodFit returns the pose at which the sweep fits well, and clearly better than at the
// present one. It reports false if there is none among those given, or if there are several.
func (l *Locator) onlyGoodFit(poses []geom.Pose, step Step) (best geom.Pose, ok bool) {
	const (
		smallDivisor           = 3 // A conflict is small below the threshold divided by this.
		minOnWalls             = 0.6
		sameCells, sameRadians = 6, 0.2
	)
	grid, threshold := l.reference.grid, step.Settings.Alarm
	for _, pose := range poses {
		there := grid.Agreement(pose, step.Sweep)
		if there.Conflict() >= threshold/smallDivisor || there.OnWalls <= max(l.agreement.OnWalls+threshold, minOnWalls) {
			continue
		}
		if ok && !pose.Near(best, sameCells*grid.Resolution(), sameRadians) {
			return best, false
		}
		best, ok = pose, true
	}
	return best, ok
}

// searchNear returns the poses at which the sweep fits best, within a push of the present one and
// its uncertainty. The robot may also have been turned, but only if the scan has jumped.
func (l *Locator) searchNear(step Step) []geom.Pose {
	const pushCells, sigmas, driftRadians = 10, 3, 0.4
	variance, _, _ := l.estimator.Show().OnMap.Ellipse()
	reach := pushCells*step.Grid.Resolution() + sigmas*math.Sqrt(variance)
	turn := driftRadians
	if l.probation > 0 {
		turn = math.Pi
	}
	return l.reference.searchAround(l.pose, geom.V(reach, reach), turn, step.Sweep)
}

// explainedByDrift reports whether the pose is so uncertain that the conflict is no sign of a
// kidnapping. That is so if the sweep fits at some pose that the covariance allows.
func (l *Locator) explainedByDrift(step Step) bool {
	covariance := l.estimator.Show().OnMap
	if step.Growing || !isUncertain(covariance, step.Grid) {
		return false
	}
	return slices.ContainsFunc(plausiblePoses(l.pose, covariance, step.Grid), func(start geom.Pose) bool {
		pose := l.reference.refine(start, step.Sweep)
		return l.reference.grid.Agreement(pose, step.Sweep).Conflict() < step.Settings.Alarm
	})
}
