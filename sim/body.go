package sim

import (
	"math"

	"gridrover/geom"
	"gridrover/internal/rng"
	"gridrover/robot"
)

// pastTicks covers the oldest beam of a scan: two of maxScanTime, and maxScanDelay.
const pastTicks = 8

// body is a differential drive with its encoders and bumper.
type body struct {
	pose, odometry geom.Pose
	// past holds the poses at the ticks before this one, newest first.
	past   [pastTicks]geom.Pose
	motors motors
	bump   bool
	// leftScale and rightScale are what each encoder reports for a metre of travel.
	leftScale, rightScale float64
	noise                 rng.Source
}

func newBody(spec robot.Spec, seed uint64) body {
	b := body{noise: rng.New(seed, rng.Odometry)}
	b.leftScale = 1 + b.noise.Normal(spec.WheelError)
	b.rightScale = 1 + b.noise.Normal(spec.WheelError)
	return b
}

// drive moves the body along an arc for one tick. If it meets something it
// stops there, touching it, and the bumper is set. The motors and the odometry
// go by the wheel base in spec, and the body by the true one.
func (b *body) drive(command robot.Command, spec robot.Spec, trueWheelBase float64, effects Effects, blocks func(geom.Vec, float64) bool) {
	copy(b.past[1:], b.past[:])
	b.past[0] = b.pose
	b.motors.follow(command, spec, effects)
	distance, turn := b.motors.velocity.Speed*robot.Tick, b.motors.velocity.Turn*robot.Tick
	share := b.move(distance, turn*(spec.WheelBase/trueWheelBase), spec.Radius, blocks)
	b.bump = share < 1
	if b.bump {
		distance *= share + effects.WheelSpin*(1-share)
		if effects.WheelSpin == 0 {
			b.motors.stall()
		}
	}

	swing := turn * spec.WheelBase / 2
	left := (distance - swing) * b.leftScale * (1 + b.noise.Normal(spec.Slip))
	right := (distance + swing) * b.rightScale * (1 + b.noise.Normal(spec.Slip))
	b.odometry = b.odometry.Arc((left+right)/2, (right-left)/spec.WheelBase)
}

// move goes along an arc as far as it can, and returns the share of the distance that it covered.
func (b *body) move(distance, turn, radius float64, blocks func(geom.Vec, float64) bool) float64 {
	const checksPerRadius = 16
	steps := int(math.Ceil(math.Abs(distance) / (radius / checksPerRadius)))
	share := freeShare(steps, func(share float64) bool {
		return blocks(b.pose.Arc(share*distance, share*turn).Pos(), radius)
	})
	b.pose = b.pose.Arc(share*distance, share*turn)
	if share < 1 {
		b.pose = b.pose.Arc(0, (1-share)*turn) // A disc can always turn on the spot.
	}
	return share
}

// place sets the body down at rest, as if it had always stood there.
func (b *body) place(pose geom.Pose) {
	b.pose, b.motors = pose, motors{}
	for i := range b.past {
		b.past[i] = pose
	}
}

// poseAt returns the pose some seconds ago, at most pastTicks ticks.
func (b *body) poseAt(age float64) geom.Pose {
	if age == 0 {
		return b.pose
	}
	ticks := min(int(age/robot.Tick), pastTicks-1)
	later := b.pose
	if ticks > 0 {
		later = b.past[ticks-1]
	}
	return later.Lerp(b.past[ticks], age/robot.Tick-float64(ticks))
}

// freeShare returns how much of a motion, from 0 to 1, comes before the first
// obstruction. It looks at every one of the steps, so that no wall is thin
// enough to be jumped, and then closes in by bisection.
func freeShare(steps int, blocked func(share float64) bool) float64 {
	const bisections = 10
	for i := range steps {
		free, tried := float64(i)/float64(steps), float64(i+1)/float64(steps)
		if !blocked(tried) {
			continue
		}
		for range bisections {
			if middle := (free + tried) / 2; blocked(middle) {
				tried = middle
			} else {
				free = middle
			}
		}
		return free
	}
	return 1
}
