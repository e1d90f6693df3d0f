package deskew

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/robot"
)

// Beam is a direction, in radians, and a length in a lidar's frame. The length is +Inf if nothing came back.
type Beam struct{ Bearing, Length float64 }

// Empty reports whether nothing came back.
func (b Beam) Empty() bool { return math.IsInf(b.Length, 1) }

// Move returns a beam that left from a pose, as it is seen from the origin of that pose's frame.
func (b Beam) Move(from geom.Pose) Beam {
	if b.Empty() {
		return Beam{geom.Wrap(from.Theta + b.Bearing), b.Length}
	}
	end := from.Pos().Add(geom.Polar(b.Length, from.Theta+b.Bearing))
	return Beam{end.Angle(), end.Len()}
}

// Alike reports whether two lengths in much the same direction may be of one surface.
func Alike(a, b float64) bool {
	const tolerance, share = 0.05, 0.06 // m, and a share of the length
	return math.Abs(a-b) < tolerance+share*min(a, b)
}

// Chord returns the distance to the straight line between two returns that are an
// angle apart, in a direction some way along that angle.
func Chord(from, to, along, width float64) float64 {
	return math.Sin(width) / (math.Sin(width-along)/from + math.Sin(along)/to)
}

// skewed reports whether a scan is one of a lidar that has yet to be corrected.
func skewed(scan robot.Scan) bool {
	return !scan.Deskewed && scan.Age+scan.Duration > 0 && len(scan.Ranges) > 1 && scan.Origins == nil
}

// Scan returns a scan as if all its beams had left from one pose, the lidar's half way
// through it. Mount gives that pose from the robot's present one, the last of the history.
// A scan that needs no correction is returned as it is.
//
// The returns are moved, and not interpolated. So Bearings holds the directions, and
// each is within half a Step of the even spacing that First and Step give.
func Scan(scan robot.Scan, history History) robot.Scan {
	if !skewed(scan) || len(history) == 0 {
		return scan
	}
	trail := history.trail()
	middle := trail.At(scan.Age + scan.Duration/2).Compose(scan.Mount)
	frame := middle.Frame()
	// lidarAt returns the pose that a beam left from, in the frame of the middle one.
	lidarAt := func(i int) geom.Pose {
		pose := trail.At(scan.BeamAge(i)).Compose(scan.Mount)
		at := frame.Local(pose.Pos())
		return geom.P(at.X, at.Y, geom.Wrap(pose.Theta-middle.Theta))
	}

	last := len(scan.Ranges) - 1
	out := blank(scan, scan.Angle(0)+lidarAt(0).Theta, scan.Angle(last)+lidarAt(last).Theta)
	out.Mount = trail.At(0).Between(middle)
	for i, length := range scan.Ranges {
		if !scan.Returned(i) {
			length = math.Inf(1)
		}
		beam := Beam{scan.Angle(i), length}.Move(lidarAt(i))
		beam.Bearing = scan.Angle(i) + geom.Wrap(beam.Bearing-scan.Angle(i)) // The bearings go on rising past π.
		place(out, beam)
	}
	fillGaps(out)
	return out
}

// unset is the range of a beam that nothing has been moved to yet.
const unset = -1

// blank returns a scan like the given one, with unset beams that are evenly spread from
// one bearing to another. A robot that turns with its lidar widens the view, and the
// beams beyond a whole turn are left out. One that turns against it narrows the view.
func blank(scan robot.Scan, first, last float64) robot.Scan {
	const minStepShare = 0.1 // This keeps Step positive, however fast the robot turns.
	count := len(scan.Ranges)
	scan.First = first
	scan.Step = max((last-first)/float64(count-1), minStepShare*scan.Step)
	count = min(count, int(math.Round(2*math.Pi/scan.Step)))
	scan.Ranges = slices.Repeat([]float64{unset}, count)
	scan.Bearings = make([]float64, count)
	for i := range scan.Bearings {
		scan.Bearings[i] = first + float64(i)*scan.Step
	}
	scan.Deskewed = true
	return scan
}

// place puts a beam in the nearest place of a scan, unless a shorter one is there.
func place(scan robot.Scan, beam Beam) {
	i := int(math.Round((beam.Bearing - scan.First) / scan.Step))
	if i < 0 || i >= len(scan.Ranges) || scan.Ranges[i] != unset && scan.Ranges[i] <= beam.Length {
		return
	}
	scan.Ranges[i] = beam.Length
	if !beam.Empty() {
		scan.Ranges[i], scan.Bearings[i] = min(beam.Length, scan.MaxRange), beam.Bearing
	}
}

// fillGaps sets the beams that no other was moved to. Left empty, a run of them would pass for open space.
func fillGaps(scan robot.Scan) {
	for start := 0; start < len(scan.Ranges); start++ {
		end := start
		for end < len(scan.Ranges) && scan.Ranges[end] == unset {
			end++
		}
		for i := start; i < end; i++ {
			scan.Ranges[i] = between(scan, start-1, i, end)
		}
		start = end
	}
}

// between returns the range for beam i, from the beams on either side of its gap.
func between(scan robot.Scan, before, i, after int) float64 {
	hasBefore, hasAfter := before >= 0, after < len(scan.Ranges)
	switch {
	case !hasBefore && !hasAfter:
		return math.Inf(1)
	case !hasBefore:
		return scan.Ranges[after]
	case !hasAfter:
		return scan.Ranges[before]
	}
	from, to := scan.Ranges[before], scan.Ranges[after]
	if !Alike(from, to) {
		return max(from, to) // The gap opened behind the edge of the nearer thing.
	}
	return Chord(from, to, scan.Bearings[i]-scan.Bearings[before], scan.Bearings[after]-scan.Bearings[before])
}
