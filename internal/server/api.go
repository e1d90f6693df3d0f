package server

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strconv"
	"time"

	"gridrover/engine"
	"gridrover/engine/edit"
	"gridrover/geom"
	"gridrover/robot"
	"gridrover/sim"
)

const (
	maxTicks   = 1000
	maxStreams = 8
	// A stream looks for a new state every streamPeriod, and drops a client that blocks it for streamTimeout.
	streamPeriod, streamTimeout = 20 * time.Millisecond, 10 * time.Second
)

var errReal = errors.New("only a person at the window can do that to a real robot")

func (s *Server) route(mux *http.ServeMux) {
	mux.HandleFunc("GET /v1/state", func(w http.ResponseWriter, _ *http.Request) { reply(w, stateOf(s.runner.Snapshot())) })
	mux.HandleFunc("GET /v1/map", func(w http.ResponseWriter, _ *http.Request) { reply(w, gridOf(s.runner.Snapshot().Belief.Grid.Map())) })
	mux.HandleFunc("GET /v1/stream", s.stream)
	mux.Handle("POST /v1/customers", action(s.addCustomer))
	mux.Handle("POST /v1/boxes/{box}", action(s.moveBox))
	mux.Handle("POST /v1/drive", action(s.driveByHand))
	mux.Handle("POST /v1/release", action(func(*http.Request, struct{}) (*engine.Snapshot, error) { return s.change(edit.Release{}) }))
	mux.Handle("POST /v1/step", action(s.step))
	mux.Handle("POST /v1/reset", action(s.reset))
	mux.Handle("POST /v1/resume", action(s.resume))
}

func reply[T state | grid](w http.ResponseWriter, body T) {
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(body) // A client that has gone needs no answer.
}

func fail(w http.ResponseWriter, status int, reason string) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(map[string]string{"error": reason})
}

// action decodes a request's body, which may be empty, as a T. It calls do, and replies with the resulting state.
func action[T any](do func(*http.Request, T) (*engine.Snapshot, error)) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var body T
		decoder := json.NewDecoder(r.Body)
		decoder.DisallowUnknownFields()
		if err := decoder.Decode(&body); errors.As(err, new(*http.MaxBytesError)) {
			fail(w, http.StatusRequestEntityTooLarge, fmt.Sprintf("a body may have at most %d bytes", maxBodySize))
		} else if err != nil && !errors.Is(err, io.EOF) {
			fail(w, http.StatusBadRequest, err.Error())
		} else if after, err := do(r, body); err != nil {
			fail(w, http.StatusBadRequest, err.Error())
		} else {
			reply(w, stateOf(after))
		}
	})
}

// change makes an edit, and starts the clock if nobody has yet.
func (s *Server) change(change edit.Edit) (*engine.Snapshot, error) {
	after, err := s.runner.Advance(0, change)
	if err == nil {
		s.wake()
	}
	return after, err
}

type place struct{ X, Y *float64 }

func (p place) point() (geom.Vec, error) {
	if p.X == nil || p.Y == nil {
		return geom.Vec{}, errors.New(`give "x" and "y"`)
	}
	return geom.V(*p.X, *p.Y), nil
}

func (s *Server) addCustomer(_ *http.Request, body struct {
	place
	Name string
},
) (*engine.Snapshot, error) {
	at, err := body.point()
	if err != nil {
		return nil, err
	}
	return s.change(edit.AddCustomer{At: at, Name: body.Name})
}

func (s *Server) moveBox(r *http.Request, body place) (*engine.Snapshot, error) {
	to, err := body.point()
	if err != nil {
		return nil, err
	}
	name, truth := r.PathValue("box"), s.runner.Snapshot().Truth
	if truth != nil {
		if i := slices.IndexFunc(truth.Boxes, func(b sim.Box) bool { return b.Name == name || strconv.Itoa(b.ID) == name }); i >= 0 {
			return s.change(edit.MoveBox{ID: truth.Boxes[i].ID, To: to})
		}
	}
	return nil, fmt.Errorf("there is no box %q", name)
}

func (s *Server) driveByHand(_ *http.Request, body robot.Command) (*engine.Snapshot, error) {
	return s.change(s.drive(body))
}

func (s *Server) step(_ *http.Request, body struct {
	Ticks       *int
	Speed, Turn *float64
},
) (*engine.Snapshot, error) {
	ticks, zero := 1, 0.0
	if body.Ticks != nil {
		ticks = *body.Ticks
	}
	switch {
	case ticks < 1 || ticks > maxTicks:
		return nil, fmt.Errorf("ticks must be from 1 to %d", maxTicks)
	case s.runner.Body() != nil:
		return nil, errReal
	}
	s.claimClock()
	if body.Speed == nil && body.Turn == nil {
		return s.runner.Advance(ticks)
	}
	return s.runner.Advance(ticks, s.drive(robot.Command{Speed: *cmp.Or(body.Speed, &zero), Turn: *cmp.Or(body.Turn, &zero)}))
}

func (s *Server) reset(_ *http.Request, body struct{ Seed *uint64 }) (*engine.Snapshot, error) {
	now := s.runner.Snapshot()
	if now.Scenario.Connect != nil || now.History.Fixed {
		return nil, errors.New("only a simulated run can be reset from here")
	}
	again := *now.Scenario
	again.Seed = *cmp.Or(body.Seed, &again.Seed)
	s.claimClock()
	s.runner.SetPace(engine.Pace{Paused: true, Speed: 1})
	s.runner.Load(&again)
	after, err := s.runner.Advance(0)
	if err == nil && after.Scenario != &again {
		err = errors.New(after.Notices[len(after.Notices)-1].Text)
	}
	return after, err
}

func (s *Server) resume(*http.Request, struct{}) (*engine.Snapshot, error) {
	if s.runner.Body() != nil {
		return nil, errReal
	}
	s.claimClock()
	s.runner.SetPace(engine.Pace{Speed: 1})
	return s.runner.Advance(0)
}

// stream sends a line of JSON for each new state, at most 50 a second. A client that
// cannot keep up misses some, and one that reads nothing is dropped.
func (s *Server) stream(w http.ResponseWriter, r *http.Request) {
	defer s.streams.Add(-1)
	if s.streams.Add(1) > maxStreams {
		fail(w, http.StatusServiceUnavailable, fmt.Sprintf("there are %d streams already", maxStreams))
		return
	}
	s.wake()
	w.Header().Set("Content-Type", "application/x-ndjson")
	connection, encoder := http.NewResponseController(w), json.NewEncoder(w)
	poll := time.NewTicker(streamPeriod)
	defer poll.Stop()
	_ = connection.SetReadDeadline(time.Time{})
	var last *engine.Snapshot
	for {
		if now := s.runner.Snapshot(); last == nil || now.Tick != last.Tick || now.Scenario != last.Scenario {
			last = now
			_ = connection.SetWriteDeadline(time.Now().Add(streamTimeout))
			if encoder.Encode(stateOf(now)) != nil || connection.Flush() != nil {
				return
			}
		}
		select {
		case <-r.Context().Done():
			return
		case <-poll.C:
		}
	}
}
