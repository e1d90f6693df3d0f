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
	// Width is that of the thing that it is on, across the beams, if the lidar sees past
	// that on both sides. If not, it is zero. It may be out by the spacing of the beams.
	Width float64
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
	s.measureWidths(resolution)
	for i, r := range s.Returns {
		if !r.OnPost() { // A line through the returns of a post would show only the noise.
			s.Returns[i].Normal = s.normal(i, resolution)
		}
	}
	return s
}

// interpretDropouts decides what the beams that did not come back mean. A long run of
// them is open space. A short one may have been dropped, and shows nothing.
func (s *Sweep) interpretDropouts() {
	// A run is long if dropouts, at twice the rate seen in this scan, are less likely than maxChance to cause it.
	const maxChance, minRate, maxRate = 1e-9, 0.01, 0.6
	// It also spans at least minAngle, since a dark patch or a glancing view loses neighbouring beams together.
	const minAngle = 5 * math.Pi / 180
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
	unlikely := int(math.Ceil(math.Log(maxChance) / math.Log(rate)))
	long := min(max(unlikely, s.beamsIn(minAngle)), len(s.beams))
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
		if gap.length >= long {
			s.allowForGrazing(gap.first, gap.length)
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

// sampleAngle is the angle between the returns of a Sample: half a degree.
const sampleAngle = 0.5 * math.Pi / 180

// Sample returns some of the returns, no closer together than about half a degree.
// So a count of them stands for an angle, and a dense lidar does not weigh more than an
// ordinary one. The result must not be changed.
func (s *Sweep) Sample() []Return {
	stride := s.beamsIn(sampleAngle)
	if stride == 1 {
		return s.Returns
	}
	sample := make([]Return, 0, len(s.beams)/stride+1)
	next := 0
	for _, r := range s.Returns {
		if r.Beam >= next {
			sample = append(sample, r)
			next = r.Beam + stride
		}
	}
	return sample
}

// beamsIn returns the number of beams, at least one, that an angle holds.
func (s *Sweep) beamsIn(angle float64) int {
	return max(int(math.Round(min(angle/s.Scan.Step, float64(len(s.beams))))), 1)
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
	distance, bearing := p.Len(), s.bearing(p)
	half := min(widthCells*resolution/distance, math.Pi/4)
	for n := int(math.Floor((bearing - half) / s.Scan.Step)); n <= int(math.Ceil((bearing+half)/s.Scan.Step)); n++ {
		if i, ok := s.index(n); !ok || s.beams[i].clear < distance+depthCells*resolution {
			return false
		}
	}
	return true
}

// bearing returns the angle, from 0 to 2π, from the first beam to a point in the lidar's frame.
func (s *Sweep) bearing(p geom.Vec) float64 {
	angle := p.Angle() - s.Scan.First
	return angle - 2*math.Pi*math.Floor(angle/(2*math.Pi))
}
