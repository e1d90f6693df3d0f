package perception

import (
	"time"

	"gridrover/geom"
	"gridrover/internal/deskew"
	"gridrover/mapping"
	"gridrover/mapping/locate"
	"gridrover/mapping/track"
	"gridrover/robot"
)

// lidar is the pipeline for a lidar. Each tick it tracks what moves, locates the robot by
// the rest of the scan, and adds that rest to the map.
//
// A lost robot must not write to its map, and cannot plan on it. So until it is
// relocalised it keeps a local map too, as Nav2 keeps a local costmap in the odometry frame.
type lidar struct {
	common
	seed uint64
	role role

	odometry deskew.History
	tracker  track.Tracker
	// labels say which returns of the latest scan are from things that move.
	labels []track.Label
	// wallsTime is when the belief's walls were last brought up to date.
	wallsTime float64
	// hidden holds the walls that the scans do not keep on the map.
	hidden hiddenWalls
	// local is nil unless the robot is lost.
	local *lidar
}

// role is what a lidar pipeline maps.
type role int

const (
	globalMap role = iota
	localMap
	logMap
)

func newLidar(c Config, belief Belief) (*lidar, error) {
	var err error
	belief.locator, err = locate.NewLocator(c.Settings.Locate.Estimator, locate.Start{Pose: c.Start, Seed: c.Seed, Blank: c.KnownMap == nil})
	if err != nil {
		return nil, err
	}
	if c.Settings.Locate.StartPose == locate.UnknownStart {
		belief.locator.Forget()
	}
	p := &lidar{common: common{c.Spec, c.Settings, belief}, seed: c.Seed}
	if c.FromLog {
		p.role = logMap
	}
	return p, nil
}

func (p *lidar) Update(in Input) (report Report) {
	b, lap := &p.belief, stopwatch()
	in.Observation = p.deskewed(in.Observation)
	b.observe(in.Observation)
	b.Sweep = mapping.NewSweep(b.Scan, b.Grid.Resolution())
	predicted := b.Pose.Compose(b.Motion)

	p.labels = p.track(predicted, in)
	static := b.Sweep.Only(func(i int) bool { return !p.labels[i].Dynamic })
	report.Tracking = lap()

	step := locate.Step{
		Motion: b.Motion, Sweep: static, Grid: b.Grid, Growing: in.Map == Growing, Settings: p.settings.Locate,
		AssumeNoKidnapping: p.role != globalMap, Watcher: in.Watcher,
	}
	if p.role != logMap {
		step.Spec = p.spec
	}
	fix := b.locator.Update(step)
	p.describe(fix, &report)
	b.accept(fix)
	if report.Redrawn {
		p.tracker.Transform(b.Pose.Compose(predicted.Inverse()))
	}
	report.Locating = lap()

	if fix.Lost {
		p.keepLocalMap(in)
		return report
	}
	p.dropLocalMap()
	if !fix.InQuestion {
		p.updateGrid(static)
		p.updateWalls(static, report.Redrawn)
	}
	p.mapHiddenWalls(report.Redrawn)
	b.Tracks, b.Moving = p.tracker.Tracks(), p.movingPoints()
	report.Mapping = lap()
	return report
}

// track labels each return of the latest scan as moving or not.
func (p *lidar) track(predicted geom.Pose, in Input) []track.Label {
	b := &p.belief
	switch {
	case p.local != nil:
		p.local.Update(Input{Observation: in.Observation, Map: in.Local})
		return p.local.labels
	case p.role == logMap:
		return make([]track.Label, len(b.Sweep.Returns))
	default:
		return p.tracker.Update(track.Step{Pose: predicted, Sweep: b.Sweep, Grid: b.Grid, Spec: p.spec, Settings: p.settings.Track})
	}
}

// describe reports what a fix changes. It must be called before the belief accepts the fix.
func (p *lidar) describe(fix locate.Fix, report *Report) {
	wasLost := p.belief.State == Lost
	report.Redrawn = fix.Grid != nil
	switch {
	case fix.Lost && !wasLost && p.belief.Scans > 1:
		report.tell(BecameLost, "Lost: the scan contradicts the map here")
	case !fix.Lost && wasLost:
		report.tell(Relocalised, "Found: only one place on the map fits all that it has seen")
	case fix.Loop > 0:
		report.tell(LoopClosed, "Closed a loop: it knows this place from %.0f m back", fix.Loop)
	case report.Redrawn && !fix.Lost:
		report.tell(LoopClosed, "Redrew the map from its corrected poses")
	}
}

// updateGrid marks the ground that the robot has driven over, and inserts the scan.
func (p *lidar) updateGrid(static *mapping.Sweep) {
	b := &p.belief
	b.Grid.MarkTraversed(b.Pose.Compose(b.Motion.Inverse()).Pos(), b.Pose.Pos())
	if b.Scans == 1 {
		b.Grid.InsertKeyframe(b.Pose, static) // This gives the next scan walls to match.
	} else {
		b.Grid.Insert(b.Pose, static)
	}
}

// movingPoints returns the returns that are labelled as moving, in the map's frame.
func (p *lidar) movingPoints() (points []geom.Vec) {
	frame := p.belief.Pose.Frame()
	for i, r := range p.belief.Sweep.Returns {
		if p.labels[i].Dynamic {
			points = append(points, frame.Apply(r.Point))
		}
	}
	return points
}

// keepLocalMap starts a local map from the latest scan, unless one is in use.
func (p *lidar) keepLocalMap(in Input) {
	if p.local != nil && in.Local != Discarded {
		return
	}
	settings := p.settings
	settings.Locate.Estimator, settings.Locate.StartPose = "particles", locate.KnownStart
	empty := Belief{Grid: mapping.NewGrid(settings.Resolution, clearanceRadii*p.spec.Radius)}
	p.local, _ = newLidar(Config{Spec: p.spec, Settings: settings, Seed: p.seed}, empty) // That estimator always exists.
	p.local.role = localMap
	p.local.Update(Input{Observation: in.Observation})
	p.tracker = track.Tracker{}
	p.belief.Tracks, p.belief.Moving = nil, nil
}

// dropLocalMap ends the local map, if there is one, and brings its tracks into the map's frame.
func (p *lidar) dropLocalMap() {
	if p.local == nil {
		return
	}
	p.tracker = p.local.tracker
	p.tracker.Transform(p.belief.Pose.Compose(p.local.belief.Pose.Inverse()))
	p.local = nil
}

func (p *lidar) Local() Pipeline {
	if p.local == nil {
		return nil
	}
	return p.local
}

func (p *lidar) Configure(spec robot.Spec, s Settings) error {
	if err := p.belief.locator.Use(s.Locate.Estimator); err != nil {
		return err
	}
	return p.common.Configure(spec, s)
}

func (p *lidar) Clone() Pipeline { return p.clone() }

func (p *lidar) clone() *lidar {
	clone := *p
	clone.belief.Grid = p.belief.Grid.Clone()
	clone.belief.locator = p.belief.locator.Clone()
	clone.tracker = p.tracker.Clone()
	if p.local != nil {
		clone.local = p.local.clone()
	}
	return &clone
}

// stopwatch returns a function that gives the clock time since it was last called.
func stopwatch() func() time.Duration {
	last := time.Now()
	return func() time.Duration {
		before := last
		last = time.Now()
		return last.Sub(before)
	}
}
