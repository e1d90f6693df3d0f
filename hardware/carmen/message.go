package carmen

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"gridrover/geom"
	"gridrover/robot"
)

// Entry is one scan of a log.
type Entry struct {
	// Time is the ipc_time, and Stamp the same as it was written.
	Time  float64
	Stamp string
	// Laser is the laser's pose by odometry. The scan is in the laser's own frame.
	Laser geom.Pose
	Scan  robot.Scan
}

// usefulRange is the furthest reading that is used, in metres. Lasers write "no
// return" as some large number that differs by make and setting, from 50 m up.
const usefulRange = 40

// belowMax is the share of a laser's stated range from which a reading means "no return".
const belowMax = 0.995

// noReturnRange is how far a beam with no return counts as free space, in metres. It is short, since in a real building
// most missing returns come from glass.
const noReturnRange = 0.5

// laser is what the PARAM lines have said of the front laser, or zero.
type laser struct{ maxRange, step float64 }

// parse reads one line, and reports whether it holds a scan.
func (r *Reader) parse(line []byte) (entry Entry, isScan bool, err error) {
	kind, rest := cutWord(strings.TrimPrefix(string(line), "\ufeff"))
	f := &fields{kind: kind, rest: rest}
	switch {
	case kind == "PARAM":
		r.laser.read(f)
		return entry, false, nil
	case r.kind != "" && kind != r.kind:
		return entry, false, nil
	case kind == "FLASER":
		entry = r.laser.flaser(f)
	case kind == "ROBOTLASER1":
		entry = robotLaser(f)
	default:
		return entry, false, nil
	}
	entry.Stamp, _ = cutWord(f.rest)
	entry.Stamp, entry.Time = strings.Clone(entry.Stamp), f.number("the time", maxTime)
	if host, _ := cutWord(f.rest); host == "" && !strings.HasSuffix(f.rest, "\n") {
		f.fail("the host", "") // The time itself may have been cut short.
	}
	r.kind = strings.Clone(kind)
	return entry, true, f.err
}

// read takes in a PARAM line. A value that no laser could have is ignored.
func (l *laser) read(f *fields) {
	name, rest := cutWord(f.rest)
	text, _ := cutWord(rest)
	switch value, _ := strconv.ParseFloat(text, 64); {
	case name == "robot_front_laser_max" && value > 1:
		l.maxRange = value
	case name == "laser_front_laser_resolution" && value > 0.01 && value < 10:
		l.step = geom.Radians(value)
	}
}

// flaser reads: n r1..rn x y theta odom_x odom_y odom_theta.
func (l *laser) flaser(f *fields) Entry {
	reach := float64(usefulRange)
	if l.maxRange > 0 {
		reach = min(reach, belowMax*l.maxRange)
	}
	e := Entry{Scan: f.ranges(reach), Laser: f.pose()}
	f.pose()
	// The fan is a half turn, of which lasers with an even count leave out the last beam.
	gaps := float64(len(e.Scan.Ranges) &^ 1)
	e.Scan.Step = math.Pi / gaps
	if l.step > 0 && l.step*gaps < 2*math.Pi {
		e.Scan.Step = l.step
	}
	e.Scan.First = -e.Scan.Step * gaps / 2
	return e
}

// robotLaser reads: type start_angle fov step max_range accuracy remission_mode n
// r1..rn m e1..em laser_x laser_y laser_theta robot_x robot_y robot_theta tv rv
// safety_front safety_side turn_axis.
func robotLaser(f *fields) Entry {
	f.skip(1)
	first := f.number("the start angle", maxAngle)
	f.number("the field of view", maxAngle)
	step := f.number("the step", 1)
	reach := min(belowMax*f.number("the range", maxLength), usefulRange)
	if step <= 0 || reach <= 0 {
		f.fail("a step and a range above 0", fmt.Sprint(step, " and ", reach))
	}
	f.skip(2)
	e := Entry{Scan: f.ranges(reach)}
	e.Scan.First, e.Scan.Step = first, step
	f.skip(f.count("the number of remissions", 0))
	e.Laser = f.pose()
	f.pose()
	f.skip(5)
	return e
}
