package geom

import "math"

// Pose is a position and a heading. It is also a frame of reference, with x
// along the heading.
type Pose struct{ X, Y, Theta float64 }

// P returns the pose at (x, y) with heading theta.
func P(x, y, theta float64) Pose { return Pose{x, y, theta} }

// Pos returns the position of p.
func (p Pose) Pos() Vec { return Vec{p.X, p.Y} }

// Compose returns the pose q, given in p's frame, in the frame that p is given in.
func (p Pose) Compose(q Pose) Pose {
	at := p.Frame().Apply(q.Pos())
	return Pose{at.X, at.Y, Wrap(p.Theta + q.Theta)}
}

// Between returns q as seen from p, so that p.Compose(p.Between(q)) is q.
func (p Pose) Between(q Pose) Pose {
	at := p.Frame().Local(q.Pos())
	return Pose{at.X, at.Y, Wrap(q.Theta - p.Theta)}
}

// Inverse returns the origin as seen from p.
func (p Pose) Inverse() Pose { return p.Between(Pose{}) }

// Lerp returns the pose a share of the way from p to q, along a straight line and by the shorter turn.
func (p Pose) Lerp(q Pose, share float64) Pose {
	at := p.Pos().Lerp(q.Pos(), share)
	return Pose{at.X, at.Y, Wrap(p.Theta + share*Wrap(q.Theta-p.Theta))}
}

// Near reports whether p and q differ by less than a distance in position and an angle in heading.
func (p Pose) Near(q Pose, distance, angle float64) bool {
	return p.Pos().Dist(q.Pos()) < distance && math.Abs(Wrap(p.Theta-q.Theta)) < angle
}

// Arc returns the pose after driving the given distance along a circular arc
// that turns by the given angle.
func (p Pose) Arc(distance, turn float64) Pose {
	chord := distance
	if math.Abs(turn) > 1e-9 {
		chord *= math.Sin(turn/2) / (turn / 2)
	}
	step := Polar(chord, p.Theta+turn/2)
	return Pose{p.X + step.X, p.Y + step.Y, Wrap(p.Theta + turn)}
}

// Frame is a pose with its sine and cosine worked out, to transform many points.
type Frame struct {
	origin   Vec
	sin, cos float64
}

// Frame returns p as a frame of reference.
func (p Pose) Frame() Frame {
	sin, cos := math.Sincos(p.Theta)
	return Frame{p.Pos(), sin, cos}
}

// Rotate takes a direction from the frame into the outer one.
func (f Frame) Rotate(v Vec) Vec { return Vec{f.cos*v.X - f.sin*v.Y, f.sin*v.X + f.cos*v.Y} }

// Apply takes a point from the frame into the outer one.
func (f Frame) Apply(v Vec) Vec {
	return Vec{f.origin.X + f.cos*v.X - f.sin*v.Y, f.origin.Y + f.sin*v.X + f.cos*v.Y}
}

// Local takes a point from the outer frame into this one: the inverse of Apply.
func (f Frame) Local(v Vec) Vec {
	x, y := v.X-f.origin.X, v.Y-f.origin.Y
	return Vec{f.cos*x + f.sin*y, f.cos*y - f.sin*x}
}

// Wrap returns the angle in [-π, π] that points the same way as the given one.
func Wrap(angle float64) float64 {
	if -math.Pi <= angle && angle <= math.Pi {
		return angle
	}
	return math.Remainder(angle, 2*math.Pi)
}

// Radians converts from degrees.
func Radians(degrees float64) float64 { return degrees * math.Pi / 180 }

// Degrees converts from radians.
func Degrees(radians float64) float64 { return radians * 180 / math.Pi }
