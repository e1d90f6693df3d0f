package slam

import (
	"math"
	"math/bits"
	"slices"

	"gridrover/geom"
	"gridrover/internal/pqueue"
	"gridrover/mapping"
)

// Query says what to look for in a Pyramid.
type Query struct {
	// Points are the returns, in the robot's frame.
	Points []geom.Vec
	// The robot is within Reach of Centre along each axis, and within Turn of its heading.
	Centre geom.Pose
	Reach  geom.Vec
	Turn   float64
	// Least is the minimum score of a peak, and Rival the minimum ratio of its score to the best one.
	Least, Rival float64
	// Most is the maximum number of peaks.
	Most int
	// Peaks nearer to each other than Apart, and alike in heading, are one.
	Apart float64
	// Allowed, unless nil, says where the robot can be.
	Allowed func(geom.Vec) bool
}

// Peak is a pose at which the points fit. Its score, from 0 to 1, is their mean fit.
type Peak struct {
	Pose  geom.Pose
	Score float64
}

// block is a node of the search tree: the poses with one heading and a square of 2^depth × 2^depth shifts.
type block struct {
	shift          geom.Cell
	heading, depth int
}

// Search returns the best poses, best first, exactly as trying every shift of a
// cell at every step of heading would.
//
// It is the branch and bound of Hess, Kohler, Rapp and Andor ("Real-time loop
// closure in 2D LIDAR SLAM", 2016) over the correlative score of Olson ("Real-time
// correlative scan matching", 2009). Blocks are opened best first, so poses come
// out in order of score, and the next best cost little more to find.
func (p *Pyramid) Search(q Query) []Peak {
	if len(q.Points) == 0 {
		return nil
	}
	const maxDepth = 6 // Larger blocks would all hold a wall, and so bound nothing.
	side, full := float64(p.lattice), float64(bestFit*len(q.Points))
	headings, turned := p.rotations(q)
	reach := geom.C(int(q.Reach.X/side+0.5), int(q.Reach.Y/side+0.5))
	top := min(bits.Len(uint(max(reach.X, reach.Y))), maxDepth)
	p.level(top)

	var open pqueue.Queue[block]
	needed := max(int(q.Least*full), 1)
	consider := func(b block) {
		if b.shift.X <= reach.X && b.shift.Y <= reach.Y {
			if sum := p.levels[b.depth].sum(turned[b.heading], b.shift, needed); sum > 0 {
				open.Push(b, -float64(sum))
			}
		}
	}
	for heading := range headings {
		// However wide the query, only blocks that bring a point near the map can score.
		useful := p.levels[top].overlapping(turned[heading])
		first := func(from, low int) int { return from + max(low-from, 0)>>top<<top }
		for y := first(-reach.Y, useful.Min.Y); y <= min(reach.Y, useful.Max.Y); y += 1 << top {
			for x := first(-reach.X, useful.Min.X); x <= min(reach.X, useful.Max.X); x += 1 << top {
				consider(block{geom.C(x, y), heading, top})
			}
		}
	}

	var peaks []Peak
	for open.Len() > 0 && len(peaks) < q.Most {
		b, priority := open.Pop()
		bound := -priority // No pose of this block, or of any that is still open, scores more.
		if int(bound) < needed {
			break
		}
		if b.depth > 0 { // Branch into four.
			half := 1 << (b.depth - 1)
			for _, d := range [...]geom.Cell{{}, {X: half}, {Y: half}, {X: half, Y: half}} {
				consider(block{b.shift.Add(d), b.heading, b.depth - 1})
			}
			continue
		}
		pose := geom.P(q.Centre.X+float64(b.shift.X)*side, q.Centre.Y+float64(b.shift.Y)*side, headings[b.heading])
		if q.admits(pose, peaks) {
			peaks = append(peaks, Peak{pose, bound / full})
			needed = max(needed, int(q.Rival*bound))
		}
	}
	return peaks
}

// admits reports whether a pose is allowed, and is not one of the peaks over again.
func (q *Query) admits(pose geom.Pose, peaks []Peak) bool {
	const sameRadians = 0.2
	return (q.Allowed == nil || q.Allowed(pose.Pos())) && !slices.ContainsFunc(peaks, func(p Peak) bool {
		return p.Pose.Near(pose, q.Apart, sameRadians)
	})
}

// rotations returns the headings to try, and for each the cells of the points with no
// shift. One step of heading moves a typical point by about a cell.
func (p *Pyramid) rotations(q Query) (headings []float64, turned [][]geom.Cell) {
	const finest, coarsest = 0.004, 0.05 // rad
	squares := 0.0
	for _, point := range q.Points {
		squares += point.Dot(point)
	}
	step := geom.Clamp(float64(p.lattice)/math.Sqrt(squares/float64(len(q.Points))), finest, coarsest)
	steps := int(math.Ceil(min(q.Turn, math.Pi) / step))
	for i := -steps; i <= steps; i++ {
		pose := q.Centre.Plus([3]float64{0, 0, float64(i) * step})
		frame, cells := pose.Frame(), make([]geom.Cell, len(q.Points))
		for j, point := range q.Points {
			cells[j] = p.lattice.Cell(frame.Apply(point))
		}
		headings, turned = append(headings, pose.Theta), append(turned, cells)
	}
	return headings, turned
}

// Thin is a voxel filter. It returns at most maxPoints, or 4, of the returns' points:
// it keeps one in each square of a side, which grows until few enough are left.
func Thin(returns []mapping.Return, side float64, maxPoints int) []geom.Vec {
	// However large the squares, four of them meet at the robot.
	const growth, minPoints = 1.2, 4
	for lattice := geom.Lattice(side); ; lattice *= growth {
		var points []geom.Vec
		taken := make(map[geom.Cell]bool, maxPoints)
		for _, r := range returns {
			if c := lattice.Cell(r.Point); !taken[c] {
				taken[c] = true
				points = append(points, r.Point)
			}
		}
		if len(points) <= max(maxPoints, minPoints) {
			return points
		}
	}
}
