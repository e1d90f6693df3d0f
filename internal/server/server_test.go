package server

import (
	"bufio"
	"encoding/json"
	"io"
	"math"
	"net"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"strings"
	"testing"
	"time"

	"gridrover/engine"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/robot"
)

// serve starts a server on the office, on a free port of loopback, as the serve command does.
func serve(t *testing.T) *Server {
	t.Helper()
	world, err := scenario.Open("office", scenario.Options{})
	if err != nil {
		t.Fatal(err)
	}
	e, err := engine.New(world)
	if err != nil {
		t.Fatal(err)
	}
	s, err := Listen(Config{Address: "0"})
	if err != nil {
		t.Fatal(err)
	}
	runner := engine.StartPaused(e, nil, nil)
	s.Serve(runner, true)
	t.Cleanup(func() {
		s.Close()
		runner.Stop()
	})
	return s
}

func (s *Server) ask(t *testing.T, path, body string, want int) string {
	t.Helper()
	method := http.MethodPost
	if body == "" {
		method = http.MethodGet
	}
	request, _ := http.NewRequestWithContext(t.Context(), method, "http://"+s.Address()+path, strings.NewReader(body))
	request.Header.Set("Content-Type", "application/json")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	text, _ := io.ReadAll(response.Body)
	if response.StatusCode != want {
		t.Fatalf("%s %.40s: status %d, not %d: %s", path, body, response.StatusCode, want, text)
	}
	return string(text)
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatal(err)
	}
	return value
}

func TestLockStepDoesNotDependOnTheClientsSpeed(t *testing.T) {
	s := serve(t)
	run := func(pause time.Duration) (last string) {
		s.ask(t, "/v1/reset", `{"seed": 5}`, 200)
		for _, request := range [][2]string{
			{"/v1/customers", `{"x": 3, "y": 4}`}, {"/v1/step", `{"ticks": 5}`}, {"/v1/boxes/crate", `{"x": 6, "y": 4}`},
			{"/v1/drive", `{"speed": 0.3}`}, {"/v1/step", `{"ticks": 10, "speed": 0.4, "turn": 0.1}`},
		} {
			time.Sleep(pause)
			last = s.ask(t, request[0], request[1], 200)
		}
		return last
	}
	quick := run(0)
	got := decode[state](t, quick)
	if run(120*time.Millisecond) != quick || got.Tick != 15 || got.Truth.Boxes[0].X != 6 || len(got.Customers) != 4 || got.Truth.Pose.X < 1.4 {
		t.Errorf("the runs differ, or went wrong: %+v", got.Truth)
	}
	if m := decode[grid](t, s.ask(t, "/v1/map", "", 200)); len(m.Rows) != m.Height || !strings.Contains(strings.Join(m.Rows, ""), ".#") {
		t.Errorf("the map has %d of %d rows", len(m.Rows), m.Height)
	}
}

func TestBadRequestsSayWhy(t *testing.T) {
	s := serve(t)
	for _, c := range []struct {
		path, body, want string
		status           int
	}{
		{"/v1/customers", `{"x": 1}`, `give \"x\" and \"y\"`, 400},
		{"/v1/customers", `{"x": 1e99, "y": 0}`, "beyond any map", 400},
		{"/v1/drive", `{"sped": 1}`, "sped", 400},
		{"/v1/boxes/piano", `{"x": 1, "y": 1}`, "no box", 400},
		{"/v1/step", `{"ticks": 0}`, "from 1 to", 400},
		{"/v1/customers", `{"name": "` + strings.Repeat("n", maxBodySize) + `"}`, "at most", 413},
	} {
		if got := s.ask(t, c.path, c.body, c.status); !strings.Contains(got, c.want) {
			t.Errorf("%s: %s", c.path, got)
		}
	}
	if got := decode[state](t, s.ask(t, "/v1/state", "", 200)); got.Tick != 0 {
		t.Errorf("the clock has run to tick %d", got.Tick)
	}
}

func TestACourseProgramDrivesInRealTime(t *testing.T) {
	s := serve(t)
	echoes := decode[struct{ Echoes []float64 }](t, s.ask(t, "/lokarria/laser/echoes", "", 200)).Echoes
	// The robot faces along a corridor from y = 3.25 to 4.85. Its beams go anticlockwise.
	if len(echoes) != 271 || math.Abs(min(echoes[44], echoes[45])-0.75) > 0.05 || min(echoes[224], echoes[225]) < 2 {
		t.Fatalf("%d echoes, %g on the right and %g on the left, through a door", len(echoes), echoes[45], echoes[225])
	}
	s.ask(t, "/lokarria/differentialdrive", `{"TargetLinearSpeed": 0.5, "TargetAngularSpeed": 0}`, 204)
	response, err := http.Get("http://" + s.Address() + "/v1/stream")
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	for lines := bufio.NewScanner(response.Body); lines.Scan() && decode[state](t, lines.Text()).Truth.Pose.X < 1.5; {
		continue
	}
	type reply struct{ Pose struct{ Position geom.Vec } }
	if at := decode[reply](t, s.ask(t, "/lokarria/localization", "", 200)).Pose.Position; at.X < 1.5 || math.Abs(at.Y-4) > 1e-3 {
		t.Errorf("the robot is at %v", at)
	}
}

// These requests are handed to the guard directly, and go over no network.
func TestWhoIsLetIn(t *testing.T) {
	const here, away, lokarria = "127.0.0.1:9", "192.0.2.7:9", "/lokarria/localization"
	for name, c := range map[string]struct {
		config           Config
		peer, host, path string
		header, value    string
		status           int
	}{
		"a local program":         {Config{}, here, "localhost:50000", "/v1/state", "", "", 0},
		"a web page":              {Config{}, here, "localhost:50000", "/v1/drive", "Origin", "http://page.example", 403},
		"a web page's image":      {Config{}, here, "localhost:50000", lokarria, "Sec-Fetch-Site", "cross-site", 403},
		"a rebound name":          {Config{}, here, "page.example:50000", "/v1/state", "", "", 403},
		"no token":                {Config{Token: "t"}, here, "localhost", "/v1/state", "", "", 401},
		"a wrong token":           {Config{Token: "t"}, away, "robot", "/v1/state", "Authorization", "Bearer u", 401},
		"the token":               {Config{Token: "t"}, away, "robot", "/v1/state", "Authorization", "Bearer t", 0},
		"a local course":          {Config{Token: "t"}, here, "localhost", lokarria, "", "", 0},
		"a remote course":         {Config{Token: "t"}, away, "localhost", lokarria, "", "", 403},
		"a remote course, let in": {Config{Token: "t", OpenLokarria: true}, away, "robot", lokarria, "", "", 0},
		"a page, with that flag":  {Config{Token: "t", OpenLokarria: true}, away, "robot", lokarria, "Origin", "http://robot", 403},
		"the API, with that flag": {Config{Token: "t", OpenLokarria: true}, away, "robot", "/v1/state", "", "", 401},
	} {
		r := httptest.NewRequest(http.MethodGet, c.path, nil)
		if r.RemoteAddr, r.Host = c.peer, c.host; c.header != "" {
			r.Header.Set(c.header, c.value)
		}
		if status, reason := (&Server{config: c.config, runner: new(engine.Runner)}).refusal(r); status != c.status {
			t.Errorf("%s: status %d (%s), not %d", name, status, reason, c.status)
		}
	}
}

func TestAnyAddressButLoopbackNeedsAToken(t *testing.T) {
	if _, err := Listen(Config{Address: "0.0.0.0:0"}); err == nil || !strings.Contains(err.Error(), "token") {
		t.Errorf("got %v", err)
	}
}

func TestConnectionsAreLimited(t *testing.T) {
	s := serve(t)
	var last net.Conn
	for range maxConnections + 1 {
		c, err := net.Dial("tcp", s.Address())
		if err != nil {
			t.Fatal(err)
		}
		defer c.Close()
		last = c
	}
	_, _ = io.WriteString(last, "GET /v1/state HTTP/1.0\r\n\r\n")
	if answer, _ := io.ReadAll(last); len(answer) > 0 {
		t.Error("one connection too many was answered")
	}
}

func TestARealLidarIsResampled(t *testing.T) {
	// A ring of returns 2 m from the centre, seen from 0.5 m further forward.
	scan := robot.Scan{First: -math.Pi, Step: math.Pi / 180, MaxRange: 8}
	for range 360 {
		scan.Ranges = append(scan.Ranges, 2)
	}
	got := resample(scan, robot.Lidar{Beams: 181, FieldOfView: math.Pi, Mount: geom.P(0.5, 0, 0)})
	for beam, length := range got {
		if at := geom.V(0.5, 0).Add(geom.Polar(length, geom.Radians(float64(beam-90)))); math.Abs(at.Len()-2) > 0.02 {
			t.Fatalf("beam %d is %g", beam, length)
		}
	}
}

func TestThePythonExample(t *testing.T) {
	python, err := exec.LookPath("python3")
	if err != nil {
		t.Skip("skipped: needs python3")
	}
	out, err := exec.CommandContext(t.Context(), python, "../../examples/wander.py", "http://"+serve(t).Address()).CombinedOutput()
	if err != nil || !strings.Contains(string(out), "after 20.0 s, with 0 wall contacts") {
		t.Errorf("%v: %s", err, out)
	}
}
