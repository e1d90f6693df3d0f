package track

import (
	"math"

	"gridrover/geom"
)

// processNoise is the spectral density of the random acceleration that people are taken to have, in m²/s³.
const processNoise = 0.12

// kalman is a constant-velocity Kalman filter in the plane (Kalman, "A new approach
// to linear filtering and prediction problems", 1960). The two axes are alike and
// independent, so they share one 2 × 2 covariance: pp of position, vv of
// velocity, and pv between them.
type kalman struct {
	at, velocity geom.Vec
	pp, pv, vv   float64
}

// predict moves the estimate on by dt seconds (Probabilistic Robotics, table 3.1, lines 2 and 3).
func (k *kalman) predict(dt float64) {
	k.at = k.at.Add(k.velocity.Scale(dt))
	k.pp += dt*(2*k.pv+dt*k.vv) + processNoise*dt*dt*dt/3
	k.pv += dt*k.vv + processNoise*dt*dt/2
	k.vv += processNoise * dt
}

// correctPast takes in a position that was measured some seconds ago. It takes the
// estimate back to that time, corrects it there, and brings it forward again.
func (k *kalman) correctPast(measured geom.Vec, sigma, age float64) {
	k.shift(-age)
	k.correct(measured, sigma)
	k.shift(age)
}

// shift moves the estimate by dt seconds, forward or back, and adds no noise.
func (k *kalman) shift(dt float64) {
	k.at = k.at.Add(k.velocity.Scale(dt))
	k.pp += dt * (2*k.pv + dt*k.vv)
	k.pv += dt * k.vv
}

// before returns the position some seconds ago.
func (k *kalman) before(age float64) geom.Vec { return k.at.Sub(k.velocity.Scale(age)) }

// correct takes in a position that was measured with the given standard deviation (lines 4 to 6).
func (k *kalman) correct(measured geom.Vec, sigma float64) {
	innovation := measured.Sub(k.at)
	// A very large innovation is a sudden turn. Inflating the covariance then lets the
	// filter follow it at once, without a high process noise at every other tick.
	const maxInflation = 4
	if excess := innovation.Dot(innovation) / (gateSigmas * gateSigmas * (k.pp + sigma*sigma)); excess > 1 {
		excess = min(excess, maxInflation)
		k.pp, k.pv, k.vv = k.pp*excess, k.pv*excess, k.vv*excess
	}
	variance := k.pp + sigma*sigma
	positionGain, velocityGain := k.pp/variance, k.pv/variance
	k.at = k.at.Add(innovation.Scale(positionGain))
	k.velocity = k.velocity.Add(innovation.Scale(velocityGain))
	k.pp, k.pv, k.vv = (1-positionGain)*k.pp, (1-positionGain)*k.pv, k.vv-velocityGain*k.pv
}

func (k *kalman) sigma() float64 { return math.Sqrt(k.pp) }
