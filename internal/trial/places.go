package trial

import (
	"context"
	"math"
	"math/rand/v2"

	"gridrover/engine"
	"gridrover/engine/edit"
	"gridrover/engine/offline"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/hardware/carmen"
	"gridrover/internal/floorplan"
	"gridrover/mapping"
	"gridrover/robot/pilot"
)

// Place is a floor plan that is hard on SLAM, with where to start in it.
type Place struct {
	Name  string
	Map   func() *mapping.Map
	Start geom.Pose
}

// Places lists the hard floor plans.
var Places = []Place{
	{"130 × 50 m ring", func() *mapping.Map { return ring(true) }, geom.P(1.5, 1.5, 0)},
	{"130 × 50 m ring, bare", func() *mapping.Map { return ring(false) }, geom.P(1.5, 1.5, 0)},
	{"ten identical rooms", identicalRooms, geom.P(1, 1, 0)},
	{"40 m bare corridor", func() *mapping.Map { return floorplan.Room(40, 2) }, geom.P(1, 1, 0)},
}

// ring is a corridor 3 m wide, with or without a buttress every ten metres or so.
func ring(buttresses bool) *mapping.Map {
	walls := []geom.Rect{floorplan.Wall(3, 3, 127, 47)}
	for x := 9.0; buttresses && x < 125; x += 9 + math.Mod(x, 4) {
		walls = append(walls, floorplan.Wall(x, 0, x+0.4, 0.4), floorplan.Wall(x+1, 49.6, x+1.4, 50))
		if x < 45 {
			walls = append(walls, floorplan.Wall(0, x, 0.4, x+0.4), floorplan.Wall(129.6, x+1, 130, x+1.4))
		}
	}
	return floorplan.Room(130, 50, walls...)
}

func identicalRooms() *mapping.Map {
	var walls []geom.Rect
	for x := 0.0; x < 40; x += 4 {
		walls = append(walls, floorplan.Wall(x, 2, x+1.5, 2.15), floorplan.Wall(x+2.5, 2, x+4, 2.15), floorplan.Wall(x+3.85, 2, x+4, 6))
	}
	return floorplan.Room(40, 6, walls...)
}

// Exploration returns a run in which the robot maps the place.
func (p Place) Exploration(seed uint64, settings ...string) (*scenario.Scenario, error) {
	return scenario.OnMap(p.Name, p.Map(), scenario.Options{Seed: &seed, Start: &p.Start, Mission: string(pilot.Explore), Set: settings})
}

// KidnapTime is when the robot of a Kidnapping is carried off, in seconds.
const KidnapTime = 10

// Kidnapping returns the floor's Mission, with the map known, in which the robot is
// set down somewhere else at random.
func (f Floor) Kidnapping(dataDir string, seed uint64, settings ...string) (*scenario.Scenario, error) {
	s, err := f.mission(dataDir, seed, "true", settings)
	if err != nil {
		return nil, err
	}
	random := rand.New(rand.NewPCG(seed, 1))
	to := s.Customers[0].At
	s.Customers = s.Customers[1:]
	s.Events = []scenario.Event{{Time: KidnapTime, Edit: edit.Kidnap{To: geom.P(to.X, to.Y, 2*math.Pi*random.Float64()-math.Pi)}}}
	return s, nil
}

const (
	// localisedWithin is the largest error, in metres, of a pose that counts as right.
	localisedWithin = 0.2
	recoveryTimeout = 60 // s
	// A loop closure is false if its error is over both of these, in metres and in standard deviations.
	falseClosureDistance, falseClosureSigmas = 0.5, 3
)

// Recovery runs on from a kidnapping, and returns how long it is until the robot is
// sure of a pose within 0.2 m of the truth, or +Inf if that takes over a minute.
func Recovery(s *scenario.Scenario, at float64) (seconds float64, falseDeliveries int, err error) {
	e, err := engine.New(s)
	if err != nil {
		return 0, 0, err
	}
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	seconds = math.Inf(1)
	e.Run(ctx, func() {
		now := e.Sample()
		if now.Time >= at && now.Phase != pilot.Lost && now.Estimate.Pos().Dist(now.Truth.Robot.Pos()) < localisedWithin {
			seconds = now.Time - at
			stop()
		} else if now.Time >= at+recoveryTimeout {
			stop()
		}
	})
	return seconds, e.Snapshot().Tally.FalseDeliveries, nil
}

// Survey runs a scenario to its end. It also counts the false loop closures: those
// that miss the true motion between their keyframes by over 0.5 m and 3 standard deviations.
func Survey(s *scenario.Scenario) (summary record.Summary, falseClosures int, err error) {
	e, err := engine.New(s)
	if err != nil {
		return summary, 0, err
	}
	truth := []geom.Pose{e.Sample().Truth.Robot}
	e.Run(context.Background(), func() {
		if len(e.DebugState().Graph.Poses) > len(truth) {
			truth = append(truth, e.Sample().Truth.Robot)
		}
	})
	for _, edge := range e.DebugState().Graph.Edges {
		miss := edge.Motion.Between(truth[edge.From].Between(truth[edge.To]))
		if variance, _, _ := edge.Covariance.Ellipse(); edge.Closure && miss.Pos().Len() > max(falseClosureDistance, falseClosureSigmas*math.Sqrt(variance)) {
			falseClosures++
		}
	}
	summary, _ = e.Result()
	return summary, falseClosures, nil
}

// FromNowhere localises on a track's own map, from points spread along its log. For
// each it returns the number of scans until the robot is sure of a pose within 0.2 m
// of the track, and stays that close for 50 more; or -1 if that takes over 250.
func FromNowhere(track offline.Track, points int) ([]int, error) {
	const maxScans, confirmScans = 250, 50 // scans
	m, err := track.Draw(carmen.Resolution, nil)
	if err != nil {
		return nil, err
	}
	known, err := offline.Prepare(m)
	if err != nil {
		return nil, err
	}
	var settled []int
	for i := range points {
		first := i * (len(track.Poses) - maxScans - confirmScans) / max(points-1, 1)
		found, sure := known.Localise(context.Background(), track.Entries[first:first+maxScans+confirmScans], nil, nil)
		at := -1
		for k, pose := range found.Poses {
			if !sure[k] || pose.Pos().Dist(track.Poses[first+k].Pos()) > localisedWithin {
				at = -1
			} else if at < 0 {
				at = k
			} else if k == at+confirmScans {
				break
			}
		}
		if at > maxScans {
			at = -1
		}
		settled = append(settled, at)
	}
	return settled, nil
}
