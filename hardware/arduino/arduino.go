// Package arduino drives a home-built base that runs the ros_arduino_bridge
// firmware, as used by diffdrive_arduino. Requests and replies are lines of text.
package arduino

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"gridrover/hardware/device"
	"gridrover/hardware/link"
	"gridrover/robot"
)

// Wheel is a common hobby wheel and encoder. The firmware knows no geometry, so an
// owner must give the true figures.
var Wheel = device.Wheel{Diameter: 0.065, CountsPerTurn: 1920}

const (
	baud = 57600
	// framesPerSecond is the rate of the speed loop. Speeds are in counts a frame.
	framesPerSecond = 30
	// bootTime is how long a board ignores requests after the port is opened, which resets it.
	bootTime  = 2 * time.Second
	replyTime = 150 * time.Millisecond
	roundTime = 50 * time.Millisecond
	invalid   = "Invalid Command"
	// A reply below minBaud is not the board's baud rate.
	minBaud                  = 300
	helloTries, encoderTries = 6, 3
)

type driver struct {
	device.Config
	line    *link.Line
	opened  bool
	counter device.Counter
	rounder device.Rounder
	rounds  device.Pacer
}

// New returns a driver.
func New(c device.Config) device.Driver { return &driver{Config: c, counter: device.Counter{Bits: 32}} }

func (d *driver) Open(ctx context.Context) (identity string, err error) {
	d.line, err = d.Dial(link.Mode{Baud: baud})
	if err != nil {
		return "", err
	}
	if d.opened { // A board that is not reset by the port may still be driving.
		d.line.Send([]byte("\rm 0 0\r")...)
	}
	d.line.Discard(ctx, bootTime)
	d.line.Ask("\r", replyTime, func(string) bool { return true }) // Ends any half request.
	answered := false
	for try := 0; try < helloTries && !answered && ctx.Err() == nil; try++ {
		answered = d.line.Ask("b\r", 3*replyTime, func(reply string) bool {
			rate, err := strconv.Atoi(reply)
			return err == nil && rate >= minBaud
		})
	}
	if !answered {
		return "", d.GiveUp(d.line, baud, "check that the board runs ros_arduino_bridge, and that base.baud is its BAUDRATE")
	}
	device.Halt(d.stop)
	if !d.opened && d.order("r\r") {
		d.counter.Zeroed()
	}
	for range encoderTries {
		if d.line.Ask("e\r", replyTime, func(reply string) bool { return reply != invalid }) {
			d.opened = true
			return "ros_arduino_bridge", nil
		}
	}
	return "", cmp.Or(device.HangUp(d.line), errors.New("the firmware does not report its encoders: build it with USE_BASE defined"))
}

// order sends a request, and reports whether it was acknowledged.
func (d *driver) order(request string) (ok bool) {
	d.line.Ask(request, replyTime, func(reply string) bool {
		_, stale := parseTotals(reply)
		ok = reply == "OK"
		return !stale
	})
	if !ok {
		d.Monitor.Reject()
	}
	return ok
}

func (d *driver) Step(command robot.Command) (device.Reading, error) {
	d.rounds.Wait(roundTime)
	speeds := d.rounder.Round(d.Speeds(command), framesPerSecond, math.MaxInt16)
	d.order(fmt.Sprintf("m %d %d\r", speeds[0], speeds[1]))

	var totals [2]int64
	asked, ok, last := time.Now(), false, ""
	d.line.Ask("e\r", replyTime, func(reply string) bool {
		totals, ok = parseTotals(reply)
		last = reply
		return reply != "OK"
	})
	if last == "OK" {
		// One flipped bit makes "e" into "u", which wipes the gains. Only a reset brings the owner's back.
		return device.Reading{}, errors.New("the board misheard a request, and is being reset: check the cable")
	}
	if !ok {
		d.Monitor.Reject()
		return device.Reading{}, d.line.Err()
	}
	return d.counter.Update(d.Config, totals, asked), d.line.Err()
}

// parseTotals reads the reply to "e". It insists on two whole numbers.
func parseTotals(reply string) (totals [2]int64, ok bool) {
	fields := strings.Fields(reply)
	if len(fields) != 2 {
		return totals, false
	}
	for i, field := range fields {
		var err error
		totals[i], err = strconv.ParseInt(field, 10, 32)
		if err != nil {
			return [2]int64{}, false
		}
	}
	return totals, true
}

func (d *driver) stop() bool { return d.order("m 0 0\r") }

func (d *driver) Close() error { return device.HaltAndHangUp(d.line, d.stop) }
