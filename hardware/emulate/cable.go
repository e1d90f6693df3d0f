package emulate

import (
	"math/rand/v2"
	"slices"
	"time"
)

// socket is the host's end of a cable. None of its methods waits.
type socket interface {
	// read returns what the host has written, and whether a host has the port open.
	read() (data []byte, hosted bool)
	// write gives bytes to the host. Any that it has no room for are lost.
	write(data []byte)
	// dtr reports whether the host asserts that line.
	dtr() bool
	// plug takes the port away, or brings it back.
	plug(in bool)
	close()
}

// transit is a frame on its way.
type transit struct {
	due  time.Duration
	data []byte
}

// lane is one direction of a cable.
type lane struct {
	queue []transit
	// credit is the bytes that the line has had time for.
	credit float64
}

// carry returns the bytes that arrive in one step.
func (l *lane) carry(now time.Duration, bytesPerStep float64) (data []byte) {
	for l.credit += bytesPerStep; len(l.queue) > 0 && l.queue[0].due <= now; l.queue = l.queue[1:] {
		next := &l.queue[0]
		n := min(len(next.data), int(l.credit))
		data, next.data = append(data, next.data[:n]...), next.data[n:]
		l.credit -= float64(n)
		if len(next.data) > 0 {
			return data
		}
	}
	l.credit = 0 // An idle line saves up no time.
	return data
}

// cable joins a device to a host, at a baud rate and with faults.
type cable struct {
	role, name string
	firmware   firmware
	socket     socket
	clock      *time.Duration
	rate, bits int
	faults     Faults
	chance     *rand.Rand
	in, out    lane
	// hosted is set while a program has the port open, as one last did at openedAt.
	hosted          bool
	openedAt        time.Duration
	unplugged, mute bool
}

func newCable(role string, b *body, c Config) *cable {
	return &cable{role: role, clock: &b.now, faults: c.Faults, chance: rand.New(rand.NewPCG(c.World.Seed, uint64(len(role))))}
}

// applyFaults returns a frame as it arrives, which is empty if it is lost.
func (c *cable) applyFaults(frame []byte) []byte {
	if len(frame) == 0 || c.chance.Float64() < c.faults.Loss {
		return nil
	}
	frame = slices.Clone(frame)
	if c.chance.Float64() < c.faults.Corruption {
		frame[c.chance.IntN(len(frame))] ^= 1 << c.chance.IntN(8)
	}
	return frame
}

func (c *cable) post(l *lane, frame []byte) {
	// A buffer overflows when more is sent than the line can carry.
	const backlog = 250 * time.Millisecond
	if len(l.queue) > 0 && *c.clock-l.queue[0].due > backlog {
		return
	}
	frame = c.applyFaults(frame)
	if frame != nil {
		l.queue = append(l.queue, transit{*c.clock + c.faults.Delay, frame})
	}
}

// send starts one frame on its way to the host.
func (c *cable) send(frame ...byte) {
	if !c.mute {
		c.post(&c.out, frame)
	}
}

func (c *cable) advance() {
	data, hosted := c.socket.read()
	if hosted && !c.hosted {
		c.openedAt = *c.clock
	}
	c.hosted = hosted
	if c.firmware == nil {
		return
	}
	c.post(&c.in, data)
	bytesPerStep := float64(c.rate) / float64(c.bits) * step.Seconds()
	for _, b := range c.in.carry(*c.clock, bytesPerStep) {
		c.firmware.receive(b)
	}
	c.firmware.advance()
	if data := c.out.carry(*c.clock, bytesPerStep); hosted && len(data) > 0 {
		c.socket.write(data)
	}
}

// setRate changes the device's baud rate.
func (c *cable) setRate(rate int) {
	c.rate = rate
	if socket, ok := c.socket.(*memorySocket); ok {
		socket.setRate(rate)
	}
}

// plug cuts only the data: the device keeps its power, and goes on as it was.
func (c *cable) plug(in bool) {
	if in == c.unplugged {
		c.unplugged, c.in = !in, lane{}
		c.socket.plug(in)
	}
}
