//go:build traces

package missions

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"gridrover/engine"
	"gridrover/engine/edit"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/internal/trial"
	"gridrover/robot"
	"gridrover/sim"
)

var (
	update = flag.Bool("update", false, "write the hashes, and do not compare them")
	texts  = flag.String("texts", "", "a folder for each run's statuses and decisions")
)

const hashFile = "testdata/traces.txt"

// traced is a run whose every tick must stay as it is.
type traced struct {
	open func(seed uint64) (*scenario.Scenario, error)
	// meddle, unless nil, is called before every tick.
	meddle func(e *engine.Engine)
	// seconds, unless 0, is the length of a run that goes on after its mission is over.
	seconds float64
}

func builtin(name string, o scenario.Options, set ...string) traced {
	return traced{open: func(seed uint64) (*scenario.Scenario, error) {
		o := o
		o.Seed, o.Set = &seed, set
		return scenario.Open(name, o)
	}}
}

func (s setup) traced(set ...string) traced {
	return traced{open: func(seed uint64) (*scenario.Scenario, error) {
		o := s.options
		o.Seed, o.Start, o.Customers, o.KnownMap, o.Set, o.TimeLimit = &seed, &s.start, s.customers, fmt.Sprint(s.known), set, 300
		sc, err := scenario.OnMap("floor", s.floor, o)
		if err == nil && s.adjust != nil {
			s.adjust(sc)
		}
		return sc, err
	}}
}

func (c traced) with(seconds float64, edits map[int]edit.Edit) traced {
	c.seconds = seconds
	c.meddle = func(e *engine.Engine) {
		if change, due := edits[e.Tick()]; due {
			_ = e.Apply(change)
		}
	}
	return c
}

func (c traced) zoned(tick int, zone geom.Rect) traced {
	c.meddle = func(e *engine.Engine) {
		if e.Tick() == tick {
			_ = e.Pilot().AddZone(zone)
		}
	}
	return c
}

func tracedRuns() map[string]traced {
	none := scenario.Options{}
	runs := map[string]traced{}
	for _, b := range scenario.Builtins() {
		if b.Name != "patrol" {
			runs[b.Name] = builtin(b.Name, none)
		}
	}
	for _, set := range strings.Fields(`planner=dijkstra planner=wavefront planner=jps planner=dstarlite planner=prm planner=rrt
		estimator=odometry estimator=particles explorer=nearest explorer=largest explorer=centroid
		controller=pursuit controller=forces controller=turn-and-go planner.walls=lines return_home=yes lidar.fov=200`) {
		runs["office-"+set] = builtin("office", scenario.Options{TimeLimit: 260}, set)
	}
	rooms := setup{floor: twoRooms(0.9), start: geom.P(1, 1, 0), customers: []geom.Vec{v(7, 3), v(0.6, 2.4), v(4, 0.5)}}
	known, blocked, exploring, stayer := rooms, rooms, rooms, rooms
	known.known = true
	blocked.known, blocked.adjust = true, func(s *scenario.Scenario) { s.Boxes = []sim.Box{{At: v(4, 2), Size: v(0.4, 1)}} }
	exploring.options.Mission = "explore"
	stayer.adjust = func(s *scenario.Scenario) { s.Movers = append(s.Movers, standing(v(4, 2), 1, 70, v(4, 2))) }
	mapped := exploring
	mapped.known = true
	drive := func(speed, turn float64, unguarded bool) edit.Edit {
		return edit.Drive{Command: robot.Command{Speed: speed, Turn: turn}, Unguarded: unguarded}
	}
	door := edit.AddBox{At: v(4, 2), Size: v(0.4, 1)}
	runs["blocked"] = blocked.traced().with(260, map[int]edit.Edit{1500: edit.RemoveBox{ID: 1}})
	runs["shut-in"] = rooms.traced().with(200, map[int]edit.Edit{1: door, 1300: edit.RemoveBox{ID: 1}})
	runs["stranded"] = known.traced("return_home=yes").with(200, map[int]edit.Edit{230: door})
	runs["stayer"] = stayer.traced()
	runs["reopened"] = exploring.traced("return_home=yes").with(150, map[int]edit.Edit{1: door, 1000: edit.RemoveBox{ID: 1}})
	runs["explore-known"] = mapped.traced()
	runs["zone"] = rooms.traced().zoned(30, wall(2.5, 1.2, 3, 2.5))
	runs["orders"] = known.traced().with(90, map[int]edit.Edit{
		20: edit.AddCustomer{At: v(6, 1)}, 60: edit.RemoveCustomer{ID: 1}, 90: edit.MoveCustomer{ID: 2, To: v(5, 3)}, 120: drive(0.4, 0.3, false),
		200: edit.Release{}, 220: edit.Set{Name: "planner", Value: "prm"}, 240: edit.Set{Name: "controller", Value: "pursuit"},
		260: edit.Set{Name: "estimator", Value: "particles"}, 600: drive(0.5, 0, true), 700: edit.Release{}, 720: edit.AddCustomer{At: v(1, 1)},
	})
	runs["kidnap-known"] = known.traced().with(0, map[int]edit.Edit{30: edit.Kidnap{To: geom.P(6, 3, 2)}})
	runs["kidnap-exploring"] = rooms.traced().with(0, map[int]edit.Edit{90: edit.Kidnap{To: geom.P(2.5, 0.6, -2)}})
	runs["kidnap-unknown"] = rooms.traced().with(0, map[int]edit.Edit{20: edit.Kidnap{To: geom.P(5, 3.4, 0)}})
	symmetric := setup{floor: room(6, 4), start: geom.P(1, 1, 0), known: true, customers: []geom.Vec{v(1, 1)}}
	runs["symmetric"] = symmetric.traced("start_pose=unknown", "return_home=yes").with(40, map[int]edit.Edit{
		50: drive(0.3, 0.2, false), 80: edit.Release{}, 100: edit.Set{Name: "controller", Value: "pursuit"}, 150: edit.AddWalker{At: v(3, 2), Radius: 0.2, Speed: 0.4},
	})
	runs["sealed"] = setup{floor: house(0, 0), start: geom.P(4.3, 3.6, 0), options: scenario.Options{Mission: "escape"}}.traced().with(100, nil)
	runs["bent-loop"] = setup{floor: room(30, 14, wall(1.6, 1.6, 28.4, 12.4), wall(0, 3, 0.4, 3.5), wall(3, 0, 3.4, 0.4)), start: geom.P(0.8, 0.8, 0),
		customers: []geom.Vec{v(0.9, 2.4)}}.traced("lidar.range=3", "odometry.slip=0.25", "particles.travel_noise=0.25", "particles.turn_noise=0.3")
	runs["horizon"] = setup{floor: room(40, 40, wall(3, 3, 40, 40)), start: geom.P(1.5, 1.5, 0), options: scenario.Options{Mission: "explore"}}.traced()
	runs["forage-lidar"] = builtin("forage", none, "robot.sensor=lidar")
	runs["forage-odometry"] = builtin("forage", none, "estimator=odometry")
	runs["forage-zone"] = builtin("forage-unknown", none).zoned(300, wall(0.6, 0.4, 0.8, 0.6))
	runs["forage-kidnap"] = builtin("forage", none).with(260, map[int]edit.Edit{
		400: edit.Kidnap{To: geom.P(1.2, 0.3, 1)}, 900: drive(0.05, 0.2, false), 930: edit.Release{}, 1500: edit.RemoveFood{ID: 1},
	})
	runs["meddled"] = traced{open: func(seed uint64) (*scenario.Scenario, error) { return trial.Meddled(seed) }}
	runs["log"] = traced{open: func(uint64) (*scenario.Scenario, error) {
		return scenario.Open("../../hardware/carmen/testdata/corridor.clf", none)
	}}
	return runs
}

func (c traced) hash(t *testing.T, seed uint64, text io.Writer) string {
	s, err := c.open(seed)
	if err != nil {
		t.Fatal(err)
	}
	e, sum, last := start(t, s).Engine, sha256.New(), ""
	for c.seconds == 0 && !e.Over() || e.Time() < c.seconds {
		if c.meddle != nil {
			c.meddle(e)
		}
		e.Step()
		sample, view := e.Sample(), e.Pilot().View()
		outcome, _ := e.Outcome()
		fmt.Fprintln(sum, sample.Estimate, sample.Odometry, sample.Phase, outcome, view.Path, view.Tour.Length(), len(view.Frontiers), len(view.Verdicts), len(view.Rollouts), len(view.People), len(view.Walls), view.Covariance)
		for _, m := range e.Marks() {
			fmt.Fprintln(sum, m.Kind)
			fmt.Fprintln(text, e.Tick(), "*", m.Text)
		}
		if view.Status != last {
			last = view.Status
			fmt.Fprintln(text, e.Tick(), sample.Phase, last)
		}
	}
	summary, belief := e.Result()
	fmt.Fprintln(sum, summary.Scores, summary.ExploreTime)
	fmt.Fprintln(text, summary.Reason)
	for c := range belief.Bounds().Cells() {
		sum.Write([]byte{byte(belief.At(c))})
	}
	return fmt.Sprintf("%x", sum.Sum(nil)[:8])
}

// TestTraces holds every run to the hash that it had in the last release. One seed
// of each is run by: go test -tags traces ./engine/missions -run Traces/seed1
func TestTraces(t *testing.T) {
	saved, _ := os.ReadFile(hashFile)
	var mu sync.Mutex
	var lines []string
	runs := tracedRuns()
	for seed := uint64(1); seed <= 3; seed++ {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			for _, name := range slices.Sorted(maps.Keys(runs)) {
				t.Run(name, func(t *testing.T) {
					t.Parallel()
					var text strings.Builder
					line := fmt.Sprintf("%s %d %s\n", name, seed, runs[name].hash(t, seed, &text))
					if *texts != "" {
						_ = os.WriteFile(filepath.Join(*texts, fmt.Sprint(name, "-", seed)), []byte(text.String()), 0o644)
					}
					mu.Lock()
					defer mu.Unlock()
					lines = append(lines, line)
					if !*update && !strings.Contains(string(saved), line) {
						t.Error("the run has changed")
					}
				})
			}
		})
	}
	if *update {
		slices.Sort(lines)
		if err := os.WriteFile(hashFile, []byte(strings.Join(lines, "")), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}
