package pilot

import (
	"fmt"
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/robot"
)

// escape is the mission Escape. It explores until the map shows a place outside, and goes there.
type escape struct {
	state escapeState
	start geom.Vec
	// exit is the place outside that the robot is leaving for.
	exit       geom.Vec
	reviewTime float64
	// exploredAll is set once there has been nothing left to explore, which also sets giveUpTime.
	exploredAll bool
	giveUpTime  float64
}

type escapeState int

const (
	searching escapeState = iota
	leaving
	escaped
)

func newEscape(c Config) Behaviour { return &escape{start: c.Start.Pos()} }

// Escaped reports whether the robot believes that it has left the building.
func (p *Pilot) Escaped() bool {
	e, ok := p.mission.(*escape)
	return ok && e.state == escaped
}

func (e *escape) Step(c *Context) Activity {
	if c.now() < settleTime {
		activity, _ := c.Explore()
		return activity
	}
	atExit := e.state == leaving && c.Belief.Pose.Pos().Dist(e.exit) <= c.Spec.Radius
	if e.state != escaped && (c.now() >= e.reviewTime || atExit) {
		e.review(c)
	}
	switch e.state {
	case leaving:
		return e.leave(c)
	case escaped:
		return c.Wait("Escaped")
	default:
		return e.search(c)
	}
}

func (e *escape) leave(c *Context) Activity {
	progress := c.Navigator.Advance()
	if !progress.Underway() {
		e.state = searching // The next review tells whether the robot is outside.
		c.Navigator.Cancel()
	}
	return Activity{Escaping, fmt.Sprintf("Escaping: %.1f m to go%s", progress.Remaining, progress.Note)}
}

// search explores. When nothing is left to explore, the robot watches until its patience ends.
func (e *escape) search(c *Context) Activity {
	if c.exploration.finished && !e.exploredAll {
		e.exploredAll, e.giveUpTime = true, c.now()+c.Settings.Patience
	}
	if c.exploration.finished && c.now() < e.giveUpTime {
		return Activity{Escaping, "No way out: watching for one to open"}
	}
	if activity, busy := c.Explore(); busy || !e.exploredAll {
		return activity
	}
	return c.Wait("There is no way out")
}

// review looks on the map for the nearest place that is well outside the building.
func (e *escape) review(c *Context) {
	// These are distances from the building's bounding square, in radii.
	const escapedRadii, exitRadii = 1.5, 3
	e.reviewTime = c.now() + reviewPeriod/2
	grid, radius := c.Belief.Grid, c.Spec.Radius
	building, hasWalls := boundingSquare(grid, e.start, c.Spec)
	reach, canMove := c.Navigator.Reach()
	if hasWalls && canMove && building.Dist(c.Belief.Pose.Pos()) > escapedRadii*radius {
		e.state = escaped
		c.exploration.stop(c.now())
		return
	}
	minCost := math.Inf(1)
	if hasWalls && canMove {
		for cell := range grid.Bounds().Cells() {
			at := grid.Lattice().Centre(cell)
			if cost := reach.Length(cell) - grid.Clearance(cell); cost < minCost && building.Dist(at) > exitRadii*radius {
				e.exit, minCost = at, cost
			}
		}
	}
	goal, hasGoal := c.Navigator.Goal()
	switch {
	case !math.IsInf(minCost, 1):
		e.state = leaving
		if !hasGoal || goal.Dist(e.exit) > radius {
			c.Navigator.SetGoal(e.exit, radius/2)
		}
	case e.state == leaving:
		e.state = searching
		c.Navigator.Cancel()
	}
}

// boundingSquare returns the square round the walls that the robot started among. Those are the
// piece of wall that most surrounds the start, and all that come within a door's width
// of them, except a fence that runs round them all.
func boundingSquare(grid *mapping.Grid, start geom.Vec, spec robot.Spec) (square geom.Rect, ok bool) {
	const doorRadii = 6
	lattice, pieces := grid.Lattice(), grid.Pieces(1)
	if len(pieces) == 0 {
		return square, false
	}
	walls := surroundingPiece(pieces, lattice, start, spec.Lidar.Range).Bounds.Union(lattice.Cell(start).Around(0))
	doorCells := int(doorRadii * spec.Radius / grid.Resolution())
	for grown := true; grown; {
		grown = false
		around := walls.Min.Around(doorCells).Union(walls.Max.Around(doorCells))
		for _, piece := range pieces {
			if both := walls.Union(piece.Bounds); both != walls && both != piece.Bounds && slices.ContainsFunc(piece.Cells, around.Contains) {
				walls, grown = both, true
			}
		}
	}
	area := lattice.Rect(walls)
	side := max(area.Size().X, area.Size().Y)
	return geom.RectAround(area.Centre(), geom.V(side, side)), true
}

// surroundingPiece returns the piece of wall that the most rays of some length from a point hit first.
func surroundingPiece(pieces []mapping.Piece, lattice geom.Lattice, from geom.Vec, length float64) mapping.Piece {
	const rays = 72
	owner := map[geom.Cell]int{}
	for i, piece := range pieces {
		for _, cell := range piece.Cells {
			owner[cell] = i
		}
	}
	hits, best := make([]int, len(pieces)), 0
	for i := range rays {
		end := from.Add(geom.Polar(length, 2*math.Pi*float64(i)/rays))
		for cell := range geom.Line(lattice.Cell(from), lattice.Cell(end)) {
			if piece, solid := owner[cell]; solid {
				hits[piece]++
				if hits[piece] > hits[best] {
					best = piece
				}
				break
			}
		}
	}
	return pieces[best]
}

func (e *escape) Outcome(*Context) Outcome {
	switch {
	case e.state == escaped:
		return Outcome{Result: Succeeded, Reason: "the robot is outside"}
	case e.exploredAll:
		return Outcome{Result: Failed, Reason: "there is no way out"}
	default:
		return Outcome{}
	}
}

func (e *escape) Clone() Behaviour { return new(*e) }
