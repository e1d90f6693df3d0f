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
	"gridrover/hardware"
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
	// body is the real robot being driven, or nil. loads counts the scenarios on their way.
	body  *hardware.Robot
	loads int

	// The rest belongs to the goroutine.
	// engine is the timeline's live one.
	engine    *Engine
	timeline  *Timeline
	recorder  Recorder
	tape      Tape
	tapeError error
	film      Film
	pauseOn   []pilot.Kind
	stopped   bool
	// teaching is set if the runner pauses where a caption asks it to.
	teaching bool
	// oneRun is set if the tape ends with the present run.
	oneRun bool
}

// Start takes over an engine and runs it at its scenario's speed. It pauses once
// if the time limit or a fault ends the run, and at each caption that asks for a
// pause. The recorder and the tape, which get the run from its first tick, may each be nil.
func Start(e *Engine, recorder Recorder, tape Tape) *Runner {
	return start(e, recorder, tape, Pace{Speed: e.scenario.Speed})
}

// StartPaused is Start for a run that waits at its first tick, and at no caption.
func StartPaused(e *Engine, recorder Recorder, tape Tape) *Runner {
	return start(e, recorder, tape, Pace{Paused: true, Speed: 1})
}

func start(e *Engine, recorder Recorder, tape Tape, pace Pace) *Runner {
	r := &Runner{wake: make(chan struct{}, 1), done: make(chan struct{}), pace: pace, recorder: recorder, tape: tape, teaching: !pace.Paused}
	r.recording.Store(tape != nil)
	r.begin(e)
	r.adopt(0)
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
	err := r.setPace(pace)
	r.ask(func() {
		if err != nil {
			r.engine.notify(fmt.Sprint("Cannot start: ", err))
		}
	})
}

func (r *Runner) setPace(pace Pace) (err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.pace = pace; r.body == nil || r.loads > 0 {
		return nil
	}
	if pace.Paused {
		r.body.Hold(pausedReason)
	} else {
		err = r.body.Release()
	}
	r.pace = Pace{Paused: pace.Paused || err != nil, Speed: 1}
	return err
}

// pausedReason is why a real robot is held while the runner is paused.
const pausedReason = hardware.Paused

// Body returns the real robot being driven, or nil. It is for looking at and for
// stopping: only the runner may observe, drive or release it.
func (r *Runner) Body() *hardware.Robot {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.body
}

// Loading reports whether a scenario is on its way, which for a real robot takes some seconds.
func (r *Runner) Loading() bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.loads > 0
}

// StepOnce pauses and, unless the robot is real, advances by one tick.
func (r *Runner) StepOnce() {
	r.pause()
	r.ask(func() {
		if r.film == nil && r.timeline.Viewed().body() != nil {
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
	if r.film != nil {
		return errors.New("a recording can be viewed, but not changed")
	}
	if err := r.timeline.Apply(change); err != nil {
		return err
	}
	if live := r.timeline.Live(); live != r.engine {
		live.notices, r.engine = r.engine.notices, live
		if r.recorder != nil {
			r.recorder.Rewind(live.Time())
		}
	}
	r.write()
	return nil
}

// Load starts a scenario from its beginning, in place of the present run. If it
// cannot be started, the present run goes on and a notice says why. A real robot is
// stopped at once, and is let go first if the new run may need its ports.
func (r *Runner) Load(s *scenario.Scenario) {
	r.mu.Lock()
	if r.loads++; r.body != nil {
		r.body.Hold(pausedReason)
	}
	r.mu.Unlock()
	r.ask(func() {
		defer r.adopt(1)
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
	})
}

// adopt takes charge of the engine's real robot, if it has one, once some loads are over.
func (r *Runner) adopt(loaded int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.body, r.loads = r.engine.body(), r.loads-loaded; r.body != nil {
		r.body.Hold(pausedReason)
		r.pace = Pace{Paused: true, Speed: 1}
	}
}

// Disconnect stops a real robot and lets go of it. Its run stays, to be looked at.
func (r *Runner) Disconnect() {
	r.pause()
	r.ask(func() {
		if body := r.engine.body(); body != nil {
			if err := body.Close(); err != nil {
				r.engine.notify(err.Error())
			}
		}
	})
}

// Stop ends the goroutine, after the requests made so far, and hands the engine
// back for the caller to close.
func (r *Runner) Stop() *Engine {
	if body := r.Body(); body != nil {
		body.Hold(pausedReason)
	}
	r.ask(func() {
		r.eject()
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
	if r.pace.Paused = true; r.body != nil {
		r.body.Hold(pausedReason)
	}
}

// heed pauses for a real robot that was found to be held, and reports whether that
// was not the user's doing.
func (r *Runner) heed(hold hardware.Hold) (news bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if hold.Reason == pausedReason || r.loads > 0 {
		return false // The pace is as the user last set it.
	}
	r.body.Hold(hold.Reason)
	news, r.pace.Paused = !r.pace.Paused, true
	return news
}

func (r *Runner) begin(e *Engine) {
	if r.oneRun {
		r.eject()
	}
	r.engine, r.timeline, r.film = e, NewTimeline(e), nil
	r.write()
	r.waitAtCaption()
	if r.recorder != nil {
		r.recorder.Restart()
		r.recorder.Add(e.Sample())
	}
}

func (r *Runner) step() {
	if r.replay() {
		return
	}
	e := r.engine
	tick, inTime := e.tick, e.Time() < e.scenario.TimeLimit-robot.Tick/2
	r.timeline.Step()
	if e.tick != tick {
		r.write()
		r.waitAtCaption()
		r.breakAt(e.marks)
	}
	if hold, held := e.takeHold(); held && r.heed(hold) {
		e.notify("Stopped: " + hold.Reason)
	}
	if r.recorder != nil && e.tick != tick {
		r.recorder.Add(e.Sample())
	}
	if outcome, reason := e.Outcome(); e.fault != nil || outcome == record.TimeLimit && inTime {
		r.pause()
		e.notify("Paused: " + reason)
	}
}

func (r *Runner) loop() {
	// Snapshots made faster than a screen can show them would be wasted.
	const frame = 12 * time.Millisecond
	// A runner that falls further behind than this does not try to catch up.
	const mostLag = 250 * time.Millisecond

	defer failsafe.OnPanic()
	defer close(r.done)
	timer := time.NewTimer(0)
	defer timer.Stop()
	stepped, published, unpublished := time.Now(), time.Now(), false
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
		due := !pace.Paused && (wait <= 0 || r.film == nil && r.engine.body() != nil) // A real robot keeps its own time.
		if unpublished && (!due || now.Sub(published) >= frame) {
			r.latest.Store(r.snapshot())
			published, unpublished = time.Now(), false
		}
		switch {
		case due:
			r.step()
			stepped, unpublished = now.Add(max(wait, -mostLag)), true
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
