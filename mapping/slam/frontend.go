package slam

import (
	"math"

	"gridrover/geom"
	"gridrover/mapping"
)

const (
	// goodFit is the fit below which a scan shows much that the submap lacks.
	goodFit = 0.7
	// minFitRatio is the share of the mean fit below which a match is suspect.
	minFitRatio = 0.85
	// smallErrorCells is the odometryError below which odometry is taken to be working.
	smallErrorCells = 0.1
	// A motion of under stoppedCells is a stop, and one of over movingCells has a clear direction.
	stoppedCells, movingCells = 0.05, 0.25
)

// frontEnd tracks the pose from scan to scan by matching each to the submap of
// the last few metres. Its frame drifts slowly, and is never corrected.
type frontEnd struct {
	submap *submap
	// inserted is what the pose was when a scan last went into the submap.
	pose, inserted geom.Pose
	// latest is the latest match, and meanFit a moving average of the fits.
	latest  Match
	meanFit float64
	// motion is the latest, as matched, and reversed whether odometry had it backwards.
	motion   geom.Pose
	reversed bool
	// reversals counts the times that it had.
	reversals int
	// odometryError is how far odometry has lately been from the matches, beyond two sigmas, in metres.
	odometryError float64
	// meanHeadingError is the mean turn from odometry to the match, in odometrySigmas.
	meanHeadingError float64
	headingSamples   int
	calibration      calibration
	wheels           wheels
}

// odometrySigmas returns the standard deviations of position and heading after a
// motion. They are generous: the scan should decide wherever it can.
func odometrySigmas(motion geom.Pose, resolution float64) (position, heading float64) {
	const (
		minCells, perMetre             = 0.1, 0.1 // and a cell for each radian
		minRadians, perRadian, perCell = 0.02, 0.3, 0.01
	)
	distance, turn := motion.Pos().Len(), math.Abs(motion.Theta)
	return perMetre*distance + resolution*(minCells+turn), minRadians + perRadian*turn + perCell*distance/resolution
}

// match moves the pose on by a motion from odometry, corrected by scan matching.
func (f *frontEnd) match(odometry geom.Pose, returns []mapping.Return) {
	const (
		minPoints              = 10
		minCalibrationFit      = 0.8
		fitSamples, errorDecay = 10, 0.7 // for meanFit and odometryError
		reversalTolerance      = 0.5     // of the distance
	)
	resolution := f.submap.resolution
	motion := f.calibration.correct(odometry, resolution)
	if len(returns) < minPoints || len(f.submap.surfels) < minPoints {
		f.pose, f.latest = f.pose.Compose(motion), Match{}
		return
	}
	// Some robots log reversing as going forward. That lasts until the robot stops.
	f.reversed = f.reversed && motion.Pos().Len() > stoppedCells*resolution
	best := f.gate(f.bestMatch(motion, returns), motion, returns)
	best = f.limitHeading(best, geom.P(motion.X, motion.Y, odometry.Theta), returns)
	f.motion = f.pose.Between(best.Pose)
	f.pose, f.latest = best.Pose, best

	f.meanFit += (best.Fit - f.meanFit) / fitSamples
	sigma, _ := odometrySigmas(motion, resolution)
	f.odometryError = max(errorDecay*f.odometryError, f.motion.Pos().Dist(motion.Pos())-2*sigma)
	if f.odometryError < smallErrorCells*resolution && best.Fit > minCalibrationFit {
		f.calibration.learn(odometry, f.motion, best, resolution)
	}
	f.reversed = math.Abs(motion.X) > movingCells*resolution && math.Abs(f.motion.X/motion.X+1) < reversalTolerance
	if f.reversed {
		f.reversals++
	}
}

// bestMatch refines the guess that odometry gives. If that may be wrong, it also tries a
// guess for each failure of odometry: a reversed motion, wheel slip, and any other error.
func (f *frontEnd) bestMatch(motion geom.Pose, returns []mapping.Return) Match {
	const (
		fitNoise = 0.005 // A smaller change in fit means nothing.
		// These are the margins by which each other guess must fit better. The first
		// shrinks for a robot whose odometry has been reversed before.
		reverseMargin, slipMargin, searchMargin = 0.03, 0.02, 0.05
		// A fit is far better than another if it is so many times as good, and fair in itself.
		farBetter, fairFit = 1.5, 0.55
		slipCells          = 2
	)
	resolution, expected := f.submap.resolution, motion
	if f.reversed {
		expected = backwards(motion)
	}
	best := f.matchFrom(expected, returns)
	// A scan can mislead too, as when the laser hits a ramp. So another guess has
	// to fit nearly as well as scans usually do, or far better than odometry's.
	consider := func(m Match, margin float64) {
		fitsBetter := m.Fit > best.Fit+margin && m.Fit > min(minFitRatio*f.meanFit, max(farBetter*best.Fit, fairFit))
		if fitsBetter && showsShift(best, m, resolution) {
			best = m
		}
	}
	if f.reversed || f.odometryError > smallErrorCells*resolution || best.Fit < f.latest.Fit-fitNoise {
		if distance := motion.Pos().Len(); distance > movingCells*resolution {
			other := f.matchFrom(backwards(expected), returns)
			if f.pose.Between(other.Pose).Pos().Dist(backwards(expected).Pos()) < distance/2 {
				consider(other, fitNoise+reverseMargin/float64(1+f.reversals))
			}
		}
		// The wheels may have slipped, while the robot went on as before.
		steady := geom.P(f.motion.X, f.motion.Y, motion.Theta)
		if f.odometryError < resolution && steady.Pos().Dist(expected.Pos()) > slipCells*resolution {
			consider(f.matchFrom(steady, returns), slipMargin)
		}
	}
	if best.Fit < minFitRatio*f.meanFit {
		consider(f.search(motion, returns), searchMargin)
	}
	return best
}

// showsShift reports whether the scan bears out the shift in position from one match to another: more
// returns fix the position in that direction at the second than at the first. A better fit alone does not
// show that. Along a bare wall, any pose further back fits better, since less of the scan is new there.
func showsShift(from, to Match, resolution float64) bool {
	const minReturns = 2
	shift := to.Pose.Pos().Sub(from.Pose.Pos())
	if shift.Len() < returnSigmaCells*resolution {
		return true
	}
	along := geom.Rotation(-shift.Angle())
	gain := to.Information.Through(along)[0][0] - from.Information.Through(along)[0][0]
	return gain > minReturns/square(returnSigmaCells*resolution)
}

// updateSubmap adds the sweep just matched to the submap, unless that has one from about here
// already. isKeyframe says that the sweep is the given keyframe, and not one that comes before it.
func (f *frontEnd) updateSubmap(sweep *mapping.Sweep, keyframe int, isKeyframe bool) {
	if isKeyframe || f.moved(f.inserted, insertCells, insertRadians) || f.latest.Fit < goodFit {
		f.submap.insert(f.pose, sweep, keyframe)
		f.inserted = f.pose
	}
	if isKeyframe {
		f.submap.clearSeenThrough(f.pose, sweep, keyframe)
	}
}

// moved reports whether the pose is at least so many cells, or such a turn, from another.
func (f *frontEnd) moved(from geom.Pose, cells, turn float64) bool {
	motion := from.Between(f.pose)
	return motion.Pos().Len() >= cells*f.submap.resolution || math.Abs(motion.Theta) >= turn
}

func backwards(motion geom.Pose) geom.Pose { return geom.P(-motion.X, -motion.Y, motion.Theta) }

// limitHeading keeps to odometry's heading if a match turns the robot much further from that than
// matches usually do. It does so only outdoors, where scans fit badly and the laser
// often hits the ground, and only for odometry that has proved as accurate as a gyroscope.
func (f *frontEnd) limitHeading(m Match, motion geom.Pose, returns []mapping.Return) Match {
	const (
		// Scans fit better than indoorFit indoors, and a match above certainFit is trusted anywhere.
		indoorFit, certainFit = 0.85, 0.9
		// The limit is a factor times the mean error over some samples, plus a margin.
		factor, samples, marginRadians = 1.5, 50, 0.002
		maxMeanError                   = 0.15 // sigmas; worse odometry has no heading worth keeping to
		heldSigma                      = 1e-5 // rad
	)
	if motion == (geom.Pose{}) {
		return m
	}
	resolution := f.submap.resolution
	position, heading := odometrySigmas(motion, resolution)
	headingError := math.Abs(geom.Wrap(m.Pose.Theta - f.pose.Theta - motion.Theta))
	limit := factor*f.meanHeadingError*heading + marginRadians
	f.headingSamples++
	if f.headingSamples <= samples { // The first scans count in full, so that poor odometry is known from the start.
		f.meanHeadingError += (headingError/heading - f.meanHeadingError) / float64(f.headingSamples)
		return m
	}
	f.meanHeadingError += (min(headingError, limit)/heading - f.meanHeadingError) / samples
	accurate := f.meanHeadingError <= maxMeanError && f.calibration.driftFree(resolution)
	if headingError <= limit || m.Fit > certainFit || f.meanFit > indoorFit || !accurate || !outdoors(returns) {
		return m
	}
	held := f.pose.Compose(motion)
	return refine(f.submap, resolution, returns, held, Around(held, position, heldSigma))
}

// outdoors reports whether over a third of the returns are too far off to be of a room or a corridor.
func outdoors(returns []mapping.Return) bool {
	const farRange = 5.0 // m
	far := 0
	for _, r := range returns {
		if r.Point.Len() > farRange {
			far++
		}
	}
	return 3*far > len(returns)
}

// matchFrom matches the returns, starting from where a motion leads.
func (f *frontEnd) matchFrom(motion geom.Pose, returns []mapping.Return) Match {
	position, heading := odometrySigmas(motion, f.submap.resolution)
	guess := f.pose.Compose(motion)
	return refine(f.submap, f.submap.resolution, returns, guess, Around(guess, position, heading))
}

// search looks for the pose by correlation, for when odometry is too wrong to refine from.
func (f *frontEnd) search(motion geom.Pose, returns []mapping.Return) Match {
	const (
		// The search goes this far beyond what the motion could account for.
		marginCells, marginRadians = 6, 0.4
		// It uses the walls within wallRange metres, and maxPoints returns at least spacingCells apart.
		wallRange, maxPoints, spacingCells = 12.0, 100, 3
		minScore, priorRadians             = 0.25, 1
		// Fewer such returns than this show so little wall that they would fit anywhere.
		minPoints = 10
	)
	resolution, guess := f.submap.resolution, f.pose.Compose(motion)
	points := Thin(returns, spacingCells*resolution, maxPoints)
	if len(points) < minPoints {
		return Match{}
	}
	reach := marginCells*resolution + 2*motion.Pos().Len()
	peaks := f.submap.pyramid(guess.Pos(), wallRange).Search(Query{
		Points: points, Centre: guess, Reach: geom.V(reach, reach), Turn: marginRadians + math.Abs(motion.Theta),
		Least: minScore, Most: 1,
	})
	if len(peaks) == 0 {
		return Match{}
	}
	// Where the scan leaves a direction unconstrained, odometry still decides it.
	return refine(f.submap, resolution, returns, peaks[0].Pose, Around(guess, reach/searchSigmas, priorRadians))
}
