// Package rplidar reads a Slamtec RPLIDAR A1, A2 or C1, by its standard scan or
// its legacy express scan.
package rplidar

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"gridrover/hardware/device"
	"gridrover/hardware/link"
	"gridrover/robot"
)

// Nearest is the least range that the A1 and A2 measure, in metres.
const Nearest = 0.15

// The commands.
const (
	cmdScan     = 0x20
	cmdStop     = 0x25
	cmdReset    = 0x40
	cmdInfo     = 0x50
	cmdHealth   = 0x52
	cmdExpress  = 0x82
	cmdMotorRPM = 0xA8
	cmdMotorPWM = 0xF0
	cmdAdapter  = 0xFF
)

// The headers of the replies.
var (
	infoHeader     = []byte{0xA5, 0x5A, 20, 0, 0, 0, 0x04}
	healthHeader   = []byte{0xA5, 0x5A, 3, 0, 0, 0, 0x06}
	adapterHeader  = []byte{0xA5, 0x5A, 4, 0, 0, 0, 0xFF}
	standardHeader = []byte{0xA5, 0x5A, sampleSize, 0, 0, 0x40, 0x81}
	expressHeader  = []byte{0xA5, 0x5A, capsuleSize, 0, 0, 0x40, 0x82}
)

// bauds are the rates of the A1 and A2M8, of the later A2s, and of the C1.
var bauds = []int{115200, 256000, 460800}

const (
	stopTime  = 100 * time.Millisecond
	replyTime = 500 * time.Millisecond
	resetTime = 800 * time.Millisecond
	spinTime  = 6 * time.Second
	// The usual speed of the motor, in turns a minute or as a PWM value.
	motorRPM, motorPWM = 600, 660
	// The first families that have a PWM motor, that are C1 or later, and that take a speed in RPM.
	familyA2, familyC, familyRPM = 2, 4, 6
	// The time from one sample to the next.
	standardPeriod, expressPeriod, familyCPeriod = 500 * time.Microsecond, 250 * time.Microsecond, 200 * time.Microsecond
)

func request(command byte, payload ...byte) []byte {
	b := []byte{0xA5, command}
	if command < 0x80 {
		return b
	}
	b = append(append(b, byte(len(payload))), payload...)
	var sum byte
	for _, x := range b {
		sum ^= x
	}
	return append(b, sum)
}

func motor(command byte, speed uint16) []byte {
	return request(command, little.AppendUint16(nil, speed)...)
}

// info is what a unit says of itself.
type info struct{ model, minor, major, hardware byte }

func (i info) family() byte { return i.model >> 4 }

// hasExpress is false for the C1 and later families, whose fast scans are packed otherwise.
func (i info) hasExpress() bool {
	return i.family() < familyC && (i.major > 1 || i.major == 1 && i.minor >= 17)
}

func (i info) String() string {
	return fmt.Sprintf("RPLIDAR model %02X, firmware %d.%02d, hardware %d", i.model, i.major, i.minor, i.hardware)
}

type driver struct {
	device.Config
	line    *link.Line
	decoder decoder
	// period is the time from one sample to the next, and latency that until one is decoded.
	period, latency time.Duration
	// motorCommand is the one that started the motor, or 0.
	motorCommand byte
	reads        device.Pacer
}

// New returns a driver.
func New(c device.Config) device.Driver { return &driver{Config: c} }

func (d *driver) Open(ctx context.Context) (identity string, err error) {
	unit, err := d.find(ctx)
	if err != nil {
		return "", err
	}
	if err = d.checkHealth(ctx); err == nil {
		d.spin(ctx, unit)
		identity, err = d.scan(ctx, unit)
	}
	if err != nil {
		_ = d.Close() // The first failure is the one to tell of.
		return "", cmp.Or(d.line.Err(), err)
	}
	return fmt.Sprintf("%v, %s scan at %d baud", unit, identity, d.Baud), nil
}

// find opens the line at the rate at which the unit answers, and keeps to that from then on.
func (d *driver) find(ctx context.Context) (unit info, err error) {
	rates := bauds
	if d.Baud != 0 {
		rates = []int{d.Baud}
	}
	for _, rate := range rates {
		d.line, err = d.Dial(link.Mode{Baud: rate})
		if err != nil {
			return unit, err
		}
		d.line.SetDTR(false) // An A1's motor runs only while it is clear.
		for range 2 {
			d.stopScan(ctx)
			if b, ok := d.ask(ctx, request(cmdInfo), infoHeader, 20); ok {
				d.Baud = rate
				return info{b[0], b[1], b[2], b[3]}, nil
			}
		}
		if err := cmp.Or(device.HangUp(d.line), ctx.Err()); err != nil {
			return unit, err
		}
	}
	return unit, fmt.Errorf("%w at %v baud: check lidar.baud, and that the USB port gives enough power", device.ErrNoAnswer, rates)
}

// stopScan ends any scan, which may be left over from an earlier program.
func (d *driver) stopScan(ctx context.Context) {
	d.line.Send(request(cmdStop)...)
	d.line.Discard(ctx, stopTime)
}

// ask sends a request, and returns what follows the header: at least size bytes.
func (d *driver) ask(ctx context.Context, request, header []byte, size int) (reply []byte, ok bool) {
	var heard []byte
	d.line.Send(request...)
	ok = d.line.Await(ctx, replyTime, func(data []byte) (found bool) {
		heard = append(heard, data...)
		_, reply, found = bytes.Cut(heard, header)
		return found && len(reply) >= size
	})
	return reply, ok
}

// checkHealth resets a unit that is in its error state.
func (d *driver) checkHealth(ctx context.Context) error {
	err := fmt.Errorf("%w about its health: check that the USB port gives enough power", device.ErrNoAnswer)
	for range 3 {
		b, ok := d.ask(ctx, request(cmdHealth), healthHeader, 3)
		if ok && b[0] < 2 {
			return nil
		}
		if ok {
			err = fmt.Errorf("the lidar reports error %d even after a reset: check that it can turn freely", little.Uint16(b[1:]))
			d.line.Send(request(cmdReset)...)
			d.line.Discard(ctx, resetTime) // It prints a banner, of no fixed length.
		}
	}
	return err
}

func (d *driver) spin(ctx context.Context, unit info) {
	d.motorCommand = 0
	if unit.family() >= familyRPM {
		d.motorCommand = cmdMotorRPM
		d.line.Send(motor(cmdMotorRPM, motorRPM)...)
	} else if unit.family() >= familyA2 {
		if b, ok := d.ask(ctx, request(cmdAdapter, 0, 0, 0, 0), adapterHeader, 4); ok && b[0]&1 == 1 {
			d.motorCommand = cmdMotorPWM
			d.line.Send(motor(cmdMotorPWM, motorPWM)...)
		}
	}
}

// scan starts a scan, waits for its first samples, and returns its kind.
func (d *driver) scan(ctx context.Context, unit info) (kind string, err error) {
	kinds := []string{d.LidarScan, d.LidarScan}
	if d.LidarScan == device.AutoScan {
		kinds = []string{device.StandardScan, device.StandardScan}
		if unit.hasExpress() {
			kinds = append([]string{device.ExpressScan, device.ExpressScan}, kinds...)
		}
	}
	for _, kind := range kinds {
		framer := link.Framer{Monitor: d.Monitor}
		ask, header := request(cmdScan), standardHeader
		d.decoder, d.period, d.latency = &standard{framer}, standardPeriod, time.Millisecond
		if kind == device.ExpressScan {
			ask, header = request(cmdExpress, 0, 0, 0, 0, 0), expressHeader
			d.decoder, d.period = &express{Framer: framer}, expressPeriod
			d.latency = capsuleSamples*d.period + capsuleSize*10*time.Second/time.Duration(d.Baud)
		} else if unit.family() >= familyC {
			d.period = familyCPeriod
		}
		first, ok := d.ask(ctx, ask, header, 0)
		if !ok {
			d.stopScan(ctx)
			continue
		}
		d.decoder.feed(first)
		if !d.line.Await(ctx, spinTime, func(data []byte) bool { return len(d.decoder.feed(data)) > 0 }) {
			return "", errors.New("the lidar answers but sends no scan: check that its motor turns, which needs DTR and enough USB power")
		}
		return kind, nil
	}
	return "", fmt.Errorf("%v will not start its %s scan: try another lidar.scan", unit, kinds[0])
}

func (d *driver) Step(robot.Command) (device.Reading, error) {
	d.reads.Wait(10 * time.Millisecond)
	var samples []device.Sample
	for _, s := range d.decoder.feed(d.line.Receive(50 * time.Millisecond)) {
		samples = append(samples, device.Clockwise(s.degrees, s.millimetres))
	}
	return device.Reading{Samples: device.Stamp(samples, time.Now().Add(-d.latency), d.period)}, d.line.Err()
}

func (d *driver) Close() error {
	d.stopScan(context.Background())
	if d.motorCommand != 0 {
		d.line.Send(motor(d.motorCommand, 0)...)
	}
	d.line.SetDTR(true)
	return device.HangUp(d.line)
}
