package control_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
	"gridrover/mapping"
	"gridrover/mapping/track"
	"gridrover/planning"
	"gridrover/planning/control"
	"gridrover/robot"
)

func ExampleRemaining() {
	path := planning.Path{{X: 0, Y: 0}, {X: 2, Y: 0}, {X: 2, Y: 2}}
	fmt.Println(control.Remaining(path, geom.V(0.5, 0.1), 1))
	// Output: [{0.5 0} {2 0} {2 2}]
}

// inHall returns the situation of a courier at rest in an empty hall of 10 × 10 m.
func inHall(t *testing.T, pose geom.Pose, path planning.Path) *control.Situation {
	t.Helper()
	s := &control.Situation{Spec: rig.Courier(), Pose: pose, Path: path, Grid: mapping.NewGrid(rig.Resolution, 0.6)}
	s.Settings.Params(s.Spec).Reset()
	if err := s.Grid.Adopt(testkit.Room(10, 10)); err != nil {
		t.Fatal(err)
	}
	return s
}

// move follows a command for a tick, within the robot's limits.
func move(s *control.Situation, command robot.Command) {
	s.Velocity = s.Spec.Limit(s.Velocity, command)
	s.Pose = s.Pose.Arc(s.Velocity.Speed*robot.Tick, s.Velocity.Turn*robot.Tick)
}

// steer gives a controller one tick, under the collision monitor.
func steer(s *control.Situation, c control.Controller) {
	s.Path, s.Rollouts = control.Remaining(s.Path, s.Pose.Pos(), 2*s.Spec.Radius+s.Spec.MaxSpeed*robot.Tick), nil
	command, _ := control.MonitorCollisions(s, c.Steer(s))
	move(s, command)
}

func TestEveryControllerFollowsAPathThatCrossesItselfInOrder(t *testing.T) {
	// The last leg crosses the first at 4,3.
	path := planning.Path{{X: 2, Y: 3}, {X: 6, Y: 3}, {X: 6, Y: 5}, {X: 4, Y: 5}, {X: 4, Y: 1}}
	for _, item := range control.Controllers {
		s, c, passed := inHall(t, geom.P(2, 3, 3), path), item.Value(), 0
		for range 600 {
			if steer(s, c); passed < len(path) && s.Pose.Pos().Dist(path[passed]) < 0.3 {
				passed++
			}
			if off := s.Pose.Pos().Dist(s.Path[0]); off > 0.3 {
				t.Fatalf("%s: %.2f m off the path at %v", item.Name, off, s.Pose)
			}
		}
		if miss := s.Pose.Pos().Dist(path[len(path)-1]); passed < len(path) || miss > 0.05 || math.Abs(s.Velocity.Speed) > 0.01 {
			t.Errorf("%s: passed %d of %d corners, and ends %.2f m short at %.2f m/s", item.Name, passed, len(path), miss, s.Velocity.Speed)
		}
	}
}

func TestOnlyThePredictiveControllerStepsAsideForSomeoneComingHeadOn(t *testing.T) {
	for name, wantTouch := range map[string]bool{"predictive": false, "pursuit": true} {
		newController, _ := control.Controllers.Find("controller", name)
		s, c, goal := inHall(t, geom.P(2, 5, 0), planning.Path{{X: 2, Y: 5}, {X: 8, Y: 5}}), newController(), geom.V(8, 5)
		person, touched := track.Track{At: geom.V(7, 5), Velocity: geom.V(-0.6, 0), Radius: 0.25, Sigma: 0.02, SpeedSigma: 0.1, Moving: true}, false
		for range 250 {
			s.People = control.Forecasts([]track.Track{person}, s.Grid, s.Settings)
			twin, clone := *s, c.Clone()
			steer(s, c)
			if steer(&twin, clone); twin.Pose != s.Pose {
				t.Fatalf("%s: a clone steers differently", name)
			}
			person.At = person.At.Add(person.Velocity.Scale(robot.Tick))
			touched = touched || person.At.Dist(s.Pose.Pos()) < person.Radius+s.Spec.Radius
		}
		if touched != wantTouch || s.Pose.Pos().Dist(goal) > 0.1 {
			t.Errorf("%s: touched: %t; ends at %v", name, touched, s.Pose)
		}
	}
}

func TestAForecastStopsAtAWallAndGrowsLessSure(t *testing.T) {
	s := inHall(t, geom.Pose{}, nil)
	f := control.Forecasts([]track.Track{{At: geom.V(8.5, 5), Velocity: geom.V(1, 0), Radius: 0.2, Moving: true}}, s.Grid, s.Settings)[0]
	if last := len(f.Points) - 1; f.Points[last].X < 9.5 || f.Points[last].X > 9.85 || f.Doubts[last] < 1 || f.Doubts[1] > 0.1 {
		t.Errorf("got %v, with sigmas %v", f.Points, f.Doubts)
	}
}

func TestTheCollisionMonitorKeepsARecklessDriverOffEverything(t *testing.T) {
	r, s := rand.New(rand.NewPCG(1, 1)), inHall(t, geom.P(5, 5, 0), nil)
	var fence []geom.Vec
	for angle := 0.0; angle < 2*math.Pi; angle += 0.02 {
		fence = append(fence, geom.V(5, 5).Add(geom.Polar(1, angle)))
	}
	var want robot.Command
	nearest := math.Inf(1)
	for tick := range 2000 {
		if tick%30 == 0 {
			want = robot.Command{Speed: float64(2*r.IntN(2) - 1), Turn: 0.7 * r.NormFloat64()}
		}
		s.Obstacles = s.Obstacles[:0]
		for _, p := range fence {
			s.Obstacles = append(s.Obstacles, control.Obstacle{At: s.Pose.Frame().Local(p)})
			nearest = min(nearest, p.Dist(s.Pose.Pos())-s.Spec.Radius)
		}
		command, _ := control.MonitorCollisions(s, want)
		move(s, command)
	}
	if nearest < s.Settings.WallGap-1e-9 || nearest > 0.05 {
		t.Errorf("came within %.4f m, want just over %.4f", nearest, s.Settings.WallGap)
	}
}

func TestNothingReversesWhereTheLidarCannotSee(t *testing.T) {
	for degrees, wantReverse := range map[float64]bool{360: true, 270: false, 180: false} {
		s := inHall(t, geom.P(5, 5, 0), planning.Path{{X: 5, Y: 5}})
		s.Spec.Lidar.FieldOfView, s.Obstacles = geom.Radians(degrees), []control.Obstacle{{At: geom.V(0.2, 0)}}
		monitored, _ := control.MonitorCollisions(s, robot.Command{Speed: -0.2})
		if backOff := control.BackOff(s); monitored.Speed < 0 != wantReverse || backOff.Speed < 0 != wantReverse || backOff == (robot.Command{}) {
			t.Errorf("%g°: the collision monitor gives %+v, and backing off %+v", degrees, monitored, backOff)
		}
	}
}

func TestTheCollisionMonitorKeepsFurtherFromWhatMayMove(t *testing.T) {
	s := inHall(t, geom.P(5, 5, 0), nil)
	for unmapped, want := range map[bool]control.Verdict{false: control.Passed, true: control.StoppedByMover} {
		s.Obstacles = []control.Obstacle{{At: geom.V(0.3, 0), Unmapped: unmapped}}
		if _, verdict := control.MonitorCollisions(s, robot.Command{Speed: 0.5}); verdict != want {
			t.Errorf("unmapped %t: got verdict %d, want %d", unmapped, verdict, want)
		}
	}
}
