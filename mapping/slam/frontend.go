package slam

import (
	"math"

	"gridrover/geom"
	"gridrover/mapping"
)

const (
	// goodFit is the fit below which a scan shows much that the submap lacks.
	goodFit = 0.7
	// nearlyUsual is the share of the usual fit below which a match is suspect.
	nearlyUsual = 0.85
	// calmCells is the surprise below which odometry is taken to be working.
	calmCells = 0.1
	// A motion of under stillCells is a stop, and one of over clearCells has a clear direction.
	stillCells, clearCells = 0.05, 0.25
)

// frontEnd follows the pose from scan to scan by matching each to the submap of
// the last few metres. Its frame drifts slowly, and is never corrected.
type frontEnd struct {
	submap *submap
	// inserted is what the pose was when a scan last went into the submap.
	pose, inserted geom.Pose
	// match is the latest, and usualFit the recent mean of their fits.
	match    Match
	usualFit float64
	// motion is the latest, as matched, and reversed whether odometry had it backwards.
	motion   geom.Pose
	reversed bool
	// reversals counts the times that it had.
	reversals int
	// surprise is how far odometry has lately been from the matches, beyond its usual error.
	surprise float64
	// usualVeer is the mean turn from odometry to the match, in odometrySigmas.
	usualVeer float64
	veers     int
	wheels    wheels
}

// odometrySigmas returns the doubt in position and heading after a motion. It is
// generous: the scan should decide wherever it can.
func odometrySigmas(motion geom.Pose, resolution float64) (position, heading float64) {
	const (
		leastCells, perMetre          = 0.1, 0.1 // and a cell for each radian
		leastTurn, perRadian, perCell = 0.02, 0.3, 0.01
	)
	distance, turn := motion.Pos().Len(), math.Abs(motion.Theta)
	return perMetre*distance + resolution*(leastCells+turn), leastTurn + perRadian*turn + perCell*distance/resolution
}

// follow moves the pose on by a motion from odometry, corrected by the returns.
func (f *frontEnd) follow(byWheels geom.Pose, returns []mapping.Return) {
	const (
		fewest = 10
		// A scan must fit this well to teach anything of the wheels.
		learningFit = 0.8
		// usualFit is a mean over about memory scans, and surprise keeps a share, fading, at each.
		memory, fading = 10, 0.7
	)
	resolution := f.submap.resolution
	motion := f.wheels.correct(byWheels, resolution)
	if len(returns) < fewest || len(f.submap.surfels) < fewest {
		f.pose, f.match = f.pose.Compose(motion), Match{}
		return
	}
	// Some robots log reversing as going forward. Such a spell lasts until the robot stops.
	f.reversed = f.reversed && motion.Pos().Len() > stillCells*resolution
	best := f.restrain(f.bestMatch(motion, returns), geom.P(motion.X, motion.Y, byWheels.Theta), returns)
	f.motion, f.pose, f.match = f.pose.Between(best.Pose), best.Pose, best
	f.usualFit += (best.Fit - f.usualFit) / memory
	usual, _ := odometrySigmas(motion, resolution)
	f.surprise = max(fading*f.surprise, f.motion.Pos().Dist(motion.Pos())-2*usual)
	if f.surprise < calmCells*resolution && best.Fit > learningFit {
		f.wheels.learn(byWheels, f.motion, best, resolution)
	}
	if f.reversed = math.Abs(motion.X) > clearCells*resolution && math.Abs(f.motion.X/motion.X+1) < 0.5; f.reversed {
		f.reversals++
	}
}

// bestMatch refines the guess that odometry gives. If there is cause to doubt that, it
// also tries each way in which odometry goes wrong: backwards, slipping, or anyhow.
func (f *frontEnd) bestMatch(motion geom.Pose, returns []mapping.Return) Match {
	const (
		// dip is the least change in fit that means anything.
		dip = 0.005
		// These are the margins by which each other guess must fit better. The first
		// shrinks for a robot that has been caught reversing before.
		reverseMargin, slipMargin, searchMargin = 0.03, 0.02, 0.05
		// A fit is far better than another if it is so many times as good, and fair in itself.
		farBetter, fairFit = 1.5, 0.55
		slipCells          = 2
	)
	resolution, expected := f.submap.resolution, motion
	if f.reversed {
		expected = backwards(motion)
	}
	best := f.try(expected, returns)
	// A scan can mislead too, as when the laser hits a ramp. So another guess has
	// to fit nearly as well as scans usually do, or far better than odometry's.
	challenge := func(m Match, margin float64) {
		if m.Fit > best.Fit+margin && m.Fit > min(nearlyUsual*f.usualFit, max(farBetter*best.Fit, fairFit)) {
			best = m
		}
	}
	if f.reversed || f.surprise > calmCells*resolution || best.Fit < f.match.Fit-dip {
		if distance := motion.Pos().Len(); distance > clearCells*resolution {
			other := f.try(backwards(expected), returns)
			if f.pose.Between(other.Pose).Pos().Dist(backwards(expected).Pos()) < distance/2 {
				challenge(other, dip+reverseMargin/float64(1+f.reversals))
			}
		}
		// The wheels may have slipped, while the robot went on as before.
		steady := geom.P(f.motion.X, f.motion.Y, motion.Theta)
		if f.surprise < resolution && steady.Pos().Dist(expected.Pos()) > slipCells*resolution {
			challenge(f.try(steady, returns), slipMargin)
		}
	}
	if best.Fit < nearlyUsual*f.usualFit {
		challenge(f.search(motion, returns), searchMargin)
	}
	return best
}

// absorb adds the sweep just followed to the submap, unless that has one from
// about here already. isKey says that it is the given keyframe, and not just on the way to it.
func (f *frontEnd) absorb(sweep *mapping.Sweep, keyframe int, isKey bool) {
	if isKey || f.moved(f.inserted, insertCells, insertTurn) || f.match.Fit < goodFit {
		f.submap.insert(f.pose, sweep, keyframe)
		f.inserted = f.pose
	}
	if isKey {
		f.submap.sweepAway(f.pose, sweep, keyframe)
	}
}

// moved reports whether the pose is at least so many cells, or such a turn, from another.
func (f *frontEnd) moved(from geom.Pose, cells, turn float64) bool {
	motion := from.Between(f.pose)
	return motion.Pos().Len() >= cells*f.submap.resolution || math.Abs(motion.Theta) >= turn
}

func backwards(motion geom.Pose) geom.Pose { return geom.P(-motion.X, -motion.Y, motion.Theta) }

// restrain keeps to odometry's heading if a match turns the robot much further from that than
// matches usually do. It does so only out of doors, where scans fit badly and the laser
// often hits the ground, and only for odometry that has proved as true as a gyroscope.
func (f *frontEnd) restrain(m Match, motion geom.Pose, returns []mapping.Return) Match {
	const (
		// Scans fit better than indoorFit indoors, and sureFit is beyond doubt anywhere.
		indoorFit, sureFit = 0.85, 0.9
		// A veer of times the usual one, over about memory scans, and leastVeer more, is too far.
		times, memory, leastVeer = 1.5, 50, 0.002
		// Odometry whose usual veer is above steady has no heading worth keeping to.
		steady = 0.15
	)
	if motion == (geom.Pose{}) {
		return m
	}
	position, heading := odometrySigmas(motion, f.submap.resolution)
	veer, most := math.Abs(geom.Wrap(m.Pose.Theta-f.pose.Theta-motion.Theta)), times*f.usualVeer*heading+leastVeer
	// The first scans count in full, so that poor odometry is known as such from the start.
	if f.veers++; f.veers <= memory {
		f.usualVeer += (veer/heading - f.usualVeer) / float64(f.veers)
		return m
	}
	f.usualVeer += (min(veer, most)/heading - f.usualVeer) / memory
	if veer <= most || m.Fit > sureFit || f.usualFit > indoorFit || f.usualVeer > steady || !f.wheels.straight(f.submap.resolution) || !open(returns, f.submap.resolution) {
		return m
	}
	held := f.pose.Compose(motion)
	return refine(f.submap, f.submap.resolution, returns, held, Around(held, position, 1e-5))
}

// open reports whether the surroundings are too far off to be a room or a corridor.
func open(returns []mapping.Return, resolution float64) bool {
	const farCells = 100
	far := 0
	for _, r := range returns {
		if r.Point.Len() > farCells*resolution {
			far++
		}
	}
	return 3*far > len(returns)
}

// try matches the returns, starting from where a motion leads.
func (f *frontEnd) try(motion geom.Pose, returns []mapping.Return) Match {
	position, heading := odometrySigmas(motion, f.submap.resolution)
	guess := f.pose.Compose(motion)
	return refine(f.submap, f.submap.resolution, returns, guess, Around(guess, position, heading))
}

// search looks for the pose by correlation, for when odometry is too wrong to refine from.
func (f *frontEnd) search(motion geom.Pose, returns []mapping.Return) Match {
	const (
		// The search goes this far beyond what the motion could account for.
		spareCells, spareTurn = 6, 0.4
		// It uses the walls within wallCells, and mostPoints returns at least thinCells apart.
		wallCells, mostPoints, thinCells = 240, 100, 3
		leastScore                       = 0.25
	)
	resolution, guess := f.submap.resolution, f.pose.Compose(motion)
	reach := spareCells*resolution + 2*motion.Pos().Len()
	peaks := f.submap.pyramid(guess.Pos(), wallCells*resolution).Search(Query{
		Points: Thin(returns, thinCells*resolution, mostPoints), Centre: guess, Reach: geom.V(reach, reach), Turn: spareTurn + math.Abs(motion.Theta),
		Least: leastScore, Most: 1,
	})
	if len(peaks) == 0 {
		return Match{}
	}
	// Where the scan leaves a direction open, odometry still decides it.
	return refine(f.submap, resolution, returns, peaks[0].Pose, Around(guess, reach/sigmas, 1))
}
