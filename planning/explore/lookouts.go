package explore

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/planning"
)

// These lengths are shares of the lidar's range.
const (
	// lookoutSpacing holds near the robot.
	lookoutSpacing = 0.1
	// nearestLookout keeps the robot from steering at every lookout that it passes.
	nearestLookout = 0.2
	// sureRange is how far the lidar is relied on to see, and blindRange through how
	// much unknown ground, besides that between a sight and its frontier.
	sureRange  = 0.9
	blindRange = 0.15
)

// lookout is a place that a route may stop at.
type lookout struct {
	at geom.Vec
	// option is the index of the option whose viewpoint this is, or else -1.
	option int
	// sees holds the indices of the sights that it would reveal.
	sees set
}

// findLookouts returns the robot's place, and those of the options' viewpoints, the stops of
// the previous plan and a spread of other places that would reveal something. An option's own
// viewpoint is taken to reveal all that lies behind it, since the robot can go on from there.
func (p *prospect) findLookouts() []lookout {
	var lookouts []lookout
	add := func(at geom.Vec, option int) { lookouts = append(lookouts, lookout{at, option, newSet(len(p.sights))}) }
	missed := make([]bool, len(p.Options))
	for i, o := range p.Options {
		missed[i] = p.Missed != nil && p.Missed(o.Target)
		add(o.Viewpoint, i)
	}
	for _, o := range p.Previous {
		if way := p.wayTo(o.Viewpoint); way > 3*p.Spec.Radius && !math.IsInf(way, 1) {
			add(o.Viewpoint, -1)
		}
	}
	for _, at := range p.roomyPlaces() {
		add(at, -1)
	}
	rays := make([]ray, len(lookouts))
	for i, s := range p.sights {
		if lookouts[s.option].sees.add(i); !missed[s.option] {
			p.reveal(i, lookouts, rays)
		}
	}
	lookouts = slices.DeleteFunc(lookouts, func(l lookout) bool { return l.sees.empty() })
	return slices.Insert(lookouts, 0, lookout{p.Pose.Pos(), -1, newSet(len(p.sights))})
}

// roomyPlaces returns, for each block, the reachable place off the walls that is nearest to its middle.
func (p *prospect) roomyPlaces() []geom.Vec {
	g, index := p.Grid, map[block]int{}
	least := max(nearestLookout*p.Spec.Lidar.Range, 3*p.Spec.Radius)
	var places []geom.Vec
	for cell := range p.floor.Bounds().Cells() {
		if p.floor.At(cell) == planning.Blocked {
			continue
		}
		fine := g.Lattice().Cell(p.floor.Lattice().Centre(cell))
		at := g.Lattice().Centre(fine)
		if g.Clearance(fine) < 0.7*g.Reach() || math.IsInf(p.Flood.Length(fine), 1) || at.Dist(p.Pose.Pos()) < least {
			continue
		}
		b := p.blockAt(at, lookoutSpacing)
		if i, ok := index[b]; !ok {
			index[b], places = len(places), append(places, at)
		} else if middle := b.side.Centre(b.place); at.Dist(middle) < places[i].Dist(middle) {
			places[i] = at
		}
	}
	return places
}

// ray is the line from a sight to a lookout, followed for as far as gone.
type ray struct {
	lookout      int
	line         geom.Vec
	length, gone float64
	// cell is where it has got to, and clearance is that cell's.
	cell      geom.Cell
	clearance float64
}

// reveal adds a sight to the lookouts that it is likely to be seen from: it is well within
// range, no wall is in the way, and the line to it crosses little other unknown ground.
//
// The lines are followed in steps as long as the clearance (Hart, "Sphere tracing", 1996).
// Each step waits for the one before, so all the lines advance together, which lets the
// processor overlap them. rays is working space.
func (p *prospect) reveal(sight int, lookouts []lookout, rays []ray) {
	g, s, reach := p.Grid, p.sights[sight], sureRange*p.Spec.Lidar.Range
	rays = rays[:0]
	for i := range lookouts {
		if line := lookouts[i].at.Sub(s.at); line == (geom.Vec{}) {
			lookouts[i].sees.add(sight)
		} else if line.Dot(line) <= reach*reach {
			rays = append(rays, ray{lookout: i, line: line, length: math.Sqrt(line.Dot(line))})
		}
	}
	least, blind := min(1.5*g.Resolution(), p.Spec.Radius), s.depth+blindRange*p.Spec.Lidar.Range
	for len(rays) > 0 {
		for i := range rays {
			r := &rays[i]
			r.cell = g.Lattice().Cell(s.at.Add(r.line.Scale(r.gone / r.length)))
			r.clearance = g.Clearance(r.cell)
		}
		for i := len(rays) - 1; i >= 0; i-- {
			r := &rays[i]
			blocked := r.clearance < least || r.gone > blind && g.At(r.cell) == mapping.Unknown
			if r.gone += r.clearance; !blocked && r.gone < r.length {
				continue
			}
			if !blocked {
				lookouts[r.lookout].sees.add(sight)
			}
			*r, rays = rays[len(rays)-1], rays[:len(rays)-1]
		}
	}
}
