// Package khepera drives a K-Team Khepera II, and reads its ring of infrared
// sensors. Requests and replies are lines of text.
package khepera

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"gridrover/hardware/device"
	"gridrover/hardware/link"
	"gridrover/robot"
)

// Wheel gives the robot's 0.08 mm a pulse.
var Wheel = device.Wheel{Diameter: 600 * 0.00008 / math.Pi, CountsPerTurn: 600}

// WheelBase is in metres. Published figures run from 52 to 56 mm.
const WheelBase = 0.053

const (
	baud = 9600
	// A speed is in pulses each 10 ms.
	speedUnit, topSpeed = 100, 127
	replyTime           = 150 * time.Millisecond
	// roundTime leaves the infrared sensors time for fresh values.
	roundTime = 30 * time.Millisecond
	// A banner is over after a pause of bannerGap, and lasts at most bannerTime.
	bannerGap, bannerTime = 100 * time.Millisecond, 2 * time.Second
	helloTries            = 4
)

type driver struct {
	device.Config
	line    *link.Line
	opened  bool
	counter device.Counter
	rounder device.Rounder
	rounds  device.Pacer
	ring    ring
}

// New returns a driver.
func New(c device.Config) device.Driver { return &driver{Config: c, counter: device.Counter{Bits: 32}} }

func (d *driver) Open(ctx context.Context) (identity string, err error) {
	d.line, err = d.Dial(link.Mode{Baud: baud, TwoStopBits: true})
	if err != nil {
		return "", err
	}
	if d.opened { // It has no watchdog, and may still be driving.
		d.line.Send([]byte("\nD,0,0\n")...)
	}
	// A banner may be on its way.
	for deadline := time.Now().Add(bannerTime); time.Now().Before(deadline); {
		if !d.line.Await(ctx, bannerGap, func(data []byte) bool { return len(data) > 0 }) {
			break
		}
	}
	for try := 0; try < helloTries && identity == "" && ctx.Err() == nil; try++ {
		d.line.Ask("B\n", 3*replyTime, func(reply string) bool {
			if fields := strings.Split(reply, ","); len(fields) == 3 && fields[0] == "b" {
				identity = fmt.Sprintf("Khepera, BIOS %q, protocol %q", fields[1], fields[2])
			}
			return identity != ""
		})
	}
	if identity == "" {
		return "", d.GiveUp(d.line, baud, "check the power, that the cable is a straight one, and that base.baud is the mode selector's rate")
	}
	device.Halt(d.stop)
	if !d.opened {
		d.ask("G,0,0", 0)
	}
	d.opened = true
	return strings.ReplaceAll(identity, `"`, ""), nil
}

// ask sends a request, and returns the n values of its reply. Lines that begin with
// another letter are stale or a banner, and are passed over.
func (d *driver) ask(request string, n int) (values []int64, ok bool) {
	letter := strings.ToLower(request[:1])
	d.line.Ask(request+"\n", replyTime, func(reply string) bool {
		values, ok = parseReply(reply, letter, n)
		return strings.HasPrefix(reply, letter)
	})
	if !ok {
		d.Monitor.Reject()
	}
	return values, ok
}

// parseReply reads a letter and then exactly n whole numbers, each after a comma.
func parseReply(reply, letter string, n int) (values []int64, ok bool) {
	fields := strings.Split(reply, ",")
	if fields[0] != letter || len(fields) != n+1 {
		return nil, false
	}
	for _, field := range fields[1:] {
		value, err := strconv.ParseInt(strings.TrimSpace(field), 10, 32)
		if err != nil {
			return nil, false
		}
		values = append(values, value)
	}
	return values, true
}

func (d *driver) Step(command robot.Command) (reading device.Reading, err error) {
	d.rounds.Wait(roundTime)
	speeds := d.rounder.Round(d.Speeds(command), speedUnit, topSpeed)
	// After any failure the round ends, so that the next command is not kept waiting.
	if _, ok := d.ask(fmt.Sprintf("D,%d,%d", speeds[0], speeds[1]), 0); !ok && command != (robot.Command{}) {
		return reading, d.line.Err()
	}
	asked := time.Now()
	totals, ok := d.ask("H", 2)
	if !ok {
		return reading, d.line.Err()
	}
	reading = d.counter.Update(d.Config, [2]int64(totals), asked)
	if d.Ranging && !reading.Time.IsZero() {
		if levels, ok := d.ask("N", len(robot.InfraredRing)); ok {
			reading.Scan = d.ring.scan(levels)
		}
	}
	return reading, d.line.Err()
}

func (d *driver) stop() bool {
	_, ok := d.ask("D,0,0", 0)
	return ok
}

func (d *driver) Close() error { return device.HaltAndHangUp(d.line, d.stop) }
