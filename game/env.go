package game

import (
	"path/filepath"
	"sync"
	"time"

	"gridrover/engine"
	"gridrover/engine/edit"
	"gridrover/engine/scenario"
	"gridrover/game/ui"
	"gridrover/hardware"
	"gridrover/internal/failsafe"
	"gridrover/render"
	"gridrover/robot"
	"gridrover/robot/pilot"
)

// runner is what the window asks of an engine.Runner.
type runner interface {
	Snapshot() *engine.Snapshot
	Pace() engine.Pace
	SetPace(engine.Pace)
	StepOnce()
	Apply(edit.Edit)
	Load(*scenario.Scenario)
	LoadAndStart(*scenario.Scenario)
	Loading() bool
	Body() *hardware.Robot
	Disconnect()
	Seek(tick int)
	PauseOn(kinds ...pilot.Kind)
	Record(engine.RunWriter)
	Recording() bool
	Revisit(func(*engine.Timeline))
	Play(engine.Playback)
	Collect(ticks []int) <-chan []*engine.Snapshot
}

// env is what all the parts of the window share: the widgets, the run, and the means to
// tell the user something. It knows nothing of the parts.
type env struct {
	ui      ui.UI
	runner  runner
	options Options
	// scene is what this frame shows. arrived is the time when its snapshot was first seen.
	scene   render.Scene
	arrived time.Duration
	// body is the real robot as of this frame, or nil.
	body *hardware.Robot
	// folder is where new files go.
	folder string
	// cursor is the shape that the pointer should have.
	cursor cursor
	toasts toasts
	jobs   jobs
}

// takeSnapshot makes the newest snapshot the scene.
func (e *env) takeSnapshot() {
	scene, now := &e.scene, e.ui.In.Time
	if s, last := e.runner.Snapshot(), scene.Snapshot; s != last {
		switch {
		case last == nil || s.Scenario != last.Scenario:
			scene.Before = nil
		case s.Tick == last.Tick+1:
			scene.Before, e.arrived = last, now
		case s.Tick != last.Tick:
			scene.Before = nil
		}
		scene.Snapshot = s
		e.toasts.addNotices(s.Notices)
	}
	scene.Theme = e.ui.Theme
	// The robot is interpolated from its last pose over the time that a tick takes.
	scene.Lag = max(1-(now-e.arrived).Seconds()/robot.Tick*e.runner.Pace().Speed, 0)
	if scene.Lag == 0 {
		scene.Before = nil
	}
}

func (e *env) isReal() bool   { return e.body != nil }
func (e *env) isPaused() bool { return e.runner.Pace().Paused }

// inPast reports whether the run is known beyond the tick that is shown.
func (e *env) inPast() bool { return e.scene.Tick < e.scene.History.Last }

func (e *env) pause() { e.runner.SetPace(engine.Pace{Paused: true, Speed: e.runner.Pace().Speed}) }

func (e *env) togglePause() {
	pace := e.runner.Pace()
	pace.Paused = !pace.Paused
	e.runner.SetPace(pace)
}

func (e *env) setSpeed(speed float64) {
	e.runner.SetPace(engine.Pace{Paused: e.isPaused(), Speed: speed})
}

func (e *env) tell(text string) { e.toasts.add(toast{text: text}) }
func (e *env) warn(text string) { e.toasts.add(toast{text: text, warning: true}) }

// succeeded reports whether err is nil, and otherwise shows it.
func (e *env) succeeded(err error) bool {
	if err != nil {
		e.warn(capital(err.Error()) + ".")
	}
	return err == nil
}

// requireFiles reports whether there is a file system, and says so if there is not.
func (e *env) requireFiles() bool {
	if e.options.Download != nil {
		e.warn("That needs files, which a browser does not give. Use the desktop program.")
	}
	return e.options.Download == nil
}

// fileStem returns where files that are made of the present run go, and how their names begin.
func (e *env) fileStem() string { return filepath.Join(e.folder, stem(e.scene.Scenario.Name)) }

// jobs does slow work in the background, so that no frame waits for it.
type jobs struct {
	sync.WaitGroup
	mu sync.Mutex
	// results are what finished jobs have left for the next frame to do.
	results []func()
}

// start does some work on another goroutine. What that returns is called in a later frame.
func (j *jobs) start(work func() (then func())) {
	j.Go(func() {
		defer failsafe.OnPanic()
		then := work()
		j.mu.Lock()
		defer j.mu.Unlock()
		j.results = append(j.results, then)
	})
}

// finish calls what the jobs have left.
func (j *jobs) finish() {
	j.mu.Lock()
	results := j.results
	j.results = nil
	j.mu.Unlock()
	for _, result := range results {
		result()
	}
}
