package sim

import (
	"cmp"
	"fmt"
	"slices"

	"gridrover/geom"
)

// spawnGap is the least space, in metres, between a new mover and the robot or
// another mover.
const spawnGap = 0.1

// spawn places the movers so that none overlaps anything.
func (w *World) spawn(specs []MoverSpec) error {
	var floor []packedCell
	for n, spec := range specs {
		if spec.Count > MaxMovers-len(w.movers) {
			return fmt.Errorf("a world holds at most %d movers", MaxMovers)
		}
		if err := checkMover(spec.Radius, spec.Speed); err != nil {
			return fmt.Errorf("mover group %d: %w", n+1, err)
		}
		if spec.Kind == Walk && spec.Count > 0 && floor == nil {
			start := w.walls.Cell(w.body.pose.Pos())
			for c := range w.walls.area(start, w.clearanceFor(w.spec.Radius/2), make([]bool, len(w.walls.clearance))) {
				floor = append(floor, packedCell{int32(c.X), int32(c.Y)})
			}
		}
		if spec.Kind == Recorded {
			for i, trail := range spec.Trails {
				if len(trail) == 0 {
					return fmt.Errorf("mover group %d: trail %d has no points", n+1, i+1)
				}
				w.pending = append(w.pending, Mover{Kind: Recorded, Radius: spec.Radius, trail: trail})
			}
			continue
		}
		for i := range spec.Count {
			m := Mover{Kind: spec.Kind, Radius: spec.Radius, Speed: spec.Speed, Route: spec.Route, circle: spec.Circle}
			var placed bool
			switch {
			case spec.Kind == Walk:
				placed = w.placeWalker(&m, floor)
			case spec.Kind == Patrol && len(spec.Route) > 0:
				placed = w.placePatrol(&m, float64(i)/float64(spec.Count))
			case spec.Kind == Crowd && spec.Circle.Radius > 0:
				placed = w.placeInCrowd(&m)
			default:
				return fmt.Errorf("mover group %d: %q is not a walk, a patrol with a route, a crowd with a circle or a recording", n+1, spec.Kind)
			}
			if !placed {
				return fmt.Errorf("mover group %d: there is room for only %d of its %d movers of radius %g m", n+1, i, spec.Count, spec.Radius)
			}
			w.enter(m)
		}
	}
	slices.SortStableFunc(w.pending, func(a, b Mover) int { return cmp.Compare(a.trail[0].Time, b.trail[0].Time) })
	w.replay()
	return nil
}

func (w *World) vacant(m *Mover) bool {
	return !w.blocks(m.At, m.Radius) && !w.taken(m.At, m.Radius+spawnGap)
}

// packedCell takes half the memory of a geom.Cell, since a floor may have a hundred million.
type packedCell struct{ x, y int32 }

// placeWalker tries random cells of the floor around the robot.
func (w *World) placeWalker(m *Mover, floor []packedCell) bool {
	const tries = 2000
	for range tries {
		at := floor[w.moverNoise.IntN(len(floor))]
		m.At, m.Heading = w.walls.Centre(geom.C(int(at.x), int(at.y))), w.randomHeading()
		if w.vacant(m) {
			return true
		}
	}
	return false
}

// placePatrol takes the first vacant place from the given share of the way round.
func (w *World) placePatrol(m *Mover, share float64) bool {
	round := 0.0
	for i, p := range m.Route {
		round += p.Dist(m.Route[(i+1)%len(m.Route)])
	}
	m.At = m.Route[0]
	m.patrol(share * round)
	const tries = 1000
	for range tries {
		if w.vacant(m) {
			return true
		}
		m.patrol(round / tries)
	}
	return false
}
