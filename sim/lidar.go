package sim

import (
	"math"

	"gridrover/geom"
	"gridrover/robot"
)

// lidarScan returns a noisy scan of the walls, boxes and movers.
func (w *World) lidarScan() robot.Scan {
	spec := w.spec.Lidar
	// The beams run from edge to edge, unless the last would then be less than one step from the first.
	step := min(spec.FieldOfView/float64(spec.Beams-1), 2*math.Pi/float64(spec.Beams))
	scan := robot.Scan{
		Mount: spec.Mount, First: -spec.FieldOfView / 2, Step: step,
		MaxRange: spec.Range, Ranges: make([]float64, spec.Beams),
	}
	w.measure(scan, w.body.pose.Compose(spec.Mount))
	for i, exact := range scan.Ranges {
		reading := max(exact+w.lidarNoise.Normal(spec.Noise), 0)
		if w.lidarNoise.Float() < spec.Dropout || reading > spec.Range {
			reading = math.Inf(1)
		}
		scan.Ranges[i] = reading
	}
	return scan
}

// Probe returns what another lidar on the robot would see now. It has no effect on the world.
func (w *World) Probe(lidar robot.Lidar) robot.Scan {
	other := *w
	other.spec.Lidar = lidar
	return other.lidarScan()
}

// measure fills in the exact ranges for a lidar at the given pose.
func (w *World) measure(scan robot.Scan, sensor geom.Pose) {
	onMap := w.walls.Origin.Between(sensor)
	step := geom.P(0, 0, scan.Step).Frame()
	direction := geom.Polar(1, onMap.Theta+scan.First)
	for i := range scan.Ranges {
		scan.Ranges[i] = w.walls.cast(onMap.Pos(), direction, scan.MaxRange)
		direction = step.Rotate(direction)
	}
	from := sensor.Pos()
	for _, box := range w.boxes {
		shortenBeams(scan, sensor, box.At, box.Size.Len()/2, func(d geom.Vec) float64 { return castRect(from, d, box.Rect()) })
	}
	for _, mover := range w.movers {
		shortenBeams(scan, sensor, mover.At, mover.Radius, func(d geom.Vec) float64 { return castCircle(from, d, mover.At, mover.Radius) })
	}
}

// shortenBeams shortens the beams that meet a thing. The thing lies within the given
// circle, and cast gives the distance to it in a direction.
func shortenBeams(scan robot.Scan, sensor geom.Pose, centre geom.Vec, radius float64, cast func(direction geom.Vec) float64) {
	offset := centre.Sub(sensor.Pos())
	distance, half := offset.Len(), math.Pi
	if distance-radius > scan.MaxRange {
		return
	}
	if distance > radius {
		half = math.Asin(radius / distance)
	}
	bearing := geom.Wrap(offset.Angle() - sensor.Theta)
	for _, lap := range [...]float64{-2 * math.Pi, 0, 2 * math.Pi} {
		first := int(math.Ceil((bearing + lap - half - scan.First) / scan.Step))
		last := int(math.Floor((bearing + lap + half - scan.First) / scan.Step))
		for i := max(first, 0); i <= min(last, len(scan.Ranges)-1); i++ {
			scan.Ranges[i] = min(scan.Ranges[i], cast(geom.Polar(1, sensor.Theta+scan.Angle(i))))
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
