package recording

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gridrover/engine/edit"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/engine/score"
	"gridrover/mapping"
	"gridrover/robot"
	"gridrover/robot/pilot"
)

// Replay gives each the sample of every tick, and returns the summary and the robot's
// last map. It leaves the player at the end.
func (p *Player) Replay(each func(record.Sample)) (record.Summary, *mapping.Map) {
	p.Seek(p.first)
	for more := true; more; more = p.Step() {
		each(p.now.sample())
	}
	f, belief := p.now, p.now.belief.Grid.Map()
	if f.summary != nil {
		summary := *f.summary
		summary.Unscored = f.truth == nil
		return summary, belief
	}
	return f.partialSummary(belief), belief
}

// partialSummary returns the summary of a run whose recording stops short of one.
func (f *frame) partialSummary(belief *mapping.Map) record.Summary {
	sample, t := f.sample(), f.tally
	s := record.Summary{
		Version: record.SummaryVersion, Scenario: f.setup.Name, Mission: f.setup.Mission, Seed: f.setup.Seed,
		Outcome: record.Stopped, Reason: "the recording ends before the run did", Time: sample.Time, ExploreTime: f.exploredAt,
		Robot: record.Robot{Model: f.spec.Model, Radius: f.spec.Radius, MaxSpeed: f.spec.MaxSpeed}, Customers: []record.Customer{}, Unscored: f.truth == nil,
	}
	s.Customers = f.wrong.Summarise(f.belief.Customers)
	if f.truth != nil {
		keeper := score.NewKeeper(f.spec.Radius, f.setup.Start.Pos())
		keeper.Add(sample)
		s.Scores = keeper.Scores(belief)
	}
	s.Distance, s.PoseRMSE, s.OdomRMSE = t.Distance, t.PoseRMSE, t.OdomRMSE
	s.Delivered, s.FalseDelivery = t.Delivered, t.FalseDeliveries
	s.WallContacts, s.MoverContacts, s.AtFaultContacts = t.WallContacts, t.MoverContacts, t.AtFaultContacts
	return s
}

// Rerun returns a scenario in which a fresh pilot is given what the recorded one
// sensed and was told, with some parameters, each KEY=VALUE, changed. The robot
// moves as it did then, whatever the pilot commands. The run takes over the player.
func (p *Player) Rerun(settings []string) (*scenario.Scenario, error) {
	p.Seek(p.first)
	s := p.now.scenario()
	s.Name = p.path
	s.Map, s.Start = nil, new(p.now.belief.Pose)
	s.TimeLimit = float64(len(p.places)+1) * robot.Tick
	s.Settings = pilot.DefaultSettings(s.Spec)
	params := slices.Concat(s.Settings.Params(s.Spec), s.Spec.Params())
	recorded := slices.Concat(params, s.Realism.Params()) // A later change of the realism changes the latency.
	for _, info := range p.now.params {
		if info.Value != info.Default {
			_ = recorded.Set(info.Name, info.Value) // A parameter may have gone since.
		}
	}
	// Either the recording or the caller may use a parameter's deprecated name.
	renamed := map[string]string{}
	for _, info := range params.Describe() {
		renamed[info.Alias] = info.Name
	}
	currentName := func(name string) string { return cmp.Or(renamed[name], name) }
	var changed []string
	for _, setting := range settings {
		name, value, _ := strings.Cut(setting, "=")
		if err := params.Set(name, value); err != nil {
			return nil, fmt.Errorf("--set: %w", err)
		}
		changed = append(changed, currentName(name))
	}
	for _, o := range slices.Concat(p.orders...) {
		change, err := edit.Unmarshal([]byte(o.Edit))
		if err != nil {
			return nil, fmt.Errorf("%s: tick %d: %w", p.path, o.Due, err)
		}
		set, isSet := change.(edit.Set)
		overridden := isSet && slices.Contains(changed, currentName(set.Name))
		if !overridden && (p.now.truth == nil || edit.IsOrder(change)) {
			s.Events = append(s.Events, scenario.Event{Time: float64(o.Due-p.first) * robot.Tick, Edit: change})
		}
	}
	s.Connect = func() (robot.Backend, error) { return &replayBackend{player: p, spec: s.Spec, next: p.first}, nil }
	return s, nil
}

// replayBackend is a recording as a backend.
type replayBackend struct {
	player *Player
	spec   robot.Spec
	next   int
}

func (t *replayBackend) Spec() robot.Spec { return t.spec }

func (t *replayBackend) Observe() (robot.Observation, error) {
	if t.next > t.player.history.Last {
		return robot.Observation{}, robot.ErrEnded
	}
	t.player.Seek(t.next)
	t.next++
	f := t.player.now
	return robot.Observation{Time: f.sensed.Time, Odometry: f.sensed.Odometry, Scan: f.scan, Bump: f.sensed.Bump, Food: f.sensed.Food}, nil
}

func (*replayBackend) Drive(robot.Command) error { return nil }

func (*replayBackend) Close() error { return nil }
