package emulate

import (
	"math"
	"time"

	"gridrover/geom"
	"gridrover/hardware/device"
	"gridrover/internal/rng"
	"gridrover/robot"
	"gridrover/sim"
)

// wheelAccel is how fast a wheel follows its motor, in m/s².
const wheelAccel = 3

// body is a differential drive in a simulated world. It moves in far smaller steps
// than the world's own robot, so that a lidar's turn is skewed as a real one is.
//
// Its wheels are numbered as the base knows them, 0 for left and 1 for right, and
// go through the build's signs and swaps on the way to the ground.
type body struct {
	world *sim.World
	spec  robot.Spec
	// effects are those of the world, whose own wheels are not used. trueWheelBase is in metres.
	effects       sim.Effects
	trueWheelBase float64
	build         device.Settings
	noise         rng.Source
	now           time.Duration

	// odometry is what a host that knew the build would compute from the encoders.
	pose, odometry geom.Pose
	// sides gives the true side of each of the base's wheels.
	sides [2]int
	// By true side: the signs, the encoders' errors of scale and of slip, and the speeds.
	motorSigns, encoderSigns, scales, slips, targets, setpoints, speeds [2]float64
	// travel is what each of the base's encoders has counted, in metres.
	travel [2]float64
	// pressing is set while the robot is up against something in front.
	pressing bool
	mishap   Mishap
}

func newBody(c sim.Config, build device.Settings) (*body, error) {
	// The world's lidar measures at once, since the emulated one takes its own time.
	c.Effects.ScanTime, c.Effects.ScanDelay = 0, 0
	world, err := sim.New(c)
	if err != nil {
		return nil, err
	}
	b := &body{
		world: world, spec: c.Spec, build: build, noise: rng.New(c.Seed, rng.Odometry), pose: world.Truth().Robot, sides: [2]int{0, 1},
		effects: c.Effects, trueWheelBase: world.TrueSpec().WheelBase,
		motorSigns:   [2]float64{device.Sign(build.LeftMotor), device.Sign(build.RightMotor)},
		encoderSigns: [2]float64{device.Sign(build.LeftEncoder), device.Sign(build.RightEncoder)},
	}
	b.odometry = b.pose
	if build.Sides == device.Swapped {
		b.sides = [2]int{1, 0}
	}
	b.scales = [2]float64{1 + b.noise.Normal(c.Spec.WheelError), 1 + b.noise.Normal(c.Spec.WheelError)}
	return b, nil
}

// power asks the base's wheels for speeds, in encoder counts a second.
func (b *body) power(left, right float64) {
	for wheel, speed := range [...]float64{left, right} {
		side := b.sides[wheel]
		b.targets[side] = b.motorSigns[side] * speed / b.countsPerMetre()
	}
}

func (b *body) countsPerMetre() float64 {
	return b.build.CountsPerTurn / math.Pi / b.build.WheelDiameter
}

// counts returns the total of one of the base's encoders.
func (b *body) counts(wheel int) float64 { return b.travel[wheel] * b.countsPerMetre() }

// rate returns the counts a second on one of the base's encoders.
func (b *body) rate(wheel int) float64 {
	return b.speeds[b.sides[wheel]] * b.encoderSigns[b.sides[wheel]] * b.countsPerMetre()
}

func (b *body) advance() {
	dt := step.Seconds()
	if b.now%(100*time.Millisecond) == 0 {
		b.slips = [2]float64{b.noise.Normal(b.spec.Slip), b.noise.Normal(b.spec.Slip)}
	}
	b.now += step
	var rolled [2]float64
	for side := range rolled {
		b.setpoints[side] = geom.Clamp(b.targets[side], b.setpoints[side]-wheelAccel*dt, b.setpoints[side]+wheelAccel*dt)
		b.speeds[side] = b.effects.Lag(b.speeds[side], b.setpoints[side], dt)
		rolled[side] = b.speeds[side] * dt
	}
	if rolled == [2]float64{} {
		return
	}
	distance, turn := (rolled[0]+rolled[1])/2, (rolled[1]-rolled[0])/b.trueWheelBase
	if next := b.pose.Arc(distance, turn); b.world.Kidnap(next) == nil {
		b.pose, b.pressing = next, b.pressing && distance == 0
	} else {
		// A disc can always turn on the spot. The wheels slip, and count at least a little on.
		const maxGrip = 0.9
		grip := min(1-b.effects.WheelSpin, maxGrip)
		b.pose, b.pressing = b.pose.Arc(0, turn), distance > 0
		_ = b.world.Kidnap(b.pose) // It is where it was.
		rolled = [2]float64{rolled[0] - grip*distance, rolled[1] - grip*distance}
	}
	for wheel, side := range b.sides {
		rolled[side] *= b.scales[side] * (1 + b.slips[side])
		b.travel[wheel] += rolled[side] * b.encoderSigns[side]
	}
	b.odometry = b.odometry.Arc((rolled[0]+rolled[1])/2, (rolled[1]-rolled[0])/b.spec.WheelBase)
}

// lidarScan returns what a sensor on the robot measures now.
func (b *body) lidarScan(sensor robot.Lidar) []float64 {
	spec := b.spec
	spec.Lidar, spec.Sensor = sensor, robot.LidarSensor
	b.world.SetSpec(spec)
	o, _ := b.world.Observe() // It never fails.
	return o.Scan.Ranges
}

// ray returns the distance along one ray from a pose on the robot, or +Inf if nothing comes back.
// It has the world's effects, but not the lidar's own noise.
func (b *body) ray(from geom.Pose, reach float64) float64 {
	if b.effects.GrazingDropout > 0 {
		// The world finds the angle of incidence from a beam to either side.
		return b.lidarScan(robot.Lidar{Beams: 3, FieldOfView: geom.Radians(2), Range: reach, Mount: from})[1]
	}
	return b.lidarScan(robot.Lidar{Beams: 1, FieldOfView: 1e-9, Range: reach, Mount: from})[0]
}

// measure returns a spinning lidar's reading in millimetres, or 0 for none, at one
// of its own angles: in degrees, and clockwise unless it is upside down.
func (b *body) measure(degrees, nearest float64) float64 {
	lidar := b.spec.Lidar
	from := lidar.Mount.Compose(geom.P(0, 0, -device.Sign(b.build.LidarSpin)*geom.Radians(degrees)))
	reading := b.ray(from, lidar.Range) + b.noise.Normal(lidar.Noise)
	const maxRange = 12 // m
	if reading < nearest || reading > min(lidar.Range, maxRange) || b.noise.Float() < lidar.Dropout {
		return 0
	}
	return 1000 * reading
}
