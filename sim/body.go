package sim

import (
	"math"

	"gridrover/geom"
	"gridrover/internal/rng"
	"gridrover/robot"
)

// body is a differential drive with its encoders and bumper.
type body struct {
	pose, odometry geom.Pose
	velocity       robot.Command
	bump           bool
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
// stops there, touching it, and the bumper is set.
func (b *body) drive(command robot.Command, spec robot.Spec, blocks func(geom.Vec, float64) bool) {
	b.velocity = spec.Limit(b.velocity, command)
	distance, turn := b.velocity.Speed*robot.Tick, b.velocity.Turn*robot.Tick
	const checksPerRadius = 16
	steps := int(math.Ceil(math.Abs(distance) / (spec.Radius / checksPerRadius)))
	share := freeShare(steps, func(share float64) bool {
		return blocks(b.pose.Arc(share*distance, share*turn).Pos(), spec.Radius)
	})
	b.bump = share < 1
	if b.bump {
		// A disc can always turn on the spot.
		distance, b.velocity.Speed = share*distance, 0
		b.pose = b.pose.Arc(distance, share*turn).Arc(0, (1-share)*turn)
	} else {
		b.pose = b.pose.Arc(distance, turn)
	}

	swing := turn * spec.WheelBase / 2
	left := (distance - swing) * b.leftScale * (1 + b.noise.Normal(spec.Slip))
	right := (distance + swing) * b.rightScale * (1 + b.noise.Normal(spec.Slip))
	b.odometry = b.odometry.Arc((left+right)/2, (right-left)/spec.WheelBase)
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
