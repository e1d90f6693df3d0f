package game

import (
	"fmt"
	"slices"

	"gridrover/geom"
	"gridrover/mapping/frontier"
	"gridrover/render"
	"gridrover/robot/pilot"
)

// selection is something to inspect. It names the thing without holding it, so a pinned
// one follows the thing through time.
type selection struct {
	kind selectionKind
	// id is that of a customer or a track, or the index of a particle at a tick.
	id, tick int
	at       geom.Vec
}

type selectionKind int

const (
	aCell selectionKind = iota
	aCustomer
	aTrack
	aParticle
	aFrontier
)

// report is what the inspector says of a selection.
type report struct {
	title string
	at    geom.Vec
	facts []fact
	why   string
}

// showsLayer reports whether the layer of a name is switched on.
func showsLayer(s *render.Scene, name string) bool {
	i := slices.IndexFunc(render.Layers, func(l render.Layer) bool { return l.Name == name })
	return i >= 0 && s.Shows(&render.Layers[i])
}

// selectionAt returns the uppermost thing that is drawn at a point of a view, or else the cell there.
func selectionAt(s *render.Scene, v *render.View, point geom.Vec) selection {
	const slack = 4           // points
	const halfDiagonal = 0.71 // cells
	b, at := &s.Belief, v.World(point)
	for _, c := range slices.Backward(b.Customers) {
		if v.Point(c.At).Dist(point) <= render.CustomerRadius+slack {
			return selection{kind: aCustomer, id: c.ID, at: at}
		}
	}
	if !v.Subject.Shows(render.Belief) {
		return selection{at: at}
	}
	nearest, minDistance := -1, slack/v.Scale
	for i, p := range b.Particles {
		if d := p.Pose.Pos().Dist(at); d < minDistance {
			nearest, minDistance = i, d
		}
	}
	if nearest >= 0 && showsLayer(s, "Particles") {
		return selection{kind: aParticle, id: nearest, tick: s.Tick, at: at}
	}
	for _, p := range b.People {
		if (p.Moving || p.Standing) && v.Point(p.At).Dist(point) <= v.Radius(p.Radius)+slack && showsLayer(s, "Tracks") {
			return selection{kind: aTrack, id: p.ID, at: at}
		}
	}
	if i, cell := frontierNear(b, at, max(slack/v.Scale, halfDiagonal*b.Grid.Resolution())); i >= 0 && showsLayer(s, "Frontiers") {
		return selection{kind: aFrontier, at: cell}
	}
	return selection{at: at}
}

// frontierNear returns the index of the frontier that has the nearest open cell within
// reach of a point, and that cell's centre. The index is -1 if there is none.
func frontierNear(b *pilot.View, at geom.Vec, reach float64) (index int, centre geom.Vec) {
	index = -1
	for i, f := range b.Frontiers {
		for _, c := range f.Cells {
			if p := b.Grid.Lattice().Centre(c); p.Dist(at) <= reach && frontier.Is(b.Grid, c) {
				index, centre, reach = i, p, p.Dist(at)
			}
		}
	}
	return index, centre
}

// report describes the selection as it is in a scene or, if it is not there, the cell where it was picked.
func (sel selection) report(s *render.Scene) report {
	b := &s.Belief
	switch sel.kind {
	case aCustomer:
		if i := slices.IndexFunc(b.Customers, func(c pilot.Customer) bool { return c.ID == sel.id }); i >= 0 {
			return customerReport(b.Customers[i], b.Tour)
		}
	case aTrack:
		for _, p := range b.People {
			if p.ID != sel.id {
				continue
			}
			seen := "in sight"
			if p.Hidden > 0 {
				seen = fmt.Sprintf("%.1f s ago", p.Hidden)
			}
			return report{title: fmt.Sprint("Track ", p.ID), at: p.At, facts: []fact{
				{"Speed", fmt.Sprintf("%.2f ± %.2f m/s", p.Velocity.Len(), p.SpeedSigma)}, {"Position sigma", "± " + length(p.Sigma)}, {"Seen", seen},
			}}
		}
	case aParticle:
		if n := len(b.Particles); sel.tick == s.Tick && sel.id < n {
			p := b.Particles[sel.id]
			return report{title: fmt.Sprint("Particle ", sel.id+1), at: p.Pose.Pos(), facts: []fact{
				{"Weight", fmt.Sprintf("%.2f × the mean of %d", p.Weight*float64(n), n)},
				{"Heading", fmt.Sprintf("%.1f°", geom.Degrees(geom.Wrap(p.Pose.Theta)))},
				{"From the estimate", length(p.Pose.Pos().Dist(b.Pose.Pos()))},
			}}
		}
	case aFrontier:
		if i, at := frontierNear(b, sel.at, 2*b.Grid.Resolution()); i >= 0 {
			return frontierReport(b, i, at)
		}
	case aCell:
	}
	facts := cellFacts(b.Grid, sel.at)
	if s.History.Playback { // A recording has no evidence, only the occupancy that it gave.
		facts[0].value, facts[1].value = occupancyNames[b.Grid.At(b.Grid.Lattice().Cell(sel.at))], "not recorded"
	}
	return report{at: sel.at, facts: facts}
}

func customerReport(c pilot.Customer, tour pilot.Tour) report {
	r := report{title: capital(c.Label()), at: c.At, facts: []fact{{"Delivery", deliveryStatus(c, tour)}}, why: capital(c.Reason)}
	distance := 0.0
	for _, stop := range tour.Stops {
		distance += stop.Leg.Length()
		if stop.Customer == c.ID {
			r.facts = append(r.facts, fact{"Leg to it", length(stop.Leg.Length())}, fact{"Along the tour", length(distance)})
		}
	}
	return r
}

func frontierReport(b *pilot.View, i int, at geom.Vec) report {
	cells := len(b.Frontiers[i].Cells)
	r := report{title: fmt.Sprintf("Frontier %d of %d", i+1, len(b.Frontiers)), at: at}
	r.facts = []fact{{"Size", fmt.Sprintf("%d cells, about %.1f m", cells, float64(cells)*b.Grid.Resolution())}}
	if i < len(b.Verdicts) {
		v, cost := b.Verdicts[i], "no path there"
		if v.Reachable {
			cost = fmt.Sprintf("%.1f m to drive", v.Way)
		}
		r.facts = append(r.facts, fact{"Cost", cost})
		r.why = v.Why
	}
	return r
}
