package pilot

import (
	"fmt"
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/robot"
)

// escape is the state of the search for a way out.
type escape struct {
	// exit is a place outside the building, if found is set.
	exit        geom.Vec
	found, done bool
	reviewAt    float64
	// giveUpAt is zero until there is nothing left to explore.
	giveUpAt float64
}

// Escaped reports whether the robot believes that it has left the building.
func (p *Pilot) Escaped() bool { return p.escape.done }

// flee makes for the nearest place outside, as soon as the map shows one. It
// reports false when there is nothing to do but explore, or nothing at all.
func (p *Pilot) flee() (command robot.Command, busy bool) {
	e := &p.escape
	if e.done || p.now < settleTime {
		return command, false
	}
	if there := e.found && p.pose.Pos().Dist(e.exit) <= p.spec.Radius; p.now >= e.reviewAt || there {
		was := e.found
		e.reviewAt = p.now + reviewEvery/2
		e.exit, e.found, e.done = p.wayOut()
		if e.done {
			if x := &p.exploration; !x.finished {
				x.finished, x.endedAt, x.frontiers = true, p.now, nil
			}
			p.exploration.spared = true
			return command, false
		}
		if was && !e.found {
			p.trip = trip{}
		} else if e.found && (!p.trip.active || p.trip.goal.Dist(e.exit) > p.spec.Radius) {
			p.setOut(e.exit, p.spec.Radius/2)
		}
	}
	if e.found {
		command, state, note := p.travel()
		p.phase, p.status = Escaping, fmt.Sprintf("Escaping: %.1f m to go%s", p.trip.path.Length(), note)
		if state != underway {
			e.found, p.trip = false, trip{}
		}
		return command, true
	}
	if !p.exploration.finished {
		return command, false
	}
	if e.giveUpAt == 0 {
		e.giveUpAt = p.now + p.settings.Patience
	}
	p.phase, p.status = Escaping, "No way out: watching for one to open"
	return command, p.now < e.giveUpAt
}

// wayOut returns the nearest place that the robot can reach well beyond the
// building's bounding square, and whether it is clear of the square already.
func (p *Pilot) wayOut() (exit geom.Vec, found, out bool) {
	building, ok := p.building()
	flood, free := p.floodFromHere()
	if !ok || !free {
		return exit, false, false
	}
	least := math.Inf(1)
	for c := range p.grid.Bounds().Cells() {
		at := p.grid.Lattice().Centre(c)
		if cost := flood.Length(c) - p.grid.Clearance(c); cost < least && building.Dist(at) > 3*p.spec.Radius {
			exit, least, found = at, cost, true
		}
	}
	return exit, found, building.Dist(p.pose.Pos()) > 1.5*p.spec.Radius
}

// building returns the bounding square of the walls that the robot started among.
// Those are the piece of wall that most surrounds the start, and all that come
// within a door's width of them, but for a fence that runs round the lot.
func (p *Pilot) building() (square geom.Rect, ok bool) {
	const rays = 72
	lattice, pieces, owner := p.grid.Lattice(), p.grid.Pieces(1), map[geom.Cell]int{}
	if len(pieces) == 0 {
		return square, false
	}
	for i, piece := range pieces {
		for _, c := range piece.Cells {
			owner[c] = i
		}
	}
	hits, most := make([]int, len(pieces)), 0
	for i := range rays {
		end := p.home.Add(geom.Polar(p.spec.Lidar.Range, 2*math.Pi*float64(i)/rays))
		for c := range geom.Line(lattice.Cell(p.home), lattice.Cell(end)) {
			if piece, solid := owner[c]; solid {
				if hits[piece]++; hits[piece] > hits[most] {
					most = piece
				}
				break
			}
		}
	}
	walls, door := pieces[most].Bounds.Union(lattice.Cell(p.home).Around(0)), int(6*p.spec.Radius/p.grid.Resolution())
	for grown := true; grown; {
		grown = false
		around := walls.Min.Around(door).Union(walls.Max.Around(door))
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
