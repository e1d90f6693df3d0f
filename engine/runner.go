package engine

import (
	"errors"
	"fmt"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"gridrover/engine/edit"
	"gridrover/engine/record"
	"gridrover/engine/scenario"
	"gridrover/internal/failsafe"
	"gridrover/robot"
	"gridrover/robot/pilot"
)

// FlatOut is the speed at which a Runner goes as fast as it can.
const FlatOut = math.MaxFloat64

// Pace is how a Runner's time relates to the clock.
type Pace struct {
	Paused bool
	// Speed is in robot seconds a second, or FlatOut.
	Speed float64
}

// Recorder is told of every tick of a Runner's run, on the Runner's goroutine.
type Recorder interface {
	// Restart drops what was added so far: a new run begins.
	Restart()
	Add(record.Sample)
	// Rewind drops what was added after a time: the run has branched there.
	Rewind(time float64)
}

// Runner drives an Engine on a goroutine of its own. Its methods are safe for any
// goroutine and, but for Stop, never wait for the robot. Requests take effect in
// the order in which they were made, between ticks.
//
// A real robot is held still exactly while the runner is paused. It starts paused,
// and pauses whenever the robot stops itself.
type Runner struct {
	latest    atomic.Pointer[Snapshot]
	seeks     atomic.Int64
	recording atomic.Bool
	wake      chan struct{}
	done      chan struct{}

	mu       sync.Mutex
	pace     Pace
	requests []func()
	// loads counts the scenarios that are waiting to be started.
	loads int
	body  realBody

	// The rest belongs to the goroutine.
	// engine is the timeline's live one.
	engine      *Engine
	timeline    *Timeline
	recorder    Recorder
	writer      RunWriter
	writerError error
	// playback is shown in place of the run, unless it is nil.
	playback            Playback
	playbackHasCaptions bool
	pauseOn             []pilot.Kind
	stopped             bool
	// obeysCaptions is set if the runner pauses where a caption asks it to.
	obeysCaptions bool
	// writesOneRun is set if the writer is closed when another run begins.
	writesOneRun bool
}

// Start takes over an engine and runs it at its scenario's speed. It pauses once
// if the time limit or a fault ends the run, and at each caption that asks for a
// pause. The recorder and the writer, which get the run from its first tick, may each be nil.
func Start(e *Engine, recorder Recorder, writer RunWriter) *Runner {
	return start(e, recorder, writer, Pace{Speed: e.scenario.Speed})
}

// StartPaused is Start for a run that waits at its first tick, and at no caption.
func StartPaused(e *Engine, recorder Recorder, writer RunWriter) *Runner {
	return start(e, recorder, writer, Pace{Paused: true, Speed: 1})
}

func start(e *Engine, recorder Recorder, writer RunWriter, pace Pace) *Runner {
	r := &Runner{
		wake: make(chan struct{}, 1), done: make(chan struct{}),
		pace: pace, recorder: recorder, writer: writer, obeysCaptions: !pace.Paused,
	}
	r.recording.Store(writer != nil)
	r.begin(e)
	r.attachBody()
	r.latest.Store(r.snapshot())
	go r.loop()
	return r
}

// Snapshot returns the newest snapshot. It returns the same pointer until
// something changes.
func (r *Runner) Snapshot() *Snapshot { return r.latest.Load() }

// Pace returns the pace that was last set.
func (r *Runner) Pace() Pace {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.pace
}

// SetPace pauses, resumes or changes the speed, which must be above zero. A real
// robot keeps to real time, and if it cannot go on a notice says why.
func (r *Runner) SetPace(pace Pace) {
	r.mu.Lock()
	r.pace = pace
	err := r.paceBody()
	r.mu.Unlock()
	r.ask(func() {
		if err != nil {
			r.engine.notify(fmt.Sprint("Cannot start: ", err))
		}
	})
}

// Loading reports whether a scenario is still being started, which for a real robot takes some seconds.
func (r *Runner) Loading() bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.loads > 0
}

// StepOnce pauses and, unless the robot is real, advances by one tick.
func (r *Runner) StepOnce() {
	r.pause()
	r.ask(func() {
		if r.playback == nil && r.timeline.Viewed().body() != nil {
			r.engine.notify("A real robot cannot go tick by tick.")
			return
		}
		r.step()
	})
}

// Apply makes an edit at the tick that is shown. If it is refused, a notice says why.
func (r *Runner) Apply(change edit.Edit) {
	r.ask(func() {
		if err := r.apply(change); err != nil {
			r.engine.notify(fmt.Sprint("Refused: ", err))
		}
	})
}

func (r *Runner) apply(change edit.Edit) error {
	if r.playback != nil {
		return errors.New("a recording can be viewed, but not changed")
	}
	if err := r.timeline.Apply(change); err != nil {
		return err
	}
	if live := r.timeline.Live(); live != r.engine {
		live.notices = r.engine.notices
		r.engine = live
		if r.recorder != nil {
			r.recorder.Rewind(live.Time())
		}
	}
	r.write()
	return nil
}

// Load starts a scenario from its beginning, in place of the present run. If it
// cannot be started, the present run goes on and a notice says why. A real robot is
// stopped at once, and is disconnected first if the new run may need its ports.
func (r *Runner) Load(s *scenario.Scenario) { r.load(s, nil) }

// LoadAndStart is Load for a run that goes at its scenario's speed, even if the runner
// was paused. A real robot, or a caption that asks for a pause at the start, still waits.
func (r *Runner) LoadAndStart(s *scenario.Scenario) { r.load(s, &Pace{Speed: s.Speed}) }

// load keeps the present pace if the new one is nil.
func (r *Runner) load(s *scenario.Scenario, pace *Pace) {
	r.mu.Lock()
	r.loads++
	r.body.hold()
	if pace != nil {
		r.pace = *pace
	}
	r.mu.Unlock()
	r.ask(func() {
		r.replaceEngine(s)
		r.mu.Lock()
		defer r.mu.Unlock()
		r.loads--
		r.attachBody()
	})
}

func (r *Runner) replaceEngine(s *scenario.Scenario) {
	if r.engine.body() != nil && s.Connect != nil {
		_ = r.engine.Close() // The next call gives the same answer.
	}
	e, err := New(s)
	if err != nil {
		r.engine.notify(fmt.Sprint("Cannot start ", err))
		return
	}
	if err := r.engine.Close(); err != nil {
		e.notify(fmt.Sprint("The last robot did not shut down cleanly: ", err))
	}
	r.begin(e)
}

// Stop ends the goroutine, after the requests made so far, and hands the engine
// back for the caller to close.
func (r *Runner) Stop() *Engine {
	r.mu.Lock()
	r.body.hold()
	r.mu.Unlock()
	r.ask(func() {
		r.closeWriter()
		r.stopped = true
	})
	<-r.done
	return r.engine
}

func (r *Runner) ask(request func()) {
	r.mu.Lock()
	r.requests = append(r.requests, request)
	r.mu.Unlock()
	select {
	case r.wake <- struct{}{}:
	default:
	}
}

func (r *Runner) pause() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.pace.Paused = true
	r.body.hold()
}

func (r *Runner) begin(e *Engine) {
	if r.writesOneRun {
		r.closeWriter()
	}
	r.engine, r.timeline = e, NewTimeline(e)
	r.playback = nil
	r.write()
	r.pauseAtCaption(e.scenario, e.Time())
	if r.recorder != nil {
		r.recorder.Restart()
		r.recorder.Add(e.Sample())
	}
}

func (r *Runner) step() {
	if r.stepInPast() {
		return
	}
	e := r.engine
	tick := e.tick
	inTime := e.Time() < e.scenario.TimeLimit-robot.Tick/2
	r.timeline.Step()
	if e.tick != tick {
		r.write()
		r.pauseAtCaption(e.scenario, e.Time())
		r.pauseAtMark(e.marks)
	}
	r.pauseIfHeld()
	if r.recorder != nil && e.tick != tick {
		r.recorder.Add(e.Sample())
	}
	if outcome, reason := e.believedOutcome(); e.fault != nil || outcome == record.TimeLimit && inTime {
		r.pause()
		e.notify("Paused: " + reason)
	}
}

func (r *Runner) loop() {
	// Snapshots made faster than a screen can show them would be wasted.
	const publishInterval = 12 * time.Millisecond
	// A runner that falls further behind than this does not try to catch up.
	const maxLag = 250 * time.Millisecond

	defer failsafe.OnPanic()
	defer close(r.done)
	timer := time.NewTimer(0)
	defer timer.Stop()
	stepped, published := time.Now(), time.Now()
	unpublished := false
	for {
		r.mu.Lock()
		requests := r.requests
		r.requests = nil
		r.mu.Unlock()
		for _, request := range requests {
			request()
		}
		if r.stopped {
			return
		}
		unpublished = unpublished || len(requests) > 0

		pace, now := r.Pace(), time.Now()
		interval := time.Duration(robot.Tick / pace.Speed * float64(time.Second))
		wait := stepped.Add(interval).Sub(now)
		keepsOwnTime := r.playback == nil && r.engine.body() != nil // A real robot does.
		due := !pace.Paused && (wait <= 0 || keepsOwnTime)
		if unpublished && (!due || now.Sub(published) >= publishInterval) {
			r.latest.Store(r.snapshot())
			published, unpublished = time.Now(), false
		}
		switch {
		case due:
			r.step()
			stepped, unpublished = now.Add(max(wait, -maxLag)), true
		case pace.Paused:
			<-r.wake
			stepped = time.Now()
		default:
			timer.Reset(wait)
			select {
			case <-r.wake:
			case <-timer.C:
			}
		}
	}
}
