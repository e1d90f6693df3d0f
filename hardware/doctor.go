package hardware

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"time"

	"gridrover/geom"
	"gridrover/hardware/device"
	"gridrover/robot"
)

const (
	// listenTime is how long the links are watched, and settleTime how long the robot gets to stop.
	listenTime, settleTime = 2 * time.Second, 1500 * time.Millisecond
	// rollTime is how long a wheel is turned for, in seconds, if the robot's limits allow.
	rollTime = 1.5
	// A link may have spareErrors errors, and errorsPerRate more for each reading a second.
	spareErrors, errorsPerRate = 2, 0.25
	minRate                    = 5 // readings a second
	// minMatchScore is the lowest score at which the lidar's measure of a motion is used.
	minMatchScore = 0.6
	// scaleTolerance is the share by which the encoders and the lidar may disagree.
	scaleTolerance = 0.12
)

// Doctor checks a connected robot, and writes what it finds.
type Doctor struct {
	Robot *Robot
	Out   io.Writer
	// Ask puts a question to the owner, who may not be there to answer.
	Ask func(question string) (yes, answered bool)

	problems int
}

// Examine checks the links and, if the owner agrees, turns each wheel a little. It
// returns a Fault if anything is wrong.
func (d *Doctor) Examine() error {
	r := d.Robot
	o, err := d.follow(robot.Command{}, listenTime)
	if err != nil {
		return Fault{err}
	}
	d.checkLinks()
	d.describeScan(o.Scan)
	switch {
	case r.config.Base.Kind == "":
	case !d.agrees(fmt.Sprintf("Turn each wheel forward by %.0f cm? The robot must be on the floor, with room around it.", 100*d.testDistance())):
		d.note("the wheels were not tested")
	default:
		for _, side := range [...]string{"left", "right"} {
			if err := d.checkWheel(side); err != nil {
				return Fault{err}
			}
		}
	}
	if d.problems > 0 {
		return Fault{fmt.Errorf("%d of the checks failed", d.problems)}
	}
	return nil
}

func (d *Doctor) agrees(question string) bool {
	yes, _ := d.Ask(question)
	return yes
}

func (d *Doctor) say(verdict, format string, args ...any) {
	fmt.Fprintf(d.Out, "%-8s %s\n", verdict, fmt.Sprintf(format, args...))
}

func (d *Doctor) note(format string, args ...any) { d.say("note", format, args...) }

func (d *Doctor) fail(format string, args ...any) {
	d.problems++
	d.say("PROBLEM", format, args...)
}

// follow drives for a time, and returns the last observation.
func (d *Doctor) follow(command robot.Command, length time.Duration) (robot.Observation, error) {
	first, err := d.Robot.Observe()
	o, motion := first, geom.Pose{}
	// A motor whose encoder counts against it runs away, so the test is cut short.
	for i := time.Duration(0); i < length/tick && err == nil && (command == robot.Command{} || motion.Pos().Len() < d.testDistance()); i++ {
		if err = d.Robot.Drive(command); err == nil {
			o, err = d.Robot.Observe()
			motion = first.Odometry.Between(o.Odometry)
		}
	}
	return o, err
}

func (d *Doctor) checkLinks() {
	for _, l := range d.Robot.Status().Links {
		text := fmt.Sprintf("%s: %s; %.0f readings/s, %d errors", l.Role, l.Identity, l.Rate, l.Errors)
		switch {
		case float64(l.Errors) > l.Rate*errorsPerRate+spareErrors:
			d.fail("%s: too many, so check the cable, the ground wire and the power", text)
		case l.Rate < minRate:
			d.fail("%s: too slow to drive by", text)
		default:
			d.say("ok", "%s", text)
		}
	}
}

// describeScan lets the owner check the mounting, by holding a hand near the robot.
func (d *Doctor) describeScan(scan robot.Scan) {
	returns, nearest := 0, geom.V(math.Inf(1), 0)
	for i := range scan.Ranges {
		if scan.Returned(i) {
			returns++
			if scan.Point(i).Len() < nearest.Len() {
				nearest = scan.Point(i)
			}
		}
	}
	switch {
	case returns > 0:
		directions := [...]string{"behind", "to the right", "ahead", "to the left", "behind"}
		d.note("%d of %d beams return; the nearest thing is %.2f m %s (%.0f°). If it is not, set lidar.yaw",
			returns, len(scan.Ranges), nearest.Len(), directions[int(math.Round(nearest.Angle()/(math.Pi/2)))+2], geom.Degrees(nearest.Angle()))
	case d.Robot.lidar != nil:
		d.fail("the lidar sees nothing: uncover it, or bring it nearer to a wall")
	}
}

// testDistance is how far a wheel is turned: enough for about 30°.
func (d *Doctor) testDistance() float64 { return d.Robot.config.Spec.WheelBase / 2 }

// roll turns one wheel forward, and returns the scans before and after, and the motion by odometry.
func (d *Doctor) roll(side string) (before, after robot.Scan, counted geom.Pose, err error) {
	spec := d.Robot.config.Spec
	speed := min(d.testDistance()/rollTime, 2*spec.MaxSpeed, spec.MaxTurn*spec.WheelBase)
	command := robot.Command{Speed: speed / 2, Turn: speed / spec.WheelBase}
	if side == "left" {
		command.Turn = -command.Turn
	}
	start, err := d.follow(robot.Command{}, 0)
	if err == nil {
		_, err = d.follow(command, time.Duration(d.testDistance()/speed*float64(time.Second)).Round(tick))
	}
	end, stopErr := d.follow(robot.Command{}, settleTime)
	return start.Scan, end.Scan, start.Odometry.Between(end.Odometry), cmp.Or(err, stopErr)
}

// checkWheel compares what a wheel was told with what its encoder counted, and with
// what the lidar or else the owner saw.
func (d *Doctor) checkWheel(side string) error {
	// The robot may have stood a long time, waiting for an answer.
	if err := d.Robot.Resume(d.Robot.ctx, time.Second); err != nil {
		return err
	}
	before, after, motion, err := d.roll(side)
	if err != nil {
		return err
	}
	wheelBase, testDistance := d.Robot.config.Spec.WheelBase, d.testDistance()
	ownAndOther := func(motion geom.Pose) (own, other float64) {
		own, other = device.Travel(motion, wheelBase)
		if side == "right" {
			return other, own
		}
		return own, other
	}
	counted, countedOther := ownAndOther(motion)
	if math.Abs(counted) < testDistance/10 {
		if math.Abs(countedOther) > testDistance/10 {
			d.fail("%s wheel: the other wheel's encoder counted instead: swap the encoders' leads", side)
		} else {
			d.fail("%s wheel: its encoder counted next to nothing: check the motor's power, the encoder's leads and base.counts_per_turn", side)
		}
		return nil
	}

	var guesses []geom.Pose
	for turn := -math.Pi / 2; turn <= math.Pi/2; turn += 2 * degree {
		guesses = append(guesses, geom.Pose{}.Arc(turn*wheelBase/2, turn), geom.Pose{}.Arc(-turn*wheelBase/2, turn))
	}
	seen, score := newMatcher(before, after).best(guesses)
	if score < minMatchScore {
		d.judgeByEye(side, counted)
		return nil
	}
	moved, movedOther := ownAndOther(seen)
	if math.Abs(movedOther) > math.Abs(moved) {
		if movedOther > 0 {
			d.fail("%s wheel: the other wheel seems to have turned: change base.sides or, if the lidar is upside down, lidar.spin", side)
		} else {
			d.fail("%s wheel: the other wheel seems to have gone backward: change lidar.yaw by 180, or else base.sides and both motors' signs", side)
		}
		return nil
	}
	// The turn is measured far better than the shift, so the scale is judged by it.
	if scale := math.Abs(seen.Theta / motion.Theta); d.judgeSigns(side, moved > 0, counted > 0) {
		text := fmt.Sprintf("%s wheel: its encoder counted %.1f cm, a turn of %.1f°, and the lidar saw %.1f°",
			side, 100*counted, math.Abs(geom.Degrees(motion.Theta)), math.Abs(geom.Degrees(seen.Theta)))
		if math.Abs(scale-1) > scaleTolerance {
			d.fail("%s: measure robot.wheel_base and base.wheel_diameter, and if they are right set base.counts_per_turn=%.0f",
				text, d.Robot.config.Settings.CountsPerTurn/scale)
		} else {
			d.say("ok", "%s", text)
		}
	}
	return nil
}

// judgeByEye asks the owner what no lidar could show.
func (d *Doctor) judgeByEye(side string, counted float64) {
	if yes, answered := d.Ask(fmt.Sprintf("Was it the %s wheel that turned?", side)); !answered && counted < 0 {
		d.fail("%s wheel: its encoder counted backward: check the signs of its motor and its encoder", side)
	} else if !answered {
		d.note("%s wheel: its encoder counted %.1f cm, but nobody saw what it did", side, 100*counted)
	} else if !yes {
		d.fail("%s wheel: it was not the one that turned: change base.sides", side)
	} else if d.judgeSigns(side, d.agrees("Did it roll forward?"), counted > 0) {
		d.say("ok", "%s wheel: its encoder counted %.1f cm; if it went some other distance, check base.wheel_diameter and base.counts_per_turn", side, 100*counted)
	}
}

// judgeSigns reports whether a wheel that was told to go forward did so, and was counted so.
func (d *Doctor) judgeSigns(side string, wentForward, countedForward bool) bool {
	s := d.Robot.config.Settings
	flip := func(part, left, right string) string {
		if side == "left" && left == device.Reversed || side == "right" && right == device.Reversed {
			return fmt.Sprintf("set base.%s_%s=%s", side, part, device.Normal)
		}
		return fmt.Sprintf("set base.%s_%s=%s", side, part, device.Reversed)
	}
	if !wentForward {
		d.fail("%s wheel: it went backward: %s", side, flip("motor", s.LeftMotor, s.RightMotor))
	}
	if wentForward != countedForward {
		d.fail("%s wheel: its encoder counted the wrong way: %s", side, flip("encoder", s.LeftEncoder, s.RightEncoder))
	}
	if wentForward != countedForward && d.Robot.config.Base.Kind == "arduino" {
		d.note("an Arduino runs away if an encoder counts against its motor, and no setting cures that: swap that encoder's A and B leads")
	}
	return wentForward && countedForward
}
