// Package mbot drives a University of Michigan MBot Classic, whose Pico control
// board runs the LCM-era firmware. It sends body velocities and reads the board's
// own odometry, since only those topics respect the robot's calibration.
package mbot

import (
	"context"
	"time"

	"gridrover/hardware/device"
	"gridrover/hardware/link"
	"gridrover/robot"
)

// Wheel is the one that the firmware assumes.
var Wheel = device.Wheel{Diameter: 0.0837, CountsPerTurn: 3744}

// WheelBase is the one that the firmware assumes, in metres.
const WheelBase = 0.15572

const (
	baud = 115200
	// The board cuts its motors a second after the last time sync.
	syncTime   = 200 * time.Millisecond
	repeatTime = 100 * time.Millisecond
	bootTime   = 7 * time.Second
	brakeTime  = 500 * time.Millisecond
)

type driver struct {
	device.Config
	line           *link.Line
	decoder        decoder
	tracker        device.PoseTracker
	command        robot.Command
	syncs, repeats device.Pacer
}

// New returns a driver.
func New(c device.Config) device.Driver { return &driver{Config: c} }

func (d *driver) Open(ctx context.Context) (identity string, err error) {
	d.line, err = d.Dial(link.Mode{Baud: baud})
	if err != nil {
		return "", err
	}
	d.line.SetDTR(true)
	d.line.Discard(ctx, 0)
	d.decoder = decoder{link.Framer{Monitor: d.Monitor}}
	d.syncs, d.repeats = device.Pacer{}, device.Pacer{}
	// A sync would restart the wheels at their old speed, so a stop goes first: twice,
	// since a frame that was cut short swallows the next.
	d.line.Send(encode(velocityTopic, time.Now().UnixMicro(), 0, 0, 0)...)
	d.send(robot.Command{})
	if !d.line.Await(ctx, bootTime, func(data []byte) bool {
		d.send(robot.Command{})
		return len(d.decoder.feed(data)) > 0
	}) {
		return "", d.GiveUp(d.line, baud, "use the second of the board's two ports (/dev/mbot_lcm), and calibrate the board if that was never done")
	}
	return "MBot control board", nil
}

// send passes on a command if it is new or due again, and then a time sync if that is due.
func (d *driver) send(command robot.Command) {
	now := time.Now().UnixMicro()
	if d.repeats.Due(repeatTime) || command != d.command {
		speeds := d.Speeds(command)
		left, right := speeds[0]/Wheel.CountsPerMetre(), speeds[1]/Wheel.CountsPerMetre()
		d.line.Send(encode(velocityTopic, now, (left+right)/2, 0, (right-left)/WheelBase)...)
		d.command = command
	}
	if d.syncs.Due(syncTime) {
		d.line.Send(encode(timeSyncTopic, now)...)
	}
}

func (d *driver) Step(command robot.Command) (device.Reading, error) {
	d.send(command)
	poses := d.decoder.feed(d.line.Receive(20 * time.Millisecond))
	if len(poses) == 0 {
		return device.Reading{}, d.line.Err()
	}
	now := time.Now()
	left, right := device.Travel(d.tracker.Update(d.Config, poses[len(poses)-1], now), WheelBase)
	return device.Reading{Time: now, Motion: d.Motion([2]float64{left * Wheel.CountsPerMetre(), right * Wheel.CountsPerMetre()})}, d.line.Err()
}

// Close keeps the board awake while the robot slows.
func (d *driver) Close() error {
	d.send(robot.Command{})
	d.line.Await(context.Background(), brakeTime, func([]byte) bool {
		d.send(robot.Command{})
		return false
	})
	return device.HangUp(d.line)
}
