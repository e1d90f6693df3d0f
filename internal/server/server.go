// Package server lets other programs drive the robot over HTTP: by a small JSON
// API under /v1, and by the Lokarria interface under /lokarria.
package server

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"gridrover/engine"
	"gridrover/engine/edit"
	"gridrover/hardware/lokarria"
	"gridrover/internal/failsafe"
	"gridrover/robot"
)

const (
	maxConnections = 64
	maxBodySize    = 16 << 10
	// commandTimeout is the longest that a real robot follows a command that is not repeated.
	commandTimeout = 500 * time.Millisecond
)

// Config says who may connect.
type Config struct {
	// Address is HOST:PORT, :PORT or PORT. With no host it is loopback.
	Address string
	// Token, unless empty, must come with every request to /v1. Any address but loopback needs one.
	Token string
	// OpenLokarria lets other machines use /lokarria with no token, unless the robot is real.
	OpenLokarria bool
}

// Server serves one Runner.
type Server struct {
	config   Config
	listener net.Listener
	web      *http.Server
	runner   *engine.Runner
	streams  atomic.Int32

	mu sync.Mutex
	// asleep is set until the first client starts the clock, or takes it over.
	asleep   bool
	watchdog *time.Timer
}

// Listen takes the address, so that a failure is known before the run starts.
func Listen(c Config) (*Server, error) {
	if !strings.Contains(c.Address, ":") {
		c.Address = ":" + c.Address
	}
	host, port, err := net.SplitHostPort(c.Address)
	if err != nil {
		return nil, fmt.Errorf("--listen must be HOST:PORT, such as localhost:50000, not %q", c.Address)
	}
	host = cmp.Or(host, "localhost")
	if strings.EqualFold(host, "localhost") {
		host = "127.0.0.1"
	}
	if !isLoopback(host) && c.Token == "" {
		return nil, fmt.Errorf("other machines could reach %s, so it needs a token: give --token, or set GRIDROVER_TOKEN", c.Address)
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(host, port))
	if err != nil {
		return nil, fmt.Errorf("cannot listen on %s: %w", c.Address, errors.Unwrap(err))
	}
	return &Server{config: c, listener: listener}, nil
}

// Address returns the HOST:PORT that is listened on.
func (s *Server) Address() string { return s.listener.Addr().String() }

// Serve answers requests, in the background, until Close. With asleep set, the runner
// is paused and waiting for a client: see wake.
func (s *Server) Serve(runner *engine.Runner, asleep bool) {
	s.runner, s.asleep = runner, asleep
	var open atomic.Int32
	s.web = &http.Server{
		Handler: s.handler(), MaxHeaderBytes: 16 << 10,
		ReadHeaderTimeout: 5 * time.Second, ReadTimeout: 10 * time.Second, WriteTimeout: time.Minute, IdleTimeout: time.Minute,
		ConnState: func(c net.Conn, state http.ConnState) {
			if state == http.StateClosed || state == http.StateHijacked {
				open.Add(-1)
			} else if state == http.StateNew && open.Add(1) > maxConnections {
				_ = c.Close()
			}
		},
	}
	go func() {
		defer failsafe.OnPanic()
		_ = s.web.Serve(s.listener) // It ends when it is closed.
	}()
}

func (s *Server) handler() http.Handler {
	mux := http.NewServeMux()
	mux.Handle("/lokarria/", lokarria.Handler(lokarriaRobot{s}))
	s.route(mux)
	return s.guard(mux)
}

// Close drops every connection.
func (s *Server) Close() {
	if s.web != nil {
		_ = s.web.Close()
	}
	_ = s.listener.Close()
}

// wake starts the clock of a run that is still waiting for its first client. A
// client that steps or resets keeps the clock for itself, so that no real time ever
// passes between its requests.
func (s *Server) wake(edits ...edit.Edit) {
	if !s.claimClock() {
		return
	}
	for _, change := range edits {
		s.runner.Apply(change)
	}
	s.runner.SetPace(engine.Pace{Speed: 1})
}

func (s *Server) claimClock() (was bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	was, s.asleep = s.asleep, false
	return was
}

// drive returns the edit for a client's command. A simulated robot does as it is
// told. A real one stays under the safety layer, and stops if the client falls silent.
func (s *Server) drive(command robot.Command) edit.Edit {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.watchdog != nil {
		s.watchdog.Stop()
	}
	if s.runner.Body() == nil {
		return edit.Drive{Command: command, Unguarded: true}
	}
	const stopLatency = time.Duration(2 * robot.Tick * float64(time.Second))
	s.watchdog = time.AfterFunc(commandTimeout-stopLatency, func() { s.runner.Apply(edit.Drive{}) })
	return edit.Drive{Command: command}
}
