package control

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
)

// Obstacle is a return of the lidar, in the robot's frame.
type Obstacle struct {
	At geom.Vec
	// Unmapped is set when no wall of the map explains it, so that it may be moving.
	Unmapped bool
	// Tracked is set when it belongs to one of the people whose motion is known.
	Tracked bool
}

// Obstacles returns the returns of a scan that are within reach of a robot at
// the given pose. Each range is averaged with those close by that lie on the same
// surface: otherwise noise would close every narrow door. A dense scan is thinned.
func Obstacles(scan *mapping.Sweep, pose geom.Pose, g *mapping.Grid, people []Forecast, noise, reach float64) []Obstacle {
	const (
		smoothingWidth           = 0.012   // m to each side; more would round off corners
		minSpacing               = 0.005   // m from one obstacle's beam to the next
		trackMargin, trackSigmas = 0.05, 3 // m, and sigmas of the noise, beyond a person's radius
		maxSpeedSigma            = 0.5     // m/s; a track's motion counts as known below this
	)
	surfaceTolerance := 5 * noise
	wallTolerance := 2*g.Resolution() + 2*noise
	var near []Obstacle
	frame := pose.Frame()
	ranges, lidar := scan.Scan.Ranges, scan.Scan.Mount.Pos()
	lastBeam, lastRange := 0, math.Inf(1)
	for _, r := range scan.Returns {
		own := ranges[r.Beam]
		if r.Point.Len() > reach || own == 0 {
			continue
		}
		beamSpacing := own * scan.Scan.Step
		if float64(r.Beam-lastBeam)*beamSpacing < minSpacing && math.Abs(own-lastRange) <= surfaceTolerance {
			continue
		}
		lastBeam, lastRange = r.Beam, own
		neighbours := int(min(math.Round(smoothingWidth/beamSpacing), float64(len(ranges))))
		sum, count := 0.0, 0.0
		for _, other := range ranges[max(r.Beam-neighbours, 0):min(r.Beam+neighbours+1, len(ranges))] {
			if math.Abs(other-own) <= surfaceTolerance {
				sum += other
				count++
			}
		}
		at := lidar.Lerp(r.Point, sum/count/own)
		place := frame.Apply(at)
		o := Obstacle{At: at, Unmapped: clearanceAt(g, place) > wallTolerance}
		o.Tracked = o.Unmapped && slices.ContainsFunc(people, func(f Forecast) bool {
			then := f.At.Sub(f.Velocity.Scale(scan.Scan.BeamAge(r.Beam)))
			return f.SpeedSigma < maxSpeedSigma && then.Dist(place) < f.Radius+trackMargin+trackSigmas*noise
		})
		near = append(near, o)
	}
	return near
}
