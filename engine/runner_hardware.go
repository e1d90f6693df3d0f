package engine

import "gridrover/hardware"

// This file holds all that the Runner knows of a real robot.

// realBody is the real robot that a Runner drives. Its methods do nothing if there is none.
type realBody struct{ robot *hardware.Robot }

// hold keeps the robot still because the runner is paused.
func (b realBody) hold() {
	if b.robot != nil {
		b.robot.Hold(hardware.Paused)
	}
}

// Body returns the real robot being driven, or nil. It is for looking at and for
// stopping: only the runner may observe, drive or release it.
func (r *Runner) Body() *hardware.Robot {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.body.robot
}

// Disconnect stops a real robot and closes its ports. Its run stays, to be looked at.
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

// paceBody holds or releases a real robot as the pace asks, and keeps the pace to real
// time. It returns why the robot cannot move, if it cannot. The caller holds the lock.
func (r *Runner) paceBody() (err error) {
	if r.body.robot == nil || r.loads > 0 {
		return nil
	}
	if r.pace.Paused {
		r.body.hold()
	} else {
		err = r.body.robot.Release()
	}
	r.pace = Pace{Paused: r.pace.Paused || err != nil, Speed: 1}
	return err
}

// attachBody takes charge of the engine's real robot, if it has one, and pauses it.
// The caller holds the lock.
func (r *Runner) attachBody() {
	r.body = realBody{r.engine.body()}
	if r.body.robot != nil {
		r.body.hold()
		r.pace = Pace{Paused: true, Speed: 1}
	}
}

// pauseIfHeld pauses if the real robot stopped itself in the last step, and says why.
func (r *Runner) pauseIfHeld() {
	hold, held := r.engine.takeHold()
	if !held {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if hold.Reason == hardware.Paused || r.loads > 0 {
		return // The pace is as the user last set it.
	}
	r.body.robot.Hold(hold.Reason)
	if !r.pace.Paused {
		r.engine.notify("Stopped: " + hold.Reason)
	}
	r.pace.Paused = true
}
