package device

import (
	"math"

	"gridrover/geom"
	"gridrover/param"
	"gridrover/robot"
)

// The values of the settings that are choices.
const (
	Normal   = "normal"
	Reversed = "reversed"
	Swapped  = "swapped"

	AutoScan     = "auto"
	StandardScan = "standard"
	ExpressScan  = "express"
)

// Settings say how a real robot is built and wired. Params says what each one means.
type Settings struct {
	BaseBaud, LidarBaud          int
	WheelDiameter, CountsPerTurn float64
	LeftMotor, RightMotor        string
	LeftEncoder, RightEncoder    string
	Sides                        string
	SpeedCap, TurnCap            float64
	Patience                     float64
	LidarScan, LidarSpin         string
}

// Wheel is the size of a base's wheels, in metres, and their encoders' counts in one turn.
type Wheel struct{ Diameter, CountsPerTurn float64 }

// CountsPerMetre returns the counts in a metre of travel.
func (w Wheel) CountsPerMetre() float64 { return w.CountsPerTurn / (math.Pi * w.Diameter) }

// Params declares the settings, for a base that usually has the given wheels.
func (s *Settings) Params(w Wheel) param.List {
	sign := func(field *string, name, help string) param.Param {
		return param.Choice(field, name, Normal, []string{Normal, Reversed}, help)
	}
	list := param.List{
		param.Float(&s.SpeedCap, "base.speed_cap", 0.25, "m/s", 0.01, 5, "A real robot never goes faster than this."),
		param.Float(&s.TurnCap, "base.turn_cap", 1, "rad/s", 0.1, 10, "A real robot never turns faster than this."),
		param.Float(&s.Patience, "base.patience", 15, "s", 0, 3600, "How long a run with no window waits for a lost device to come back."),
		param.Int(&s.BaseBaud, "base.baud", 0, "", 0, 4000000, "Baud rate of a real base; 0 is its kind's usual one."),
		param.Float(&s.WheelDiameter, "base.wheel_diameter", w.Diameter, "m", 0.005, 2, "Diameter of a real base's wheels. The default follows its kind."),
		param.Float(&s.CountsPerTurn, "base.counts_per_turn", w.CountsPerTurn, "", 1, 1e6, "Encoder counts in one turn of a wheel. The default follows the kind of base."),
		sign(&s.LeftMotor, "base.left_motor", "Reversed if the left wheel goes backward when told to go forward."),
		sign(&s.RightMotor, "base.right_motor", "Reversed if the right wheel goes backward when told to go forward."),
		sign(&s.LeftEncoder, "base.left_encoder", "Reversed if the left wheel's count falls as it goes forward."),
		sign(&s.RightEncoder, "base.right_encoder", "Reversed if the right wheel's count falls as it goes forward."),
		param.Choice(&s.Sides, "base.sides", Normal, []string{Normal, Swapped}, "Swapped if what the base calls left is the right wheel."),
		param.Int(&s.LidarBaud, "lidar.baud", 0, "", 0, 4000000, "Baud rate of a real lidar; 0 tries its kind's usual ones."),
		param.Choice(&s.LidarScan, "lidar.scan", AutoScan, []string{AutoScan, StandardScan, ExpressScan}, "An RPLIDAR's kind of scan; auto is express where the unit has it."),
		sign(&s.LidarSpin, "lidar.spin", "Reversed for a real lidar that is mounted upside down."),
	}
	for i := range list {
		list[i] = list[i].Fixed()
	}
	return list
}

// CountsPerMetre returns the encoder counts in a metre of a wheel's travel.
func (s Settings) CountsPerMetre() float64 {
	return Wheel{s.WheelDiameter, s.CountsPerTurn}.CountsPerMetre()
}

// Capped returns a robot's figures with its top speeds within the caps.
func (s Settings) Capped(spec robot.Spec) robot.Spec {
	spec.MaxSpeed, spec.MaxTurn = min(spec.MaxSpeed, s.SpeedCap), min(spec.MaxTurn, s.TurnCap)
	return spec
}

// Sign returns -1 for a setting that is Reversed, and otherwise 1.
func Sign(setting string) float64 {
	if setting == Reversed {
		return -1
	}
	return 1
}

// Speeds returns a command as the base knows its wheels: left and right, in counts a second.
func (c Config) Speeds(command robot.Command) [2]float64 {
	swing, scale := command.Turn*c.Spec.WheelBase/2, c.CountsPerMetre()
	left, right := (command.Speed-swing)*scale*Sign(c.LeftMotor), (command.Speed+swing)*scale*Sign(c.RightMotor)
	if c.Sides == Swapped {
		return [2]float64{right, left}
	}
	return [2]float64{left, right}
}

// Motion returns the arc that the robot drove while the base counted so much on
// what it calls its left and right wheels.
func (c Config) Motion(counts [2]float64) geom.Pose {
	if c.Sides == Swapped {
		counts[0], counts[1] = counts[1], counts[0]
	}
	left, right := counts[0]*Sign(c.LeftEncoder)/c.CountsPerMetre(), counts[1]*Sign(c.RightEncoder)/c.CountsPerMetre()
	return geom.Pose{}.Arc((left+right)/2, (right-left)/c.Spec.WheelBase)
}

// Travel returns how far each wheel goes to make a motion along an arc.
func Travel(motion geom.Pose, wheelBase float64) (left, right float64) {
	half := motion.Theta / 2
	distance := motion.Pos().Dot(geom.Polar(1, half))
	if math.Abs(half) > 1e-9 {
		distance *= half / math.Sin(half)
	}
	return distance - half*wheelBase, distance + half*wheelBase
}

// Rounder turns speeds into whole units. It carries over what it rounds off, so
// that a speed of less than one unit still moves the robot. Zero stays zero.
type Rounder struct{ carry [2]float64 }

// Round returns speeds given in some unit as whole numbers, from -limit to limit.
func (r *Rounder) Round(speeds [2]float64, unit, limit float64) (whole [2]int) {
	for i, speed := range speeds {
		if speed == 0 {
			r.carry[i] = 0
			continue
		}
		wanted := geom.Clamp(speed/unit+r.carry[i], -limit, limit)
		whole[i] = int(math.Round(wanted))
		r.carry[i] = wanted - math.Round(wanted)
	}
	return whole
}
