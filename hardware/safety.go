package hardware

import (
	"context"
	"errors"
	"fmt"
	"time"

	"gridrover/robot"
)

const (
	// staleAfter is the age at which a reading is too old to drive by.
	staleAfter = 500 * time.Millisecond
	// commandTimeout is how long a command holds if the pilot gives no other.
	commandTimeout = 350 * time.Millisecond
	// bumpRest is how long the robot stands after a bump, before it may back away.
	bumpRest = 700 * time.Millisecond
)

// Hold is why a robot's wheels are held still. It lasts until Release, even if its
// cause goes away.
type Hold struct {
	Reason string
	// Passing is set if the cause is transient: a link, which may come back by itself.
	Passing bool
}

// Paused is the reason for a hold that the user asked for, and that needs no explaining.
const Paused = "the run is paused"

func (h Hold) Error() string { return h.Reason }

// interlock is all that decides whether the wheels may turn.
type interlock struct {
	command   robot.Command
	commandAt time.Time
	held      *Hold
	latched   bool
	// observed is set once the pilot has taken an observation since the robot was last held.
	observed bool
	hazard   string
	// bumper is set while it is pressed, which began at bumpAt. bumped is set until the pilot has heard.
	bumper, bumped bool
	bumpAt         time.Time
}

// trouble returns what stands in the way of driving now, or nil.
func (r *Robot) trouble() *Hold {
	if r.ctx.Err() != nil {
		return &Hold{Reason: "the robot is disconnected"}
	}
	for _, a := range r.attachments() {
		if a.problem != nil {
			return &Hold{a.problem.Error(), !a.abandoned}
		}
		if time.Since(a.heardAt) > staleAfter {
			return &Hold{fmt.Sprintf("%s has sent no reading for over %g s", a.name(), staleAfter.Seconds()), true}
		}
	}
	if r.hazard != "" {
		return &Hold{Reason: r.hazard}
	}
	return nil
}

// guard holds the robot if there is any trouble.
func (r *Robot) guard() {
	if trouble := r.trouble(); trouble != nil {
		r.hold(*trouble)
	}
}

func (r *Robot) hold(h Hold) {
	if r.held == nil {
		r.held = &h
	}
	r.command, r.observed = robot.Command{}, false
}

// safeCommand returns what the wheels may do at this moment.
func (r *Robot) safeCommand() robot.Command {
	r.guard()
	if time.Since(r.commandAt) > commandTimeout || time.Since(r.bumpAt) < bumpRest {
		r.command = robot.Command{}
	}
	if r.bumper {
		r.command.Speed = min(r.command.Speed, 0)
	}
	return r.command
}

// Hold stops the wheels at once, and holds them until Release.
func (r *Robot) Hold(reason string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.hold(Hold{Reason: reason})
}

// Latch presses or lifts the stop button. While it is down, Release fails. Lifting
// it does not release the robot.
func (r *Robot) Latch(down bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.latched = down
	if down {
		r.hold(Hold{Reason: "the stop button was pressed"})
	}
}

// Release lets the robot be driven again, unless something stands in the way. That
// is then the error, as a Hold.
func (r *Robot) Release() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.latched {
		return Hold{Reason: "the stop button is down"}
	}
	if trouble := r.trouble(); trouble != nil {
		return *trouble
	}
	if _, err := r.currentView(); err != nil {
		return Hold{err.Error(), true}
	}
	r.held = nil
	return nil
}

// Resume is Release that waits for links to come back, until the time is up or ctx ends.
func (r *Robot) Resume(ctx context.Context, patience time.Duration) error {
	for deadline := time.Now().Add(patience); ; time.Sleep(tick / 2) {
		err := r.Release()
		if held, ok := errors.AsType[Hold](err); !ok || !held.Passing || ctx.Err() != nil || time.Now().After(deadline) {
			return err
		}
	}
}
