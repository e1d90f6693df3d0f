// Package link carries bytes to and from a device, and keeps a record of them.
package link

import (
	"bytes"
	"context"
	"errors"
	"time"
)

// ErrUnplugged marks a port that is not there, or has gone.
var ErrUnplugged = errors.New("the port is not there: check the cable, and see gridrover ports")

// Mode is a line's settings. It always has 8 data bits, no parity and no flow control.
type Mode struct {
	Baud        int
	TwoStopBits bool
}

// Port is an open serial port, or something that stands in for one.
type Port interface {
	// Read waits up to the given time for at least one byte, and returns 0 if none came.
	Read(p []byte, wait time.Duration) (int, error)
	Write(p []byte) error
	// SetDTR sets that modem line, if the port has one.
	SetDTR(asserted bool)
	Close() error
}

// Opener opens a port by its name.
type Opener func(name string, m Mode) (Port, error)

// Line is a port as a driver uses it, from one goroutine.
//
// Its first failure sticks: from then on nothing is received and no wait takes any
// time, so a driver need only ask Err at the end of an exchange.
type Line struct {
	Port
	monitor *Monitor
	err     error
	buffer  [4096]byte
	// unread is what came after the last text returned.
	unread []byte
}

// NewLine returns a line whose traffic goes on a monitor's record.
func NewLine(p Port, m *Monitor) *Line { return &Line{Port: p, monitor: m} }

// Err returns the port's first failure.
func (l *Line) Err() error { return l.err }

// Send writes the bytes in one go. It tries even after a failure, since they may be a stop.
func (l *Line) Send(data ...byte) {
	l.monitor.Note(true, data)
	if err := l.Write(data); err != nil && l.err == nil {
		l.err = err
	}
}

// Receive returns the bytes that have come, waiting up to the given time for the
// first. They are good until the next call.
func (l *Line) Receive(wait time.Duration) []byte {
	if l.err != nil {
		return nil
	}
	var n int
	n, l.err = l.Read(l.buffer[:], max(wait, 0))
	l.monitor.Note(false, l.buffer[:n])
	return l.buffer[:n]
}

// Await passes what comes to done, until that returns true or the time is up. It
// reports whether done returned true.
func (l *Line) Await(ctx context.Context, wait time.Duration, done func([]byte) bool) bool {
	const slice = 50 * time.Millisecond
	for deadline := time.Now().Add(wait); l.err == nil && ctx.Err() == nil; {
		if done(l.Receive(min(time.Until(deadline), slice))) {
			return true
		}
		if !time.Now().Before(deadline) {
			break
		}
	}
	return false
}

// Discard throws away all that has come, and all that comes for some time.
func (l *Line) Discard(ctx context.Context, wait time.Duration) {
	l.unread = nil
	l.Await(ctx, wait, func([]byte) bool { return false })
}

// Ask sends a request in text, and reads lines until accept takes one as the reply
// or the time is up. What came before the request is stale, and is dropped.
func (l *Line) Ask(request string, wait time.Duration, accept func(line string) bool) bool {
	const maxBytes = 512
	l.Discard(context.Background(), 0)
	l.Send([]byte(request)...)
	return l.Await(context.Background(), wait, func(data []byte) bool {
		l.unread = append(l.unread[max(len(l.unread)-maxBytes, 0):], data...)
		for {
			text, rest, whole := bytes.Cut(l.unread, []byte("\n"))
			if !whole {
				return false
			}
			l.unread = rest
			if accept(string(bytes.TrimSpace(text))) {
				return true
			}
		}
	})
}
