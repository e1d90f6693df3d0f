// Package device is the contract between a real robot and the drivers of its
// parts, with the arithmetic that they share.
package device

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"gridrover/geom"
	"gridrover/hardware/link"
	"gridrover/robot"
)

// Driver speaks to one base or lidar, from one goroutine. After Close it may be
// opened again, and then carries on with its odometry.
type Driver interface {
	// Open starts the device up, with its wheels at rest, and says what it is. If
	// it fails there is nothing to close.
	Open(ctx context.Context) (identity string, err error)
	// Step passes on a command, which a lidar ignores, and returns what has been
	// sensed since the last call. That may be nothing. It returns within about a
	// tenth of a second on a sound link, and fails only if the link is gone.
	Step(robot.Command) (Reading, error)
	// Close stops the wheels and releases the device. It fails if the stop could
	// not be sent.
	Close() error
}

// Reading is what a device has sensed.
type Reading struct {
	// Time is when Motion ended. It is zero if the wheels were not read, and
	// Bump and Hazard then mean nothing.
	Time time.Time
	// Motion is how the robot has moved since the wheels were last read.
	Motion geom.Pose
	// Bump is set while a bumper is pressed.
	Bump bool
	// Hazard, unless empty, says why the robot must not drive, such as a cliff.
	Hazard string
	// Scan, unless nil, is from the base's own range sensor, as of Time.
	Scan *robot.Scan
	// Samples are a spinning lidar's, oldest first.
	Samples []Sample
}

// Sample is one measurement of a spinning lidar.
type Sample struct {
	Time time.Time
	// Angle is in radians, anticlockwise from the lidar's zero mark.
	Angle float64
	// Range is in metres, or 0 where nothing came back.
	Range float64
}

// Clockwise returns a sample from a lidar's own units.
func Clockwise(degrees, millimetres float64) Sample {
	return Sample{Angle: geom.Wrap(-geom.Radians(degrees)), Range: millimetres / 1000}
}

// Stamp dates samples that were taken a period apart, up to a given time.
func Stamp(samples []Sample, last time.Time, period time.Duration) []Sample {
	for i := range samples {
		samples[i].Time = last.Add(-time.Duration(len(samples)-1-i) * period)
	}
	return samples
}

// Config is what a driver is given.
type Config struct {
	Settings
	Spec robot.Spec
	// Port names a serial port, or a server.
	Port string
	// Baud is the rate to use, or 0 for the device's usual one.
	Baud int
	// Ranging is set if a base's own range sensor is wanted.
	Ranging bool
	Monitor *link.Monitor
	// Opener opens the port. Transport, unless nil, stands in for the network.
	Opener    link.Opener
	Transport http.RoundTripper
}

// Dial opens the port, in the usual mode unless another rate was asked for.
func (c Config) Dial(usual link.Mode) (*link.Line, error) {
	usual.Baud = cmp.Or(c.Baud, usual.Baud)
	port, err := c.Opener(c.Port, usual)
	if err != nil {
		return nil, err
	}
	return link.NewLine(port, c.Monitor), nil
}

// ErrNoAnswer marks a device that did not answer as its kind should.
var ErrNoAnswer = errors.New("no proper answer")

// GiveUp closes a line on which the start-up failed, and returns the error for it.
// The hint says what to check on this kind of device.
func (c Config) GiveUp(line *link.Line, usualBaud int, hint string) error {
	defer line.Close()
	return cmp.Or(line.Err(), fmt.Errorf("%w at %d baud: %s", ErrNoAnswer, cmp.Or(c.Baud, usualBaud), hint))
}

// HangUp closes a line, and returns its first failure.
func HangUp(line *link.Line) error { return cmp.Or(line.Err(), line.Close()) }

// Halt repeats a stop, which reports whether it was acknowledged, until it has been
// twice, since a garbled request may be acknowledged too. It gives up after five
// tries, and reports whether the base answered at all.
func Halt(stop func() bool) (answered bool) {
	const maxTries, wanted = 5, 2
	heard := 0
	for try := 0; try < maxTries && heard < wanted; try++ {
		if stop() {
			heard++
		}
	}
	return heard > 0
}

// HaltAndHangUp is the Close of a driver whose base acknowledges a stop.
func HaltAndHangUp(line *link.Line, stop func() bool) error {
	if !Halt(stop) {
		return cmp.Or(HangUp(line), ErrNoAnswer)
	}
	return HangUp(line)
}
