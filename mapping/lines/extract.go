// Package lines finds straight walls in scans, and merges them into a map of
// line segments.
//
// [Extract] takes one scan through four stages: it splits the points at gaps, splits
// each run at its corners, removes outliers by RANSAC, and fits a line to the rest. Nguyen,
// Martinelli, Tomatis and Siegwart compare such methods in "A comparison of line
// extraction algorithms using 2D laser rangefinder for indoor mobile robotics" (2005).
package lines

import (
	"gridrover/geom"
	"gridrover/internal/rng"
	"gridrover/param"
	"gridrover/robot"
)

// Settings holds the parameters. Params says what each one means.
type Settings struct{ Period, Gap, Tolerance, MinLength float64 }

// Params declares the settings, with defaults that suit the robot.
func (s *Settings) Params(spec robot.Spec) param.List {
	return param.List{
		param.Float(&s.Period, "lines.period", 2, "s", 0, 60, "Time between the scans that are searched for straight walls. 0 turns the search off."),
		param.Float(&s.Gap, "lines.gap", 1.5*spec.Radius, "m", 0.005, 5, "The widest gap that one wall segment may span."),
		param.Float(&s.Tolerance, "lines.tolerance", max(4*spec.Lidar.Noise, spec.Radius/5), "m", 0.001, 1, "How far from a segment its points may lie."),
		param.Float(&s.MinLength, "lines.min_length", 1.5*spec.Radius, "m", 0.005, 10, "The shortest wall segment that is kept."),
	}
}

// Wall is a straight piece of wall. It runs from A to B in the order of the scan,
// so a lidar that scans anticlockwise saw it from its left.
type Wall struct {
	geom.Segment
	// Weight is the number of points that it was fitted to.
	Weight float64
}

func (w Wall) length() float64 { return w.A.Dist(w.B) }

func (w Wall) direction() geom.Vec { return w.B.Sub(w.A).Unit() }

const (
	// minPoints is the number of points that it takes to make a wall.
	minPoints = 5
	// trials is how many lines RANSAC tries. If a third of the points are outliers,
	// all of them miss less than once in ten thousand times.
	trials = 16
)

// Extract returns the walls among the points of one scan, which are in the order
// of their beams. The result depends on nothing but the arguments.
func Extract(points []geom.Vec, s Settings, seed uint64) []Wall {
	inlierDistance := s.Tolerance * 2 / 3
	random := rng.New(seed, rng.Voting)
	var walls []Wall
	for _, run := range splitAtGaps(points, s.Gap) {
		for _, piece := range rejoin(splitAtCorners(nil, run, s.Tolerance), s.Tolerance) {
			if inliers := consensus(piece, inlierDistance, &random); len(inliers) >= minPoints {
				walls = mergeWall(walls, fit(inliers), s) // The scan may begin in the middle of a wall.
			}
		}
	}
	return dropShort(walls, s.MinLength)
}

// splitAtGaps returns the runs of points in which no two neighbours are more than gap apart.
func splitAtGaps(points []geom.Vec, gap float64) (runs [][]geom.Vec) {
	first := 0
	for i := range points {
		if i == len(points)-1 || points[i].Dist(points[i+1]) > gap {
			runs, first = append(runs, points[first:i+1]), i+1
		}
	}
	return runs
}

// splitAtCorners appends the straight pieces of a run. While some point is too far
// from the line between a piece's ends, the piece is split at the farthest: the
// iterative end-point fit (Duda and Hart, "Pattern classification and scene
// analysis", 1973).
func splitAtCorners(pieces [][]geom.Vec, run []geom.Vec, tolerance float64) [][]geom.Vec {
	chord, corner, farthest := geom.Segment{A: run[0], B: run[len(run)-1]}, 0, tolerance
	for i := 1; i < len(run)-1; i++ {
		if d := chord.Nearest(run[i]).Dist(run[i]); d > farthest {
			corner, farthest = i, d
		}
	}
	if corner == 0 {
		return append(pieces, run)
	}
	return splitAtCorners(splitAtCorners(pieces, run[:corner+1], tolerance), run[corner:], tolerance)
}

// rejoin undoes the splits that noise or an outlier has caused: neighbouring pieces
// of a run become one if a line fits all their points but one (Pavlidis and Horowitz,
// "Segmentation of plane curves", 1974).
func rejoin(pieces [][]geom.Vec, tolerance float64) (joined [][]geom.Vec) {
	current := pieces[0]
	for _, next := range pieces[1:] {
		both := current[:len(current)+len(next)-1] // They lie end to end in the run, and share a point.
		line, outliers := fit(both), 0
		for _, p := range both {
			if line.Nearest(p).Dist(p) > tolerance {
				outliers++
			}
		}
		if outliers <= 1 {
			current = both
		} else {
			joined, current = append(joined, current), next
		}
	}
	return append(joined, current)
}

// consensus is RANSAC. Of the lines through the pairs of points that it tries, it returns the
// inliers of the one with the most (Fischler and Bolles, "Random sample consensus", 1981).
func consensus(points []geom.Vec, tolerance float64, random *rng.Source) []geom.Vec {
	if len(points) < minPoints {
		return nil
	}
	best, inliers := make([]geom.Vec, 0, len(points)), make([]geom.Vec, 0, len(points))
	for trial := 0; trial < trials && len(best) < len(points); trial++ {
		// One from each half, since neighbours say little of the direction.
		half := len(points) / 2
		a, b := points[random.IntN(half)], points[half+random.IntN(len(points)-half)]
		along := b.Sub(a).Unit()
		inliers = inliers[:0]
		for _, p := range points {
			if off := along.Cross(p.Sub(a)); a != b && -tolerance <= off && off <= tolerance {
				inliers = append(inliers, p)
			}
		}
		if len(inliers) > len(best) {
			best, inliers = inliers, best
		}
	}
	return best
}
