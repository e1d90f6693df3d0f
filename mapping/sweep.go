package mapping

import (
	"cmp"
	"math"

	"gridrover/geom"
	"gridrover/robot"
)

// Sweep is a scan prepared for mapping and matching: its returns as points with normals,
// and the free length of each beam. It is never changed once it is made.
type Sweep struct {
	Scan robot.Scan
	// Returns are the beams that came back, in order.
	Returns []Return
	beams   []beam
	mount   geom.Frame
	// withheld counts the returns that Only has left out.
	withheld int
}

// Return is the end of a beam, in the robot's frame.
type Return struct {
	Beam  int
	Point geom.Vec
	// Normal is the unit normal of the surface there, on the lidar's side. It is
	// zero where the neighbouring beams show no clear surface.
	Normal geom.Vec
}

type beam struct {
	// direction is a unit vector in the lidar's frame.
	direction geom.Vec
	// clear is the length that is taken to be empty.
	clear float64
	// traced is false for a dropped beam, whose clear comes from its neighbours.
	traced bool
}

// NewSweep prepares a scan for a grid of the given resolution.
func NewSweep(scan robot.Scan, resolution float64) *Sweep {
	s := &Sweep{Scan: scan, beams: make([]beam, len(scan.Ranges)), Returns: make([]Return, 0, len(scan.Ranges))}
	s.mount = scan.Mount.Frame()
	step := geom.P(0, 0, scan.Step).Frame()
	direction := geom.Polar(1, scan.First)
	for i, length := range scan.Ranges {
		if scan.Bearings != nil {
			direction = geom.Polar(1, scan.Bearings[i])
		}
		s.beams[i].direction = direction
		if scan.Returned(i) {
			s.beams[i].clear, s.beams[i].traced = length, true
			s.Returns = append(s.Returns, Return{Beam: i, Point: s.mount.Apply(direction.Scale(length))})
		}
		direction = step.Rotate(direction)
	}
	s.interpretDropouts()
	for i := range s.Returns {
		s.Returns[i].Normal = s.normal(i, resolution)
	}
	return s
}

// interpretDropouts decides what the beams that did not come back mean. A long run of
// them is open space. A short one may have been dropped, and shows nothing.
func (s *Sweep) interpretDropouts() {
	// A run is long if dropouts, at twice the rate seen in this scan, are less likely than maxChance to cause it.
	const maxChance, minRate, maxRate = 1e-9, 0.01, 0.6
	type run struct{ first, length int }
	var gaps []run
	dropped := 0
	for i := 0; i < len(s.beams); i++ {
		first := i
		for i < len(s.beams) && !s.Scan.Returned(i) {
			i++
		}
		if i > first {
			gaps = append(gaps, run{first, i - first})
		}
		if i == first+1 {
			dropped++
		}
	}
	rate := geom.Clamp(2*float64(dropped)/float64(len(s.Returns)+1), minRate, maxRate)
	long := min(int(math.Ceil(math.Log(maxChance)/math.Log(rate))), len(s.beams))
	for _, gap := range gaps {
		clearTo := cmp.Or(s.Scan.Vouched, s.Scan.MaxRange)
		for _, side := range [...]int{gap.first - 1, gap.first + gap.length} {
			if i, ok := s.index(side); ok && gap.length < long {
				clearTo = min(clearTo, s.Scan.Ranges[i])
			}
		}
		for i := range gap.length {
			s.beams[gap.first+i].clear, s.beams[gap.first+i].traced = clearTo, gap.length >= long
		}
	}
}

// index returns the beam with a number that may have run off either end.
func (s *Sweep) index(i int) (int, bool) {
	n := len(s.beams)
	if 0 <= i && i < n {
		return i, true
	}
	if n == 0 {
		return 0, false
	}
	return (i%n + n) % n, s.Scan.Circular()
}

// Only returns the sweep with just the returns that pass a test. The beams of the
// others still show that the space in front of them is empty.
func (s *Sweep) Only(keep func(i int) bool) *Sweep {
	kept := &Sweep{Scan: s.Scan, beams: s.beams, mount: s.mount, Returns: make([]Return, 0, len(s.Returns))}
	for i, r := range s.Returns {
		if keep(i) {
			kept.Returns = append(kept.Returns, r)
		}
	}
	kept.withheld = s.withheld + len(s.Returns) - len(kept.Returns)
	return kept
}

// Withheld returns, in order, the beams that came back but are not among the returns.
func (s *Sweep) Withheld() []int {
	var beams []int
	for beam, rest := 0, s.Returns; beam < len(s.beams); beam++ {
		if len(rest) > 0 && rest[0].Beam == beam {
			rest = rest[1:]
		} else if s.Scan.Returned(beam) {
			beams = append(beams, beam)
		}
	}
	return beams
}

// SeesThrough reports whether the lidar shows that nothing of about the given
// size is at a point of the robot's frame.
func (s *Sweep) SeesThrough(p geom.Vec, size float64) bool { return s.passes(s.mount.Local(p), size) }

// passes reports whether all the beams near a point, given in the lidar's frame,
// go well beyond it. There is at least one such beam on each side.
func (s *Sweep) passes(p geom.Vec, resolution float64) bool {
	// Beams are near within widthCells to either side, and must go depthCells further.
	const widthCells, depthCells = 0.75, 1.5
	distance := p.Len()
	bearing := p.Angle() - s.Scan.First
	bearing -= 2 * math.Pi * math.Floor(bearing/(2*math.Pi))
	half := min(widthCells*resolution/distance, math.Pi/4)
	for n := int(math.Floor((bearing - half) / s.Scan.Step)); n <= int(math.Ceil((bearing+half)/s.Scan.Step)); n++ {
		if i, ok := s.index(n); !ok || s.beams[i].clear < distance+depthCells*resolution {
			return false
		}
	}
	return true
}

// normal fits a line to return i and its neighbours, by total least squares.
func (s *Sweep) normal(i int, resolution float64) geom.Vec {
	// The neighbours lie within radiusCells, or within radiusBeams times the spacing of the beams.
	const maxEachSide, radiusCells, radiusBeams = 16, 2.5, 2.2
	centre := s.Returns[i].Point
	radius := max(radiusCells*resolution, radiusBeams*s.Scan.Step*s.Scan.Ranges[s.Returns[i].Beam])
	n, sum := 1.0, geom.Vec{}
	var xx, xy, yy float64
	for _, step := range [...]int{-1, 1} {
		for k := 1; k <= maxEachSide; k++ {
			j := i + k*step
			if j < 0 || j >= len(s.Returns) {
				break
			}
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
