package explore

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/planning"
)

// These lengths are in lidar ranges.
const (
	// viewpointSpacing is the spacing of viewpoints near the robot.
	viewpointSpacing = 0.1
	// minViewpointDistance keeps the robot from steering at every viewpoint that it passes.
	minViewpointDistance = 0.2
	// reliableRange is how far the lidar is relied on to see, and maxUnknownCrossed through
	// how much unknown ground, besides that between a region and its frontier.
	reliableRange     = 0.9
	maxUnknownCrossed = 0.15
)

// minViewpointRadii is a second lower limit on the distance to a viewpoint, in robot radii.
const minViewpointRadii = 3

// noOption marks a viewpoint that belongs to no option.
const noOption = -1

// viewpoint is a place that a route may stop at.
type viewpoint struct {
	at geom.Vec
	// option is the index of the option whose viewpoint this is, or else noOption.
	option int
	// sees holds the indices of the regions that it would reveal.
	sees bitset
}

// findViewpoints returns the robot's place, and those of the options' viewpoints, the stops of
// the previous plan and a spread of other places that would reveal something. An option's own
// viewpoint is taken to reveal all that lies behind it, since the robot can go on from there.
func (p *coverage) findViewpoints() []viewpoint {
	var viewpoints []viewpoint
	add := func(at geom.Vec, option int) {
		viewpoints = append(viewpoints, viewpoint{at, option, newBitset(len(p.regions))})
	}
	missed := make([]bool, len(p.Options))
	for i, o := range p.Options {
		missed[i] = p.Missed != nil && p.Missed(o.Target)
		add(o.Viewpoint, i)
	}
	for _, o := range p.Previous {
		if length := p.pathLength(o.Viewpoint); length > minViewpointRadii*p.Spec.Radius && !math.IsInf(length, 1) {
			add(o.Viewpoint, noOption)
		}
	}
	for _, at := range p.samplePlaces() {
		add(at, noOption)
	}
	rays := make([]ray, len(viewpoints))
	for i, s := range p.regions {
		viewpoints[s.option].sees.add(i)
		if !missed[s.option] {
			p.reveal(i, viewpoints, rays)
		}
	}
	viewpoints = slices.DeleteFunc(viewpoints, func(v viewpoint) bool { return v.sees.empty() })
	return slices.Insert(viewpoints, 0, viewpoint{p.Pose.Pos(), noOption, newBitset(len(p.regions))})
}

// samplePlaces returns, for each block, the reachable place off the walls that is nearest to its middle.
func (p *coverage) samplePlaces() []geom.Vec {
	g := p.Grid
	index := map[block]int{}
	minDistance := max(minViewpointDistance*p.Spec.Lidar.Range, minViewpointRadii*p.Spec.Radius)
	var places []geom.Vec
	for cell := range p.floor.Bounds().Cells() {
		if p.floor.At(cell) == planning.Blocked {
			continue
		}
		fine := g.Lattice().Cell(p.floor.Lattice().Centre(cell))
		at := g.Lattice().Centre(fine)
		if g.Clearance(fine) < ampleClearance*g.Reach() || math.IsInf(p.Flood.Length(fine), 1) || at.Dist(p.Pose.Pos()) < minDistance {
			continue
		}
		b := p.blockAt(at, viewpointSpacing)
		if i, ok := index[b]; !ok {
			index[b] = len(places)
			places = append(places, at)
		} else if middle := b.side.Centre(b.place); at.Dist(middle) < places[i].Dist(middle) {
			places[i] = at
		}
	}
	return places
}

// ray is the line from a region to a viewpoint, of which some distance has been travelled.
type ray struct {
	viewpoint         int
	line              geom.Vec
	length, travelled float64
	// cell is where it has got to, and clearance is that cell's.
	cell      geom.Cell
	clearance float64
}

// reveal adds a region to the viewpoints that it is likely to be seen from: it is well within
// range, no wall is between, and the line to it crosses little other unknown ground.
//
// The lines are followed in steps as long as the clearance (Hart, "Sphere tracing", 1996).
// Each step waits for the one before, so all the lines advance together, which lets the
// processor overlap them. rays is working space.
func (p *coverage) reveal(index int, viewpoints []viewpoint, rays []ray) {
	g, s := p.Grid, p.regions[index]
	maxRange := reliableRange * p.Spec.Lidar.Range
	rays = rays[:0]
	for i := range viewpoints {
		if line := viewpoints[i].at.Sub(s.at); line == (geom.Vec{}) {
			viewpoints[i].sees.add(index)
		} else if line.Dot(line) <= maxRange*maxRange {
			rays = append(rays, ray{viewpoint: i, line: line, length: math.Sqrt(line.Dot(line))})
		}
	}
	const wallCells = 1.5 // A line that passes this near a wall is blocked.
	minClearance := min(wallCells*g.Resolution(), p.Spec.Radius)
	unknownLimit := s.depth + maxUnknownCrossed*p.Spec.Lidar.Range
	for len(rays) > 0 {
		for i := range rays {
			r := &rays[i]
			r.cell = g.Lattice().Cell(s.at.Add(r.line.Scale(r.travelled / r.length)))
			r.clearance = g.Clearance(r.cell)
		}
		for i := len(rays) - 1; i >= 0; i-- {
			r := &rays[i]
			blocked := r.clearance < minClearance || r.travelled > unknownLimit && g.At(r.cell) == mapping.Unknown
			r.travelled += r.clearance
			if !blocked && r.travelled < r.length {
				continue
			}
			if !blocked {
				viewpoints[r.viewpoint].sees.add(index)
			}
			*r = rays[len(rays)-1]
			rays = rays[:len(rays)-1]
		}
	}
}
