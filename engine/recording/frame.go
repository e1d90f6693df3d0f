package recording

import (
	"encoding/json"
	"errors"
	"math"
	"slices"

	"gridrover/engine"
	"gridrover/engine/edit"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/engine/score"
	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/mapping/frontier"
	"gridrover/mapping/lines"
	"gridrover/mapping/mcl"
	"gridrover/mapping/posegraph"
	"gridrover/param"
	"gridrover/planning"
	"gridrover/planning/control"
	"gridrover/robot"
	"gridrover/robot/pilot"
	"gridrover/sim"
)

// frame is all that a recording holds of one tick.
type frame struct {
	tick  int
	setup setup
	// known is the map that the robot was given, and walls the true one.
	known, walls *mapping.Map
	spec         robot.Spec
	params       []param.Info

	sensed sensed
	scan   robot.Scan
	// recentOdometry is what it takes to draw the scan, from this frame alone.
	recentOdometry []geom.Pose
	edits          []order
	marks          []engine.Mark

	// truth has no Map, and is nil if there was none.
	truth      *sim.Truth
	odometry   geom.Pose
	belief     pilot.View
	trails     engine.Trails
	tally      score.Tally
	wrong      score.FalseDeliveries
	reading    engine.Reading
	exploredAt float64
	summary    *record.Summary
}

// setup is the scenario, but for its maps and parameters.
type setup struct {
	Name, Title      string
	Seed             uint64
	Mission          pilot.Mission
	TimeLimit, Speed float64
	Start            geom.Pose
	Area             geom.Rect
	Customers        []edit.AddCustomer
	Nest             json.RawMessage
	KeepOut          []geom.Rect `json:",omitempty"`
}

// sensed is an observation, but for its scan.
type sensed struct {
	Time       float64
	Odometry   geom.Pose
	Bump, Food bool `json:",omitempty"`
}

// order is an edit, as edit.Marshal writes it, and the tick that was the first to follow it.
type order struct {
	Due  int
	Edit string
}

// parts lists what a frame is made of, with the decimals that each keeps. A name, once released, keeps its meaning.
var parts = []part{
	whole("scenario", exact, func(f *frame) *setup { return &f.setup }),
	mapPart("known", func(f *frame) **mapping.Map { return &f.known }),
	mapPart("walls", func(f *frame) **mapping.Map { return &f.walls }),
	whole("robot", exact, func(f *frame) *robot.Spec { return &f.spec }),
	whole("params", exact, func(f *frame) *[]param.Info { return &f.params }),

	whole("sensed", 7, func(f *frame) *sensed { return &f.sensed }),
	{name: "scan", write: writeScan, read: readScan},
	whole("recent-odometry", 5, func(f *frame) *[]geom.Pose { return &f.recentOdometry }),
	whole("edits", exact, func(f *frame) *[]order { return &f.edits }),
	whole("marks", exact, func(f *frame) *[]engine.Mark { return &f.marks }),

	whole("truth", 5, func(f *frame) **sim.Truth { return &f.truth }),
	whole("odometry", 5, func(f *frame) *geom.Pose { return &f.odometry }),
	whole("pose", 5, func(f *frame) *geom.Pose { return &f.belief.Pose }),
	whole("phase", exact, func(f *frame) *pilot.Phase { return &f.belief.Phase }),
	whole("status", exact, func(f *frame) *string { return &f.belief.Status }),
	{name: "grid", write: writeGrid, read: readGrid, cumulative: true},
	whole("berth", 4, func(f *frame) *float64 { return &f.belief.InscribedRadius }),
	whole("comfort", 4, func(f *frame) *float64 { return &f.belief.InflationRadius }),
	whole("particles", 3, func(f *frame) *[]mcl.Particle { return &f.belief.Particles }),
	whole("covariance", 7, func(f *frame) *geom.Mat3 { return &f.belief.Covariance }),
	list("keyframes", 3, func(f *frame) *[]geom.Pose { return &f.belief.Graph.Poses }),
	list("edges", 3, func(f *frame) *[]posegraph.Edge { return &f.belief.Graph.Edges }),
	whole("people", 2, func(f *frame) *[]control.Forecast { return &f.belief.People }),
	whole("rollouts", 2, func(f *frame) *[][]geom.Vec { return &f.belief.Rollouts }),
	whole("moving", 2, func(f *frame) *[]geom.Vec { return &f.belief.Moving }),
	whole("frontiers", 2, func(f *frame) *[]frontier.Frontier { return &f.belief.Frontiers }),
	whole("verdicts", 2, func(f *frame) *[]pilot.Verdict { return &f.belief.Verdicts }),
	whole("path", 3, func(f *frame) *planning.Path { return &f.belief.Path }),
	whole("tour", 3, func(f *frame) *pilot.Tour { return &f.belief.Tour }),
	whole("customers", exact, func(f *frame) *[]pilot.Customer { return &f.belief.Customers }),
	whole("foraging", 4, func(f *frame) *pilot.Foraging { return &f.belief.Foraging }),
	whole("zones", 4, func(f *frame) *[]pilot.Zone { return &f.belief.Zones }),
	whole("lines", 3, func(f *frame) *[]lines.Wall { return &f.belief.Walls }),

	list("true-trail", 3, func(f *frame) *[]geom.Vec { return &f.trails.True }),
	list("believed-trail", 3, func(f *frame) *[]geom.Vec { return &f.trails.Believed }),
	list("odometry-trail", 3, func(f *frame) *[]geom.Vec { return &f.trails.Odometry }),
	whole("tally", 4, func(f *frame) *score.Tally { return &f.tally }),
	whole("false-deliveries", exact, func(f *frame) *score.FalseDeliveries { return &f.wrong }),
	whole("reading", 4, func(f *frame) *engine.Reading { return &f.reading }),
	whole("explored", 4, func(f *frame) *float64 { return &f.exploredAt }),
	whole("summary", exact, func(f *frame) **record.Summary { return &f.summary }),
}

// capture returns the frame of an engine's latest tick.
func capture(e *engine.Engine) (*frame, error) {
	s, o := e.Snapshot(), e.Observation()
	sc := s.Scenario
	nest, err := json.Marshal(sc.Forage)
	f := &frame{
		tick: s.Tick, known: sc.KnownMap, spec: s.Spec, params: s.Params,
		setup:  setup{sc.Name, sc.Title, sc.Seed, sc.Mission, sc.TimeLimit, sc.Speed, e.Start(), sc.Area, sc.Customers, nest, sc.KeepOut},
		sensed: sensed{o.Time, o.Odometry, o.Bump, o.Food}, scan: o.Scan, recentOdometry: e.RecentOdometry(), marks: e.Marks(),
		odometry: s.Odometry, belief: s.Belief, trails: s.Trails, tally: s.Tally, wrong: s.FalseDeliveries, reading: e.Reading(), exploredAt: e.ExploreTime(),
	}
	f.belief.Rollouts, f.belief.People = thinRollouts(f.belief.Rollouts), thinForecasts(f.belief.People)
	if s.Truth != nil {
		f.truth, f.walls = new(*s.Truth), s.Truth.Map
		f.truth.Map = nil
	}
	for _, made := range e.Edits() {
		text, failure := edit.Marshal(made.Edit)
		f.edits, err = append(f.edits, order{int(math.Round(made.Time / robot.Tick)), string(text)}), errors.Join(err, failure)
	}
	return f, err
}

// every returns the first of each n items.
func every[T any](n int, items []T) (kept []T) {
	for i := 0; i < len(items); i += n {
		kept = append(kept, items[i])
	}
	return kept
}

// A recording keeps one in rolloutStride of the trajectories, and one in pointStride of their points.
const rolloutStride, pointStride = 2, 5

// thinRollouts keeps a sample of the rejected trajectories, which would otherwise fill the file.
func thinRollouts(rollouts [][]geom.Vec) [][]geom.Vec {
	rollouts = every(rolloutStride, rollouts)
	for i := 1; i < len(rollouts); i++ {
		rollouts[i] = every(pointStride, rollouts[i])
	}
	return rollouts
}

func thinForecasts(people []control.Forecast) []control.Forecast {
	people = slices.Clone(people)
	for i, p := range people {
		people[i].Points, people[i].Doubts = every(pointStride, p.Points), every(pointStride, p.Doubts)
	}
	return people
}

// clone returns a copy that can be read into without affecting f.
func (f *frame) clone() *frame {
	c := *f
	if c.belief.Grid != nil {
		c.belief.Grid = f.belief.Grid.Clone()
	}
	c.trails = engine.Trails{True: slices.Clip(f.trails.True), Believed: slices.Clip(f.trails.Believed), Odometry: slices.Clip(f.trails.Odometry)}
	c.belief.Graph = posegraph.Graph{Poses: slices.Clip(f.belief.Graph.Poses), Edges: slices.Clip(f.belief.Graph.Edges)}
	return &c
}

func (f *frame) scenario() *scenario.Scenario {
	u := f.setup
	s := &scenario.Scenario{
		Name: u.Name, Title: u.Title, Seed: u.Seed, Mission: u.Mission, TimeLimit: u.TimeLimit, Speed: u.Speed,
		Start: &u.Start, Area: u.Area, KeepOut: u.KeepOut, Customers: u.Customers, Map: f.walls, KnownMap: f.known, Spec: f.spec,
	}
	_ = json.Unmarshal(u.Nest, &s.Forage) // With none, there are no orders to forage.
	return s
}

func (f *frame) sample() record.Sample {
	s := record.Sample{Time: float64(f.tick) * robot.Tick, Estimate: f.belief.Pose, Odometry: f.odometry, Phase: f.belief.Phase}
	if f.truth != nil {
		s.Truth = new(*f.truth)
		s.Truth.Map = f.walls
	}
	return s
}

// check refuses a frame that could not have been written, and so might not be safe to draw.
func (f *frame) check() error {
	b := &f.belief
	dangling := func(e posegraph.Edge) bool { return min(e.From, e.To) < 0 || max(e.From, e.To) >= len(b.Graph.Poses) }
	switch {
	case b.Grid == nil || f.truth != nil && f.walls == nil:
		return errors.New("a map is missing")
	case !(f.spec.Radius > 0):
		return errors.New("the robot is missing")
	case slices.ContainsFunc(b.Graph.Edges, dangling):
		return errors.New("an edge of the pose graph leads nowhere")
	case slices.ContainsFunc(b.People, func(p control.Forecast) bool { return len(p.Points) == 0 || len(p.Doubts) != len(p.Points) }):
		return errors.New("a forecast is incomplete")
	}
	return nil
}
