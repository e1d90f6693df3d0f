package planning

import (
	"slices"

	"gridrover/geom"
)

// Cost is the penalty for entering a cell. A step into a cell costs the step's
// length × (1 + Cost/16), so 16 makes a cell twice as costly as a Clear one.
type Cost uint8

// The two ends of the scale. A Blocked cell is never entered.
const (
	Clear   Cost = 0
	Blocked Cost = 255
)

// clearWeight is the weight of a Clear cell.
const clearWeight = 16

// weight returns what it costs to travel a unit of length in a cell.
func (c Cost) weight() int64 { return clearWeight + int64(c) }

// Costmap is a block of cells, each with a Cost.
type Costmap struct {
	layout
	costs []byte
	// revision counts the changes, so that what was worked out from the costs can be kept until the next.
	revision uint64
}

// layout places a block of cells in a slice, row by row, inside a border one
// cell wide. So every cell has eight neighbours, each at a fixed offset.
type layout struct {
	lattice geom.Lattice
	bounds  geom.Bounds
	stride  int
}

func (l *layout) index(c geom.Cell) int {
	return (c.Y-l.bounds.Min.Y+1)*l.stride + c.X - l.bounds.Min.X + 1
}

func (l *layout) cell(index int) geom.Cell {
	return l.bounds.Min.Add(geom.C(index%l.stride-1, index/l.stride-1))
}

func (l *layout) centre(index int) geom.Vec { return l.lattice.Centre(l.cell(index)) }

// NewCostmap returns a costmap whose cells are all Blocked.
func NewCostmap(l geom.Lattice, b geom.Bounds) *Costmap {
	stride, rows := max(b.Width(), 0)+2, max(b.Height(), 0)+2
	return &Costmap{layout: layout{l, b, stride}, costs: slices.Repeat([]byte{byte(Blocked)}, stride*rows)}
}

// Lattice returns the size of the cells.
func (m *Costmap) Lattice() geom.Lattice { return m.lattice }

// Bounds returns the block of cells that m holds.
func (m *Costmap) Bounds() geom.Bounds { return m.bounds }

// Contains reports whether p lies in one of m's cells.
func (m *Costmap) Contains(p geom.Vec) bool {
	// Compared as floats, since NaN and huge numbers have no cell.
	x, y, b := p.X/float64(m.lattice), p.Y/float64(m.lattice), m.bounds
	return float64(b.Min.X) <= x && x < float64(b.Max.X) && float64(b.Min.Y) <= y && y < float64(b.Max.Y)
}

// At returns the cost of c, which is Blocked outside the bounds.
func (m *Costmap) At(c geom.Cell) Cost {
	if !m.bounds.Contains(c) {
		return Blocked
	}
	return Cost(m.costs[m.index(c)])
}

// Set changes the cost of c. Cells outside the bounds stay Blocked.
func (m *Costmap) Set(c geom.Cell, cost Cost) {
	if m.bounds.Contains(c) {
		m.costs[m.index(c)] = byte(cost)
		m.revision++
	}
}

// Clone returns an independent copy.
func (m *Costmap) Clone() *Costmap { return &Costmap{layout: m.layout, costs: slices.Clone(m.costs)} }
