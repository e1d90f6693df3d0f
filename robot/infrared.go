package robot

import (
	"math"

	"gridrover/geom"
	"gridrover/param"
)

// The values of Spec.Sensor.
const (
	LidarSensor    = "lidar"
	InfraredSensor = "infrared"
)

const (
	// InfraredRange is the furthest, in metres, that an infrared sensor sees.
	InfraredRange = 0.07
	// infraredTrustedRange is the distance, in metres, up to which its readings are used for mapping.
	infraredTrustedRange = 0.045
	// InfraredCone is the width of its beam, in radians.
	InfraredCone = math.Pi / 6
)

// Pearson and Zubovskij's fit to a Khepera II's readings of a white wall.
const levelPeak, levelKnee, levelPower = 1449.80268, 0.01248597, 2.495803

// InfraredRing holds the poses of a Khepera II's sensors on the robot, as Pearson
// and Zubovskij measured them. They are in the robot's own order: clockwise from
// the left side. It must not be changed.
var InfraredRing = [8]geom.Pose{
	{X: 0.015, Y: 0.025, Theta: math.Pi / 2},
	{X: 0.020, Y: 0.020, Theta: math.Pi / 4},
	{X: 0.027, Y: 0.008},
	{X: 0.027, Y: -0.008},
	{X: 0.020, Y: -0.020, Theta: -math.Pi / 4},
	{X: 0.015, Y: -0.025, Theta: -math.Pi / 2},
	{X: -0.026, Y: -0.010, Theta: -math.Pi},
	{X: -0.026, Y: 0.010, Theta: math.Pi},
}

// ringOrder gives the sensor behind each beam of a scan, whose bearings must rise.
var ringOrder = [len(InfraredRing)]int{6, 5, 4, 3, 2, 1, 0, 7}

var ringOrigins, ringBearings = func() (origins []geom.Vec, bearings []float64) {
	for _, sensor := range ringOrder {
		origins = append(origins, InfraredRing[sensor].Pos())
		bearings = append(bearings, InfraredRing[sensor].Theta)
	}
	return origins, bearings
}()

// Infrared describes the errors of a ring of infrared sensors, as standard
// deviations. Readings are in counts, from 0 to 1020.
type Infrared struct {
	// Noise is that of one reading.
	Noise float64
	// Gain is that of each sensor's strength, as a share, and Offset that of the
	// error in its baseline. Both are drawn once a run.
	Gain, Offset float64
}

// kheperaInfrared is based on the calibration logs of pykhepera, made on a real robot.
var kheperaInfrared = Infrared{Noise: 6, Gain: 0.1, Offset: 4}

// InfraredLevel returns how many counts above its baseline a sensor reads when it
// faces a white wall at a distance.
func InfraredLevel(distance float64) float64 {
	return levelPeak / (1 + math.Pow(distance/levelKnee, levelPower))
}

// InfraredScan returns the scan for the counts by which the sensors of InfraredRing
// read above their baselines. A level too low for InfraredRange is no return.
func InfraredScan(levels [len(InfraredRing)]float64) Scan {
	scan := Scan{
		First: ringBearings[0], Step: 2 * math.Pi / float64(len(levels)), Bearings: ringBearings, Origins: ringOrigins,
		MaxRange: InfraredRange, Vouched: infraredTrustedRange, Ranges: make([]float64, len(levels)),
	}
	for i, sensor := range ringOrder {
		scan.Ranges[i] = math.Inf(1)
		if level := levels[sensor]; level > InfraredLevel(InfraredRange) {
			scan.Ranges[i] = levelKnee * math.Pow(max(levelPeak/level-1, 0), 1/levelPower)
		}
	}
	return scan
}

func (s *Spec) sensorParams(def Spec) param.List {
	return param.List{
		param.Choice(&s.Sensor, "robot.sensor", def.Sensor, []string{LidarSensor, InfraredSensor}, "What the robot sees with: a lidar, or a Khepera's ring of eight infrared sensors.").Fixed(),
		param.Float(&s.Infrared.Noise, "infrared.noise", def.Infrared.Noise, "", 0, 100, "Standard deviation of an infrared reading, in counts out of 1020."),
		param.Float(&s.Infrared.Gain, "infrared.gain_error", def.Infrared.Gain, "", 0, 0.3, "Standard deviation of each infrared sensor's strength, as a share, drawn once a run.").Fixed(),
		param.Float(&s.Infrared.Offset, "infrared.offset", def.Infrared.Offset, "", 0, 50, "Standard deviation of the error in each infrared sensor's baseline, in counts, drawn once a run.").Fixed(),
	}
}

// withInfrared returns the spec with infrared sensors in use. Its lidar is kept
// for when robot.sensor asks for one.
func withInfrared(s Spec) Spec {
	s.Sensor = InfraredSensor
	return s
}
