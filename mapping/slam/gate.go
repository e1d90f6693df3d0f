package slam

import (
	"math"

	"gridrover/geom"
	"gridrover/mapping"
)

// TrustOdometry declares the standard deviation of a wheel's travel, as a share of it, and the distance
// between the wheels. Without that, the mapper allows for every fault that logs are known to have.
func (m *Mapper) TrustOdometry(sigma, wheelBase float64) { m.front.wheels = wheels{sigma, wheelBase} }

// wheels are as TrustOdometry declares them. The zero value is odometry that is not trusted.
type wheels struct{ sigma, base float64 }

// sigmas is odometrySigmas, with a heading no less certain than is right for trusted wheels. The position
// stays generous, since its errors along a bare corridor are systematic, and so add up fast.
func (w wheels) sigmas(motion geom.Pose, resolution float64) (position, heading float64) {
	const minRadians = 0.002
	position, heading = odometrySigmas(motion, resolution)
	if w.sigma == 0 {
		return position, heading
	}
	return position, min(heading, w.sigma*(motion.Pos().Len()/w.base+math.Abs(motion.Theta))+minRadians)
}

// weighWheels matches again with the wheels' declared accuracy as the prior, if the wheels are trusted and
// few returns fix the position in some direction. In a bare corridor, those few may be on a person.
func (f *frontEnd) weighWheels(m Match, motion geom.Pose, returns []mapping.Return) Match {
	const fewReturns, minCells = 15, 0.02
	resolution := f.submap.resolution
	_, minor, axis := m.Information.Ellipse()
	if f.wheels.sigma == 0 || minor == 0 || minor > fewReturns/square(returnSigmaCells*resolution) {
		return m
	}
	predicted := f.pose.Compose(motion)
	position, heading := odometrySigmas(motion, resolution)
	prior, weak := Around(predicted, position, heading), axis.Perp()
	prior.Information.AddOuter([3]float64{weak.X, weak.Y, 0}, 1/square(f.wheels.sigma*motion.Pos().Len()+minCells*resolution))
	return refine(f.submap, resolution, returns, m.Pose, prior)
}

// gate is the validation gate for odometry that is trusted. A match that is further from the
// predicted position than the wheels can explain must fit clearly better than one that keeps to
// it. Otherwise it was pulled along by a person, or slid along a corridor.
func (f *frontEnd) gate(m Match, motion geom.Pose, returns []mapping.Return) Match {
	const (
		maxSigmas, slackCells = 4, 0.3 // The slack is for the error of the match before.
		fitMargin             = 0.15
		heldSigma             = 1e-4 // m
	)
	resolution, predicted := f.submap.resolution, f.pose.Compose(motion)
	limit := maxSigmas*f.wheels.sigma*math.Abs(motion.X) + slackCells*resolution
	if f.wheels.sigma == 0 || m.Pose.Pos().Dist(predicted.Pos()) <= limit {
		return f.weighWheels(m, motion, returns)
	}
	_, heading := odometrySigmas(motion, resolution)
	held := refine(f.submap, resolution, returns, predicted, Around(predicted, heldSigma, heading))
	if m.Fit > held.Fit+fitMargin {
		return m
	}
	held.Information = geom.Mat3{} // The scan has not measured this motion.
	return held
}
