// Package ld06 reads an LDROBOT LD06 or LD19 lidar, which only ever transmits.
package ld06

import (
	"context"
	"encoding/binary"
	"fmt"
	"time"

	"gridrover/hardware/device"
	"gridrover/hardware/link"
	"gridrover/robot"
)

// Nearest is the least range that the lidar measures, in metres.
const Nearest = 0.02

const (
	baud       = 230400
	packetSize = 47
	points     = 12
	// fullTurn is in hundredths of a degree, as a packet's angles are.
	fullTurn     = 36000
	samplePeriod = time.Second / 4500
	// latency is the time that a packet takes on the wire.
	latency = packetSize * 10 * time.Second / baud
)

// packet is twelve measurements, evenly spread from one angle to another, clockwise.
type packet struct {
	// speed is in degrees a second, and time in milliseconds.
	speed, start, end, time int
	millimetres             [points]int
	strengths               [points]byte
}

var crcTable = func() (table [256]byte) {
	for i := range table {
		crc := byte(i)
		for range 8 {
			crc = crc<<1 ^ crc>>7*0x4D
		}
		table[i] = crc
	}
	return table
}()

func crc8(data []byte) (crc byte) {
	for _, b := range data {
		crc = crcTable[crc^b]
	}
	return crc
}

func check(b []byte) int {
	switch {
	case b[0] != 0x54 || len(b) > 1 && b[1] != 0x2C:
		return link.NoFrame
	case len(b) < packetSize:
		return link.NeedMore
	case crc8(b[:packetSize-1]) != b[packetSize-1]:
		return link.NoFrame
	default:
		return packetSize
	}
}

type decoder struct{ link.Framer }

func (d *decoder) feed(data []byte) (packets []packet) {
	d.Feed(data, check, func(b []byte) {
		word := func(at int) int { return int(binary.LittleEndian.Uint16(b[at:])) }
		p := packet{speed: word(2), start: word(4), end: word(42), time: word(44)}
		for i := range points {
			p.millimetres[i], p.strengths[i] = word(6+3*i), b[8+3*i]
		}
		packets = append(packets, p)
	})
	return packets
}

// samples returns nothing for a packet that spans more than its speed allows.
func (p *packet) samples() (samples []device.Sample) {
	span := float64((p.end-p.start+2*fullTurn)%fullTurn) / 100
	const speedTolerance = 1.5
	if span > speedTolerance*float64(p.speed)*points*samplePeriod.Seconds() {
		return nil
	}
	for i, distance := range p.millimetres {
		samples = append(samples, device.Clockwise(float64(p.start)/100+span*float64(i)/(points-1), float64(distance)))
	}
	return samples
}

// Recognise reports whether some bytes are from this kind of lidar.
func Recognise(data []byte) bool { return len(new(decoder).feed(data)) >= 2 }

type driver struct {
	device.Config
	line    *link.Line
	decoder decoder
	reads   device.Pacer
}

// New returns a driver.
func New(c device.Config) device.Driver { return &driver{Config: c} }

func (d *driver) Open(ctx context.Context) (identity string, err error) {
	d.line, err = d.Dial(link.Mode{Baud: baud})
	if err != nil {
		return "", err
	}
	d.line.Discard(ctx, 20*time.Millisecond)
	d.decoder = decoder{link.Framer{Monitor: d.Monitor}}
	if !d.line.Await(ctx, 3*time.Second, func(data []byte) bool {
		for _, p := range d.decoder.feed(data) {
			identity = fmt.Sprintf("LD06 or LD19, %.1f turns/s", float64(p.speed)/360)
		}
		return identity != ""
	}) {
		return "", d.GiveUp(d.line, baud, "check that the lidar spins, that its Tx pin goes to the adapter's Rx, and lidar.baud")
	}
	return identity, nil
}

func (d *driver) Step(robot.Command) (device.Reading, error) {
	d.reads.Wait(10 * time.Millisecond)
	var samples []device.Sample
	for _, p := range d.decoder.feed(d.line.Receive(50 * time.Millisecond)) {
		samples = append(samples, p.samples()...)
	}
	return device.Reading{Samples: device.Stamp(samples, time.Now().Add(-latency), samplePeriod)}, d.line.Err()
}

func (d *driver) Close() error { return d.line.Close() }
