package posegraph

import (
	"slices"

	"gridrover/geom"
	"gridrover/internal/pqueue"
)

// system is a sparse, symmetric, positive definite set of equations in blocks of
// 3 × 3, with a row and a column of blocks for each pose.
type system struct {
	// place gives each pose's column. Columns are eliminated in order.
	place   []int
	columns []column
}

// column holds the blocks on and below the diagonal, those that elimination will
// fill in too, and its part of the right-hand side.
type column struct {
	diagonal geom.Mat3
	rows     []int
	blocks   []geom.Mat3
	right    [3]float64
}

// newSystem orders the poses so that little is filled in: it always eliminates
// the one of minimum degree (Tinney and Walker, "Direct solutions of
// sparse network equations by optimally ordered triangular factorization", 1967).
func newSystem(poses int, edges []Edge) *system {
	neighbours := make([][]int, poses)
	for _, e := range edges {
		neighbours[e.From], neighbours[e.To] = append(neighbours[e.From], e.To), append(neighbours[e.To], e.From)
	}
	var queue pqueue.Queue[int]
	for i := range neighbours {
		slices.Sort(neighbours[i])
		neighbours[i] = slices.Compact(neighbours[i])
		queue.Push(i, float64(len(neighbours[i])))
	}
	s := &system{place: slices.Repeat([]int{-1}, poses), columns: make([]column, 0, poses)}
	var merged []int
	for queue.Len() > 0 {
		pose, degree := queue.Pop()
		if s.place[pose] >= 0 || int(degree) != len(neighbours[pose]) {
			continue // It has been queued again since, with another degree.
		}
		s.place[pose] = len(s.columns)
		s.columns = append(s.columns, column{rows: neighbours[pose]})
		// Eliminating a pose joins all its neighbours to each other.
		for _, other := range neighbours[pose] {
			merged = union(merged[:0], neighbours[other], neighbours[pose])
			neighbours[other] = append(neighbours[other][:0], slices.DeleteFunc(merged, func(i int) bool { return i == pose || i == other })...)
			queue.Push(other, float64(len(neighbours[other])))
		}
	}
	for i := range s.columns {
		c := &s.columns[i]
		for j, pose := range c.rows {
			c.rows[j] = s.place[pose]
		}
		slices.Sort(c.rows)
		c.blocks = make([]geom.Mat3, len(c.rows))
	}
	return s
}

// union appends, in order, the numbers that are in either of two sorted lists.
func union(into, a, b []int) []int {
	for len(a) > 0 && len(b) > 0 {
		next := min(a[0], b[0])
		into = append(into, next)
		if a[0] == next {
			a = a[1:]
		}
		if b[0] == next {
			b = b[1:]
		}
	}
	return append(append(into, a...), b...)
}

func (s *system) clear() {
	for i := range s.columns {
		c := &s.columns[i]
		c.diagonal, c.right = geom.Mat3{}, [3]float64{}
		clear(c.blocks)
	}
}

// add adds a block in the row of one pose and the column of another, and so also
// its transpose on the other side of the diagonal.
func (s *system) add(rowPose, columnPose int, block geom.Mat3) {
	row, col := s.place[rowPose], s.place[columnPose]
	if row < col {
		row, col, block = col, row, block.Transpose()
	}
	c := &s.columns[col]
	if row == col {
		c.diagonal = c.diagonal.Add(block)
		return
	}
	i, _ := slices.BinarySearch(c.rows, row)
	c.blocks[i] = c.blocks[i].Add(block)
}

// subtractRight takes v from a pose's part of the right-hand side.
func (s *system) subtractRight(pose int, v [3]float64) { subtract(&s.columns[s.place[pose]].right, v) }

func subtract(from *[3]float64, v [3]float64) {
	from[0], from[1], from[2] = from[0]-v[0], from[1]-v[1], from[2]-v[2]
}

// solve returns the unknowns of each pose, by block L D Lᵀ. It overwrites the blocks.
func (s *system) solve() [][3]float64 {
	s.eliminate()
	s.substituteBack()
	unknowns := make([][3]float64, len(s.place))
	for pose, k := range s.place {
		unknowns[pose] = s.columns[k].right
	}
	return unknowns
}

// eliminate turns the blocks into L, and the right-hand side b into D⁻¹ L⁻¹ b.
func (s *system) eliminate() {
	for k := range s.columns {
		c := &s.columns[k]
		inverse := c.diagonal.Inverse()
		for j, row := range c.rows {
			factor, target := c.blocks[j].Mul(inverse), &s.columns[row]
			subtractProduct(&target.diagonal, &c.blocks[j], &factor)
			// Every later row of this column is also a row of the target.
			for i, at := j+1, 0; i < len(c.rows); i++ {
				for target.rows[at] != c.rows[i] {
					at++
				}
				subtractProduct(&target.blocks[at], &c.blocks[i], &factor)
			}
			subtract(&target.right, factor.Apply(c.right))
			c.blocks[j] = factor
		}
		c.right = inverse.Apply(c.right)
	}
}

// substituteBack multiplies the right-hand side by L⁻ᵀ, which leaves the unknowns in it.
func (s *system) substituteBack() {
	for k := len(s.columns) - 1; k >= 0; k-- {
		c := &s.columns[k]
		for j, row := range c.rows {
			subtract(&c.right, c.blocks[j].Transpose().Apply(s.columns[row].right))
		}
	}
}

// subtractProduct takes a bᵀ from m.
func subtractProduct(m, a, b *geom.Mat3) {
	for i := range m {
		x, y, z := a[i][0], a[i][1], a[i][2]
		m[i][0] -= x*b[0][0] + y*b[0][1] + z*b[0][2]
		m[i][1] -= x*b[1][0] + y*b[1][1] + z*b[1][2]
		m[i][2] -= x*b[2][0] + y*b[2][1] + z*b[2][2]
	}
}
