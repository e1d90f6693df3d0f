package sim

import (
	"math"

	"gridrover/geom"
	"gridrover/robot"
)

// beams are those of one scan, placed in the world.
type beams struct {
	robot.Scan
	// sensor is the sensor's pose, half way through the scan.
	sensor geom.Pose
	// rays is nil if every beam left from that pose. Otherwise no ray starts more than drift,
	// in metres, from there, and none is turned by more than swing, in radians.
	rays         []ray
	drift, swing float64
}

// ray is a point and a unit vector.
type ray struct{ from, direction geom.Vec }

func (b *beams) ray(i int) ray {
	if b.rays != nil {
		return b.rays[i]
	}
	return ray{b.sensor.Pos(), geom.Polar(1, b.sensor.Theta+b.Angle(i))}
}

// measure fills in the exact ranges. People are seen as legs of the given size, or with 0 as discs.
func (w *World) measure(b *beams, legSize float64) {
	w.measureWalls(b)
	for _, box := range w.boxes {
		b.shorten(box.At, box.Size.Len()/2, func(_ int, r ray) float64 { return castRect(r.from, r.direction, box.Rect()) })
	}
	for _, pane := range w.hazards.Glass {
		b.shorten(pane.A.Lerp(pane.B, 0.5), pane.A.Dist(pane.B)/2, func(_ int, r ray) float64 { return castGlass(r.from, r.direction, pane) })
	}
	for i := range w.movers {
		b.shortenAtMover(&w.movers[i], legSize)
	}
}

func (w *World) measureWalls(b *beams) {
	if b.rays != nil {
		unrotate := geom.P(0, 0, -w.walls.Origin.Theta).Frame()
		for i, r := range b.rays {
			b.Ranges[i] = w.walls.cast(w.walls.frame.Local(r.from), unrotate.Rotate(r.direction), b.MaxRange)
		}
		return
	}
	onMap := w.walls.Origin.Between(b.sensor)
	step := geom.P(0, 0, b.Step).Frame()
	direction := geom.Polar(1, onMap.Theta+b.First)
	for i := range b.Ranges {
		b.Ranges[i] = w.walls.cast(onMap.Pos(), direction, b.MaxRange)
		direction = step.Rotate(direction)
	}
}

// shortenAtMover shortens the beams that meet a person, who is taken back along
// their velocity to the time of each beam.
func (b *beams) shortenAtMover(m *Mover, legSize float64) {
	travel := m.velocity.Len() * b.BeamAge(0)
	b.shorten(m.At, m.Radius+travel, func(i int, r ray) float64 {
		age := b.BeamAge(i)
		centre := m.At.Sub(m.velocity.Scale(age))
		if legSize == 0 {
			return castCircle(r.from, r.direction, centre, m.Radius)
		}
		distance := math.Inf(1)
		for _, leg := range m.legs(legSize, age) {
			distance = min(distance, castCircle(r.from, r.direction, centre.Add(leg), legSize*m.Radius))
		}
		return distance
	})
}

// shorten shortens the beams that meet a thing. The thing lies within the given
// circle, and cast gives the distance to it along a beam.
func (b *beams) shorten(centre geom.Vec, radius float64, cast func(i int, r ray) float64) {
	radius += b.drift
	offset := centre.Sub(b.sensor.Pos())
	distance, half := offset.Len(), math.Pi
	if distance-radius > b.MaxRange {
		return
	}
	if distance > radius {
		half = math.Asin(radius/distance) + b.swing
	}
	bearing := geom.Wrap(offset.Angle() - b.sensor.Theta)
	for _, lap := range [...]float64{-2 * math.Pi, 0, 2 * math.Pi} {
		first := int(math.Ceil((bearing + lap - half - b.First) / b.Step))
		last := int(math.Floor((bearing + lap + half - b.First) / b.Step))
		for i := max(first, 0); i <= min(last, len(b.Ranges)-1); i++ {
			b.Ranges[i] = min(b.Ranges[i], cast(i, b.ray(i)))
		}
	}
}

// castCircle returns the distance along a ray to a circle, or +Inf. A lidar that
// a mover is walking through is blinded: it sees the circle from the inside.
func castCircle(from, direction, centre geom.Vec, radius float64) float64 {
	offset := centre.Sub(from)
	along, across := offset.Dot(direction), offset.Cross(direction)
	if squared := radius*radius - across*across; squared >= 0 {
		half := math.Sqrt(squared)
		if along-half >= 0 {
			return along - half
		}
		if along+half >= 0 {
			return along + half
		}
	}
	return math.Inf(1)
}

// castRect returns the distance along a ray to a rectangle, or +Inf, by the
// slab method.
func castRect(from, direction geom.Vec, r geom.Rect) float64 {
	x0, x1 := (r.Min.X-from.X)/direction.X, (r.Max.X-from.X)/direction.X
	y0, y1 := (r.Min.Y-from.Y)/direction.Y, (r.Max.Y-from.Y)/direction.Y
	if enter, leave := max(min(x0, x1), min(y0, y1), 0), min(max(x0, x1), max(y0, y1)); enter <= leave {
		return enter
	}
	return math.Inf(1)
}
