package sim

import (
	"math"

	"gridrover/geom"
	"gridrover/robot"
)

const (
	// timeHorizon is how far ahead, in seconds, the people of a crowd avoid each other.
	timeHorizon = 5.0
	// safetyMargin is the gap, in metres, that they try to keep.
	safetyMargin = 0.02
)

// halfPlane is the velocities on the side of a point that its normal faces.
type halfPlane struct{ point, normal geom.Vec }

// orcaHalfPlane returns the velocities at which m does its share to avoid another mover:
// half if that is of a crowd too, and else all. It is optimal reciprocal collision
// avoidance (van den Berg, Guy, Lin and Manocha, "Reciprocal n-body collision
// avoidance", 2011).
func (m *Mover) orcaHalfPlane(other *Mover) halfPlane {
	offset, relative := other.At.Sub(m.At), m.velocity.Sub(other.velocity)
	distance, reach, horizon := offset.Len(), m.Radius+other.Radius+safetyMargin, timeHorizon
	if distance <= reach {
		horizon = robot.Tick
	}
	// The relative velocities that collide form the velocity obstacle, a cone with a round
	// tip. The smallest change that avoids it goes to its nearest edge.
	fromTip := relative.Sub(offset.Scale(1 / horizon))
	normal, edge := fromTip.Unit(), offset.Scale(1/horizon).Add(fromTip.Unit().Scale(reach/horizon))
	if distance > reach && -normal.Dot(offset) <= reach {
		side := math.Copysign(1, offset.Cross(fromTip))
		normal, edge = geom.Polar(side, offset.Angle()+side*math.Asin(reach/distance)).Perp(), geom.Vec{}
	}
	change := edge.Sub(relative).Dot(normal)
	if other.Kind == Crowd {
		change /= 2
	}
	return halfPlane{m.velocity.Add(normal.Scale(change)), normal}
}

// chooseVelocity returns the velocity nearest to wanted that is in every half-plane and,
// as wanted must be, within a speed. If there is none, it moves them all back as
// little as will do, which it finds by bisection.
func chooseVelocity(wanted geom.Vec, speed float64, planes []halfPlane) geom.Vec {
	const maxSlack, precision = 16.0, 1e-3 // m/s
	best, ok := nearestAllowed(wanted, speed, planes, 0)
	if ok {
		return best
	}
	best = geom.Vec{}
	for tooLittle, enough := 0.0, maxSlack; enough-tooLittle > precision; {
		slack := (tooLittle + enough) / 2
		if v, ok := nearestAllowed(wanted, speed, planes, slack); ok {
			best, enough = v, slack
		} else {
			tooLittle = slack
		}
	}
	return best
}

// nearestAllowed takes the half-planes one by one, each moved back by slack. Whenever
// one rules out the best velocity so far, the new best lies on its edge.
func nearestAllowed(wanted geom.Vec, speed float64, planes []halfPlane, slack float64) (geom.Vec, bool) {
	const parallel = 1e-9 // the sine of an angle that counts as zero
	best := wanted
	for i, p := range planes {
		level := p.point.Dot(p.normal) - slack
		if best.Dot(p.normal) >= level {
			continue
		}
		if level > speed {
			return best, false
		}
		// The edge is foot + t × along. The speed and the earlier planes bound t.
		foot, along := p.normal.Scale(level), p.normal.Perp()
		high := math.Sqrt(max(speed*speed-level*level, 0))
		low := -high
		for _, q := range planes[:i] {
			switch slope, lack := along.Dot(q.normal), q.point.Sub(foot).Dot(q.normal)-slack; {
			case slope > parallel:
				low = max(low, lack/slope)
			case slope < -parallel:
				high = min(high, lack/slope)
			case lack > 0:
				return best, false
			}
		}
		if low > high {
			return best, false
		}
		best = foot.Add(along.Scale(geom.Clamp(wanted.Dot(along), low, high)))
	}
	return best, true
}
