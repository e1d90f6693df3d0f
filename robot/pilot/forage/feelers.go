package forage

import (
	"math"
	"slices"

	"gridrover/geom"
	"gridrover/planning/control"
	"gridrover/robot"
)

// WallGap is the gap, in radii, at which the robot follows a wall. A Khepera's side
// sensor is then 3 cm from it, where its readings are at their best.
const WallGap = 0.57

// Feelers remember what the robot has sensed nearby over the last few seconds,
// which fills the gaps between a few beams. They go by odometry alone, so they keep
// the robot off the walls however wrong its pose is. A copy is independent.
type Feelers struct {
	// touches are in the robot's frame. The slice is replaced, never changed in place.
	touches []touch
	// ranges are those of the latest two scans, the older first, and motion was between them.
	ranges [2][]float64
	motion geom.Pose
}

type touch struct {
	at  geom.Vec
	age float64
}

// Update takes in a tick's motion by odometry, and the observation made after it.
// Fences are points of the robot's frame that count as walls for this tick.
func (f *Feelers) Update(motion geom.Pose, o robot.Observation, fences []geom.Vec, spec robot.Spec) {
	// Beyond trusted, noise alone can make a reading.
	memory, trusted := 4.0, 0.8*o.Scan.MaxRange
	if spec.Sensor != robot.InfraredSensor {
		memory = 0
	}
	var touches []touch
	for i, length := range o.Scan.Ranges {
		if length <= trusted && o.Scan.Point(i).Len() < 3*spec.Radius {
			touches = append(touches, touch{at: o.Scan.Point(i)})
		}
	}
	if spec.Sensor == robot.InfraredSensor {
		touches = append(touches, f.suspected(f.motion.Compose(motion), o.Scan, trusted, spec.Radius)...)
	}
	if o.Bump {
		touches = append(touches, touch{at: geom.V(spec.Radius, 0)})
	}
	fresh, frame := touches, motion.Frame()
	for _, old := range f.touches {
		old = touch{frame.Local(old.at), old.age + robot.Tick}
		if old.age < memory && old.at.Len() < 3*spec.Radius && !slices.ContainsFunc(fresh, func(t touch) bool { return t.at.Dist(old.at) < spec.Radius/10 }) {
			touches = append(touches, old)
		}
	}
	for _, at := range fences {
		if at.Len() < 3*spec.Radius {
			touches = append(touches, touch{at, memory})
		}
	}
	f.touches, f.ranges, f.motion = touches, [2][]float64{f.ranges[1], o.Scan.Ranges}, motion
}

// suspected returns where a corner may be hiding between the front and the diagonal
// beams. A diagonal beam that shortens about as fast as the robot drives is on a face
// across its way, which may reach further in than the beam shows. The motion is that
// of two ticks, since over one the noise alone can do as much.
func (f *Feelers) suspected(motion geom.Pose, scan robot.Scan, trusted, radius float64) (corners []touch) {
	if len(f.ranges[0]) != len(scan.Ranges) || motion.X < radius/4 || 2*math.Abs(motion.Theta)*radius > motion.X {
		return nil
	}
	for i, length := range scan.Ranges {
		diagonal := math.Abs(math.Abs(scan.Beam(i).Theta)-math.Pi/4) < math.Pi/8
		if diagonal && length <= trusted && f.ranges[0][i]-length > 0.8*motion.X {
			at := scan.Point(i)
			corners = append(corners, touch{at: geom.V(at.X, math.Copysign(0.6*radius, at.Y))})
		}
	}
	return corners
}

// nearest returns the nearest touch that passes a test.
func (f *Feelers) nearest(test func(geom.Vec) bool) (at geom.Vec, ok bool) {
	for _, t := range f.touches {
		if test(t.at) && (!ok || t.at.Len() < at.Len()) {
			at, ok = t.at, true
		}
	}
	return at, ok
}

// open reports whether the robot can go a distance on a bearing with its centre
// keeping a berth from every touch. From those nearer already, it must draw away.
func (f *Feelers) open(bearing, distance, berth float64) bool {
	direction := geom.Polar(1, bearing)
	way := geom.Segment{B: direction.Scale(distance)}
	return !slices.ContainsFunc(f.touches, func(t touch) bool {
		if length := t.at.Len(); length < berth {
			return direction.Dot(t.at) > -1.5*length*(berth-length)/berth
		}
		return way.Nearest(t.at).Dist(t.at) < berth
	})
}

// sweep returns how far it is from a bearing, anticlockwise (1) or clockwise (-1), to
// the first that is open, or +Inf if none is.
func (f *Feelers) sweep(from, way, distance, berth float64) float64 {
	const step = math.Pi / 90
	for turned := 0.0; turned < 2*math.Pi; turned += step {
		if f.open(from+way*turned, distance, berth) {
			return turned
		}
	}
	return math.Inf(1)
}

// Towards returns the command that heads for a point of the robot's frame, or as
// nearly so as the touches allow.
func (f *Feelers) Towards(target geom.Vec, spec robot.Spec) robot.Command {
	want, distance := target.Angle(), min(target.Len(), spec.Radius)
	for _, berth := range [...]float64{1.35 * spec.Radius, 1.15 * spec.Radius} {
		left, right := f.sweep(want, 1, distance, berth), f.sweep(want, -1, distance, berth)
		// The side that it is turned to already is favoured, so that it does not dither.
		switch {
		case math.IsInf(left, 1):
		case left+math.Abs(geom.Wrap(want+left))/2 < right+math.Abs(geom.Wrap(want-right))/2:
			return f.head(want+left, target.Len(), spec)
		default:
			return f.head(want-right, target.Len(), spec)
		}
	}
	return control.Face(spec, math.Pi)
}

// along returns the command that follows a wall on the left (1) or the right (-1),
// if one is felt there.
func (f *Feelers) along(side float64, spec robot.Spec) (command robot.Command, felt bool) {
	wall, felt := f.nearest(func(at geom.Vec) bool { return side*at.Y > -max(at.X, 0)/2 })
	if !felt {
		return command, false
	}
	for _, berth := range [...]float64{(1 + WallGap) * spec.Radius, 1.2 * spec.Radius} {
		if turned := f.sweep(wall.Angle(), -side, spec.Radius, berth); !math.IsInf(turned, 1) {
			return f.head(wall.Angle()-side*turned, math.Inf(1), spec), true
		}
	}
	return control.Face(spec, -side*math.Pi), true
}

// head turns to a bearing, and drives on as fast as is safe once it is nearly ahead.
func (f *Feelers) head(bearing, distance float64, spec robot.Spec) robot.Command {
	const widest, turnTime = 0.7, 0.4 // rad, s
	bearing = geom.Wrap(bearing)
	// It must be able to stop well within its own radius, which is about as far as it can feel.
	speed := min(spec.MaxSpeed, math.Sqrt(0.75*spec.MaxAccel*spec.Radius), math.Sqrt(spec.MaxAccel*distance))
	if ahead, ok := f.nearest(func(at geom.Vec) bool { return at.X > math.Abs(at.Y)/2 }); ok {
		speed *= geom.Clamp((ahead.Len()/spec.Radius-1)/0.8, 0.15, 1)
	}
	if !f.open(0, spec.Radius/8, 1.1*spec.Radius) {
		speed = 0
	}
	turn := control.Face(spec, bearing).Turn
	return robot.Command{
		Speed: speed * geom.Clamp(1.15*(1-math.Abs(bearing)/widest), 0, 1),
		Turn:  math.Copysign(min(math.Abs(turn), math.Abs(bearing)/turnTime), bearing),
	}
}
