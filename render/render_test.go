package render

import (
	"bytes"
	"image"
	"image/png"
	"math"
	"slices"
	"testing"

	"gridrover/engine"
	"gridrover/engine/edit"
	"gridrover/engine/scenario"
	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
	"gridrover/mapping"
	"gridrover/mapping/frontier"
	"gridrover/mapping/posegraph"
	"gridrover/mapping/track"
	"gridrover/planning/control"
	"gridrover/render/paint"
	"gridrover/robot/pilot"
	"gridrover/sim"
)

// start begins a run in a room of 8 by 5 m with a wall across most of it.
func start(t *testing.T, known bool) *engine.Engine {
	t.Helper()
	spec := rig.Courier()
	s := &scenario.Scenario{
		Name: "room", Map: testkit.Room(8, 5, testkit.Wall(4, 0, 4.5, 3.5)), Mission: pilot.Deliver, TimeLimit: 600, Speed: 1,
		Spec: spec, Settings: pilot.DefaultSettings(spec), Start: new(geom.P(1, 1, 0)),
		Customers: []edit.AddCustomer{{At: geom.V(3, 4)}, {At: geom.V(7, 1)}},
		Boxes:     []sim.Box{{At: geom.V(6, 3), Size: geom.V(0.6, 0.6)}},
		Movers:    []sim.MoverSpec{{Kind: sim.Patrol, Count: 1, Radius: 0.2, Speed: 0.3, Route: []geom.Vec{{X: 7.5, Y: 4.5}, {X: 5.5, Y: 4.5}}}},
	}
	if known {
		s.KnownMap = s.Map
	}
	e, err := engine.New(s)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func advance(e *engine.Engine, ticks int) *engine.Snapshot {
	for range ticks {
		e.Step()
	}
	return e.Snapshot()
}

func viewOf(s *engine.Snapshot, subject Subject) View {
	return View{Fit(Extent(s), geom.V(340, 220)), subject, paint.Box(0, 0, 340, 220)}
}

func drawn(p *Painter, v View, s Scene) *image.RGBA {
	canvas := paint.NewSoftware(int(v.Area.Max.X), int(v.Area.Max.Y), paint.Colour{})
	p.Draw(canvas, v, s)
	return canvas.Pixels()
}

func colourAt(img *image.RGBA, p geom.Vec) paint.Colour {
	return paint.Colour(img.RGBAAt(int(p.X), int(p.Y)))
}

func TestViewMapsBothWays(t *testing.T) {
	world := geom.Rect{Min: geom.V(-10, 5), Max: geom.V(30, 15)}
	v := View{Camera: Fit(world, geom.V(420, 420)), Area: paint.Box(100, 50, 420, 420)}
	if got := v.Point(geom.V(-10, 15)); got.Dist(geom.V(110, 210)) > 1e-9 {
		t.Errorf("the top left corner is at %v", got)
	}
	if p := geom.V(3, -7); v.World(v.Point(p)).Dist(p) > 1e-9 {
		t.Errorf("%v comes back as %v", p, v.World(v.Point(p)))
	}
}

func TestEachLayerDrawsInItsOwnViewsOnly(t *testing.T) {
	s := advance(start(t, true), 30)
	// This run has no branch, nest, loop, person, hazard or zone, so their layers are given something to draw.
	way := []geom.Vec{{X: 1, Y: 1}, {X: 2, Y: 3}}
	s.History.Former, s.Belief.Rollouts, s.Belief.Foraging = way, [][]geom.Vec{way}, pilot.Foraging{Rounds: 1, Nest: way[0]}
	s.Belief.Graph = posegraph.Graph{Poses: []geom.Pose{geom.P(1, 1, 0), geom.P(2, 3, 0)}, Edges: []posegraph.Edge{{To: 1, Closure: true}}}
	s.Belief.People = []control.Forecast{{Track: track.Track{At: way[0], Moving: true}, Points: way, Doubts: []float64{0, 0}}}
	patch := geom.RectAround(way[1], geom.V(1, 1))
	s.Truth.Hazards = sim.Hazards{Glass: []geom.Segment{{A: way[0], B: way[1]}}, LowObstacles: []geom.Rect{patch}}
	s.Belief.Zones = []pilot.Zone{{ID: 1, Rect: patch}}
	// The grid of a robot that is still exploring, since this one has no frontier.
	grid := advance(start(t, false), 3).Belief.Grid
	s.Belief.Grid, s.Belief.Frontiers = grid, frontier.Find(grid, grid.Lattice().Cell(geom.V(1, 1)), 1)
	for _, subject := range []Subject{Truth, Belief} {
		v, none := viewOf(s, subject), map[string]bool{}
		for _, l := range Layers {
			none[l.Name] = !l.Off
		}
		blank := drawn(&Painter{}, v, Scene{Snapshot: s, Theme: Light, Flipped: none})
		for _, l := range Layers {
			none[l.Name] = l.Off
			alone := drawn(&Painter{}, v, Scene{Snapshot: s, Theme: Light, Flipped: none})
			none[l.Name] = !l.Off
			if drew := !bytes.Equal(alone.Pix, blank.Pix); drew != subject.Shows(l.in) {
				t.Errorf("%s in %s: drew = %v", l.Name, subject.Title(), drew)
			}
		}
	}
}

func TestTurnedMapIsDrawnWhereItIs(t *testing.T) {
	s := start(t, false).Snapshot()
	m := testkit.Map(1, `
		?....
		.....
		....#`)
	m.Origin = geom.P(-40, 7, 1)
	s.Truth.Map = m
	v := viewOf(s, Truth)
	img := drawn(&Painter{}, v, Scene{Snapshot: s, Theme: Dark})
	for cell, want := range map[geom.Cell]paint.Colour{{X: 4}: Dark.Wall, {Y: 2}: Dark.Unknown, {X: 4, Y: 2}: Dark.Floor, {}: Dark.Floor} {
		if got := colourAt(img, v.Point(m.Centre(cell))); got != want {
			t.Errorf("cell %v is %v, want %v", cell, got, want)
		}
	}
}

func TestThinWallOfAVastMapIsKept(t *testing.T) {
	m := mapping.NewMap(3*maxImageSide, 20, 0.05, geom.Pose{})
	m.Set(geom.C(5001, 7), mapping.Occupied)
	var s wallImage
	s.update(m, Light, 1000)
	if width := s.bitmap.Pixels().Rect.Dx(); width > maxImageSide {
		t.Errorf("the bitmap is %d wide", width)
	}
	if got := colourAt(s.bitmap.Pixels(), geom.V(5001, 7).Scale(1/float64(s.step))); got != Light.Wall {
		t.Errorf("the wall is %v", got)
	}
}

// A painter that repaints only what changed must agree with a new one, as the grid
// grows, the zoom and theme change, and the run starts again.
func TestRepaintingChangesMatchesPaintingAfresh(t *testing.T) {
	var kept Painter
	e := start(t, false)
	first := e.Snapshot()
	for i := range 14 {
		scene := Scene{Snapshot: advance(e, 15), Theme: Light, Flipped: map[string]bool{"Clearance": true}}
		v := viewOf(first, Belief)
		v.Scale = 60
		switch i {
		case 6, 7, 8:
			v.Scale = 10
		case 11:
			scene.Theme = Dark
		case 13:
			scene.Snapshot = first
		}
		got, want := drawn(&kept, v, scene), drawn(&Painter{}, v, scene)
		differ := 0
		for j := range got.Pix {
			if math.Abs(float64(got.Pix[j])-float64(want.Pix[j])) > 1 {
				differ++
			}
		}
		if differ > 0 {
			t.Errorf("frame %d: %d bytes differ", i, differ)
		}
	}
}

func TestRobotIsInterpolatedButNotAfterAKidnap(t *testing.T) {
	at := func(p geom.Pose) *engine.Snapshot { return &engine.Snapshot{Truth: &sim.Truth{Robot: p}} }
	scene := Scene{Snapshot: at(geom.P(1, 0, 3.1)), Before: at(geom.P(0.9, 0, -3.1)), Lag: 0.5}
	if got := scene.RobotPose(Truth); math.Abs(got.X-0.95) > 1e-9 || math.Abs(got.Theta-math.Pi) > 1e-9 {
		t.Errorf("half way, the robot is at %v", got)
	}
	scene.Before = at(geom.P(6, 0, 0))
	if got := scene.RobotPose(Truth); got != scene.Truth.Robot {
		t.Errorf("after a jump, the robot is at %v", got)
	}
}

func TestPictureShowsTruthBesideBelief(t *testing.T) {
	s := advance(start(t, false), 3)
	img, views := picture(s), pictureViews(s)
	// Behind the wall is floor that the robot has not seen.
	for i, want := range []paint.Colour{Light.Floor, Light.Unknown} {
		if got := colourAt(img, views[i].Point(geom.V(5.2, 0.5))); got != want {
			t.Errorf("%s has %v behind the wall, want %v", views[i].Subject.Title(), got, want)
		}
	}
}

func TestPictureWithNoTruth(t *testing.T) {
	s := advance(start(t, false), 3)
	s.Truth, s.Belief.Path = nil, nil
	var file bytes.Buffer
	if err := WritePNG(&file, s); err != nil {
		t.Fatal(err)
	}
	img, err := png.Decode(&file)
	if err != nil {
		t.Fatal(err)
	}
	views := pictureViews(s)
	if len(views) != 1 || colourAt(img.(*image.RGBA), views[0].Point(geom.V(0.5, 1.5))) != Light.Floor {
		t.Errorf("want one view with the mapped floor, have %v", views)
	}
}

func TestLayersHaveDistinctNames(t *testing.T) {
	for i, l := range Layers {
		if slices.ContainsFunc(Layers[:i], func(other Layer) bool { return other.Name == l.Name }) {
			t.Errorf("%s is listed twice, so one switch would work both", l.Name)
		}
	}
}

func TestALayersFormerNameStillWorks(t *testing.T) {
	l := &Layers[slices.IndexFunc(Layers, func(l Layer) bool { return l.Name == "Trajectories" })]
	scene := Scene{Flipped: map[string]bool{"Manoeuvres": true}}
	if scene.Shows(l) {
		t.Error("the former name does not hide it in Flipped")
	}
	if err := Switch(scene.Flipped, []string{"trajectories"}, nil); err != nil || !scene.Shows(l) {
		t.Errorf("the present name does not show it again: %v", err)
	}
	if err := Switch(scene.Flipped, nil, []string{"manoeuvres"}); err != nil || scene.Shows(l) {
		t.Errorf("the former name does not switch it off: %v", err)
	}
	if Switch(scene.Flipped, []string{""}, nil) == nil {
		t.Error("the empty name is a layer's")
	}
}

func TestAPicturesLegendNamesOnlyWhatTheRunHas(t *testing.T) {
	s := start(t, false).Snapshot()
	names := func(name string) bool {
		scene := pictureScene(s)
		return slices.ContainsFunc(legend(&scene, viewWidth), func(k legendKey) bool { return k.layer.Name == name })
	}
	if names("Former trail") || names("Nest and food") || names("Trajectories") || !names("Odometry trail") {
		t.Errorf("a plain run flips %v", pictureScene(s).Flipped)
	}
	s.History.Former, s.Belief.Foraging.Rounds = []geom.Vec{{}}, 1
	if !names("Former trail") || !names("Nest and food") {
		t.Errorf("a run with a branch and a nest flips %v", pictureScene(s).Flipped)
	}
}
