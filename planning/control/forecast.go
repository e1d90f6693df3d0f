package control

import (
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/track"
)

// timeStep is the time between two points of a forecast or a trajectory, in seconds.
const timeStep = 0.2

// Forecast is where a tracked person is expected, now and at each later time step.
type Forecast struct {
	track.Track
	Points []geom.Vec
	// Doubts holds the standard deviation (sigma) of each point.
	Doubts []float64
	// meetsWall is set if the person is about to meet a wall, wallTime seconds from now.
	meetsWall bool
	wallTime  float64
}

// Forecasts predicts that each track keeps its velocity. One that comes to a wall is
// held there, while its sigma grows as fast as it could walk off in any direction.
func Forecasts(tracks []track.Track, g *mapping.Grid, s Settings) []Forecast {
	return ForecastsAfter(0, tracks, g, s)
}

// ForecastsAfter is Forecasts with points that begin after a delay, in seconds, such as the robot's latency.
func ForecastsAfter(delay float64, tracks []track.Track, g *mapping.Grid, s Settings) []Forecast {
	const (
		maxSigma       = 0.3 // m, at the start
		minClearance   = 0.9 // radii of the person
		wallSpeedShare = 0.7 // of their speed, at which sigma grows at a wall
	)
	steps := int(s.Horizon/timeStep + 0.5)
	forecasts := make([]Forecast, len(tracks))
	for i, t := range tracks {
		f := Forecast{Track: t, Points: make([]geom.Vec, steps+1), Doubts: make([]float64, steps+1)}
		growth := sigmaGrowth(t, s)
		at := t.At.Add(t.Velocity.Scale(delay))
		sigma := min(t.Sigma, maxSigma) + growth*delay
		for k := range f.Points {
			f.Points[k], f.Doubts[k] = at, sigma
			next := at.Add(t.Velocity.Scale(timeStep))
			if clearanceAt(g, next) >= min(minClearance*t.Radius, clearanceAt(g, at)) {
				at = next
				sigma += growth * timeStep
			} else {
				sigma += max(growth, wallSpeedShare*t.Velocity.Len()) * timeStep
				if !f.meetsWall {
					f.meetsWall, f.wallTime = true, delay+float64(k)*timeStep
				}
			}
		}
		forecasts[i] = f
	}
	return forecasts
}

// reachable returns the disc that the person's centre may be in, some time from now.
// It grows slowly while they can walk on. From a wall they may walk off in any direction.
func (f *Forecast) reachable(time float64) (centre geom.Vec, radius float64) {
	const (
		// A person may have turned a little, so the disc grows at baseDrift plus a share of their speed.
		baseDrift, maxSpeed = 0.1, 1 // m/s
		driftShare          = 0.4
	)
	speed := min(f.Velocity.Len(), maxSpeed)
	straightTime := time
	if f.meetsWall {
		straightTime = min(time, f.wallTime)
	}
	radius = baseDrift*time + driftShare*speed*straightTime + speed*(time-straightTime)
	return f.At.Add(f.Velocity.Scale(straightTime)), radius
}

// sigmaGrowth returns how fast the sigma of a track's position grows, in m/s.
func sigmaGrowth(t track.Track, s Settings) float64 {
	const (
		baseSpeed, maxSpeedSigma, stillSpeedSigma = 0.3, 0.8, 0.3 // m/s
		speedSigmaGain, stillGain                 = 1.5, 0.25
	)
	growth := s.Doubt * (baseSpeed + t.Velocity.Len() + speedSigmaGain*min(t.SpeedSigma, maxSpeedSigma))
	if t.Standing || !t.Moving && t.SpeedSigma < stillSpeedSigma {
		growth *= stillGain
	}
	return growth
}
