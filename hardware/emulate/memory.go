package emulate

import (
	"errors"
	"sync"
	"time"

	"gridrover/hardware/link"
)

// memorySocket is a serial port within the program. Unlike a pseudo-terminal it has
// a DTR line, and garbles everything if the host picks the wrong baud rate.
type memorySocket struct {
	mu sync.Mutex
	// rate is the device's.
	rate      int
	port      *memoryPort
	written   []byte
	unplugged bool
	// fresh hides a new opening for one step, so that the device notices a quick reopening.
	fresh, asserted bool
}

// memoryPort is one opening of a memorySocket.
type memoryPort struct {
	socket *memorySocket
	rate   int
	unread []byte
	news   chan struct{}
}

func (s *memorySocket) open(baud int) (link.Port, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.unplugged {
		return nil, link.ErrUnplugged
	}
	if s.port != nil {
		return nil, errors.New("the port is busy")
	}
	s.port = &memoryPort{socket: s, rate: baud, news: make(chan struct{}, 1)}
	s.fresh, s.asserted = true, true
	return s.port, nil
}

func (s *memorySocket) read() (data []byte, hosted bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.fresh {
		s.fresh = false
		return nil, false
	}
	data, s.written = s.written, nil
	return data, s.port != nil
}

func (s *memorySocket) write(data []byte) {
	const room = 4096
	s.mu.Lock()
	defer s.mu.Unlock()
	if p := s.port; p != nil && len(p.unread) < room {
		p.unread = p.carry(p.unread, data)
		select {
		case p.news <- struct{}{}:
		default:
		}
	}
}

func (s *memorySocket) setRate(rate int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.rate = rate
}

func (s *memorySocket) dtr() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.port != nil && s.asserted
}

func (s *memorySocket) plug(in bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.port, s.written, s.unplugged = nil, nil, !in
}

func (s *memorySocket) close() { s.plug(false) }

func (p *memoryPort) carry(to, data []byte) []byte {
	for _, b := range data {
		if p.rate != p.socket.rate {
			b &= 0x78 // Any mask that garbles the byte would do.
		}
		to = append(to, b)
	}
	return to
}

// use does something with the socket, if this is still its port.
func (p *memoryPort) use(do func(s *memorySocket)) error {
	p.socket.mu.Lock()
	defer p.socket.mu.Unlock()
	if p.socket.port != p {
		return link.ErrUnplugged
	}
	do(p.socket)
	return nil
}

func (p *memoryPort) Read(b []byte, wait time.Duration) (n int, err error) {
	timer := time.NewTimer(wait)
	defer timer.Stop()
	for {
		err = p.use(func(*memorySocket) {
			n = copy(b, p.unread)
			p.unread = p.unread[n:]
		})
		if n > 0 || err != nil || wait == 0 {
			return n, err
		}
		select {
		case <-p.news:
		case <-timer.C:
			wait = 0
		}
	}
}

func (p *memoryPort) Write(b []byte) error {
	return p.use(func(s *memorySocket) { s.written = p.carry(s.written, b) })
}

func (p *memoryPort) SetDTR(asserted bool) {
	_ = p.use(func(s *memorySocket) { s.asserted = asserted }) // A port that has gone has no lines.
}

func (p *memoryPort) Close() error { return p.use(func(s *memorySocket) { s.port = nil }) }
