// Package script lets a test play a device to a driver, in literal bytes.
package script

import (
	"bytes"
	"encoding/hex"
	"strings"
	"time"

	"gridrover/hardware/device"
	"gridrover/hardware/link"
	"gridrover/robot"
)

// Hex returns the bytes in a text such as "A5 50", which must be well formed.
func Hex(text string) []byte {
	data, err := hex.DecodeString(strings.Join(strings.Fields(text), ""))
	if err != nil {
		panic(err)
	}
	return data
}

// Port is a link.Port that gives set replies to set writes, a few bytes at a time.
type Port struct {
	// Replies gives the answer to each write that has one.
	Replies map[string]string
	// Unread is what the driver will read next, and Sent all that it has written.
	Unread, Sent []byte
	Mode         link.Mode
	DTR          bool
}

// Config returns what a driver needs to open the port, as a robot with the given wheels.
func (p *Port) Config(wheel device.Wheel, wheelBase float64) device.Config {
	var settings device.Settings
	settings.Params(wheel).Reset()
	return device.Config{
		Settings: settings, Monitor: new(link.Monitor), Ranging: true,
		Spec: robot.Spec{WheelBase: wheelBase, MaxSpeed: 0.5, MaxTurn: 2, MaxAccel: 1},
		Opener: func(_ string, m link.Mode) (link.Port, error) {
			p.Mode, p.DTR = m, true
			return p, nil
		},
	}
}

// Took returns what was written since it was last called.
func (p *Port) Took() []byte {
	sent := bytes.Clone(p.Sent)
	p.Sent = nil
	return sent
}

// Read implements link.Port.
func (p *Port) Read(b []byte, wait time.Duration) (int, error) {
	if len(p.Unread) == 0 {
		time.Sleep(wait)
	}
	n := copy(b[:7], p.Unread)
	p.Unread = p.Unread[n:]
	return n, nil
}

// Write implements link.Port.
func (p *Port) Write(b []byte) error {
	p.Sent, p.Unread = append(p.Sent, b...), append(p.Unread, p.Replies[string(b)]...)
	return nil
}

// SetDTR implements link.Port.
func (p *Port) SetDTR(asserted bool) { p.DTR = asserted }

// Close implements link.Port.
func (*Port) Close() error { return nil }

// Split feeds data to a decoder in pieces of a size, and joins what comes out.
func Split[T any](data []byte, size int, feed func([]byte) []T) (all []T) {
	for len(data) > 0 {
		n := min(max(size, 1), len(data))
		all, data = append(all, feed(data[:n])...), data[n:]
	}
	return all
}
