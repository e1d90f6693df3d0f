package planning

import (
	"gridrover/geom"
	"gridrover/internal/pqueue"
)

// jumpPoints is A* that jumps along straight and diagonal lines, and opens only
// the cells where a cheapest path may have to turn (Harabor and Grastien, "Online
// graph pruning for pathfinding on grid maps", 2011). Jumping needs uniform costs,
// so among costly cells it steps as A* does, and its path is still a cheapest one.
type jumpPoints struct {
	Reporter
	tree searchTree
	open pqueue.Queue[int]

	m       *Costmap
	offsets [8]int
	goal    geom.Cell
	// runs remembers the straight lines scanned on this revision of m, as in the
	// same authors' "Improving jump point search" (2014).
	runs     [][4]run
	revision uint64
}

// run is what lies straight ahead of a cell: n > 0 for a jump point n cells on,
// -n for a wall n cells on, or 0 if that is not known yet.
type run int32

// runSlots says where each straight move keeps its run, and sideMoves into which
// two straight moves each diagonal one splits.
var (
	runSlots  = [8]uint8{1: 0, 3: 1, 4: 2, 6: 3}
	sideMoves = [8][2]move{0: {1, 3}, 2: {1, 4}, 5: {3, 6}, 7: {4, 6}}
)

func newJumpPoints(Settings, uint64) Planner { return new(jumpPoints) }

func (j *jumpPoints) Clone() Planner { return new(jumpPoints) }

func (j *jumpPoints) Plan(m *Costmap, from, to geom.Vec) (Path, error) {
	start, goal, err := m.EndCells(from, to)
	if err != nil {
		return nil, err
	}
	if m != j.m || m.revision != j.revision {
		j.m, j.revision = m, m.revision
		j.offsets = m.offsets()
		j.runs = append(j.runs[:0], make([][4]run, len(m.costs))...)
	}
	j.goal = goal
	j.tree.reset(m, m.index(start))
	j.open.Clear()
	j.open.Push(m.index(start), 0)

	for j.open.Len() > 0 {
		current, _ := j.open.Pop()
		if j.tree.labels[current].isClosed() {
			continue
		}
		j.tree.close(current)
		j.reportCell(m, Closed, current, current)
		if current == m.index(goal) {
			j.fillIn(current)
			return j.tree.path(nil, m, from, to), nil
		}
		j.expand(current)
	}
	return nil, ErrNoPath
}

// expand opens the next jump point in each direction that is not pruned.
func (j *jumpPoints) expand(index int) {
	node, cell := j.tree.labels[index], j.m.cell(index)
	toGoal := geom.C(j.goal.X-cell.X, j.goal.Y-cell.Y)
	for move := range j.m.neighbours(index).successors(node.arrival()).all {
		var n int
		if isDiagonal(steps[move]) {
			n = j.jumpDiagonally(index, move, toGoal)
		} else {
			n = j.jumpStraight(index, move, toGoal)
		}
		if n == 0 {
			continue
		}
		// All but the last cell of a jump are Clear.
		next := index + n*j.offsets[move]
		gscore := node.gscore() + int64(n-1)*stepLengths[move]*clearWeight + j.m.stepCost(move, next)
		if j.tree.relax(next, gscore, move) {
			h := heuristic(geom.C(n*steps[move].X, n*steps[move].Y), toGoal)
			j.open.PushKey(next, key(gscore+h, h))
			j.reportCell(j.m, Opened, next, index)
			if n > 1 {
				j.reportCell(j.m, Linked, next, index)
			}
		}
	}
}

// jumpStraight returns how many moves lead to the goal or a jump point, or 0 if a wall comes first.
func (j *jumpPoints) jumpStraight(index int, by move, toGoal geom.Cell) int {
	n := int(j.runs[index][runSlots[by]])
	if n == 0 {
		n = j.scan(index, by)
	}
	step := steps[by]
	if ahead := toGoal.X*step.X + toGoal.Y*step.Y; toGoal.X*step.Y == toGoal.Y*step.X && 0 < ahead && ahead < max(n, -n) {
		return ahead
	}
	return max(n, 0)
}

// jumpDiagonally is jumpStraight for a legal diagonal move. A cell is also a jump
// point if a straight jump from it finds something.
func (j *jumpPoints) jumpDiagonally(index int, by move, toGoal geom.Cell) int {
	for n := 1; ; n++ {
		index += j.offsets[by]
		toGoal = geom.C(toGoal.X-steps[by].X, toGoal.Y-steps[by].Y)
		around := j.m.neighbours(index)
		if toGoal == (geom.Cell{}) || j.nearCost(index, around) ||
			j.jumpStraight(index, sideMoves[by][0], toGoal) > 0 || j.jumpStraight(index, sideMoves[by][1], toGoal) > 0 {
			return n
		}
		if around.legal()&(1<<by) == 0 {
			return 0
		}
	}
}

// scan finds the run ahead of a cell, and notes it for every cell up to its end.
func (j *jumpPoints) scan(index int, by move) int {
	for n, offset := 1, j.offsets[by]; ; n++ {
		next, sign := index+n*offset, 1
		if Cost(j.m.costs[next]) == Blocked {
			sign = -1
		} else if around := j.m.neighbours(next); !j.nearCost(next, around) && around.successors(by)&^(1<<by) == 0 {
			continue // The cell has no forced neighbour.
		}
		for i := range n {
			j.runs[index+i*offset][runSlots[by]] = run(sign * (n - i))
		}
		return sign * n
	}
}

// nearCost reports whether a cell or one of its neighbours costs extra.
func (j *jumpPoints) nearCost(index int, around neighbourhood) bool {
	return Cost(j.m.costs[index]) != Clear || !around.isUniform()
}

// fillIn adds to the tree the cells that the path to the goal has jumped over.
func (j *jumpPoints) fillIn(index int) {
	for node := j.tree.labels[index]; node.arrival() != noMove; node = j.tree.labels[index] {
		move := node.arrival()
		gscore := node.gscore() - j.m.stepCost(move, index)
		index -= j.offsets[move]
		j.tree.relax(index, gscore, move)
	}
}
