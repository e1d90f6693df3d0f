package track_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/mapping/track"
	"gridrover/robot"
	"gridrover/sim"
)

// realLidar has the effects that a tracker meets. The test gives the true pose, so the lidar sits where it says.
func realLidar() sim.Effects {
	effects := sim.Realism{Level: sim.Real}.Effects()
	effects.MountError, effects.MountYawError = 0, 0
	return effects
}

func TestTwoLegsAreOnePerson(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var ticks, good int
	var placeError, velocityError float64
	for range 16 {
		// The person passes 0.7 to 2.2 m from the robot, in any direction.
		heading := 2 * math.Pi * random.Float64()
		along := geom.Polar(1, heading)
		nearest := geom.V(5, 5).Add(along.Perp().Scale(0.7 + 1.5*random.Float64()))
		w := newWatcher(t, testkit.Room(10, 10), geom.P(5, 5, 0), walk(nearest.Sub(along.Scale(3)), nearest.Add(along.Scale(3))))
		w.SetEffects(realLidar())
		w.watch(stand, arrival+1.5)
		for range 30 {
			tracks := w.watch(robot.Command{Turn: 0.5}, robot.Tick)
			ticks++
			if len(tracks) == 1 && math.Abs(tracks[0].Radius-0.21) < 0.04 {
				good++
				placeError += tracks[0].At.Dist(w.Truth().Movers[0].At)
				velocityError += tracks[0].Velocity.Dist(along)
			}
		}
	}
	placeError, velocityError = placeError/float64(good), velocityError/float64(good)
	t.Logf("one track of the right size at %d of %d ticks, out by %.3f m and %.3f m/s", good, ticks, placeError, velocityError)
	if good < ticks*95/100 || placeError > 0.07 || velocityError > 0.15 {
		t.Error("want 95 % of the ticks, 0.07 m and 0.15 m/s")
	}
}

func TestFourLegsSideBySideAreTwoPeople(t *testing.T) {
	w := newWatcher(t, testkit.Room(8, 6), geom.P(1, 3, 0), walk(geom.V(6, 2.75), geom.V(2, 2.75)), walk(geom.V(6, 3.25), geom.V(2, 3.25)))
	w.SetEffects(realLidar())
	tracks := w.watch(stand, arrival+3.5)
	for _, person := range w.Truth().Movers {
		if len(tracks) != 2 || !slices.ContainsFunc(tracks, func(t track.Track) bool { return t.At.Dist(person.At) < 0.1 }) {
			t.Errorf("got %+v, want two tracks, one at %v", tracks, person.At)
		}
	}
}

func TestLegsThatWaitStayOffTheMap(t *testing.T) {
	spot := geom.V(4, 3)
	for _, from := range []geom.Vec{{X: 2, Y: 3}, {X: 4, Y: 5}, {X: 6, Y: 4.5}} {
		w := newWatcher(t, testkit.Room(8, 6), geom.P(4, 1, 0), append(walk(from, spot), sim.TrailPoint{Time: 60, At: spot}))
		w.SetEffects(realLidar())
		w.watch(stand, 15)
		if tracks := w.tracker.Tracks(); len(tracks) != 1 || !tracks[0].Standing || tracks[0].Radius < 0.19 || w.Grid.Explains(spot, 0.4) {
			t.Errorf("from %v: got %+v; on the map: %t", from, tracks, w.Grid.Explains(spot, 0.4))
		}
	}
}
