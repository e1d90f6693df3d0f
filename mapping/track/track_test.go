package track_test

import (
	"math"
	"slices"
	"testing"

	"gridrover/geom"
	"gridrover/internal/deskew"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
	"gridrover/mapping"
	"gridrover/mapping/track"
	"gridrover/robot"
	"gridrover/sim"
)

// watcher is a robot that tracks and maps from its true pose.
type watcher struct {
	*rig.Rig
	odometry deskew.History
	tracker  track.Tracker
	settings track.Settings
}

// arrival is when people appear, in seconds. By then the room has been mapped.
const arrival = 2

// walk is the trail of someone who goes straight from one point to another at 1 m/s.
func walk(from, to geom.Vec) sim.Trail {
	return sim.Trail{{Time: arrival, At: from}, {Time: arrival + from.Dist(to), At: to}}
}

func newWatcher(t *testing.T, m *mapping.Map, start geom.Pose, people ...sim.Trail) *watcher {
	t.Helper()
	w := &watcher{Rig: rig.New(t, m, start, func(c *sim.Config) { c.Movers = []sim.MoverSpec{{Kind: sim.Recorded, Radius: 0.2, Trails: people}} })}
	w.settings.Params().Reset()
	return w
}

// watch follows a command for some seconds, and returns the tracks that are then moving.
func (w *watcher) watch(command robot.Command, seconds float64) []track.Track {
	for range int(seconds/robot.Tick + 0.5) {
		_ = w.Drive(command)
		o, _ := w.Observe()
		w.odometry = w.odometry.With(o.Odometry)
		sweep := mapping.NewSweep(deskew.Scan(o.Scan, w.odometry), rig.Resolution)
		labels := w.tracker.Update(track.Step{Pose: w.Pose(), Sweep: sweep, Grid: w.Grid, Spec: w.Spec(), Settings: w.settings})
		w.Grid.Insert(w.Pose(), sweep.Only(func(i int) bool { return !labels[i].Dynamic }))
	}
	return slices.DeleteFunc(w.tracker.Tracks(), func(t track.Track) bool { return !t.Moving })
}

var stand robot.Command

func TestAWalkersPlaceSizeAndVelocityAreFound(t *testing.T) {
	for _, command := range []robot.Command{stand, {Speed: 0.3, Turn: 0.5}} {
		w := newWatcher(t, testkit.Room(8, 6), geom.P(4, 1, 0), walk(geom.V(1, 2), geom.V(5.8, 5.6)))
		tracks := w.watch(command, arrival+3)
		if len(tracks) != 1 {
			t.Fatalf("%+v: got %+v, want one track", command, tracks)
		}
		if got := tracks[0]; got.At.Dist(w.Truth().Movers[0].At) > 0.05 || got.Velocity.Dist(geom.V(0.8, 0.6)) > 0.15 || math.Abs(got.Radius-0.2) > 0.04 {
			t.Errorf("%+v: got %+v for %+v", command, got, w.Truth().Movers[0].At)
		}
	}
}

func TestATrackLastsThroughAShortOcclusionAndEndsWhenItsPersonIsGone(t *testing.T) {
	w := newWatcher(t, testkit.Room(8, 6, testkit.Wall(3.6, 2.4, 4.4, 2.6)), geom.P(4, 1, 0), walk(geom.V(1, 3.5), geom.V(7, 3.5)))
	before, behind, after := w.watch(stand, arrival+1.5), w.watch(stand, 1.7), w.watch(stand, 1.8)
	if len(before) != 1 || len(behind) != 1 || len(after) != 1 || before[0].ID != after[0].ID {
		t.Fatalf("got %+v, then %+v, then %+v; want the same track", before, behind, after)
	}
	if hidden := behind[0]; hidden.Hidden < 0.3 || hidden.Sigma <= before[0].Sigma || hidden.At.Dist(geom.V(4.2, 3.5)) > 0.25 {
		t.Errorf("behind the pillar: got %+v, want it hidden, less sure, and near 4.2,3.5", hidden)
	}
	if left := w.watch(stand, 2); len(left) > 0 {
		t.Errorf("a second after they left: got %+v", left)
	}
}

func TestTwoPeopleSideBySideAreTwoTracks(t *testing.T) {
	w := newWatcher(t, testkit.Room(8, 6), geom.P(1, 3, 0), walk(geom.V(6, 2.79), geom.V(2, 2.79)), walk(geom.V(6, 3.21), geom.V(2, 3.21)))
	tracks := w.watch(stand, arrival+3)
	for _, person := range w.Truth().Movers {
		if len(tracks) != 2 || !slices.ContainsFunc(tracks, func(t track.Track) bool { return t.At.Dist(person.At) < 0.08 && t.Velocity.Dist(geom.V(-1, 0)) < 0.25 }) {
			t.Errorf("got %+v, want two tracks, one at %v", tracks, person.At)
		}
	}
}

func TestPillarsThatComeIntoViewNeverMoveAndAreMapped(t *testing.T) {
	var pillars []geom.Rect
	for i := range 10 {
		side := 0.1 + 0.1*float64(i%4)
		pillars = append(pillars, geom.RectAround(geom.V(2+1.7*float64(i), 1.5+3*float64(i%2)), geom.V(side, side)))
	}
	w := newWatcher(t, testkit.Room(20, 6, pillars...), geom.P(1, 3, 0))
	for range 340 {
		if moving := w.watch(robot.Command{Speed: 0.5}, robot.Tick); len(moving) > 0 {
			t.Fatalf("from %v: got %+v", w.Pose(), moving)
		}
	}
	for _, pillar := range pillars {
		if !w.Grid.Explains(pillar.Centre(), pillar.Size().X) {
			t.Errorf("the pillar at %v is not on the map", pillar.Centre())
		}
	}
}

func TestSomeoneWhoWaitsStandsAndStaysOffTheMap(t *testing.T) {
	spot := geom.V(4, 3)
	w := newWatcher(t, testkit.Room(8, 6), geom.P(4, 1, 0), append(walk(geom.V(2, 3), spot), sim.TrailPoint{Time: 60, At: spot}))
	w.watch(stand, 15)
	if tracks := w.tracker.Tracks(); len(tracks) != 1 || !tracks[0].Standing || tracks[0].Moving || w.Grid.Explains(spot, 0.4) {
		t.Errorf("got %+v; on the map: %t", tracks, w.Grid.Explains(spot, 0.4))
	}
}

func TestTransformMovesTheTracksButNotThoseOfAClone(t *testing.T) {
	w := newWatcher(t, testkit.Room(8, 6), geom.P(4, 1, 0), walk(geom.V(1, 3), geom.V(7, 3)))
	w.watch(stand, arrival+2)
	clone := w.tracker.Clone()
	w.tracker.Transform(geom.P(1, 0, math.Pi/2))
	was, got := clone.Tracks()[0], w.tracker.Tracks()[0]
	if got.At.Dist(was.At.Perp().Add(geom.V(1, 0))) > 1e-9 || got.Velocity.Dist(was.Velocity.Perp()) > 1e-9 {
		t.Errorf("%+v became %+v", was, got)
	}
}
