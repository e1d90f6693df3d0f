package mapping

import (
	"math"

	"gridrover/geom"
)

// normal fits a line to return i and its neighbours, by total least squares.
func (s *Sweep) normal(i int, resolution float64) geom.Vec {
	// The neighbours lie within radiusCells, or within radiusBeams times the spacing of the beams.
	const radiusCells, radiusBeams = 2.5, 2.2
	// Where the beams are denser than a sample, some are skipped, as long as this many are left on each side.
	const samplesEachSide = 16
	centre := s.Returns[i].Point
	spacing := s.Scan.Step * s.Scan.Ranges[s.Returns[i].Beam]
	radius := max(radiusCells*resolution, radiusBeams*spacing)
	stride := min(s.beamsIn(radius/s.Scan.Ranges[s.Returns[i].Beam]/samplesEachSide), s.beamsIn(sampleAngle))
	n, sum := 1.0, geom.Vec{}
	var xx, xy, yy float64
	for _, step := range [...]int{-stride, stride} {
		for j := i + step; 0 <= j && j < len(s.Returns); j += step {
			d := s.Returns[j].Point.Sub(centre)
			if d.Dot(d) > radius*radius {
				break
			}
			n, sum = n+1, sum.Add(d)
			xx, xy, yy = xx+d.X*d.X, xy+d.X*d.Y, yy+d.Y*d.Y
		}
	}
	var along geom.Vec
	if n >= 3 {
		along = principalAxis(xx-sum.X*sum.X/n, xy-sum.X*sum.Y/n, yy-sum.Y*sum.Y/n)
	} else if s.straight(i, resolution) {
		along = s.Returns[i+1].Point.Sub(s.Returns[i-1].Point).Unit()
	}
	normal := along.Perp()
	if normal.Dot(centre.Sub(s.Scan.Mount.Pos())) > 0 {
		return normal.Scale(-1)
	}
	return normal
}

// principalAxis returns the direction in which points with the given scatter
// spread the most, or zero if they are a blob and not a line.
func principalAxis(xx, xy, yy float64) geom.Vec {
	const maxRatio = 0.12 // of the smaller eigenvalue to the larger
	mean, half := (xx+yy)/2, geom.V((xx-yy)/2, xy).Len()
	if mean-half >= maxRatio*(mean+half) {
		return geom.Vec{}
	}
	if xx > yy {
		return geom.V(mean+half-yy, xy).Unit()
	}
	return geom.V(xy, mean+half-xx).Unit()
}

// straight reports whether return i lies in line with the beams on either side,
// however far apart they land. Along a straight wall, the reciprocal of each
// range is the mean of its neighbours'.
func (s *Sweep) straight(i int, resolution float64) bool {
	b := s.Returns[i].Beam
	if i == 0 || i == len(s.Returns)-1 || s.Returns[i-1].Beam != b-1 || s.Returns[i+1].Beam != b+1 {
		return false
	}
	r := s.Scan.Ranges
	return math.Abs(2*math.Cos(s.Scan.Step)/(1/r[b-1]+1/r[b+1])-r[b]) < resolution
}
