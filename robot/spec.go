package robot

import (
	"math"

	"gridrover/geom"
	"gridrover/param"
	"gridrover/registry"
)

// Spec describes a disc-shaped robot with two driven wheels, and a lidar or a ring of
// infrared sensors.
type Spec struct {
	// Model is the name of the model that the figures started from.
	Model string
	// Radius and WheelBase are in metres.
	Radius, WheelBase float64
	// MaxSpeed is in m/s, MaxTurn in rad/s and MaxAccel in m/s².
	MaxSpeed, MaxTurn, MaxAccel float64
	// Latency is the declared delay, in seconds, from a command to the wheels' response.
	Latency float64
	// WheelError is the standard deviation of each wheel's size, as a share of
	// it, drawn once a run. Slip is that of its travel, drawn every tick.
	WheelError, Slip float64
	Lidar            Lidar
	Infrared         Infrared
	// Sensor says which of those two the robot sees with: LidarSensor or InfraredSensor.
	Sensor string
}

// Lidar describes a planar range scanner as its data sheet does.
type Lidar struct {
	Beams int
	// FieldOfView is in radians, centred on the lidar's heading.
	FieldOfView float64
	// Range is in metres, as is Noise, the standard deviation of a reading.
	Range, Noise float64
	// Dropout is the share of beams that are lost.
	Dropout float64
	// Mount is the lidar's pose on the robot.
	Mount geom.Pose
}

// DefaultModel names the robot that is used unless another is asked for.
const DefaultModel = "courier"

var models = registry.Of[Spec]{
	{Name: DefaultModel, Value: body(0.17, 0.3, 0.5, 1.5, 1, fullCircleLidar(8, 0.01))},
	{Name: "mbot", Value: body(0.1, 0.156, 0.4, 2, 1, fullCircleLidar(8, 0.01))},
	{Name: "khepera", Value: withInfrared(body(0.035, 0.053, 0.1, 1.5, 0.3, fullCircleLidar(1.5, 0.002)))},
	{Name: "turtlebot", Value: body(0.105, 0.16, 0.22, 2.84, 1, fullCircleLidar(3.5, 0.01))},
	{Name: "create2", Value: body(0.174, 0.235, 0.5, 1.5, 1, fullCircleLidar(8, 0.01))},
	{Name: "factory", Value: body(0.45, 0.6, 2, 1.5, 1.5,
		Lidar{Beams: 271, FieldOfView: geom.Radians(270), Range: 40, Noise: 0.01, Dropout: 0.01, Mount: geom.P(0.15, 0, 0)})},
}

func body(radius, wheelBase, speed, turn, accel float64, lidar Lidar) Spec {
	return Spec{
		Radius: radius, WheelBase: wheelBase, MaxSpeed: speed, MaxTurn: turn, MaxAccel: accel,
		WheelError: 0.005, Slip: 0.02, Lidar: lidar, Infrared: kheperaInfrared, Sensor: LidarSensor,
	}
}

func fullCircleLidar(reach, noise float64) Lidar {
	return Lidar{Beams: 360, FieldOfView: 2 * math.Pi, Range: reach, Noise: noise, Dropout: 0.01}
}

// Models returns the names of the robot models, the default first.
func Models() []string { return models.Names() }

// Model returns the figures of the named model.
func Model(name string) (Spec, error) {
	spec, err := models.Find("robot model", name)
	spec.Model = name
	return spec, err
}

// Params declares every figure of s. The defaults are those of its model.
func (s *Spec) Params() param.List {
	def, err := Model(s.Model)
	if err != nil {
		def = *s
	}
	return append(param.List{
		param.Float(&s.Radius, "robot.radius", def.Radius, "m", 0.01, 2, "Radius of the robot's disc.").Fixed(),
		param.Float(&s.WheelBase, "robot.wheel_base", def.WheelBase, "m", 0.01, 4, "Distance between the wheels.").Fixed(),
		param.Float(&s.MaxSpeed, "robot.max_speed", def.MaxSpeed, "m/s", 0.01, 5, "Top speed."),
		param.Float(&s.MaxTurn, "robot.max_turn", def.MaxTurn, "rad/s", 0.1, 10, "Top rate of turn."),
		param.Float(&s.MaxAccel, "robot.max_accel", def.MaxAccel, "m/s²", 0.05, 20, "Limit on speeding up and on braking."),
		param.Float(&s.Latency, "robot.latency", def.Latency, "s", 0, 2, "Declared delay from a command to the wheels' response. Unless it is set, a simulated robot declares sim.command_delay plus sim.motor_lag."),
		param.Float(&s.WheelError, "odometry.wheel_error", def.WheelError, "", 0, 0.1, "Standard deviation of each wheel's size, as a share, drawn once a run.").Fixed(),
		param.Float(&s.Slip, "odometry.slip", def.Slip, "", 0, 0.5, "Standard deviation of each wheel's travel, as a share, drawn every tick."),
		param.Int(&s.Lidar.Beams, "lidar.beams", def.Lidar.Beams, "", 8, 3600, "Beams in a scan."),
		param.Angle(&s.Lidar.FieldOfView, "lidar.fov", geom.Degrees(def.Lidar.FieldOfView), 30, 360, "Field of view."),
		param.Float(&s.Lidar.Range, "lidar.range", def.Lidar.Range, "m", 0.05, 100, "Furthest that the lidar sees."),
		param.Float(&s.Lidar.Noise, "lidar.noise", def.Lidar.Noise, "m", 0, 0.2, "Standard deviation of a reading."),
		param.Float(&s.Lidar.Dropout, "lidar.dropout", def.Lidar.Dropout, "", 0, 0.5, "Share of beams that are lost."),
		param.Float(&s.Lidar.Mount.X, "lidar.x", def.Lidar.Mount.X, "m", -2, 2, "How far forward of the centre the lidar sits.").Fixed(),
		param.Float(&s.Lidar.Mount.Y, "lidar.y", def.Lidar.Mount.Y, "m", -2, 2, "How far left of the centre the lidar sits.").Fixed(),
		param.Angle(&s.Lidar.Mount.Theta, "lidar.yaw", geom.Degrees(def.Lidar.Mount.Theta), -180, 180, "How far left of straight ahead the lidar faces.").Fixed(),
	}, s.sensorParams(def)...)
}

// FoodReach returns how near the robot's centre must come to a source of food to be over it.
func (s Spec) FoodReach() float64 { return 1.5 * s.Radius }

// MaxTurnAccel returns the limit on the change in the rate of turn, in rad/s²:
// that of both wheels at MaxAccel, in opposite directions.
func (s Spec) MaxTurnAccel() float64 { return 2 * s.MaxAccel / s.WheelBase }

// Limit returns the motion nearest to want that the robot can reach in one Tick
// from its present one. A value that is not a number counts as 0.
func (s Spec) Limit(present, want Command) Command {
	limit := func(from, to, top, accel float64) float64 {
		if math.IsNaN(to) {
			to = 0
		}
		return geom.Clamp(geom.Clamp(to, -top, top), from-accel*Tick, from+accel*Tick)
	}
	return Command{
		Speed: limit(present.Speed, want.Speed, s.MaxSpeed, s.MaxAccel),
		Turn:  limit(present.Turn, want.Turn, s.MaxTurn, s.MaxTurnAccel()),
	}
}
