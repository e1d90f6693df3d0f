package emulate

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"time"

	"gridrover/geom"
	"gridrover/hardware/lokarria"
	"gridrover/internal/failsafe"
	"gridrover/robot"
)

// server is a Lokarria robot, which gives its true pose and has no watchdog. It is
// its own socket: to be unplugged is to drop every request.
type server struct {
	bench   *Bench
	cable   *cable
	handler http.Handler
	// web is nil for a bench that is in memory.
	web       *http.Server
	contacted bool
}

func (b *Bench) listen() (*cable, error) {
	s := &server{bench: b, cable: newCable("base", b.body, b.config)}
	b.server = s
	s.handler = lokarria.Handler(s)
	s.cable.socket, s.cable.name = s, "emulator:50000"
	if b.config.InMemory {
		return s.cable, nil
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, fmt.Errorf("cannot listen for the base: %w", err)
	}
	s.cable.name, s.web = listener.Addr().String(), &http.Server{Handler: s, ReadTimeout: 10 * time.Second, IdleTimeout: time.Minute}
	go func() {
		defer failsafe.OnPanic()
		_ = s.web.Serve(listener) // It ends when it is closed.
	}()
	return s.cable, nil
}

func (s *server) Pose() (geom.Pose, time.Duration) {
	s.bench.mu.Lock()
	defer s.bench.mu.Unlock()
	return s.bench.body.pose, s.bench.body.now
}

func (s *server) Echoes() ([]float64, time.Duration) {
	s.bench.mu.Lock()
	defer s.bench.mu.Unlock()
	return s.bench.body.lidarScan(lokarria.Laser), s.bench.body.now
}

func (s *server) Drive(c robot.Command) {
	s.bench.mu.Lock()
	defer s.bench.mu.Unlock()
	b := s.bench.body
	speed := geom.Clamp(c.Speed, -b.spec.MaxSpeed, b.spec.MaxSpeed)
	swing := geom.Clamp(c.Turn, -b.spec.MaxTurn, b.spec.MaxTurn) * b.spec.WheelBase / 2
	b.power((speed-swing)*b.countsPerMetre(), (speed+swing)*b.countsPerMetre())
}

// drawFaults decides what happens to a request. TCP has checksums, so a corrupt frame shows as a reply cut short.
func (s *server) drawFaults() (heard, answered, whole bool) {
	s.bench.mu.Lock()
	defer s.bench.mu.Unlock()
	c := s.cable
	s.contacted, heard = true, !c.unplugged && c.chance.Float64() >= c.faults.Loss
	return heard, heard && !c.mute, c.chance.Float64() >= c.faults.Corruption
}

// reply is an http.ResponseWriter that keeps what it is given.
type reply struct {
	bytes.Buffer
	header http.Header
	status int
}

func (r *reply) Header() http.Header    { return r.header }
func (r *reply) WriteHeader(status int) { r.status = status }

func (s *server) roundTrip(request *http.Request) (*http.Response, error) {
	heard, answered, whole := s.drawFaults()
	r := &reply{header: http.Header{}, status: http.StatusOK}
	time.Sleep(s.cable.faults.Delay)
	if heard {
		s.handler.ServeHTTP(r, request)
	}
	time.Sleep(s.cable.faults.Delay)
	if !answered {
		return nil, errors.New("the connection was dropped")
	}
	if !whole {
		r.Truncate(r.Len() / 2)
	}
	return &http.Response{StatusCode: r.status, Header: r.header, Body: io.NopCloser(r)}, nil
}

func (s *server) ServeHTTP(w http.ResponseWriter, request *http.Request) {
	response, err := s.roundTrip(request)
	if err != nil {
		panic(http.ErrAbortHandler) // This is how a handler drops a connection.
	}
	maps.Copy(w.Header(), response.Header)
	w.WriteHeader(response.StatusCode)
	_, _ = io.Copy(w, response.Body) // A client that has gone needs no answer.
}

func (s *server) read() (data []byte, hosted bool) { return nil, s.contacted }
func (*server) write([]byte)                       {}
func (*server) dtr() bool                          { return false }
func (*server) plug(bool)                          {}

func (s *server) close() {
	if s.web != nil {
		_ = s.web.Close() // Nothing can be done about a listener that will not close.
	}
}
