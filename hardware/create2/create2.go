// Package create2 drives an iRobot Create 2, or a Roomba of the 600 series, over
// its Open Interface. It uses Safe mode, in which the robot also guards itself.
package create2

import (
	"bytes"
	"cmp"
	"context"
	"slices"
	"time"

	"gridrover/geom"
	"gridrover/hardware/device"
	"gridrover/hardware/link"
	"gridrover/robot"
)

// Wheel is as iRobot gives it.
var Wheel = device.Wheel{Diameter: 0.072, CountsPerTurn: 508.8}

// WheelBase is in metres.
const WheelBase = 0.235

// The opcodes.
const (
	opStart       = 128
	opBaud        = 129
	opSafe        = 131
	opDriveDirect = 145
	opStream      = 148
	opPauseStream = 150
	opOff         = 173
)

const (
	baud = 115200
	// topSpeed is in mm/s.
	topSpeed   = 500
	modeTime   = 30 * time.Millisecond
	repeatTime = 100 * time.Millisecond
	// The start-up is tried openTries times, and succeeds if openFrames frames come within openTime.
	openTries, openFrames, openTime = 4, 3, 500 * time.Millisecond
	// passiveTime is how long the robot may refuse Safe mode before that counts as a hazard.
	passiveTime = 4 * time.Second
	// flushStops is the number of stops that outlast the data of the longest command.
	flushStops = 52
	// A robot reports Safe mode as one of these.
	usualSafeMode, highSafeMode = 2, 3
)

// bauds are the rates, by their codes.
var bauds = []int{300, 600, 1200, 2400, 4800, 9600, 14400, 19200, 28800, 38400, 57600, 115200}

var halt = driveDirect([2]int{})

// driveDirect returns the command for left and right speeds in mm/s. On the wire the right comes first.
func driveDirect(speeds [2]int) []byte {
	return []byte{opDriveDirect, byte(speeds[1] >> 8), byte(speeds[1]), byte(speeds[0] >> 8), byte(speeds[0])}
}

type driver struct {
	device.Config
	line    *link.Line
	decoder decoder
	counter device.Counter
	rounder device.Rounder

	command robot.Command
	// sentAt is when the command was last sent, and changedAt when it was first.
	sentAt, changedAt time.Time
	// safeMode is the number that this robot gives Safe mode: some count one too high.
	safeMode int16
	// safeAt is when it was last in that mode, or had good reason not to be.
	safeAt                time.Time
	safeRequests, flushes device.Pacer
}

// New returns a driver.
func New(c device.Config) device.Driver { return &driver{Config: c, counter: device.Counter{Bits: 16}} }

func (d *driver) Open(ctx context.Context) (identity string, err error) {
	d.line, err = d.Dial(link.Mode{Baud: baud})
	if err != nil {
		return "", err
	}
	for try := 0; try < openTries && ctx.Err() == nil; try++ {
		if try == 1 && d.safeMode != 0 { // It has answered before.
			if err := d.restoreBaud(ctx); err != nil {
				return "", err
			}
		}
		d.line.Send(opStart) // Passive mode also stops the wheels.
		d.line.Discard(ctx, modeTime)
		d.line.Send(opPauseStream, 0)
		d.line.Discard(ctx, 2*modeTime)
		d.line.Send(opSafe)
		d.line.Discard(ctx, modeTime)
		d.line.Send(halt...)
		d.line.Send(append([]byte{opStream, byte(len(streamed))}, streamed...)...)
		d.decoder = decoder{link.Framer{Monitor: d.Monitor}, streamed}
		frames := 0
		if d.line.Await(ctx, openTime, func(data []byte) bool {
			frames += len(d.decoder.feed(data))
			return frames >= openFrames
		}) {
			d.command = robot.Command{}
			d.safeMode, d.safeAt = usualSafeMode, time.Now()
			return "iRobot Open Interface", nil
		}
	}
	d.line.Send(opStart) // If it can hear, it must not be left in Safe mode.
	return "", d.GiveUp(d.line, baud, "press Clean to wake the robot, and check base.baud (19200 if the robot was forced to it)")
}

// restoreBaud undoes what one flipped bit can do. That makes Drive Direct into Baud,
// with the high byte of a speed for its code: 0 or 1, for 300 or 600 baud.
func (d *driver) restoreBaud(ctx context.Context) (err error) {
	usual, slow := cmp.Or(d.Baud, baud), d.Config
	code := slices.Index(bauds, usual)
	if code < 0 {
		return nil
	}
	for _, slow.Baud = range []int{bauds[0], bauds[1], usual} {
		if err = device.HangUp(d.line); err != nil {
			return err
		}
		d.line, err = slow.Dial(link.Mode{})
		if err != nil || slow.Baud == usual {
			break
		}
		request := slices.Concat(halt, []byte{opBaud, byte(code)})
		d.line.Send(request...)
		const bitsPerByte = 10
		d.line.Discard(ctx, time.Duration(len(request))*bitsPerByte*time.Second/time.Duration(slow.Baud)+repeatTime)
	}
	return err
}

func (d *driver) Step(command robot.Command) (device.Reading, error) {
	if changed := command != d.command; changed || time.Since(d.sentAt) >= repeatTime {
		d.command, d.sentAt = command, time.Now()
		if changed {
			d.changedAt = d.sentAt
		}
		d.line.Send(driveDirect(d.rounder.Round(d.Speeds(command), Wheel.CountsPerMetre()/1000, topSpeed))...)
	}
	frames := d.decoder.feed(d.line.Receive(30 * time.Millisecond))
	if len(frames) == 0 {
		return device.Reading{}, d.line.Err()
	}
	last, now := &frames[len(frames)-1], time.Now()
	reading := d.counter.Update(d.Config, [2]int64{int64(last[leftEncoder]), int64(last[rightEncoder])}, now)
	reading.Time = now // The bumpers count, even if the encoder totals were rejected.
	for i := range frames {
		reading.Bump = reading.Bump || frames[i][bumpsAndDrops]&0b11 != 0
		reading.Hazard = cmp.Or(reading.Hazard, frames[i].hazard())
	}
	reading.Hazard = d.keepSafe(last[mode], reading.Hazard)

	// After a lost byte the robot may be taking our commands for the data of a long one.
	ignoresStop := command == robot.Command{} && reading.Motion != geom.Pose{} && time.Since(d.changedAt) > 2*repeatTime
	if ignoresStop && d.flushes.Due(3*repeatTime) {
		d.line.Send(bytes.Repeat(halt, flushStops)...)
	}
	return reading, d.line.Err()
}

// keepSafe brings the robot back to Safe mode once there is no hazard. It returns
// the hazard, which may be that the robot will not come back.
func (d *driver) keepSafe(mode int16, hazard string) string {
	d.safeMode = max(d.safeMode, min(mode, highSafeMode))
	if mode >= d.safeMode || hazard != "" {
		d.safeAt = time.Now()
		return hazard
	}
	if d.safeRequests.Due(3 * repeatTime) {
		d.line.Send(opSafe)
		time.Sleep(modeTime)
		d.sentAt = time.Time{}
	}
	if time.Since(d.safeAt) > passiveTime {
		return "the robot stays in Passive mode: take it off its charger"
	}
	return ""
}

// Close leaves the robot off, since in Safe mode it would neither sleep nor charge.
func (d *driver) Close() error {
	d.line.Send(halt...)
	for _, command := range [][]byte{halt, {opPauseStream, 0}, {opStart}, {opOff}} {
		d.line.Send(command...)
		d.line.Discard(context.Background(), modeTime)
	}
	return device.HangUp(d.line)
}
