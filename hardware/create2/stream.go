package create2

import (
	"encoding/binary"

	"gridrover/hardware/link"
)

// The numbers of the sensor packets.
const (
	bumpsAndDrops = 7
	firstCliff    = 9
	lastCliff     = 12
	mode          = 35
	leftEncoder   = 43
	rightEncoder  = 44
)

const streamHeader = 0x13

// streamed are the packets that the driver asks for.
var streamed = []byte{bumpsAndDrops, 9, 10, 11, 12, leftEncoder, rightEncoder, mode}

// packetSize returns the bytes in the value of a packet from 7 to 58.
func packetSize(number byte) int {
	switch {
	case number <= 18, number == 21, number == 24, number == 32, 34 <= number && number <= 38,
		number == 45, number == 52, number == 53, number == 58:
		return 1
	default:
		return 2
	}
}

// frame holds the values of a stream's packets, by their numbers. Those of two bytes are signed.
type frame [59]int16

// decoder reads a stream of a known list of packets.
type decoder struct {
	link.Framer
	packets []byte
}

// check looks at the length, every packet's number and the sum, since the header
// also occurs in data.
func (d *decoder) check(b []byte) int {
	if b[0] != streamHeader {
		return link.NoFrame
	}
	at := 2
	for _, number := range d.packets {
		if at < len(b) && b[at] != number {
			return link.NoFrame
		}
		at += 1 + packetSize(number)
	}
	if len(b) <= at {
		return link.NeedMore
	}
	var sum byte
	for _, x := range b[:at+1] {
		sum += x
	}
	if int(b[1]) != at-2 || sum != 0 {
		return link.NoFrame
	}
	return at + 1
}

func (d *decoder) feed(data []byte) (frames []frame) {
	d.Feed(data, d.check, func(b []byte) {
		var f frame
		b = b[2:]
		for _, number := range d.packets {
			f[number] = int16(b[1])
			if packetSize(number) == 2 {
				f[number] = int16(binary.BigEndian.Uint16(b[1:]))
			}
			b = b[1+packetSize(number):]
		}
		frames = append(frames, f)
	})
	return frames
}

// hazard says why the robot must not drive, if its sensors show a reason.
func (f *frame) hazard() string {
	if f[bumpsAndDrops]&0b1100 != 0 {
		return "a wheel has dropped: put the robot down on level floor"
	}
	for _, cliff := range f[firstCliff : lastCliff+1] {
		if cliff != 0 {
			return "there is a cliff: move the robot away from the edge"
		}
	}
	return ""
}
