package control_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
	"gridrover/mapping/track"
	"gridrover/planning"
	"gridrover/planning/control"
	"gridrover/robot"
	"gridrover/sim"
)

// laggingRobot follows its commands a tick late and through a first-order lag, if it declares
// a latency. It sees the points that are within its lidar's range and field of view.
type laggingRobot struct {
	*control.Situation
	pose                     geom.Pose
	sent, setpoint, velocity robot.Command
	motion                   geom.Pose
	commands                 control.Predictor
	buffer                   control.ObstacleBuffer
}

// scanOver returns a scan that covers a field of view, with no ranges filled in.
func scanOver(fieldOfView float64) robot.Scan {
	return robot.Scan{First: -fieldOfView / 2, Step: fieldOfView / 10, Ranges: make([]float64, 11)}
}

// drive passes a command through the collision monitor, and follows the result for a tick.
func (r *laggingRobot) drive(want robot.Command, points []geom.Vec) {
	var seen []control.Obstacle
	frame := r.pose.Frame()
	for _, p := range points {
		if at := frame.Local(p); at.Len() <= r.Spec.Lidar.Range && math.Abs(at.Angle()) <= r.Spec.Lidar.FieldOfView/2 {
			seen = append(seen, control.Obstacle{At: at})
		}
	}
	r.buffer.Update(r.motion, scanOver(r.Spec.Lidar.FieldOfView), seen, r.Spec, control.CollisionMonitorRange(r.Spec, r.Settings))
	r.Obstacles, r.Velocity = r.buffer.From(r.commands.Pose(r.Spec)), r.commands.Velocity()
	command, _ := control.MonitorCollisions(r.Situation, want)
	r.commands.Add(r.Spec, command)

	if r.Spec.Latency > 0 {
		command, r.sent = r.sent, command
	}
	r.setpoint = r.Spec.Limit(r.setpoint, command)
	lag := max(r.Spec.Latency-robot.Tick, 0)
	gain := robot.Tick / (lag + robot.Tick)
	r.velocity.Speed += gain * (r.setpoint.Speed - r.velocity.Speed)
	r.velocity.Turn += gain * (r.setpoint.Turn - r.velocity.Turn)
	r.motion = geom.Pose{}.Arc(r.velocity.Speed*robot.Tick, r.velocity.Turn*robot.Tick)
	r.pose = r.pose.Compose(r.motion)
}

func TestTheCollisionMonitorKeepsAnyRobotOffTheWalls(t *testing.T) {
	const fenceRadius = 2
	var points []geom.Vec
	for angle := 0.0; angle < 2*math.Pi; angle += 0.02 {
		points = append(points, geom.Polar(fenceRadius, angle))
	}
	points = append(points, geom.V(1, 0.3), geom.V(-0.8, 0.9), geom.V(0.1, -1.2)) // thin posts
	s := inHall(t, geom.Pose{}, nil)
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 2))
		pick := func(values ...float64) float64 { return values[random.IntN(len(values))] }
		s.Spec.Radius, s.Spec.MaxSpeed, s.Spec.MaxAccel = pick(0.1, 0.25), pick(0.6, 2.5), pick(0.25, 1, 4)
		s.Spec.Latency, s.Spec.Lidar.Range, s.Spec.Lidar.FieldOfView = pick(0, 0.1, 0.2), pick(0.6, 8), geom.Radians(pick(100, 200, 360))
		s.Settings.Params(s.Spec).Reset()
		r, driven := laggingRobot{Situation: s}, 0.0
		var want robot.Command
		for tick := range 400 {
			if heldUp := want.Speed != 0 && r.setpoint.Speed == 0; tick%15 == 0 && heldUp {
				want = robot.Command{Turn: 1.5}
			} else if tick%15 == 0 {
				want = robot.Command{Speed: pick(-3, 0, 3, 3), Turn: pick(-1.5, -0.3, 0, 0.3, 1.5)}
			}
			r.drive(want, points)
			driven += r.motion.Pos().Len()
			for _, p := range points {
				if p.Dist(r.pose.Pos()) <= s.Spec.Radius {
					t.Fatalf("seed %d: touched %.2f at tick %d, with %+v", seed, p, tick, s.Spec)
				}
			}
		}
		if driven < 1 {
			t.Errorf("seed %d: drove only %.2f m, with %+v", seed, driven, s.Spec)
		}
	}
}

func TestATurnOnTheSpotIsCheckedWhileTheRobotRolls(t *testing.T) {
	s, left := inHall(t, geom.P(5, 5, 0), nil), robot.Command{Turn: 1.5}
	s.Spec.MaxSpeed, s.Spec.MaxAccel = 1.5, 0.6
	for x := 0.0; x < 3; x += 0.02 {
		s.Obstacles = append(s.Obstacles, control.Obstacle{At: geom.V(x, 0.28)})
	}
	for speed, wantTurn := range map[float64]bool{0: true, 1.5: false} {
		s.Velocity = robot.Command{Speed: speed, Turn: 0.1}
		if got, _ := control.MonitorCollisions(s, left); got == left != wantTurn {
			t.Errorf("at %g m/s beside a wall: got %+v", speed, got)
		}
	}
}

func TestARobotThatCannotStopInTimeSteersClear(t *testing.T) {
	s := inHall(t, geom.P(5, 5, 0), nil)
	s.Spec.MaxSpeed, s.Velocity = 1.2, robot.Command{Speed: 1.2}
	s.Obstacles = []control.Obstacle{{At: geom.V(0.6, 0.1)}}
	if got, verdict := control.MonitorCollisions(s, s.Velocity); got.Speed != 0 || got.Turn >= 0 || verdict != control.StoppedByWall {
		t.Errorf("got %+v and verdict %d, want it to brake and steer right", got, verdict)
	}
}

func TestTheRobotDrivesOnlyWhereItsLidarLooks(t *testing.T) {
	cases := []struct {
		yaw, fieldOfView  float64
		forward, backward bool
	}{{0, 30, true, false}, {180, 240, false, true}, {180, 360, true, true}, {90, 240, true, true}, {-90, 120, false, false}}
	s := inHall(t, geom.P(5, 5, 0), nil)
	for _, c := range cases {
		s.Spec.Lidar.Mount.Theta, s.Spec.Lidar.FieldOfView = geom.Radians(c.yaw), geom.Radians(c.fieldOfView)
		for speed, allowed := range map[float64]bool{0.3: c.forward, -0.3: c.backward} {
			got, verdict := control.MonitorCollisions(s, robot.Command{Speed: speed})
			if got.Speed == speed != allowed || verdict == control.StoppedByBlindSpot == allowed {
				t.Errorf("%+v at %g m/s: got %+v and verdict %d", c, speed, got, verdict)
			}
		}
	}
}

func TestAnObstacleIsRememberedUntilTheLidarLooksAgain(t *testing.T) {
	spec := inHall(t, geom.Pose{}, nil).Spec
	scan := scanOver(geom.Radians(90))
	var buffer control.ObstacleBuffer
	buffer.Update(geom.Pose{}, scan, []control.Obstacle{{At: geom.V(0.5, 0)}, {At: geom.V(0.6, 0), Unmapped: true}}, spec, 2)
	buffer.Update(geom.P(0, 0, math.Pi/2), scan, nil, spec, 2)
	if got := buffer.From(geom.Pose{}); len(got) != 2 {
		t.Errorf("just after turning away: got %v, want both", got)
	}
	for range 100 {
		buffer.Update(geom.Pose{}, scan, nil, spec, 2)
	}
	if got := buffer.From(geom.Pose{}); len(got) != 1 || got[0].At.Dist(geom.V(0, -0.5)) > 1e-9 {
		t.Errorf("10 s later: got %v, want only the wall, on the right", got)
	}
	buffer.Update(geom.P(0, 0, -math.Pi/2), scan, nil, spec, 2)
	if got := buffer.From(geom.Pose{}); len(got) != 0 {
		t.Errorf("after seeing that it is gone: got %v", got)
	}
}

func TestSomeoneAtAWallMayWalkOffInAnyDirection(t *testing.T) {
	// The robot is about to pass behind someone who walks away from it, in the open or up to the wall at y = 10.
	for y, want := range map[float64]bool{5: true, 9.05: false} {
		s := inHall(t, geom.P(4.7, y, 0), nil)
		s.Spec.MaxAccel, s.Velocity = 0.5, robot.Command{Speed: 0.5}
		person := track.Track{At: geom.V(5.3, y+0.7), Velocity: geom.V(0, 0.8), Radius: 0.2, Moving: true}
		s.People = control.Forecasts([]track.Track{person}, s.Grid, s.Settings)
		if _, verdict := control.MonitorCollisions(s, s.Velocity); verdict == control.Passed != want {
			t.Errorf("at y = %g: got verdict %d", y, verdict)
		}
	}
}

func TestTheRobotDoesNotStartIntoSomeoneWhoIsForecastToHavePassed(t *testing.T) {
	s := inHall(t, geom.P(5, 5, 0), nil)
	s.Spec.Latency = 0.3
	person := track.Track{At: geom.V(5.4, 5), Velocity: geom.V(-1.2, 0), Radius: 0.2, Moving: true}
	s.People = control.ForecastsAfter(s.Spec.Latency, []track.Track{person}, s.Grid, s.Settings)
	if got, verdict := control.MonitorCollisions(s, robot.Command{Speed: 0.5}); verdict != control.StoppedByMover {
		t.Errorf("got %+v and verdict %d", got, verdict)
	}
}

func TestTheWallGapIsNarrowOnlyWhereThePathIs(t *testing.T) {
	open := inHall(t, geom.P(5, 5, 0), planning.Path{{X: 5, Y: 5}, {X: 8, Y: 5}})
	tight := inHall(t, geom.P(5, 0.19, 0), planning.Path{{X: 5, Y: 0.19}, {X: 8, Y: 0.19}})
	if wide, narrow := control.WallGapOnPath(open), control.WallGapOnPath(tight); wide != open.Settings.PreferredGap || narrow != tight.Settings.WallGap {
		t.Errorf("got %g m in the open and %g m beside a wall", wide, narrow)
	}
}

func TestASlowWalkerIsToldFromTheWallsWithoutTheMap(t *testing.T) {
	trail := sim.Trail{{Time: 0, At: geom.V(2.4, 1)}, {Time: 4, At: geom.V(1.4, 1)}}
	r := rig.New(t, testkit.Room(4, 2), geom.P(1, 0.5, 0), func(c *sim.Config) {
		c.Movers = []sim.MoverSpec{{Kind: sim.Recorded, Radius: 0.2, Trails: []sim.Trail{trail}}}
	})
	var detector control.ChangeDetector
	moved := 0
	for range 30 {
		sweep := r.Sweep()
		obstacles := make([]control.Obstacle, len(sweep.Returns))
		for i, ret := range sweep.Returns {
			obstacles[i].At = ret.Point
		}
		detector.Update(sweep, r.Pose(), obstacles, r.Spec().Lidar.Noise)
		for _, o := range obstacles {
			if !o.Unmapped {
				continue
			}
			moved++
			if place := r.Pose().Frame().Apply(o.At); place.Dist(r.Truth().Movers[0].At) > 0.25 {
				t.Fatalf("the wall at %.2f has moved", place)
			}
		}
		_ = r.Drive(robot.Command{Speed: 0.05, Turn: 0.3})
	}
	if moved < 100 {
		t.Errorf("only %d returns of the walker have moved", moved)
	}
}
