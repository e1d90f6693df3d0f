package game

import (
	"reflect"
	"testing"
	"time"

	"gridrover/engine"
	"gridrover/engine/edit"
	"gridrover/engine/scenario"
	"gridrover/game/ui"
	"gridrover/geom"
	"gridrover/hardware"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
	"gridrover/render/paint"
	"gridrover/robot/pilot"
	"gridrover/sim"
)

// Where things are in the room.
var (
	robotAt, customerAt, boxAt, personAt = geom.V(1, 1), geom.V(3, 4), geom.V(6, 3), geom.V(7, 1)
	floorAt, wallAt                      = geom.V(2.5, 2), geom.V(4.25, 1)
)

func room() *scenario.Scenario {
	spec := rig.Courier()
	return &scenario.Scenario{
		Name: "maps/room.yaml", Map: testkit.Room(8, 5, testkit.Wall(4, 0, 4.5, 3.5)), Mission: pilot.Deliver, TimeLimit: 600, Speed: 1,
		Spec: spec, Settings: pilot.DefaultSettings(spec), Start: new(geom.P(robotAt.X, robotAt.Y, 0)),
		Customers: []edit.AddCustomer{{At: customerAt}},
		Boxes:     []sim.Box{{At: boxAt, Size: geom.V(0.6, 0.6)}},
	}
}

// script is a runner that shows the snapshot it is given, and notes what it is asked.
type script struct {
	snapshot *engine.Snapshot
	pace     engine.Pace
	edits    []edit.Edit
	steps    int
	loaded   *scenario.Scenario
}

func (s *script) Snapshot() *engine.Snapshot   { return s.snapshot }
func (s *script) Pace() engine.Pace            { return s.pace }
func (s *script) SetPace(p engine.Pace)        { s.pace = p }
func (s *script) StepOnce()                    { s.steps++ }
func (s *script) Apply(e edit.Edit)            { s.edits = append(s.edits, e) }
func (s *script) Loading() bool                { return false }
func (s *script) Body() *hardware.Robot        { return nil }
func (s *script) Disconnect()                  {}
func (s *script) Load(next *scenario.Scenario) { s.loaded = next }

func (s *script) LoadAndStart(next *scenario.Scenario) {
	s.loaded, s.pace = next, engine.Pace{Speed: next.Speed}
}

// A script has no past and no recordings. Those are tested with a real runner.

func (*script) Seek(int)                                {}
func (*script) PauseOn(...pilot.Kind)                   {}
func (*script) Record(engine.RunWriter)                 {}
func (*script) Recording() bool                         { return false }
func (*script) Revisit(func(*engine.Timeline))          {}
func (*script) Play(engine.Playback)                    {}
func (*script) Collect([]int) <-chan []*engine.Snapshot { return nil }

// textCanvas notes where each text that can be seen is written.
type textCanvas struct {
	*paint.Software
	clip  geom.Rect
	texts map[string]geom.Rect
}

func (c *textCanvas) Clip(r geom.Rect) { c.clip = r }

func (c *textCanvas) Text(s string, at geom.Vec, a paint.Align, f paint.Font, _ paint.Colour) {
	if r := paint.Box(at.X-float64(a)*f.Width(s), at.Y-0.72*f.Size, f.Width(s), 0.72*f.Size); s != "" && paint.Inside(r.Centre(), c.clip) {
		c.texts[s] = r
	}
}

// user plays the user of an app.
type user struct {
	*app
	t     testing.TB
	run   *script
	size  geom.Vec
	in    ui.Input
	texts map[string]geom.Rect
}

// newUser opens a scenario in a window of the minimum size.
func newUser(t testing.TB, s *scenario.Scenario) *user {
	t.Helper()
	e, err := engine.New(s)
	if err != nil {
		t.Fatal(err)
	}
	run := &script{snapshot: e.Snapshot(), pace: engine.Pace{Speed: 1}}
	u := &user{app: newApp(run, Options{}), t: t, run: run, size: geom.V(minWidth, minHeight)}
	u.next()
	return u
}

// inRoom opens the room, with a person in it.
func inRoom(t testing.TB) *user {
	u := newUser(t, room())
	u.change(func(s *engine.Snapshot) {
		s.Truth.Movers = []sim.Mover{{ID: 1, Kind: sim.Walk, At: personAt, Radius: 0.25, Speed: 0.4}}
	})
	return u
}

// change shows an altered snapshot.
func (u *user) change(alter func(*engine.Snapshot)) {
	u.run.snapshot = new(*u.run.snapshot)
	alter(u.run.snapshot)
	u.next()
}

func (u *user) next() {
	u.texts = map[string]geom.Rect{}
	u.frame(&textCanvas{Software: paint.NewSoftware(0, 0, paint.Colour{}), texts: u.texts}, u.size, u.in)
	u.in = ui.Input{
		Time: u.in.Time + 20*time.Millisecond, Pointer: u.in.Pointer, Held: u.in.Held,
		Left: ui.Button{Down: u.in.Left.Down}, Right: ui.Button{Down: u.in.Right.Down},
	}
}

// hold presses a button at one point, and takes it to another.
func (u *user) hold(button *ui.Button, from, to geom.Vec) {
	u.in.Pointer, *button = from, ui.Button{Pressed: true, Down: true}
	u.next()
	u.in.Pointer = from.Lerp(to, 0.5)
	u.next()
	u.in.Pointer = to
	u.next()
}

func (u *user) letGo() {
	u.in.Left, u.in.Right = ui.Button{}, ui.Button{}
	u.next()
	u.next()
}

func (u *user) drag(from, to geom.Vec) { u.hold(&u.in.Left, from, to); u.letGo() }
func (u *user) click(at geom.Vec)      { u.drag(at, at) }
func (u *user) rightClick(at geom.Vec) { u.hold(&u.in.Right, at, at); u.letGo() }

func (u *user) press(keys ...ui.Key) {
	u.in.Pressed = keys
	u.next()
	u.next()
}

func (u *user) truth(p geom.Vec) geom.Vec  { return u.views.list[0].Point(p) }
func (u *user) belief(p geom.Vec) geom.Vec { return u.views.list[len(u.views.list)-1].Point(p) }

func (u *user) sees(text string) bool {
	_, ok := u.texts[text]
	return ok
}

// find returns the middle of a text that must be on show.
func (u *user) find(text string) geom.Vec {
	u.t.Helper()
	if !u.sees(text) {
		u.t.Fatalf("%q is not shown", text)
	}
	return u.texts[text].Centre()
}

// expect checks the edits made since it was last called.
func (u *user) expect(want ...edit.Edit) {
	u.t.Helper()
	got := u.run.edits
	if u.run.edits = nil; !alike(reflect.ValueOf(got), reflect.ValueOf(want)) {
		u.t.Errorf("the edits are\n%#v, want\n%#v", got, want)
	}
}

// alike is reflect.DeepEqual for edits, but for rounding.
func alike(a, b reflect.Value) bool {
	if a.Type() != b.Type() {
		return false
	}
	all := func(n int, part func(reflect.Value, int) reflect.Value) bool {
		for i := range n {
			if !alike(part(a, i), part(b, i)) {
				return false
			}
		}
		return true
	}
	switch a.Kind() {
	case reflect.Slice:
		return a.Len() == b.Len() && all(a.Len(), reflect.Value.Index)
	case reflect.Struct:
		return all(a.NumField(), reflect.Value.Field)
	case reflect.Interface:
		return alike(a.Elem(), b.Elem())
	case reflect.Float64:
		return max(a.Float()-b.Float(), b.Float()-a.Float()) < 1e-6
	default:
		return a.Equal(b)
	}
}
