package sim_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
	"gridrover/robot"
	"gridrover/sim"
)

func patrols(count int, route ...geom.Vec) sim.MoverSpec {
	return sim.MoverSpec{Kind: sim.Patrol, Count: count, Radius: 0.25, Speed: 1, Route: route}
}

func TestMoversNeverSpawnOverlapping(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for seed := range uint64(40) {
		m := cluttered(r, 10)
		middle := m.Centre(geom.C(25, 20))
		truth := rig.New(t, m, geom.Pose{}, anywhere, seeded(seed), withBoxes(sim.Box{At: middle, Size: geom.V(1, 1)}),
			withMovers(sim.Walkers(4), patrols(2, middle, m.Centre(geom.C(5, 5)), m.Centre(geom.C(45, 5))), sim.Walkers(10))).Truth()
		if len(truth.Movers) != 16 {
			t.Fatalf("seed %d: %d movers, want 16", seed, len(truth.Movers))
		}
		room := clearance(truth)
		for i, mover := range truth.Movers {
			gap := min(room(mover.At), mover.At.Dist(truth.Robot.Pos())-rig.Courier().Radius)
			for _, other := range truth.Movers[:i] {
				gap = min(gap, mover.At.Dist(other.At)-other.Radius)
			}
			if gap <= mover.Radius || mover.ID != i+1 {
				t.Fatalf("seed %d: mover %d is %+v, with something %g m from its centre", seed, i+1, mover, gap)
			}
		}
	}
}

func TestWalkersSpawnOnTheRobotsSideOfAWall(t *testing.T) {
	world := rig.New(t, testkit.Room(12, 4, testkit.Wall(4, 0, 4.05, 4)), geom.P(1, 1, 0), withMovers(sim.Walkers(15)))
	for _, m := range world.Truth().Movers {
		if m.At.X > 4 {
			t.Errorf("a walker in the sealed room, at %v", m.At)
		}
	}
}

func TestImpossibleMoversAreRefused(t *testing.T) {
	for words, group := range map[string]sim.MoverSpec{
		"group 2: there is room for only": sim.Walkers(100),
		"at most 1000":                    sim.Walkers(math.MaxInt),
		"room for only 0":                 patrols(1, geom.V(-5, 1), geom.V(-9, 1)),
		"patrol with a route":             patrols(1),
		`"dance"`:                         {Kind: "dance", Count: 1, Radius: 0.2},
		"trail 2 has no points":           {Kind: sim.Recorded, Radius: 0.2, Trails: []sim.Trail{{{At: geom.V(1, 1)}}, {}}},
		"radius must be":                  {Kind: sim.Walk, Count: 1, Speed: 1},
		"speed must be":                   {Kind: sim.Walk, Count: 1, Radius: 0.2, Speed: math.NaN()},
	} {
		_, err := sim.New(sim.Config{Map: testkit.Room(3, 3), Spec: rig.Courier(), Movers: []sim.MoverSpec{sim.Walkers(1), group}})
		wantError(t, err, words)
	}
}

func TestWalkersKeepWalkingAndStayOutOfWallsAndBoxes(t *testing.T) {
	const ticks = 500
	for _, speed := range []float64{0.3, 8} {
		world := rig.New(t, testkit.Room(8, 4, testkit.Wall(4, 0, 4.05, 4)), geom.P(1, 1, 0),
			withBoxes(sim.Box{At: geom.V(2, 2), Size: geom.V(0.5, 0.5)}),
			withMovers(sim.MoverSpec{Kind: sim.Walk, Count: 3, Radius: 0.2, Speed: speed}))
		room, strides := clearance(world.Truth()), 0.0
		for range ticks {
			before := world.Truth().Movers
			drive(t, world, robot.Command{}, 1)
			for i, m := range world.Truth().Movers {
				if room(m.At) <= m.Radius || m.At.X > 4 {
					t.Fatalf("at %g m/s, a walker got to %v", speed, m.At)
				}
				strides += m.At.Dist(before[i].At) / (speed * robot.Tick)
			}
		}
		if share := strides / (3 * ticks); share < 0.95 || share > 1+1e-9 {
			t.Errorf("at %g m/s, the walkers cover %g of what their speed allows", speed, share)
		}
	}
}

func TestMoversNeverMakeWay(t *testing.T) {
	crowd := withMovers(sim.Walkers(8), patrols(1, geom.V(0.5, 2), geom.V(3.5, 2)))
	still, busy := rig.New(t, testkit.Room(4, 4), geom.P(2, 2, 0), crowd), rig.New(t, testkit.Room(4, 4), geom.P(2, 2, 0), crowd)
	drive(t, still, robot.Command{}, 500)
	drive(t, busy, robot.Command{Speed: 0.5, Turn: 0.8}, 500)
	if !reflect.DeepEqual(still.Truth().Movers, busy.Truth().Movers) {
		t.Error("where the robot drove changed where the movers went")
	}
}

func TestPatrolsGoRoundEvenlySpaced(t *testing.T) {
	world := rig.New(t, testkit.Room(6, 6), geom.P(1, 5, 0), withMovers(patrols(2, geom.V(1, 1), geom.V(5, 1), geom.V(5, 4))))
	// The round is 4 + 3 + 5 m, at 1 m/s, and these are its points at every 3 s.
	marks := []geom.Vec{{X: 1, Y: 1}, {X: 4, Y: 1}, {X: 5, Y: 3}, {X: 3.4, Y: 2.8}}
	for n := range 9 {
		for i, m := range world.Truth().Movers {
			if want := marks[(n+2*i)%4]; m.At.Dist(want) > 1e-9 {
				t.Fatalf("after %d s patrol %d is at %v, want %v", 3*n, m.ID, m.At, want)
			}
		}
		drive(t, world, robot.Command{}, 30)
	}
}

func TestAPatrolOfOnePointStandsThere(t *testing.T) {
	world := rig.New(t, testkit.Room(4, 4), geom.P(1, 1, 0), withMovers(patrols(1, geom.V(3, 3))))
	if drive(t, world, robot.Command{}, 5); world.Truth().Movers[0].At != geom.V(3, 3) {
		t.Errorf("it is at %v", world.Truth().Movers[0].At)
	}
}

func TestAMovedPatrolReturnsToItsRouteUnlessCutOff(t *testing.T) {
	world := rig.New(t, testkit.Room(8, 4, testkit.Wall(4, 0, 4.05, 4)), geom.P(1, 3, 0), withMovers(patrols(1, geom.V(1, 1), geom.V(3, 1))))
	must(t, world.MoveMover(1, geom.V(3, 3)))
	if drive(t, world, robot.Command{}, 30); world.Truth().Movers[0].At.Dist(geom.V(2, 1)) > 1e-9 {
		t.Errorf("it is not back on its route: %+v", world.Truth().Movers[0])
	}
	must(t, world.MoveMover(1, geom.V(6, 1)))
	if drive(t, world, robot.Command{}, 50); world.Truth().Movers[0].At.X < 4 {
		t.Errorf("it came through the wall: %+v", world.Truth().Movers[0])
	}
}

func TestAWalkerWalksOutFromUnderABox(t *testing.T) {
	world := rig.New(t, testkit.Room(6, 6), geom.P(1, 1, 0))
	must(t, world.AddWalker(geom.V(3, 3), 0.2, 0.5))
	world.AddBox(geom.V(3, 3), geom.V(1, 1))
	drive(t, world, robot.Command{}, 30)
	if truth := world.Truth(); clearance(truth)(truth.Movers[0].At) <= 0.2 {
		t.Errorf("it is still at %v", truth.Movers[0].At)
	}
}

func TestAddingMovingAndRemovingPeople(t *testing.T) {
	world := rig.New(t, testkit.Room(6, 2), geom.P(1, 1, 0), flawless)
	must(t, world.AddWalker(geom.V(3, 1), 0.2, 0))
	for _, taken := range []geom.Vec{{X: 1.2, Y: 1}, {X: 3.3, Y: 1}, {X: 5.9, Y: 1}, {X: 1e300, Y: 1}, {X: math.NaN()}} {
		wantError(t, world.AddWalker(taken, 0.2, 0), "no room")
	}
	wantError(t, world.AddWalker(geom.V(5, 1), -1, 0), "radius")
	wantError(t, world.MoveMover(1, geom.V(3, 2)), "no room")
	must(t, world.MoveMover(1, geom.V(4, 1)))
	if got := ahead(t, world); math.Abs(got-2.8) > 1e-9 {
		t.Errorf("the person is seen at %g m, want 2.8", got)
	}
	must(t, world.RemoveMover(1))
	must(t, world.AddWalker(geom.V(3, 1), 0.2, 0))
	wantError(t, world.RemoveMover(1), "no person 1")
	wantError(t, world.MoveMover(1, geom.V(4, 1)), "no person 1")
}
